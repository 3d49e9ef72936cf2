/* Greedy placement by mean shift, after He et al. (2015). With a flat kernel in the elliptical
 * norm, a step moves an ellipse to the centroid of the weight that it covers. Here it also turns
 * the ellipse along that weight's principal axis, and the geometric search refines the result. */
#ifndef ELL_MEAN_SHIFT_H
#define ELL_MEAN_SHIFT_H

#include "cover/model/incumbent.h"

/* Each of these offers its placement, and returns the work done. */

/* Places one ellipse after another, quickly. */
size_t ell_place_greedily(ell_incumbent *best);
/* The same from a few starts, after which each ellipse in turn is lifted and placed again. */
size_t ell_mean_shift(ell_incumbent *best);

#endif
