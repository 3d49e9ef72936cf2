/* Placements that hold a given set of points. */
#ifndef ELL_FIT_H
#define ELL_FIT_H

#include "cover/model/model.h"

/* For a set of the pool, which was found with points on the border. */
ell_placement ell_fit(const ell_model *model, size_t kind, const ell_pool *pool, size_t set);
/* The placement at which the set, which is not empty, is deepest inside. With rotation it is the
 * best of a search over the angles. Rounding may still leave a point of the set just outside. */
ell_placement ell_fit_roomiest(const ell_model *model, const ell_kind *kind, ell_set set,
                               ell_placement start);

#endif
