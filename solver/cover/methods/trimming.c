#include "cover/methods/trimming.h"
#include "cover/geometry/search.h"
#include "cover/search/anytime.h"

#include <string.h>

/* The half-widths of the two squares that trimming.h describes, in longest semi-axes. They have
 * room for the tolerance and for rounding. */
#define SET_ASIDE 3.5
#define KEPT 6
/* The search is started again only if trimming leaves at most this share of the points. */
#define WORTH_TRIMMING 0.5

typedef struct {
    ell_priced priced;
    ell_scope scope;
    ell_indices found;
    double *kept;
} trimmer;

static double longest_axis(const ell_model *model) {
    double longest = 0;
    for (const ell_kind *kind = model->kinds; kind < model->kinds + model->kind_count; kind++)
        longest = fmax(longest, fmax(kind->listed.a, kind->listed.b));
    return longest;
}

static void find_points_near(trimmer *t, ell_point centre, double axes) {
    double reach = axes * longest_axis(t->priced.model);
    ell_rectangle window =
        ell_rectangle_widened(ell_rectangle_at(centre), ell_point_of(reach, reach));
    ell_kd_points_in(&t->found, &t->priced.model->tree, window, &t->scope);
}

/* Returns false if no weight is left. */
static bool keep_best_neighbourhood(trimmer *t, size_t kind, double slack) {
    const ell_model *model = t->priced.model;
    ell_pool best = {.scope.run = model->run};
    ell_priced_resum(&t->priced);
    ell_search(&best, &t->priced,
               (ell_query){.kind = kind, .wanted = ELL_BEST_SET, .slack = slack});
    bool found = best.count > 0;
    ell_point centre = found ? best.origins[best.count - 1].at.centre : ell_point_of(0, 0);
    ell_pool_clear(&best);
    if (!found)
        return false;
    find_points_near(t, centre, KEPT);
    for (size_t i = 0; i < t->found.count; i++)
        t->kept[t->found.items[i]] = model->weights[t->found.items[i]];
    find_points_near(t, centre, SET_ASIDE);
    for (size_t i = 0; i < t->found.count; i++)
        t->priced.prices[t->found.items[i]] = 0;
    return true;
}

bool ell_trim(double *weights, const ell_model *model, double slack) {
    trimmer t = {.scope.run = model->run, .kept = weights};
    memset(weights, 0, model->point_count * sizeof *weights);
    bool ready = ell_priced_init(&t.priced, model, model->weights, &t.scope);
    for (size_t kind = 0; ready && kind < model->kind_count; kind++) {
        memcpy(t.priced.prices, model->weights, model->point_count * sizeof *weights);
        size_t taken = 0;
        while (taken < model->k && !ell_run_stopped(model->run) &&
               keep_best_neighbourhood(&t, kind, slack))
            taken++;
    }
    ell_scope_clear(&t.scope);
    return ell_run_goes_on(model->run);
}

static void solve_kept(ell_incumbent *best, ell_cover_solution *solution,
                       const ell_cover_problem *kept, double share, double loss) {
    const ell_model *model = best->model;
    ell_model trimmed;
    ell_incumbent found;
    if (ell_model_init(&trimmed, kept, model->run) && trimmed.point_count > 0 &&
        (double)trimmed.point_count <= WORTH_TRIMMING * (double)model->point_count &&
        ell_incumbent_init(&found, &trimmed, &trimmed.scope)) {
        found.base = best->base;
        found.gap = (1 - 2 * share) * best->gap; /* the second share keeps clear of the cutoff */
        ell_offer(&found, best->facilities);
        ell_search_anytime(&found, solution, false, 0);
        ell_offer(best, found.facilities);
        ell_take_bound(best, &found, loss);
    }
    ell_model_clear(&trimmed);
}

void ell_solve_trimmed(ell_incumbent *best, ell_cover_solution *solution, double share) {
    const ell_model *model = best->model;
    double loss = share * best->gap * fabs(ell_true_value(best, best->value));
    ell_scope scope = {.run = model->run};
    double *weights = ELL_NEW(&scope, double, model->point_count);
    ell_cover_problem kept = *model->original;
    kept.point_count = model->point_count;
    kept.points = ell_model_points(model, &scope);
    kept.weights = weights;
    if (weights && kept.points && ell_trim(weights, model, loss / (double)model->k))
        solve_kept(best, solution, &kept, share, loss);
    ell_scope_clear(&scope);
}
