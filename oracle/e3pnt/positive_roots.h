/* The positive roots of a sextic whose coefficients are balls, and may be of any sizes. */
#ifndef ELL_POSITIVE_ROOTS_H
#define ELL_POSITIVE_ROOTS_H

#include "e3pnt/short_balls.h"

/* Encloses each root of p[0] + p[1] x + ... + p[6] x^6 in (0, infinity), to about 45 bits, and
 * returns their number. Returns -1 if the count is in doubt, or if 0 or infinity may be a root.
 * `roots` has room for six. */
int ell_positive_roots(arb_ptr roots, arb_srcptr p);

#endif
