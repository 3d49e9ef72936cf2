/* Floating point with error bounds, on vectors. oracle/proofs proves each radius from this code.
 *
 * A radius is itself rounded, so it may fall short by a relative 2^-41 after a few hundred
 * operations. Multiply it by RADIUS_MARGIN before relying on it. */
#ifndef ELL_BOUNDED_H
#define ELL_BOUNDED_H

#include "ieee/lanes.h"

#define RADIUS_MARGIN (1 + 0x1p-40)
/* Covers every underflow in a computation that magnifies errors by less than 2^200. */
#define UNDERFLOW_SLACK 0x1p-800

/* A value within `radius` of high + low, with |low| <= 2^-53 |high|. Underflow is not counted. */
typedef struct {
    lanes high, low, radius;
} wide;

LANES_INLINE wide wide_exact(lanes value) {
    return (wide){value, lanes_all(0), lanes_all(0)};
}

LANES_INLINE wide wide_sum_of(lanes x, lanes y, lanes radius) {
    lanes sum = x + y;
    return (wide){sum, lanes_sum_error(x, y, sum), radius};
}

/* `factor` is a power of two, of either sign. */
LANES_INLINE wide wide_scale(wide x, lanes factor) {
    return (wide){x.high * factor, x.low * factor, x.radius * lanes_abs(factor)};
}

LANES_INLINE wide wide_add(wide x, wide y) {
    lanes sum = x.high + y.high;
    return wide_sum_of(sum, lanes_sum_error(x.high, y.high, sum) + (x.low + y.low),
                       x.radius + y.radius + 0x1p-102 * (lanes_abs(x.high) + lanes_abs(y.high)));
}

LANES_INLINE wide wide_sub(wide x, wide y) {
    return wide_add(x, (wide){-y.high, -y.low, y.radius});
}

LANES_INLINE wide wide_mul(wide x, wide y) {
    lanes product = x.high * y.high;
    lanes rest = lanes_product_error(x.high, y.high, product) + (x.high * y.low + x.low * y.high);
    lanes high = product + rest;
    return (wide){high, lanes_ordered_sum_error(product, rest, high),
                  (lanes_abs(x.high) + x.radius) * y.radius + lanes_abs(y.high) * x.radius +
                      0x1p-102 * lanes_abs(product)};
}

/* Makes up for the rounding of its radius, and for every underflow on the way to it. */
LANES_INLINE wide wide_with_margin(wide x) {
    return (wide){x.high, x.low, x.radius * RADIUS_MARGIN + UNDERFLOW_SLACK};
}

LANES_INLINE wide wide_select(lane_mask mask, wide yes, wide no) {
    return (wide){lanes_select(mask, yes.high, no.high), lanes_select(mask, yes.low, no.low),
                  lanes_select(mask, yes.radius, no.radius)};
}

/* A value within `radius` of `middle`. Underflow is counted. */
typedef struct {
    lanes middle, radius;
} ball;

LANES_INLINE ball ball_rounded(lanes middle, lanes radius) {
    return (ball){middle, radius + (0x1p-53 * lanes_abs(middle) + UNDERFLOW_SLACK)};
}

LANES_INLINE ball ball_of(wide x) {
    return ball_rounded(x.high, x.radius);
}

LANES_INLINE ball ball_add(ball x, ball y) {
    return ball_rounded(x.middle + y.middle, x.radius + y.radius);
}

LANES_INLINE ball ball_sub(ball x, ball y) {
    return ball_rounded(x.middle - y.middle, x.radius + y.radius);
}

LANES_INLINE ball ball_mul(ball x, ball y) {
    return ball_rounded(x.middle * y.middle, (lanes_abs(x.middle) + x.radius) * y.radius +
                                                 lanes_abs(y.middle) * x.radius);
}

/* The radius is infinite unless y is well clear of zero. */
LANES_INLINE ball ball_div(ball x, ball y) {
    lanes quotient = x.middle / y.middle, size = lanes_abs(y.middle);
    lanes radius = 2 * (x.radius + lanes_abs(quotient) * y.radius) / size;
    return ball_rounded(quotient,
                        lanes_select(lanes_less(4 * y.radius, size), radius, lanes_all(INFINITY)));
}

#define SINE_RANGE 1.625

/* Taylor's series. For |x| <= SINE_RANGE each result is within 2^-49, with no trust in libm. */
LANES_INLINE void bounded_sine_cosine(lanes *sine, lanes *cosine, lanes x) {
    static const double even[12] = {1,
                                    2,
                                    24,
                                    720,
                                    40320,
                                    3628800,
                                    479001600,
                                    87178291200.,
                                    20922789888000.,
                                    6402373705728000.,
                                    2432902008176640000.,
                                    1124000727777607680000.};
    lanes square = x * x;
    lanes fourth = square * square;
    lanes s[2], c[2]; /* the terms of each sign, so that four short chains run side by side */
    UNROLLED
    for (int k = 11; k >= 0; k--) {
        lanes sine_term = lanes_all(1 / (even[k] * (2 * k + 1)));
        lanes cosine_term = lanes_all(1 / even[k]);
        s[k % 2] = k >= 10 ? sine_term : sine_term + s[k % 2] * fourth;
        c[k % 2] = k >= 10 ? cosine_term : cosine_term + c[k % 2] * fourth;
    }
    *sine = (s[0] - s[1] * square) * x;
    *cosine = c[0] - c[1] * square;
}

#endif
