/* What a run of annealing is asked to do. */
#ifndef ELL_SCHEDULE_H
#define ELL_SCHEDULE_H

#include "cover/model/incumbent.h"

#include <ellcover/random.h>

/* The places whose product with `across` lies from `low` to `high`. */
typedef struct {
    ell_point across;
    double low, high;
} ell_strip;

/* Its temperatures and its rate are shares of the weight that one ellipse covers. */
typedef struct {
    size_t work;
    double hot, cold;
    /* If not 0, a point that is uncovered gains this much weight in each pass over the ellipses.
     * Not at fixed sites. */
    double weighting_rate;
    const uint32_t *movable; /* facilities; NULL for all */
    size_t movable_count;
    const ell_strip *strip; /* in which jumps land; NULL for anywhere */
} ell_schedule;

static inline size_t ell_movable_facility(const ell_schedule *s, size_t index) {
    return s->movable ? s->movable[index] : index;
}

static inline double ell_temperature_after(const ell_schedule *s, double share_of_work) {
    return s->hot * pow(s->cold / s->hot, share_of_work);
}

#endif
