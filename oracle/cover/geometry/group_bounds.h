/* On which side of the border a whole group of points lies, for every placement in a box of centres
 * and angles. A NaN leaves it undecided.
 *
 * Let q be the image of the group's middle at the box's middle. Any other point and centre change p
 * by some d, and 2 theta changes by tau at most. So the image moves by no more than
 *
 *     m = (1 + |swing|) |d| + |r| tau.
 *
 * The group is outside if |q| > 1 + m. It is inside if |q|^2 + 2 m < 1, since then |q| < 1 - m. */
#ifndef ELL_GROUP_BOUNDS_H
#define ELL_GROUP_BOUNDS_H

#include "cover/geometry/image.h"

LANES_INLINE lanes radius_of(lanes half_x, lanes half_y, lanes factor_x, lanes factor_y) {
    return lanes_length_above(half_x * factor_x, half_y * factor_y);
}

typedef struct {
    lane_mask outside, inside; /* strictly */
} group_sides;

/* `length` is at least |r|. `radius` is the group's and `shift` the box's, so their sum bounds |d|.
 */
LANES_INLINE group_sides sides_of_group(const border_image *m, lanes length, lanes swing, lanes tau,
                                        lanes radius, lanes shift) {
    lanes drift = (1 + lanes_abs(swing)) * (radius + shift);
    lanes slack = 2 * (1 + tau) * m->error + UNDERFLOW_SLACK;
    lanes move = drift + length * tau + slack;
    lanes square = m->qx * m->qx + m->qy * m->qy;
    return (group_sides){.outside = lanes_less((1 + move) * (1 + move) * RADIUS_MARGIN, square),
                         .inside = lanes_less((square + 2 * move) * RADIUS_MARGIN, lanes_all(1))};
}

#endif
