/* Encloses a simple root of a sextic whose coefficients have radii. Step 4 of docs/precision.md has
 * the argument. An underflow needs no allowance of its own: each coefficient's radius has one. */
#ifndef ELL_CHECK_NEWTON_H
#define ELL_CHECK_NEWTON_H

#include "bounded.h"

/* A hint is good to a few digits, and each step doubles them. */
enum { MAX_NEWTON_STEPS = 5 };
/* Relative. A root that is enclosed to eight roundings takes no further step. */
#define TIGHT_ENOUGH 0x1p-50

/* One step of the compensated scheme. The low part of the sum may have any size, since it is never
 * moved back into the high one. So only two operations stand between one step and the next. */
LANES_INLINE wide horner_step(wide sum, lanes x, wide term) {
    lanes product = sum.high * x;
    lanes high = product + term.high;
    lanes lost =
        lanes_product_error(sum.high, x, product) + lanes_sum_error(product, term.high, high);
    lanes carried = (sum.radius + 0x1p-51 * lanes_abs(sum.low)) * lanes_abs(x);
    lanes added = term.radius + 0x1p-103 * (lanes_abs(product) + lanes_abs(term.high));
    return (wide){high, sum.low * x + (lost + term.low), carried + added};
}

LANES_INLINE wide horner_value(const wide p[7], lanes x) {
    wide sum = p[6];
    UNROLLED
    for (int k = 5; k >= 0; k--)
        sum = horner_step(sum, x, p[k]);
    return wide_sum_of(sum.high, sum.low, sum.radius);
}

/* Its radius has its margin. */
LANES_INLINE ball horner_slope(const wide p[7], lanes x) {
    lanes slope = lanes_all(0);
    lanes error = lanes_all(0);
    UNROLLED
    for (int k = 6; k >= 1; k--) {
        slope = slope * x + (double)k * p[k].high;
        error = error * lanes_abs(x) + (double)k * (p[k].radius + 0x1p-49 * lanes_abs(p[k].high));
    }
    return (ball){slope, error * RADIUS_MARGIN};
}

/* M: a bound on |P''| within `reach` of x, but for its own rounding. */
LANES_INLINE lanes bend_within(const wide p[7], lanes x, lanes reach) {
    lanes bend = lanes_all(0);
    UNROLLED
    for (int k = 6; k >= 2; k--)
        bend = bend * (lanes_abs(x) + reach) +
               (double)(k * (k - 1)) * (lanes_abs(p[k].high) + p[k].radius);
    return bend;
}

typedef struct {
    lanes value, value_error;
    ball slope;
    lanes least_slope, inverse; /* m, and 1 / m */
    lanes reach;                /* h */
} tangent;

LANES_INLINE tangent tangent_of(wide value, ball slope) {
    lanes value_error = lanes_abs(value.low) + value.radius;
    lanes least_slope = lanes_abs(slope.middle) - slope.radius;
    lanes inverse = 1 / least_slope;
    return (tangent){.value = value.high,
                     .value_error = value_error,
                     .slope = slope,
                     .least_slope = least_slope,
                     .inverse = inverse,
                     .reach = 2.5 * (lanes_abs(value.high) + value_error) * inverse};
}

LANES_INLINE ball follow_tangent(lanes x, const tangent *t, lanes bend) {
    lanes step = t->value / t->slope.middle;
    lanes error =
        t->value_error + lanes_abs(step) * t->slope.radius + 0.5 * bend * t->reach * t->reach;
    lanes radius = error * t->inverse + 0x1p-52 * lanes_abs(step);
    lane_mask proved = lanes_less(lanes_all(0), t->least_slope) &
                       lanes_less(bend * t->reach, 0.5 * t->least_slope);
    return ball_rounded(x - step, lanes_select(proved, radius, lanes_all(INFINITY)));
}

/* One Newton step from x. The radius encloses a simple root, or is infinite. */
static inline ball newton_enclosure(const wide p[7], lanes x) {
    tangent t = tangent_of(horner_value(p, x), horner_slope(p, x));
    return follow_tangent(x, &t, bend_within(p, x, t.reach));
}

static inline ball enclose_root(const wide p[7], lanes start, lane_mask wanted) {
    ball root = {start, lanes_all(INFINITY)};
    for (int step = 0; step < MAX_NEWTON_STEPS && lanes_bits(wanted); step++) {
        ball next = newton_enclosure(p, root.middle);
        root.middle = lanes_select(wanted, next.middle, root.middle);
        root.radius = lanes_select(wanted, next.radius, root.radius);
        wanted &= ~lanes_less(root.radius, TIGHT_ENOUGH * lanes_abs(root.middle));
    }
    return root;
}

#endif
