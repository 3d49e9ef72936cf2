/* The method `annealing`: the placement search of `exact` alone, until it finds nothing more. */
#include "cover/methods/methods.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/placer.h"
#include "cover/proving/pricer.h"

ell_cover_outcome ell_cover_annealing(ell_incumbent *best, ell_cover_solution *solution) {
    (void)solution;
    const ell_model *model = best->model;
    ell_placer placer;
    best->gap = model->run->extras.gap;
    ell_place_greedily(best);
    ell_bound_quickly(best);
    if (ell_placer_init(&placer, best))
        while (!ell_is_settled(best) && !ell_placer_is_stale(&placer) &&
               !ell_run_stopped(model->run))
            ell_placer_step(&placer);
    ell_scope_clear(&placer.scope);
    return ELL_COVER_FEASIBLE;
}
