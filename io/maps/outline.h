/* The border of an ellipse as polygons, in the plane or on the globe. */
#ifndef OUTLINE_H
#define OUTLINE_H

#include "maps/projection.h"

/* Anticlockwise. The first vertex is not repeated. */
typedef struct {
    ell_point *vertices;
    size_t count, capacity;
} ring;

typedef struct {
    ring parts[2];
    size_t count;
} outline;

/* The point of the border at the parameter t (eq. 2.9). */
ell_point border_point(ell_shape shape, ell_placement at, double t);

/* The root of the left side of eq. 2.11: 0 at the centre, and 1 on the border. */
double ellipse_radius(ell_shape shape, ell_placement at, ell_point p);

/* The sides lie just outside the ellipse, so that it holds the points on the border too. With a
 * projection, the vertices are places, and the outline is cut at the antimeridian (RFC 7946). It
 * has no parts if it leaves the map. */
outline outline_of(ell_shape shape, ell_placement at, const projection *p);
void outline_clear(outline *o);

#endif
