/* How many fractions of sets it takes to cover every point. If no set is priced above 1, then that
 * number is at least the sum of the prices. Good prices come from L-BFGS steps on
 *
 *     T (sum over the sets of exp((price - 1) / T))  -  the sum of the prices,
 *
 * which penalises a set above 1 ever more sharply as T falls. That takes far less than the simplex
 * method does, and comes within a fraction of a percent. */
#ifndef ELL_FRACTIONAL_H
#define ELL_FRACTIONAL_H

#include "cover/model/model.h"

/* The pool has every maximal set. Sets the prices, adds to `work`, and returns their sum. */
double ell_price_for_all(double *prices, size_t *work, const ell_model *model,
                         const ell_pool *pool);

#endif
