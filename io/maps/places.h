/* A place is a point whose x is the longitude and whose y is the latitude, in degrees. */
#ifndef PLACES_H
#define PLACES_H

#include <ellcover/types.h>

#define DEGREE (ELL_PI / 180)

/* NULL, or why the longitude and latitude are impossible. */
const char *place_error(ell_point place);

/* The middle of the places' box in space, which knows of no antimeridian and no pole. */
ell_point middle_place(const ell_point *places, size_t count);
/* The one of them that is nearest to that. */
ell_point central_place(const ell_point *places, size_t count);
/* Through a round globe, in metres. It is for telling near from far. */
double chord_between(ell_point place, ell_point other);

#endif
