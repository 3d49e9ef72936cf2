/* The ellipses of --existing, from a table or from GeoJSON. */
#ifndef STANDING_H
#define STANDING_H

#include "formats/instance.h"

typedef struct {
    ell_shape shape;
    ell_placement given; /* in the points' own coordinates */
    char *name;          /* or NULL */
    size_t line;
} standing_ellipse;

/* Start it zeroed. */
typedef struct {
    standing_ellipse *items;
    size_t count, capacity;
    bool in_degrees, axes_not_in_metres; /* the file says so */
    char *system;                        /* that it names, or NULL */
} standing_list;

typedef struct {
    bool degrees;          /* the centres are to be returned as longitude, then latitude */
    const ell_shape *axes; /* for a file that gives none; may be NULL */
} standing_options;

/* Copies the name. */
void standing_add(standing_list *list, standing_ellipse ellipse, const char *name);
/* Clear the list whatever this returns. */
bool read_standing(standing_list *to, source *in, standing_options options);
void standing_clear(standing_list *list);

#endif
