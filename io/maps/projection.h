/* A map projection, from places on WGS 84 to metres, through PROJ. */
#ifndef PROJECTION_H
#define PROJECTION_H

#include "maps/places.h"

#define NEEDS_PROJ "longitude and latitude need the library PROJ (on Debian, libproj-dev)"

typedef struct projection projection;

/* Whether PROJ can be loaded. Without it, the functions below exit. */
bool have_proj(void);

/* `definition` is a PROJ string, a code such as EPSG:32618, or WKT. The datum shift that suits the
 * place `near` serves everywhere, since a change of it would tear the map. NULL, with a message for
 * the caller to free, if it is no projection. */
projection *projection_open(const char *definition, ell_point near, char **error);
/* The same, but it may be a system of angles too. Its "plane" then has those. */
projection *system_open(const char *definition, ell_point near, char **error);
bool is_flat(const projection *p);
/* The length of the system's own unit in its plane. */
double plane_unit(const projection *p);
void projection_close(projection *p);
const char *projection_definition(const projection *p);

/* Each gives infinities where the projection does not reach. */
ell_point to_plane(const projection *p, ell_point place);
ell_point to_globe(const projection *p, ell_point point);
/* On the globe, theta is measured from the east at the centre. In the plane it is from the x axis.
 */
ell_placement placement_to_plane(const projection *p, ell_placement on_globe);
ell_placement placement_to_globe(const projection *p, ell_placement in_plane);

/* Along the ellipsoid, in metres. A projection must have been opened. */
double geodesic_distance(ell_point place, ell_point other);
/* That distance, split between the east and the north as the way sets out from `place`. */
ell_point geodesic_offset(ell_point place, ell_point other);

#endif
