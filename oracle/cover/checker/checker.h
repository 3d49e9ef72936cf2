/* What the parts of one check share.
 *
 * Prices are rounded down to whole multiples of a *unit* near 2^-61 of the total weight. Any prices
 * between 0 and the weights give a valid bound, so that costs no rigour, and all sums are exact. */
#ifndef ELL_CHECKER_H
#define ELL_CHECKER_H

#include "cover/checker/proof.h"
#include "cover/value/exact_sums.h"

#include <omp.h>

typedef struct {
    const ell_cover_problem *problem;
    const ell_proof *proof;
    ell_proof_options options;
    double deadline;
    ell_optimality *result; /* its verdict is that the proof holds, until ell_proof_end() */
    omp_lock_t lock;        /* of the verdict, and of what else the threads share */
    size_t *twins;          /* by shape: the first one with its axes and its claim */
    fmpz_t total_weight;
    int unit_exponent;
    int64_t *prices;     /* the proof's first ones, in units */
    int64_t *thresholds; /* by shape, in units; -1 if it is negative */
} ell_checker;

/* `options` may be NULL. */
void ell_checker_init(ell_checker *checker, ell_optimality *result,
                      const ell_cover_problem *problem, const ell_proof *proof,
                      const ell_proof_options *options);
void ell_checker_clear(ell_checker *checker);
/* Sets the prices and the thresholds, of a proof that is well formed. */
void ell_checker_take_units(ell_checker *checker);
void ell_unit_prices(int64_t *units, const ell_checker *checker, const ell_prices *prices);

/* Records the first reason why the proof does not hold. A failure outranks a limit. Nothing else
 * changes the verdict, so it never returns to "holds". */
__attribute__((format(printf, 3, 4))) void
ell_proof_end(ell_checker *checker, ell_proof_verdict verdict, const char *format, ...);
/* Some placement surely breaks the shape's claim. */
void ell_refute_claim(ell_checker *checker, size_t shape);
/* Checks the limits, reports progress, and returns whether the proof may still hold. */
bool ell_proof_goes_on(ell_checker *checker, size_t done, size_t total);

#endif
