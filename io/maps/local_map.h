/* A projection that is true to scale, nearly, over some places and all within reach of them. */
#ifndef LOCAL_MAP_H
#define LOCAL_MAP_H

#include "maps/projection.h"

/* The scale error that is accepted unless --max-scale-error is given, and the most that can be. */
#define USUAL_SCALE_ERROR 0.01
#define MAX_SCALE_ERROR 0.5

typedef struct {
    const ell_point *places;
    size_t count;
    double reach; /* in metres */
} map_area;

typedef struct {
    projection *projection; /* NULL if the problem is planar */
    double scale_error;     /* the most by which a length on it is off, relative to the true one */
} local_map;

/* The definition of a conformal projection that suits the area, for the caller to free. */
char *choose_projection(map_area area);
/* Of the projection, over the area. It sets `points` to the places in its plane. */
double scale_error_of(ell_point *points, const projection *p, map_area area);
/* Opens `definition`, or chooses one if that is NULL, and projects the places. Exits, with `name`
 * in the message, if the scale error is above `allowed`. */
local_map map_places(ell_point *points, map_area area, const char *definition, double allowed,
                     const char *name);
/* The largest sine of the angle between the x axes of two projections, at a sample of the places.
 */
double turn_between(const projection *p, const projection *other, map_area area);

#endif
