/* The meridians and parallels of a map's plot. */
#ifndef GRATICULE_H
#define GRATICULE_H

#include "maps/box.h"
#include "maps/projection.h"

#include <stdio.h>

/* Defines the table `graticule`, and the commands `set_longitudes` and `set_latitudes`, which put
 * tics where its lines meet the bottom and the left of the frame. */
void define_graticule(FILE *to, const projection *p, box frame);

#endif
