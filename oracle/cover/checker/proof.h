/* The two halves of checking a certificate: its bounds, and its claims about each shape.
 *
 * Prices are rounded down to whole multiples of a unit near 2^-61 of the total weight. Any prices
 * between 0 and the weights give a valid bound, so that costs no rigour, and all sums are exact. */
#ifndef ELL_ORACLE_PROOF_H
#define ELL_ORACLE_PROOF_H

#include "cover/value/exact_sums.h"

#include <omp.h>

typedef struct {
    const ell_cover_problem *problem;
    const ell_certificate *certificate;
    ell_proof_options options;
    ell_proof_extras extras;
    double deadline;
    ell_optimality *result;
    omp_lock_t lock; /* of the verdict */
    fmpz_t total_weight;
    int unit_exponent;
    int64_t *prices;     /* the certificate's first ones, in units */
    size_t *twins;       /* by shape: the first one with its axes and its claim */
    int64_t *thresholds; /* by shape; -1 if it is negative */
} ell_checker;

/* Records the first reason why the proof does not hold. A failure outranks a limit. */
__attribute__((format(printf, 3, 4))) void
ell_proof_end(ell_checker *checker, ell_proof_verdict verdict, const char *format, ...);
/* Checks the limits, reports progress, and returns whether the proof may still hold. */
bool ell_proof_goes_on(ell_checker *checker, size_t done, size_t total);

void ell_unit_prices(int64_t *units, const ell_checker *checker, const ell_prices *prices);

/* Raises `bound` to the most that any solution can reach, given the claims. */
void ell_check_bounds(fmpz_t bound, ell_checker *checker);
/* Proves the claim of every shape, by subdivision. */
void ell_check_claims(ell_checker *checker);

#endif
