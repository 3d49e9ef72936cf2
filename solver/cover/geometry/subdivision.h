#ifndef ELL_SUBDIVISION_H
#define ELL_SUBDIVISION_H

#include "cover/geometry/explorer.h"

/* Searches every placement that has its centre in the tile. */
void ell_explore_tile(ell_explorer *x, ell_rectangle tile);

#endif
