/* A problem in MPFR numbers, for the two multiprecision twins of the double-precision methods. */
#ifndef ELL_MPFR_PROBLEM_H
#define ELL_MPFR_PROBLEM_H

#include "e3pnt/balls.h"

#define NEAR MPFR_RNDN

typedef struct {
    ell_ball_problem balls;
    mpfr_prec_t bits;
    mpfr_t ratio, x[3], y[3]; /* b / a, and the sides */
    mpfr_t area_term;         /* 16 b^2 A^2 of eq. 6.3 */
    mpfr_t noise;             /* an estimate, from above, of the rounding error in xi */
} ell_mpfr_problem;

void ell_mpfr_problem_init(ell_mpfr_problem *p, const ell_e3pnt *problem, mpfr_prec_t bits);
void ell_mpfr_problem_clear(ell_mpfr_problem *p);
/* Appends a root. With a `radius`, returns ELL_UNDECIDED unless every angle that near gives the
 * same placement in doubles. */
ell_status ell_mpfr_add_angle(ell_ball_result *result, const ell_mpfr_problem *p, mpfr_srcptr theta,
                              mpfr_srcptr radius);

#endif
