#ifndef ACROSS_H
#define ACROSS_H

#include <ellcover/e3pnt.h>

/* Whether sextic_across() gives every number that the traced code does, the radii too. */
bool is_the_same_across_the_lanes(const ell_e3pnt *problem);

#endif
