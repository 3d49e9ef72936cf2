/* Every double is a whole multiple of 2^-1074, so sums of them are exact as integers of that unit.
 */
#ifndef ELL_EXACT_SUMS_H
#define ELL_EXACT_SUMS_H

#include <ellcover/flint.h>
#include <ellcover/verify.h>

enum { ELL_LEAST_EXPONENT = -1074 };

void ell_exact_add(fmpz_t sum, double value);
/* Adds the weights of the points in a state, or of all if `states` is NULL. */
void ell_exact_add_weights(fmpz_t sum, const ell_cover_problem *problem,
                           const ell_point_state *states, ell_point_state state);
/* Makes it the greatest common divisor of itself and the values, which are not negative. */
void ell_exact_divisor(fmpz_t divisor, const double *values, size_t count);
double ell_exact_rounded(const fmpz_t sum, arf_rnd_t rounding);
/* The covered weight less the cost, and that cost. */
void ell_exact_value(fmpz_t value, fmpz_t cost, const ell_cover_problem *problem,
                     const ell_point_state *states, const ell_ellipse *ellipses);

#endif
