/* A large input is solved from coarse to fine, on a ladder of summaries. Each rung has four times
 * as many points to an ellipse as the last, and starts from its placement and its prices. A rung
 * cannot tell apart what differs by less than the error of its sample, so it cools both searches
 * only as far as that. Nothing that is found on a rung is claimed: values and bounds are always
 * counted on the true points. */
#ifndef ELL_LADDER_H
#define ELL_LADDER_H

#include "cover/bound/lagrangian.h"

typedef struct {
    ell_incumbent *best;
    size_t descents;
    size_t rung_work; /* for the placement, on each rung of the next descent; 0 if none is left */
    size_t work;      /* spent on placements */
} ell_ladder;

/* It has no descents unless the input is large. The incumbent should be a greedy placement. */
ell_ladder ell_ladder_for(ell_incumbent *best);
/* Offers a placement, after more work than the last descent had. Unless `prices` is NULL, it also
 * hands prices down to it, and adds their work to its own. */
void ell_descend(ell_ladder *ladder, ell_lagrangian *prices);

static inline bool ell_has_descents(const ell_ladder *ladder) {
    return ladder->rung_work > 0;
}

#endif
