/* From the solution of a master problem to a choice of k columns. */
#ifndef ELL_ROUNDING_H
#define ELL_ROUNDING_H

#include "cover/bound/relaxation.h"

/* Takes the columns of the largest amounts, and then swaps within the working set while that helps.
 * Returns the value of their sets, or -INFINITY if there are too few. */
double ell_round(uint32_t *picks, size_t *work, const ell_core *core, const ell_relaxation *r);
/* Offers the placement that covers those sets. */
void ell_offer_picks(ell_incumbent *best, const ell_core *core, const uint32_t *picks);
/* Offers a choice among the sets that the pricing has gathered. Returns the work done. */
size_t ell_round_prices(ell_incumbent *best, const ell_lagrangian *l);

#endif
