/* Greedy placement: each ellipse goes on the best mode of the weight that is still uncovered. */
#ifndef ELL_MEAN_SHIFT_H
#define ELL_MEAN_SHIFT_H

#include "cover/model/incumbent.h"

/* Each of these offers its placement, and returns the work done. */

/* Places one ellipse after another, quickly. */
size_t ell_place_greedily(ell_incumbent *best);
/* The same from a few starts, with each mode refined by the geometric search. Then each ellipse in
 * turn is lifted and placed again. */
size_t ell_mean_shift(ell_incumbent *best);

/* Adds ellipses likewise to the first `placed`, until there are k. It offers nothing. */
void ell_complete_greedily(ell_facility *facilities, size_t placed, const ell_model *model);

#endif
