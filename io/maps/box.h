/* The least rectangle around some points. */
#ifndef BOX_H
#define BOX_H

#include <ellcover/types.h>
#include <math.h>

typedef struct {
    ell_point low, high;
} box;

#define EMPTY_BOX ((box){{INFINITY, INFINITY}, {-INFINITY, -INFINITY}})

static inline void include(box *b, ell_point p) {
    b->low = (ell_point){fmin(b->low.x, p.x), fmin(b->low.y, p.y)};
    b->high = (ell_point){fmax(b->high.x, p.x), fmax(b->high.y, p.y)};
}

#endif
