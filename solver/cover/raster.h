/* The search for the deepest placement where points are dense. The map is cut into tiles of
 * centres, and a tile's points are counted on a grid, so that an ellipse costs two running sums for
 * each row. Level l has cells of about 1 / (4 * 2^l) of the longer axis. */
#ifndef ELL_RASTER_H
#define ELL_RASTER_H

#include "cover/stencil.h"
#include "cover/tree.h"

enum { ELL_FINEST_LEVEL = 7, ELL_TILE_CELLS = 8, ELL_TILE_REACH = 4 };

/* The stencils of one level: for each of its equal ranges of angles, the outer and the central. */
typedef struct {
    int angles;
    ell_span *outer, *central;
} ell_level;

typedef struct {
    const ell_tree *tree;
    const ell_deepest *query;
    ell_run *run;
    bool turns;
    double cell; /* at level 0 */
    ell_level levels[ELL_FINEST_LEVEL + 1];
} ell_raster;

typedef struct {
    ell_point corner; /* the lowest centre */
    double nearby;    /* at least the value that its grid holds */
    double bound;
    ell_placement best;
    double value;
    size_t work;
} ell_tile;

/* Lowers the tile's bound by searching down to `level`, and offers one placement. */
void ell_search_tile(ell_tile *tile, const ell_raster *raster, int level);

/* ell_find_deepest() by tiles. Returns false, having done nothing, if they do not suit the query.
 */
bool ell_find_deepest_by_tiles(ell_deepest *query, const ell_tree *tree, ell_run *run);

#endif
