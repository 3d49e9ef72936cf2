/* The one geometric search. Given a price for each point, it finds the dearest placements of a
 * shape, or every maximal set above a threshold, and proves a bound on all the others. It
 * subdivides the centres and angles, drops a box once its price cannot matter, and enumerates only
 * among the few points that a small box leaves undecided. */
#ifndef ELL_SEARCH_H
#define ELL_SEARCH_H

#include "cover/model/model.h"

/* A price for each point, and their sum for each node of the tree. */
typedef struct {
    const ell_model *model;
    double *prices, *sums;
} ell_priced;

/* With the weights as prices. */
bool ell_priced_init(ell_priced *priced, const ell_model *model, ell_scope *scope);
/* Call it once the prices have changed. */
void ell_priced_resum(ell_priced *priced);

typedef enum {
    ELL_DEAREST,         /* one set */
    ELL_DEAREST_BY_CELL, /* one for each cell of centres and angles */
    ELL_EVERY_MAXIMAL
} ell_wanted;

typedef struct {
    size_t kind;
    ell_wanted wanted;
    double floor;                /* only sets above this price are wanted */
    double slack;                /* a box that cannot beat the best by more than this is dropped */
    double cell;                 /* its half-width, in radii */
    const ell_rectangle *window; /* of the centres; NULL for all */
    /* 0 for no limit. At a limit the bound still holds, but ELL_EVERY_MAXIMAL gives no sets. At the
     * limit on bytes, ELL_DEAREST_BY_CELL only has fewer cells. */
    size_t max_work, max_bytes;
} ell_query;

typedef struct {
    double dearest; /* of the sets that were found, or the floor */
    double bound;   /* on the price of any placement, but for the listed ones */
    bool complete;
    size_t work; /* about a nanosecond each */
} ell_finding;

/* Adds its sets to `found`. Runs on all threads. */
ell_finding ell_search(ell_pool *found, const ell_priced *priced, ell_query query);

/* Removes each set that lies inside another. */
bool ell_keep_maximal(ell_pool *pool, const ell_model *model);

#endif
