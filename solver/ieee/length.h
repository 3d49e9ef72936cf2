#ifndef ELL_LENGTH_H
#define ELL_LENGTH_H

#include "ieee/lanes.h"

/* No less than the length of (x, y), and at most 9% more. */
LANES_INLINE lanes lanes_length_above(lanes x, lanes y) {
    return lanes_max(lanes_abs(x), lanes_abs(y)) + 0.4143 * lanes_min(lanes_abs(x), lanes_abs(y));
}

#endif
