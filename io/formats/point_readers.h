/* The formats of points, and the checks of what they gave. points.c calls them. */
#ifndef POINT_READERS_H
#define POINT_READERS_H

#include "formats/degree_text.h"
#include "formats/points.h"
#include "tables/sheet.h"

#define WEIGHT_NAMES "weight|weights|w|demand"
#define DROP_MISSING_HINT " (--drop-missing leaves such points out, and counts them)"

/* Each adds to an instance with no points. With `drop_missing`, a point that lacks a value gets
 * MISSING_WEIGHT. */
bool read_tsplib(instance *to, source *in, point_options options);
bool read_geojson(instance *to, source *in, point_options options);
bool read_point_table(instance *to, source *in, point_options options);

enum { FIELD_X, FIELD_Y, FIELD_WEIGHT };
/* Warns, or fails, where the columns that were taken by default may not be the ones meant. */
bool doubt_point_columns(const instance *read, sheet *s, size_t id_column);
/* Warns if lengths between the coordinates may not be those on the ground. */
void doubt_plane(const instance *read, const char *name);
/* Gives longitude and latitude on WGS 84. Refuses those that are no places or may be swapped. */
bool take_as_degrees(instance *read, source *in, point_options options);

#endif
