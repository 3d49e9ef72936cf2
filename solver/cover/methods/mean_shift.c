/* The method `mean-shift`, after He et al. (2015), with a quick bound. */
#include "cover/placing/mean_shift.h"
#include "cover/methods/methods.h"
#include "cover/proving/pricer.h"

ell_cover_outcome ell_cover_mean_shift(ell_incumbent *best, ell_cover_solution *solution) {
    (void)solution;
    ell_mean_shift(best);
    ell_bound_quickly(best);
    return ELL_COVER_FEASIBLE;
}
