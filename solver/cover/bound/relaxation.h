/* Branching decisions, and the solution of the master problem under them. */
#ifndef ELL_RELAXATION_H
#define ELL_RELAXATION_H

#include "cover/bound/core.h"

/* At most `limit` of the k ellipses take a column of the family, or else more than that do. */
typedef struct ell_decision {
    const struct ell_decision *earlier;
    const uint64_t *family;
    uint32_t limit;
    uint32_t depth; /* the number of earlier ones */
    bool more;
} ell_decision;

static inline size_t ell_decision_count(const ell_decision *last) {
    return last ? last->depth + 1 : 0;
}

/* Every decision is the row: sign * (the ellipses in the family) <= right side. */
static inline double ell_decision_sign(const ell_decision *d) {
    return d->more ? -1 : 1;
}

static inline double ell_decision_right_side(const ell_decision *d) {
    return d->more ? -(d->limit + 1.0) : d->limit;
}

/* Such a decision needs no multiplier, since its columns can be dropped. */
static inline bool ell_bars_family(const ell_decision *d) {
    return !d->more && d->limit == 0;
}

typedef struct {
    ell_scope scope;
    const ell_decision *decision; /* the last one, or NULL */
    double bound;
    double *prices;
    double *multipliers; /* by the depth of their decisions; not negative */
    size_t work;

    /* The rest is for its children, and is set if the bound is above the cutoff. */
    uint64_t *active; /* the columns that are neither barred nor fixed at 0 */
    uint64_t *fixed;  /* those that were fixed here, or NULL */
    double loss;      /* to the bound, at least, from taking one of them */
    size_t column_count;
    uint32_t *columns; /* the working set */
    double *amounts;   /* of those columns in the solution */
    unsigned char *basis;
} ell_relaxation;

#endif
