/* Simulated annealing on the centres, the angles and the choice of shapes. */
#ifndef ELL_ANNEALING_H
#define ELL_ANNEALING_H

#include "cover/model/incumbent.h"

#include <ellcover/random.h>

/* The places whose product with `across` lies from `low` to `high`. */
typedef struct {
    ell_point across;
    double low, high;
} ell_strip;

/* Its temperatures are shares of the weight that one ellipse covers. */
typedef struct {
    size_t work;
    double hot, cold;
    const uint32_t *movable; /* slots; NULL for all */
    size_t movable_count;
    const ell_strip *strip; /* in which jumps land; NULL for anywhere */
} ell_schedule;

/* Leaves in `slots` the best placement of the run's second half, and returns the work done. It runs
 * on the calling thread. */
size_t ell_anneal(ell_slot *slots, const ell_model *model, ell_schedule schedule,
                  ell_random random);

#endif
