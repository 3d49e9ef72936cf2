/* The master problem: the linear relaxation of choosing k columns, under some branching decisions.
 * Each decision is relaxed with a multiplier m >= 0, by adding m (right side - sign * count), which
 * is not negative for a solution that obeys it. So the bound of lagrangian.h becomes
 *
 *     sum of (w_i - p_i)  +  sum of m * right side  +  the k largest of the shapes' best gains,
 *
 * where a column's gain is its price, less its cost and the signed multipliers of its families. The
 * bound is always computed so, over every active column. It holds whatever Clp has suggested. */
#ifndef ELL_MASTER_H
#define ELL_MASTER_H

#include "cover/bound/relaxation.h"

/* Solves the root, or a child of `parent` from its basis, and fixes columns by their reduced costs.
 * It ends early once the bound is at the cutoff, or after `max_work`. Clear the relaxation's scope
 * even if this fails. */
bool ell_relax(ell_relaxation *r, const ell_core *core, const ell_relaxation *parent,
               const ell_decision *decision, double cutoff, size_t max_work);
/* Estimates a child's bound by a few simplex steps over the parent's working set. */
double ell_try_decision(size_t *work, const ell_core *core, const ell_relaxation *parent,
                        const ell_decision *decision, int steps);

#endif
