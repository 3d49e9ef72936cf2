/* The problems that need no polynomial. `input` holds the eight numbers of a problem. */
#ifndef ELL_CHECK_REACH_H
#define ELL_CHECK_REACH_H

#include "bounded.h"

LANES_INLINE lane_mask is_valid(const lanes input[8]) {
    lanes nan_unless_finite = lanes_all(0);
    UNROLLED
    for (int i = 0; i < 8; i++)
        nan_unless_finite += 0 * input[i];
    return lanes_less(nan_unless_finite, lanes_min(input[0], input[1]));
}

/* Whether two points are surely further apart than the major axis. `longer` is its half, and is
 * multiplied by `scale` already. */
LANES_INLINE lane_mask are_beyond_reach(const lanes from[2], const lanes to[2], lanes scale,
                                        lanes longer) {
    lanes reach = 4 * (1 + 0x1p-48) * longer * longer;
    lanes x = (to[0] - from[0]) * scale;
    lanes y = (to[1] - from[1]) * scale;
    /* A difference that overflowed says nothing: the axes may be huge too. */
    return lanes_less(lanes_abs(x) + lanes_abs(y), lanes_all(INFINITY)) &
           lanes_less(reach, x * x + y * y);
}

/* The valid problems with such a side. They have no solution. */
LANES_INLINE lane_mask out_of_reach(const lanes input[8]) {
    lanes longer = lanes_max(input[0], input[1]);
    lanes scale = lanes_unit_scale(longer);
    const lanes *points = input + 2;
    lane_mask beyond = lanes_mask_of(0);
    UNROLLED
    for (int i = 0; i < 3; i++)
        beyond |=
            are_beyond_reach(points + 2 * i, points + 2 * ((i + 1) % 3), scale, longer * scale);
    return beyond & is_valid(input);
}

#endif
