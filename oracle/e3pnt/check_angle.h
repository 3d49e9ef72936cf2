/* From a root of the sextic to its angle, with no trust in libm: a rough angle, plus the small turn
 * from there to the root's direction. Every test is written so that a NaN fails it. */
#ifndef ELL_CHECK_ANGLE_H
#define ELL_CHECK_ANGLE_H

#include "bounded.h"

#include <ellcover/oracle.h>

/* Bounds all rounding between a root of the sextic and its angle. */
#define ANGLE_ROUNDING 0x1p-46
/* The tangent of the largest turn, for which three terms of the arctangent's series will do. */
#define MAX_TURN 0x1p-8

typedef struct {
    lanes theta, cosine, sine;
} rough_angle;

/* The series are centred on the middle of the half-turn. */
LANES_INLINE lanes from_upright(lanes theta) {
    return ELL_PI / 2 - theta;
}

LANES_INLINE rough_angle rough_angle_of(lanes theta) {
    rough_angle rough = {.theta = theta};
    bounded_sine_cosine(&rough.cosine, &rough.sine, from_upright(theta));
    return rough;
}

/* The tangent of the angle from the rough one to c d + s perp(d). */
LANES_INLINE lanes turn_to(const rough_angle *rough, lanes dx, lanes dy, lanes c, lanes s) {
    lanes x = dx * c - dy * s;
    lanes y = dy * c + dx * s;
    return (rough->cosine * y - rough->sine * x) / (rough->cosine * x + rough->sine * y);
}

LANES_INLINE lanes turned_angle(lanes theta, lanes turn) {
    return theta + turn * (1 - turn * turn * (1. / 3 - turn * turn * 0.2));
}

/* In [0, pi). One that is within its rounding of either end is 0. */
LANES_INLINE lanes reduced_angle(lanes theta) {
    lane_mask at_zero = lanes_less(lanes_abs(theta), lanes_all(ANGLE_ROUNDING)) |
                        lanes_less(lanes_abs(theta - ELL_PI), lanes_all(ANGLE_ROUNDING));
    lanes below_pi = lanes_select(lanes_less(lanes_all(ELL_PI), theta), theta - ELL_PI, theta);
    lanes reduced = lanes_select(lanes_negative(theta), theta + ELL_PI, below_pi);
    return lanes_select(at_zero, lanes_all(0), reduced);
}

/* An angle moves by no more than its slope does. */
LANES_INLINE lane_mask is_angle_accurate(lanes rough_theta, lanes turn, lanes slope_radius) {
    return lanes_at_most(lanes_abs(from_upright(rough_theta)), lanes_all(SINE_RANGE)) &
           lanes_less(lanes_abs(turn), lanes_all(MAX_TURN)) &
           lanes_less(slope_radius + 3 * ANGLE_ROUNDING, lanes_all(ELL_CHECKED_ANGLE));
}

#endif
