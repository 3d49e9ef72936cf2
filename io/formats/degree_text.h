/* Longitudes and latitudes as people write them, and the titles of their columns. */
#ifndef DEGREE_TEXT_H
#define DEGREE_TEXT_H

#include <stdbool.h>

#define LONGITUDE "lon|long|lng|longitude"
#define LATITUDE "lat|latitude"

typedef enum { NEITHER_AXIS, LONGITUDE_AXIS, LATITUDE_AXIS } degree_axis;

/* Whether the titles differ only in those two words, as site_lon and site_lat or the census's
 * INTPTLONG and INTPTLAT do. */
bool are_degree_pair(const char *longitude, const char *latitude);
/* By a whole word of the title. */
degree_axis axis_in_title(const char *title);
/* What turns a number under the title into degrees east or north: "lat (rad)" or "Longitude (W)".
 * NAN for a unit that is not known. */
double degrees_per_unit(const char *title);

/* Degrees, and optionally minutes and seconds, with a sign or a hemisphere: 40d01'12.5"N or
 * "W 75 30". `axis` is what the hemisphere shows. It is stricter than proj_dmstor(), which takes 75
 * minutes, or a sign beside a hemisphere. */
bool parse_sexagesimal(double *degrees, degree_axis *axis, const char *text);

#endif
