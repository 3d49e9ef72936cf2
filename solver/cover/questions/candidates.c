/* Every maximal set of every shape, for other people's solvers: the dissertation's candidate lists.
 */
#include "cover/bound/core.h"
#include "cover/geometry/fit.h"
#include "cover/methods/conclusion.h"
#include "cover/model/copies.h"
#include "ieee/environment.h"

#include <stdlib.h>

/* The sets get 1 in this many of the free bytes. Their arrays double as they grow, and are copied.
 */
enum { ROOM_PER_SET_BYTE = 3 };

static int rising(const void *left, const void *right) {
    return ell_order(*(const uint32_t *)left, *(const uint32_t *)right);
}

/* Returns how many it visited. */
static size_t visit_sets(ell_core *core, ell_candidate_visitor *visit, void *context) {
    const ell_model *model = core->model;
    ell_copies of = ell_list_copies(model, &core->scope);
    uint32_t *points = ELL_NEW(&core->scope, uint32_t, model->original->point_count);
    size_t count = 0;
    for (size_t shape = 0; shape < model->original->shape_count; shape++) {
        size_t kind = model->classes[model->class_of[shape]].kind;
        const ell_pool *pool = &core->pools[kind];
        for (size_t set = 0; set < pool->count && !ell_run_stopped(model->run); set++) {
            ell_candidate candidate = {.shape = shape,
                                       .placement = ell_fit(model, kind, pool, set),
                                       .point_count =
                                           ell_write_originals(points, ell_pool_set(pool, set), of),
                                       .points = points};
            qsort(points, candidate.point_count, sizeof *points, rising);
            count++;
            if (!visit(context, &candidate))
                ell_run_stop(model->run, "the listing was ended by its caller");
        }
    }
    return count;
}

static ell_status list(ell_candidate_listing *listing, const ell_model *model,
                       ell_candidate_visitor *visit, void *context) {
    ell_run *run = model->run;
    listing->reason = ell_refuse_thin_shapes(model);
    if (listing->reason || model->point_count == 0)
        return listing->reason ? ELL_UNSUPPORTED : ELL_OK;
    ell_core core;
    ell_run_stage(run, "listing", 0, 0);
    bool listed =
        ell_core_list_all(&core, model, SIZE_MAX / 2, ell_run_room(run) / ROOM_PER_SET_BYTE + 1);
    if (!listed)
        ell_run_stop(run, ELL_MEMORY_REASON);
    listing->count = listed ? visit_sets(&core, visit, context) : core.seen;
    ell_core_clear(&core);
    listing->reason = run->reason;
    return run->status;
}

ell_status ell_cover_candidates(ell_candidate_listing *listing, const ell_cover_problem *problem,
                                const ell_cover_options *options, const ell_cover_extras *extras,
                                ell_candidate_visitor *visit, void *context) {
    ELL_DEFAULT_ENVIRONMENT;
    ell_run run;
    *listing = (ell_candidate_listing){.reason = ell_begin_run(&run, problem, options, extras)};
    if (listing->reason)
        return ELL_INVALID;
    ell_scope scope = {.run = &run};
    double *ones = ELL_NEW(&scope, double, problem->point_count);
    for (size_t i = 0; ones && i < problem->point_count; i++)
        ones[i] = 1;
    ell_cover_problem unweighted = *problem;
    unweighted.weights = ones;
    ell_model model = {0};
    ell_status status = ones && ell_model_init(&model, &unweighted, &run)
                            ? list(listing, &model, visit, context)
                            : ELL_NO_MEMORY;
    ell_model_clear(&model);
    ell_scope_clear(&scope);
    return status;
}
