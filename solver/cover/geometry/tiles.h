/* Tiles: rectangles of centres, about as wide as the ellipse, that are searched one at a time. */
#ifndef ELL_TILES_H
#define ELL_TILES_H

#include "cover/geometry/search.h"

/* A map of at most this many points is searched in well under a millisecond, unless the shape
 * turns. So one thread does it. */
enum { ELL_POINTS_WORTH_SHARING = 200 };

typedef struct {
    ell_rectangle centres;
    double bound; /* the price of all that is in reach */
} ell_tile;

typedef struct {
    ell_tile *items;
    size_t count, work;
} ell_tiles;

/* Every placement in the query's window that is priced above its floor has its centre in one of
 * these, unless the run stops. */
ell_tiles ell_list_tiles(const ell_priced *priced, const ell_query *query, ell_scope *scope);

/* A centre at which the kind, unturned, covers at least a share of the highest price that it can
 * cover anywhere. The share depends only on its shape. */
ell_point ell_heavy_spot(const ell_priced *priced, size_t kind);

#endif
