/* The method `thesis`: Algorithm 3 over every choice of k shapes (section 4.5), on one thread.
 *
 * One shortcut is added to the text. Sets are tried by falling weight, and a branch ends when even
 * the heaviest sets of the remaining shapes, with no overlap, could not beat the best value. */
#include "cover/geometry/fit.h"
#include "cover/methods/methods.h"
#include "cover/methods/thesis_lists.h"
#include "cover/model/depths.h"
#include "cover/placing/mean_shift.h"

#include <stdlib.h>
#include <string.h>

/* The clock is read after this many nodes, which take some tens of microseconds. */
enum { NODES_PER_POLL = 1024 };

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
    ell_pool *pools;     /* by kind */
    ranked_set **ranked; /* likewise */
    ell_depths depths;
    double *gains; /* room for one for each shape */
    pick *picks, *best_picks;
    double best;
    size_t nodes;
} backtracker;

static int heavier_first(const void *left, const void *right) {
    const ranked_set *p = left, *q = right;
    return p->weight != q->weight ? ell_order(q->weight, p->weight) : ell_order(p->set, q->set);
}

static const ell_class *class_of_shape(const ell_model *model, size_t shape) {
    return &model->classes[model->class_of[shape]];
}

/* The most that `count` of the shapes from `first` on could add. */
static double optimistic_gain(const backtracker *t, size_t first, size_t count) {
    size_t left = t->model->original->shape_count - first;
    assert(count <= left);
    for (size_t j = 0; j < left; j++) {
        const ell_class *shapes = class_of_shape(t->model, first + j);
        t->gains[j] = t->ranked[shapes->kind][0].weight - shapes->cost;
    }
    qsort(t->gains, left, sizeof *t->gains, ell_descending);
    double sum = 0;
    for (size_t j = 0; j < count; j++)
        sum += t->gains[j];
    return sum;
}

static bool may_visit_node(backtracker *t) {
    ell_run *run = t->model->run;
    t->nodes++;
    if (t->nodes % NODES_PER_POLL != 0)
        return ell_run_goes_on(run);
    run->progress.done = t->nodes;
    return !ell_run_stopped(run);
}

static void backtrack(backtracker *t, size_t first, size_t placed, double value);

/* Tries each set for this shape, as the next of those that are placed. */
static void place_shape(backtracker *t, size_t shape, size_t placed, double value) {
    const ell_model *model = t->model;
    const ell_class *shapes = class_of_shape(model, shape);
    const ell_pool *pool = &t->pools[shapes->kind];
    const ranked_set *ranked = t->ranked[shapes->kind];
    double before = value - shapes->cost;
    double after = optimistic_gain(t, shape + 1, model->k - placed - 1);
    for (size_t r = 0; r < pool->count && before + ranked[r].weight + after > t->best; r++) {
        if (!may_visit_node(t))
            return;
        ell_set set = ell_pool_set(pool, ranked[r].set);
        double reached = before + ell_added_weight(&t->depths, set);
        if (reached + after <= t->best)
            continue;
        t->picks[placed] = (pick){.class_index = model->class_of[shape], .set = ranked[r].set};
        ell_depths_add(&t->depths, set);
        backtrack(t, shape + 1, placed + 1, reached);
        ell_depths_remove(&t->depths, set);
    }
}

/* The shapes from `first` on are still free. */
static void backtrack(backtracker *t, size_t first, size_t placed, double value) {
    const ell_model *model = t->model;
    if (placed == model->k) {
        assert(value > t->best);
        t->best = value;
        memcpy(t->best_picks, t->picks, placed * sizeof *t->picks);
        return;
    }
    size_t last = model->original->shape_count - (model->k - placed);
    for (size_t shape = first; shape <= last && ell_run_goes_on(model->run); shape++)
        place_shape(t, shape, placed, value);
}

static bool rank_sets(backtracker *t, size_t kind) {
    const ell_model *model = t->model;
    const ell_pool *pool = &t->pools[kind];
    ranked_set *ranked = ELL_NEW(&t->scope, ranked_set, pool->count);
    if (!ranked)
        return false;
    for (uint32_t set = 0; set < pool->count; set++) {
        double weight = model->sets->sum(ell_pool_set(pool, set), model->weights);
        ranked[set] = (ranked_set){.weight = weight, .set = set};
    }
    qsort(ranked, pool->count, sizeof *ranked, heavier_first);
    t->ranked[kind] = ranked;
    return true;
}

static bool list_candidates(backtracker *t, ell_cover_solution *solution) {
    const ell_model *model = t->model;
    ell_run_stage(model->run, "enumerating", 0, model->kind_count * model->point_count);
    for (size_t kind = 0; kind < model->kind_count; kind++)
        if (!ell_thesis_list(&t->pools[kind], &solution->repairs, model, kind) ||
            !rank_sets(t, kind))
            return false;
    for (size_t j = 0; j < model->original->shape_count; j++)
        solution->candidates += t->pools[class_of_shape(model, j)->kind].count;
    return true;
}

static void offer_best(ell_incumbent *best, backtracker *t) {
    const ell_model *model = t->model;
    ell_facility *facilities = ELL_NEW(&t->scope, ell_facility, model->k);
    if (!facilities)
        return;
    for (size_t e = 0; e < model->k; e++) {
        pick p = t->best_picks[e];
        size_t kind = model->classes[p.class_index].kind;
        facilities[e] = (ell_facility){.class_index = p.class_index,
                                       .at = ell_fit(model, kind, &t->pools[kind], p.set)};
    }
    ell_offer(best, facilities);
}

static bool backtracker_init(backtracker *t, const ell_model *model) {
    *t = (backtracker){.model = model, .scope.run = model->run, .best = -INFINITY};
    t->pools = ell_pools_new(&t->scope, model->kind_count);
    t->ranked = ELL_NEW(&t->scope, ranked_set *, model->kind_count);
    t->gains = ELL_NEW(&t->scope, double, model->original->shape_count);
    t->picks = ELL_NEW(&t->scope, pick, model->k);
    t->best_picks = ELL_NEW(&t->scope, pick, model->k);
    return ell_depths_init(&t->depths, model, &t->scope) && !t->scope.failed;
}

ell_cover_outcome ell_cover_thesis(ell_incumbent *best, ell_cover_solution *solution) {
    const ell_model *model = best->model;
    ell_place_greedily(best); /* to show if the run is stopped; the backtracking does not use it */
    backtracker t;
    if (backtracker_init(&t, model) && list_candidates(&t, solution)) {
        ell_lower_bound_to(best, optimistic_gain(&t, 0, model->k));
        ell_run_stage(model->run, "backtracking", 0, 0);
        backtrack(&t, 0, 0, 0);
        if (t.best > -INFINITY)
            offer_best(best, &t);
        if (ell_run_goes_on(model->run)) {
            ell_lower_bound_to(best, t.best);
            best->stage = "backtracking";
        }
        solution->nodes = t.nodes;
    }
    ell_pools_clear(t.pools, model->kind_count);
    ell_scope_clear(&t.scope);
    return ELL_COVER_OPTIMAL;
}
