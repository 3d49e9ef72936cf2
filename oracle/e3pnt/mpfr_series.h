/* Chebyshev series (eq. 6.11) in MPFR, and their real roots. */
#ifndef ELL_MPFR_SERIES_H
#define ELL_MPFR_SERIES_H

#include "e3pnt/mpfr_problem.h"

mpfr_ptr ell_mpfr_array(int count, mpfr_prec_t bits);
void ell_mpfr_array_free(mpfr_ptr array, int count);

/* `value` must not be `x`. */
void ell_series_value(mpfr_ptr value, mpfr_srcptr c, int degree, mpfr_srcptr x);
/* Writes `degree` coefficients. */
void ell_series_derivative(mpfr_ptr derivative, mpfr_srcptr c, int degree);
/* Writes the points in [-limit, limit] where the series changes sign, in rising order, and returns
 * their number. `limit` is barely above 1. If `clearance` is not NULL, it is lowered to the least
 * size of the series at any turning point. */
int ell_series_roots(mpfr_ptr roots, mpfr_ptr clearance, mpfr_srcptr c, int degree,
                     mpfr_srcptr limit);

#endif
