/* Simulated annealing on the centres, the angles and the choice of shapes. */
#ifndef ELL_ANNEALING_H
#define ELL_ANNEALING_H

#include "cover/placing/schedule.h"

/* Leaves in `facilities` the best placement of the run's second half, and returns the work done. It
 * runs on the calling thread. */
size_t ell_anneal(ell_facility *facilities, const ell_model *model, ell_schedule schedule,
                  ell_random random);

#endif
