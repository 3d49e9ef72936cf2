/* Convex hulls and smallest circles, in doubles. Their callers test what comes of them. */
#ifndef ELL_HULL_H
#define ELL_HULL_H

#include "cover/model/frame.h"

/* Writes the corners in a random order, and returns their number. `hull` has room for twice the
 * points, which are overwritten. */
size_t ell_convex_hull(ell_point *hull, ell_point *points, size_t count);

typedef struct {
    ell_point centre;
    double square; /* of the radius */
} ell_circle;

/* The time is linear on average, if the points are in a random order. The radius is measured
 * afterwards, so it is right for the centre whatever the rounding did. */
ell_circle ell_smallest_circle(const ell_point *points, size_t count);

#endif
