/* What a placement on a map covers on the ellipsoid itself. */
#ifndef RECOUNT_H
#define RECOUNT_H

#include "formats/scene.h"

/* With the existing ellipses. A point's offsets u and v are those of its true distance and
 * direction from a centre, so a disk holds what is within its radius along the ground. */
double weight_on_globe(const scene *sc, const ell_ellipse *ellipses, size_t count);

#endif
