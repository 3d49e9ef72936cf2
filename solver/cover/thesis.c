/* The method `thesis`: Algorithm 3 over every choice of k shapes (section 4.5), on one thread.
 *
 * One shortcut is added to the text. Sets are tried by falling weight, and a branch ends when even
 * the heaviest sets of the remaining shapes, with no overlap, could not beat the best value. */
#include "cover/methods.h"
#include "cover/thesis_lists.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    double weight;
    uint32_t set;
} ranked_set;

typedef struct {
    const ell_model *model;
    ell_run *run;
    ell_pool *pools;
    ranked_set **ranked; /* by kind */
    uint32_t *depth;     /* by point: how many placed ellipses cover it */
    double *residual, *scratch;
    ell_pick *picks, *best_picks;
    double best;
    size_t nodes;
} backtracker;

static int heavier_first(const void *left, const void *right) {
    const ranked_set *p = left, *q = right;
    if (p->weight != q->weight)
        return p->weight > q->weight ? -1 : 1;
    return (p->set > q->set) - (p->set < q->set);
}

/* The most that `count` of the shapes from `first` on could add. */
static double optimistic_gain(const backtracker *t, size_t first, size_t count) {
    const ell_cover_problem *problem = &t->model->problem;
    for (size_t j = first; j < problem->shape_count; j++)
        t->scratch[j - first] = t->ranked[t->model->kind_of[j]][0].weight - problem->costs[j];
    return ell_sum_of_largest(t->scratch, problem->shape_count - first, count);
}

static void backtrack(backtracker *t, size_t first, size_t placed, double value) {
    const ell_cover_problem *problem = &t->model->problem;
    if (placed == problem->k) {
        t->best = value;
        memcpy(t->best_picks, t->picks, placed * sizeof *t->picks);
        return;
    }
    for (size_t j = first; j + problem->k - placed <= problem->shape_count; j++) {
        uint32_t kind = t->model->kind_of[j];
        const ell_pool *pool = &t->pools[kind];
        double before = value - problem->costs[j];
        double after = optimistic_gain(t, j + 1, problem->k - placed - 1);
        for (size_t r = 0; r < pool->count && before + t->ranked[kind][r].weight + after > t->best;
             r++) {
            if (++t->nodes % 1024 == 0 ? ell_run_stopped(t->run) : t->run->status != ELL_OK)
                return;
            uint32_t set = t->ranked[kind][r].set;
            double reached = before + ell_pool_sum(pool, set, t->residual);
            if (reached + after <= t->best)
                continue;
            t->picks[placed] = (ell_pick){(uint32_t)j, set};
            t->run->done = t->nodes;
            ell_pool_cover(pool, set, true, problem->weights, t->depth, t->residual);
            backtrack(t, j + 1, placed + 1, reached);
            ell_pool_cover(pool, set, false, problem->weights, t->depth, t->residual);
        }
    }
}

static bool list_candidates(backtracker *t, ell_cover_solution *solution) {
    const ell_model *model = t->model;
    ell_run_stage(t->run, "enumerating", model->kind_count * model->problem.point_count);
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        ell_pool *pool = &t->pools[kind];
        if (!ell_thesis_list(pool, &solution->repairs, model, kind, t->run))
            return false;
        t->ranked[kind] = ELL_NEW(t->run, ranked_set, pool->count);
        if (!t->ranked[kind])
            return false;
        for (uint32_t set = 0; set < pool->count; set++)
            t->ranked[kind][set] =
                (ranked_set){ell_pool_sum(pool, set, model->problem.weights), set};
        qsort(t->ranked[kind], pool->count, sizeof(ranked_set), heavier_first);
    }
    for (size_t j = 0; j < model->problem.shape_count; j++)
        solution->candidates += t->pools[model->kind_of[j]].count;
    return true;
}

ell_cover_outcome ell_cover_thesis(ell_cover_solution *solution, const ell_model *model,
                                   ell_run *run) {
    size_t n = model->problem.point_count, k = model->problem.k;
    backtracker t = {model,
                     run,
                     ELL_NEW(run, ell_pool, model->kind_count),
                     ELL_NEW(run, ranked_set *, model->kind_count),
                     ELL_NEW(run, uint32_t, n),
                     ELL_NEW(run, double, n),
                     ELL_NEW(run, double, model->problem.shape_count),
                     ELL_NEW(run, ell_pick, k),
                     ELL_NEW(run, ell_pick, k),
                     -INFINITY,
                     0};
    if (t.pools && t.ranked && t.depth && t.residual && t.scratch && t.picks && t.best_picks &&
        list_candidates(&t, solution)) {
        memcpy(t.residual, model->problem.weights, n * sizeof *t.residual);
        solution->bound = fmin(solution->bound, optimistic_gain(&t, 0, k));
        ell_run_stage(run, "backtracking", 0);
        backtrack(&t, 0, 0, 0);
        if (t.best > -INFINITY)
            ell_offer_picks(solution, model, t.pools, t.best_picks);
        if (run->status == ELL_OK)
            solution->bound = fmin(solution->bound, t.best);
        solution->nodes = t.nodes;
    }
    for (size_t kind = 0; t.ranked && kind < model->kind_count; kind++)
        free(t.ranked[kind]);
    ell_pools_free(t.pools, model->kind_count);
    free(t.ranked);
    free(t.depth);
    free(t.residual);
    free(t.scratch);
    free(t.picks);
    free(t.best_picks);
    return ELL_COVER_OPTIMAL;
}
