/* A bound for points in tight clumps. Prices can leave a wide gap there, and branching would have
 * to list every way in which a border can cut a clump. So each clump is drawn as one point, which
 * moves no point by more than its width d. An ellipse scaled by 1 + d / min(a, b) then covers the
 * stand-in of every point that the true one covers, and a bound for those holds for the input. */
#ifndef ELL_CLUMPS_H
#define ELL_CLUMPS_H

#include "cover/model/incumbent.h"

/* `width` is in shortest semi-axes. Returns that of the next try, or 0 if none is worth making. */
double ell_bound_by_clumps(ell_incumbent *best, ell_cover_solution *solution, double width,
                           size_t max_work);

#endif
