/* One long run of annealing on several threads. The ellipses are parted into strips across the map,
 * and each strip is annealed while the others stand still. That leaves flaws along the seams, so
 * the run is made in passes, each with strips in another direction. */
#ifndef ELL_STRIPS_H
#define ELL_STRIPS_H

#include "cover/placing/annealing.h"

/* As ell_anneal(), for a schedule in which all may move. The result may be worse than the start. */
size_t ell_anneal_in_strips(ell_facility *facilities, const ell_model *model, ell_schedule schedule,
                            ell_random random);

#endif
