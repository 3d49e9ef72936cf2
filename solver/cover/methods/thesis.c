/* The method `thesis`: Algorithm 3 over every choice of k shapes (section 4.5), on one thread.
 *
 * One shortcut is added to the text. Sets are tried by falling weight, and a branch ends when even
 * the heaviest sets of the remaining shapes, with no overlap, could not beat the best value. */
#include "cover/geometry/fit.h"
#include "cover/geometry/search.h"
#include "cover/methods/methods.h"
#include "cover/methods/thesis_lists.h"
#include "cover/placing/mean_shift.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    double weight;
    uint32_t set;
} ranked_set;

typedef struct {
    uint32_t class_index, set;
} pick;

typedef struct {
    const ell_model *model;
    ell_scope scope;
    ell_pool *pools;
    ranked_set **ranked; /* by kind */
    uint32_t *depths;    /* by point: how many placed ellipses cover it */
    double *bare, *gains;
    pick *picks, *best_picks;
    double best;
    size_t nodes;
} backtracker;

static int heavier_first(const void *left, const void *right) {
    const ranked_set *p = left, *q = right;
    if (p->weight != q->weight)
        return p->weight > q->weight ? -1 : 1;
    return (p->set > q->set) - (p->set < q->set);
}

static int descending(const void *left, const void *right) {
    double x = *(const double *)left, y = *(const double *)right;
    return (x < y) - (x > y);
}

/* The most that `count` of the shapes from `first` on could add. */
static double optimistic_gain(const backtracker *t, size_t first, size_t count) {
    size_t left = t->model->original->shape_count - first;
    for (size_t j = 0; j < left; j++) {
        const ell_class *shapes = &t->model->classes[t->model->class_of[first + j]];
        t->gains[j] = t->ranked[shapes->kind][0].weight - shapes->cost;
    }
    qsort(t->gains, left, sizeof *t->gains, descending);
    double sum = 0;
    for (size_t j = 0; j < count; j++)
        sum += t->gains[j];
    return sum;
}

static void backtrack(backtracker *t, size_t first, size_t placed, double value) {
    enum { NODES_PER_POLL = 1024 };
    const ell_model *model = t->model;
    if (placed == model->k) {
        t->best = value;
        memcpy(t->best_picks, t->picks, placed * sizeof *t->picks);
        return;
    }
    for (size_t j = first;
         j + model->k - placed <= model->original->shape_count && model->run->status == ELL_OK;
         j++) {
        const ell_class *shapes = &model->classes[t->model->class_of[j]];
        const ell_pool *pool = &t->pools[shapes->kind];
        const ranked_set *ranked = t->ranked[shapes->kind];
        double before = value - shapes->cost,
               after = optimistic_gain(t, j + 1, model->k - placed - 1);
        for (size_t r = 0; r < pool->count && before + ranked[r].weight + after > t->best; r++) {
            if (++t->nodes % NODES_PER_POLL == 0 ? ell_run_stopped(model->run)
                                                 : model->run->status != ELL_OK)
                return;
            ell_set set = ell_pool_set(pool, ranked[r].set);
            double reached = before + model->sets->sum(set, t->bare);
            if (reached + after <= t->best)
                continue;
            t->picks[placed] = (pick){t->model->class_of[j], ranked[r].set};
            model->run->progress.done = t->nodes;
            ell_cover_set(t->bare, t->depths, model->weights, set, true);
            backtrack(t, j + 1, placed + 1, reached);
            ell_cover_set(t->bare, t->depths, model->weights, set, false);
        }
    }
}

static bool list_candidates(backtracker *t, ell_cover_solution *solution) {
    const ell_model *model = t->model;
    ell_run_stage(model->run, "enumerating", 0, model->kind_count * model->point_count);
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        ell_pool *pool = &t->pools[kind];
        pool->scope.run = model->run;
        if (!ell_thesis_list(pool, &solution->repairs, model, kind) ||
            !(t->ranked[kind] = ELL_NEW(&t->scope, ranked_set, pool->count)))
            return false;
        for (uint32_t set = 0; set < pool->count; set++)
            t->ranked[kind][set] =
                (ranked_set){model->sets->sum(ell_pool_set(pool, set), model->weights), set};
        qsort(t->ranked[kind], pool->count, sizeof(ranked_set), heavier_first);
    }
    for (size_t j = 0; j < model->original->shape_count; j++)
        solution->candidates += t->pools[model->classes[model->class_of[j]].kind].count;
    return true;
}

static void offer_best(ell_incumbent *best, backtracker *t) {
    ell_slot *slots = ELL_NEW(&t->scope, ell_slot, t->model->k);
    for (size_t e = 0; slots && e < t->model->k; e++) {
        pick p = t->best_picks[e];
        size_t kind = t->model->classes[p.class_index].kind;
        slots[e] = (ell_slot){p.class_index, ell_fit(t->model, kind, &t->pools[kind], p.set)};
    }
    if (slots)
        ell_offer(best, slots);
}

ell_cover_outcome ell_cover_thesis(ell_incumbent *best, ell_cover_solution *solution) {
    const ell_model *model = best->model;
    backtracker t = {model, {.run = model->run}, .best = -INFINITY};
    t.pools = ELL_NEW(&t.scope, ell_pool, model->kind_count);
    t.ranked = ELL_NEW(&t.scope, ranked_set *, model->kind_count);
    t.depths = ELL_NEW(&t.scope, uint32_t, model->point_count);
    t.bare = ELL_NEW(&t.scope, double, model->padded_count);
    t.gains = ELL_NEW(&t.scope, double, model->original->shape_count);
    t.picks = ELL_NEW(&t.scope, pick, model->k);
    t.best_picks = ELL_NEW(&t.scope, pick, model->k);
    ell_place_greedily(best); /* to show if the run is stopped; the backtracking does not use it */
    if (!t.scope.failed && list_candidates(&t, solution)) {
        memcpy(t.bare, model->weights, model->padded_count * sizeof *t.bare);
        ell_lower_bound_to(best, optimistic_gain(&t, 0, model->k));
        ell_run_stage(model->run, "backtracking", 0, 0);
        backtrack(&t, 0, 0, 0);
        if (t.best > -INFINITY)
            offer_best(best, &t);
        if (model->run->status == ELL_OK) {
            ell_lower_bound_to(best, t.best);
            best->stage = "backtracking";
        }
        solution->nodes = t.nodes;
    }
    for (size_t kind = 0; t.pools && kind < model->kind_count; kind++)
        ell_pool_clear(&t.pools[kind]);
    ell_scope_clear(&t.scope);
    return ELL_COVER_OPTIMAL;
}
