/* The method `sweep`: Algorithm 1, for one disk or one axis-parallel ellipse. */
#include "cover/methods.h"
#include "cover/pool.h"
#include "cover/sweep.h"

#include <math.h>
#include <stdlib.h>

const char *ell_refuse_for_sweep(const ell_model *model) {
    bool turns = false;
    for (size_t kind = 0; kind < model->kind_count; kind++)
        turns |= model->problem.rotate && model->kinds[kind].a != model->kinds[kind].b;
    return model->problem.k != 1 || turns ? "sweep places one disk or one axis-parallel ellipse: "
                                            "set k to 1 with no rotation, or use exact"
                                          : NULL;
}

/* Returns the weight of the best set of one kind, which goes into its pool. */
static double sweep_kind(ell_pool *pool, const ell_model *model, size_t kind, ell_run *run) {
    const ell_cover_problem *problem = &model->problem;
    double slack = ell_model_slack(model, model->kinds[kind]);
    ell_clique best =
        ell_heaviest_clique(problem->points, problem->weights, problem->point_count,
                            ell_enlarged(model->kinds[kind], problem->tolerance - slack), run);
    ell_shape shape = ell_enlarged(model->kinds[kind], problem->tolerance - slack / 2);
    ell_indices members = {.items = ELL_NEW(run, uint32_t, problem->point_count)};
    for (uint32_t i = 0; members.items && i < problem->point_count; i++) {
        ell_point p = problem->points[i], anchor = problem->points[best.anchor];
        if (hypot((p.x - anchor.x - best.offset.x) / shape.a,
                  (p.y - anchor.y - best.offset.y) / shape.b) <= 1)
            members.items[members.count++] = i;
    }
    ell_pool_add(pool, &members, 0, run);
    free(members.items);
    return best.weight;
}

ell_cover_outcome ell_cover_sweep(ell_cover_solution *solution, const ell_model *model,
                                  ell_run *run) {
    ell_pool *pools = ELL_NEW(run, ell_pool, model->kind_count);
    double best = -INFINITY;
    ell_run_stage(run, "sweeping", model->kind_count * model->problem.point_count);
    for (const ell_class *c = model->classes; pools && c < model->classes + model->class_count;
         c++) {
        if (c > model->classes && c->kind == c[-1].kind) /* a dearer copy of the last */
            continue;
        best = fmax(best, sweep_kind(&pools[c->kind], model, c->kind, run) - c->cost);
        if (pools[c->kind].count > 0)
            ell_offer_picks(solution, model, pools, &(ell_pick){model->shape_order[c->first], 0});
    }
    if (run->status == ELL_OK)
        solution->bound = fmin(solution->bound, best);
    ell_pools_free(pools, model->kind_count);
    return ELL_COVER_OPTIMAL;
}
