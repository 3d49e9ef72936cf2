/* The Bernstein coefficients of a sextic on an arc of directions, with their radii. */
#ifndef ELL_CHECK_HALVING_H
#define ELL_CHECK_HALVING_H

#include "bounded.h"

/* A double root leaves the signs in doubt after about 27 halvings. */
enum { MAX_DEPTH = 30 };
/* After a shift, roots that are closer than this many could not be told apart as angles. */
enum { MAX_SHIFTED_DEPTH = 48 };

typedef struct {
    lanes value[7], radius[7];
} bounded_arc;

/* Of 60 P(1 - t, slope t), for t from 0 to 1. `slope` is a power of two, of either sign, so its
 * powers and their products with the weights are exact. */
LANES_INLINE void start_arc(bounded_arc *arc, const wide p[7], lanes slope) {
    static const double weight[7] = {60, 10, 4, 3, 4, 10, 60}; /* 60 / binomial */
    lanes power = lanes_all(1);
    UNROLLED
    for (int k = 0; k < 7; k++) {
        ball coefficient = ball_mul(ball_of(p[k]), (ball){power * weight[k], lanes_all(0)});
        arc->value[k] = coefficient.middle;
        arc->radius[k] = coefficient.radius;
        power *= slope;
    }
}

/* De Casteljau's averages, with all the halvings of a coefficient made at once. */
LANES_INLINE void split(lanes left[7], lanes right[7]) {
    UNROLLED
    for (int level = 0; level < 7; level++) {
        left[level] = right[0] * (1.0 / (1 << level));
        UNROLLED
        for (int k = 0; k < 6 - level; k++)
            right[k] += right[k + 1];
    }
    UNROLLED
    for (int k = 0; k < 6; k++)
        right[k] *= 1.0 / (64 >> k);
}

/* Leaves the second half in `whole`. */
LANES_INLINE void halve_arc(bounded_arc *left, bounded_arc *whole) {
    UNROLLED
    for (int k = 0; k < 7; k++) /* six roundings on the way to any new coefficient */
        whole->radius[k] += 0x1p-50 * lanes_abs(whole->value[k]);
    split(left->value, whole->value);
    split(left->radius, whole->radius);
}

LANES_INLINE lane_mask sign_known(const bounded_arc *a, int k) {
    return lanes_less(a->radius[k] * RADIUS_MARGIN, lanes_abs(a->value[k]));
}

#endif
