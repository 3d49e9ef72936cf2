/* Good prices with no linear program. Each maximum in the Lagrangian bound is taken over a pool of
 * sets, and smoothed at a temperature T:
 *
 *     the highest of the prices P_s       becomes  T log(sum of exp(P_s / T)),
 *     the sum of the k largest gains g_j  becomes  the least, over L, of
 *                                                  k L + sum of T log(1 + exp((g_j - L) / T)).
 *
 * The result is convex in the prices. Its slope at a point is the smoothed number of ellipses that
 * cover the point, less 1. */
#ifndef ELL_SMOOTHING_H
#define ELL_SMOOTHING_H

#include "cover/model/model.h"

/* Each of these has a pool for each kind. */

/* Takes about `steps` steps from `prices`. `sizes` are positive prices of the right magnitude, such
 * as the weights, by which the steps are scaled. Returns the work done. */
size_t ell_smooth_prices(double *prices, const double *sizes, const ell_model *model,
                         const ell_pool *pools, double temperature, size_t steps);
/* The function that those steps lower, and its gradient. */
double ell_smoothed_bound(double *gradient, const double *prices, const ell_model *model,
                          const ell_pool *pools, double temperature);

#endif
