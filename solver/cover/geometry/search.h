/* The one geometric search, which is the pricing problem of every bound. Given a price for each
 * point, it finds the placements of a shape that cover the highest price, or every maximal set
 * above a threshold, and proves a bound on all the others. It subdivides the centres and angles,
 * drops a box once its price cannot matter, and enumerates only among the few points that a small
 * box leaves undecided. With fixed sites or a catalogue it only prices their sets. */
#ifndef ELL_SEARCH_H
#define ELL_SEARCH_H

#include "cover/model/priced.h"

/* On up to this many points, trying every triple lists all maximal sets sooner than boxes do. */
enum { ELL_FEW_POINTS = 200 };

typedef enum {
    ELL_BEST_SET,     /* one */
    ELL_BEST_BY_CELL, /* one for each cell of centres and angles */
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
     * limit on bytes, ELL_BEST_BY_CELL only has fewer cells. */
    size_t max_work, max_bytes;
} ell_query;

typedef struct {
    double best;  /* the highest price of a set that was found, or the floor */
    double bound; /* on the price of any placement, but for the listed ones */
    bool complete;
    size_t work;
    size_t seen; /* sets that a listing held when it was cut short */
} ell_finding;

/* Adds its sets to `found`. Runs on all threads. */
ell_finding ell_search(ell_pool *found, const ell_priced *priced, ell_query query);

#endif
