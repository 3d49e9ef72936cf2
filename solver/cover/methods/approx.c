/* The method `approx`, after de Berg, Cabello and Har-Peled (2009). In a weighted sample, every
 * cell of the map as wide as an ellipse keeps a bounded number of points, however many it had. Only
 * a bounded number of cells can matter, so what is left to solve does not grow with the input. */
#include "cover/methods/methods.h"
#include "cover/methods/sampling.h"

ell_cover_outcome ell_cover_approx(ell_incumbent *best, ell_cover_solution *solution) {
    /* The sample is sized for the largest input there can be, and so does not depend on n. */
    ell_solve_by_sampling(
        best, solution,
        (ell_sampling){.stage = "summary", .points = ELL_MAX_POINTS, .trims = true});
    return ELL_COVER_APPROXIMATE;
}
