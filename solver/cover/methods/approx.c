/* The method `approx`, after de Berg, Cabello and Har-Peled (2006): solve a small weighted summary
 * of the points. The summary is refined only until the value is provably within 1 - epsilon of a
 * true bound. */
#include "cover/methods/methods.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/response.h"
#include "cover/search/anytime.h"

/* The shortcut is a little of the anytime search on the input itself. */
enum { SHORTCUT_WORK = 20000000, SHORTCUT_WORK_PER_POINT = 500, POLISH_WORK_PER_POINT = 2000 };
/* As shares of epsilon: the first summary's radius in shorter axes, and the gap to which it is
 * solved. */
#define FIRST_RADIUS 0.2
#define SUMMARY_GAP 0.5
/* Unless it is forced, a summary must have less than this share of the points. */
#define WORTH_SUMMARISING 0.5

typedef struct {
    ell_point *points;
    double *weights;
    ell_shape *shapes;
    ell_cover_problem problem;
} summary;

/* Moves each point by `radius` at most, onto the middle of a node of the tree. An ellipse scaled by
 * 1 + radius / min(a, b) covers the stand-in of every point that the true one covers, so a bound
 * for the summary holds for the input. */
static void summarise(summary *s, const ell_priced *weights, double radius) {
    const ell_model *model = weights->model;
    const ell_kd_tree *tree = &model->tree;
    size_t count = 0;
    for (size_t at = 0; at < tree->node_count;) {
        const ell_kd_node *node = &tree->nodes[at];
        ell_rectangle r = node->bounds;
        ell_point middle = {r.low.x / 2 + r.high.x / 2, r.low.y / 2 + r.high.y / 2};
        bool merged = hypot(fmax(middle.x - r.low.x, r.high.x - middle.x),
                            fmax(middle.y - r.low.y, r.high.y - middle.y)) <= radius;
        if (merged) {
            s->points[count] = middle;
            s->weights[count++] = weights->sums[at];
        }
        for (size_t i = (size_t)node->first_block * ELL_BLOCK, end = i + ELL_BLOCK;
             !merged && node->blocks == 1 && i < end && i < tree->count; i++) {
            s->points[count] = ell_kd_point(tree, i);
            s->weights[count++] = model->weights[i];
        }
        at = merged ? ell_kd_skip(tree, at) : at + 1;
    }
    s->problem = *model->original;
    for (size_t j = 0; j < s->problem.shape_count; j++) {
        ell_shape shape = s->problem.shapes[j];
        double factor = 1 + radius / fmin(shape.a, shape.b);
        s->shapes[j] = (ell_shape){shape.a * factor, shape.b * factor};
    }
    s->problem.point_count = count;
    s->problem.points = s->points;
    s->problem.weights = s->weights;
    s->problem.shapes = s->shapes;
}

static void solve_summary(ell_incumbent *best, ell_cover_solution *solution,
                          const ell_cover_problem *problem) {
    const ell_model *model = best->model;
    ell_model small;
    ell_incumbent rough;
    if (ell_model_init(&small, problem, model->run) &&
        ell_incumbent_init(&rough, &small, &small.scope)) {
        rough.gap = SUMMARY_GAP * best->gap;
        ell_search_anytime(&rough, solution, false, 0);
        ell_lower_bound_to(best, rough.bound + (model->fixed_cost - small.fixed_cost) +
                                     model->allowed_gap);
        ell_translate(rough.slots, &small, model);
        if (!ell_is_settled(best))
            ell_polish(rough.slots, model, POLISH_WORK_PER_POINT * model->point_count);
        ell_offer(best, rough.slots);
    }
    ell_model_clear(&small);
}

/* Returns how many points the last summary had, if that was enough, and otherwise 0. */
static size_t refine_summaries(ell_incumbent *best, ell_cover_solution *solution) {
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    summary s = {ELL_NEW(&scope, ell_point, model->point_count),
                 ELL_NEW(&scope, double, model->point_count),
                 ELL_NEW(&scope, ell_shape, model->original->shape_count),
                 {0}};
    ell_priced weights;
    double radius = INFINITY;
    for (size_t kind = 0; kind < model->kind_count; kind++)
        radius = fmin(radius, FIRST_RADIUS * best->gap *
                                  fmin(model->kinds[kind].listed.a, model->kinds[kind].listed.b));
    bool ready = ell_priced_init(&weights, model, model->weights, &scope) && !scope.failed;
    double most =
        (model->run->extras.force_summary ? 1 : WORTH_SUMMARISING) * (double)model->point_count;
    size_t used = 0;
    while (ready && used == 0 && radius > 0 && !ell_run_stopped(model->run)) {
        summarise(&s, &weights, radius);
        if ((double)s.problem.point_count >= most)
            break;
        solve_summary(best, solution, &s.problem);
        used = ell_is_settled(best) ? s.problem.point_count : 0;
        radius /= 2;
    }
    ell_scope_clear(&scope);
    return used;
}

ell_cover_outcome ell_cover_approx(ell_incumbent *best, ell_cover_solution *solution) {
    const ell_model *model = best->model;
    size_t summarised = 0;
    best->gap = model->run->options.epsilon;
    if (model->run->extras.force_summary)
        ell_place_greedily(best);
    else
        ell_search_anytime(best, solution, false,
                           SHORTCUT_WORK + SHORTCUT_WORK_PER_POINT * model->point_count);
    bool shortcut = !model->run->extras.force_summary && ell_is_settled(best);
    if (!shortcut && !(summarised = refine_summaries(best, solution)))
        ell_search_anytime(best, solution, false, 0);
    best->stage = shortcut ? "shortcut" : summarised ? "summary" : "whole input";
    best->stage_points = summarised ? summarised : model->point_count;
    return ELL_COVER_APPROXIMATE;
}
