/* One task of a search: its limits, the tile that it is in, and the sets that it has found. */
#ifndef ELL_EXPLORER_H
#define ELL_EXPLORER_H

#include "cover/geometry/raster.h"
#include "cover/geometry/search.h"

/* Triples are collected and solved together. This many fill the widest vector six times. */
enum { ELL_PENDING_TRIPLES = 48 };

/* A placement that is finer than the doubles around its centre. */
typedef struct {
    ell_point origin; /* a point near it */
    ell_placement at; /* from there, in the problem's units and for the shape's own `a` axis */
    uint32_t pins[3]; /* points on its border, and then ELL_NONE */
} ell_witness;

typedef struct {
    uint32_t points[3];
    double middle[ELL_BOX_SIDES], half[ELL_BOX_SIDES]; /* of the box that asked for them */
} ell_pending_triple;

/* What all tasks of a search have spent. */
typedef struct {
    _Atomic size_t work, bytes;
} ell_spending;

bool ell_is_overspent(const ell_spending *spending, const ell_query *query);

typedef struct {
    const ell_priced *priced;
    const ell_model *model;
    const ell_kind *kind;
    ell_query query;
    ell_point unit; /* of length, along x and y */
    double reach;   /* the size of the kind's `members` in these units, a little over 1 */
    ell_box_kernel *classify;

    ell_scope scope;
    ell_items items;
    uint32_t *words;
    ell_raster raster;
    bool rastered; /* the current box lies inside the raster's */

    /* The tile, and the slice of it: a frame at this angle. */
    ell_point origin, tile_half;
    double angle, cosine, sine;
    bool flat; /* the slice has the angle 0 alone */

    struct ell_tangent *tangents; /* for the items of a box that is enumerated */
    size_t pending_count;
    ell_pending_triple pending[ELL_PENDING_TRIPLES];

    double best; /* price in the current cell, or so far */
    bool in_cell;
    bool has_best_witness;
    bool exhausted; /* a limit is reached */
    ell_witness best_witness;
    ell_pool *found;
    size_t pruned_count;
    ell_finding finding;

    ell_spending *spending; /* NULL unless the limits are shared */
    size_t work_shared, bytes_shared;
    size_t next_poll;
} ell_explorer;

/* `floor` may be above the query's. Its sets go to `found`. */
void ell_explorer_init(ell_explorer *x, ell_pool *found, const ell_priced *priced,
                       const ell_query *query, double floor, ell_spending *spending);
/* Frees the explorer. */
ell_finding ell_explorer_finish(ell_explorer *x);

void ell_check_limits(ell_explorer *x);

static inline void ell_poll(ell_explorer *x) {
    if (x->finding.work >= x->next_poll)
        ell_check_limits(x);
}

/* A box whose bound is no higher than this is dropped. The slack counts once a set is in hand. */
static inline double ell_target(const ell_explorer *x) {
    return x->in_cell || x->best > x->query.floor ? x->best + x->query.slack : x->query.floor;
}

/* Leaves some placements unexplored. The search's bound must then cover them. */
static inline void ell_drop(ell_explorer *x, double bound) {
    x->finding.bound = ell_larger(bound, x->finding.bound);
}

/* The same for placements that may have been wanted. */
static inline void ell_give_up(ell_explorer *x, double bound) {
    ell_drop(x, bound);
    x->finding.complete &= bound <= ell_target(x);
}

/* A point from the tile's origin, in units. */
static inline ell_point ell_in_tile(const ell_explorer *x, ell_point p) {
    return ell_point_of((p.x - x->origin.x) / x->unit.x, (p.y - x->origin.y) / x->unit.y);
}

/* From the tile's frame to the slice's. */
static inline ell_point ell_in_slice(const ell_explorer *x, ell_point p) {
    return ell_turned(p, x->cosine, -x->sine);
}

/* The middle centre of a box, in the tile's frame. */
static inline ell_point ell_centre_of(const ell_explorer *x, const ell_box *box) {
    return ell_turned(ell_point_of(box->middle[ELL_U], box->middle[ELL_V]), x->cosine, x->sine);
}

/* From a placement in units and for the longer axis. It has no pins yet. */
ell_witness ell_witness_at(const ell_explorer *x, ell_point origin, ell_placement at);
/* Prices a placement, and keeps it if it is wanted. */
void ell_take(ell_explorer *x, const ell_witness *w);
/* The same for the middle placement of a box. */
void ell_take_middle(ell_explorer *x, const ell_box *box);
/* Adds the best placement of the cell or the task to the sets, and starts again from the floor. */
void ell_keep_best(ell_explorer *x);

#endif
