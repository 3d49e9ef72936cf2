#include "cover/checker/checker.h"

#include <assert.h>
#include <math.h>
#include <stdarg.h>

/* The total weight is below 2 to this power, in units. So any sum of prices fits in 63 bits. */
enum { UNIT_BITS = 62 };

void ell_checker_init(ell_checker *checker, ell_optimality *result,
                      const ell_cover_problem *problem, const ell_proof *proof,
                      const ell_proof_options *options) {
    *result = (ell_optimality){.verdict = ELL_PROOF_HOLDS};
    *checker = (ell_checker){.problem = problem,
                             .proof = proof,
                             .options = options ? *options : (ell_proof_options){0},
                             .result = result,
                             .twins = flint_calloc(problem->shape_count + 1, sizeof(size_t)),
                             .prices = flint_calloc(problem->point_count + 1, sizeof(int64_t)),
                             .thresholds = flint_calloc(problem->shape_count + 1, sizeof(int64_t))};
    double limit = checker->options.time_limit;
    checker->deadline = limit > 0 ? omp_get_wtime() + limit : INFINITY;
    omp_init_lock(&checker->lock);
    fmpz_init(checker->total_weight);
    ell_exact_add_weights(checker->total_weight, problem, NULL, ELL_UNCOVERED);
    int bits = (int)fmpz_bits(checker->total_weight);
    checker->unit_exponent = ELL_LEAST_EXPONENT + FLINT_MAX(bits - UNIT_BITS, 0);
}

void ell_checker_clear(ell_checker *checker) {
    omp_destroy_lock(&checker->lock);
    fmpz_clear(checker->total_weight);
    flint_free(checker->twins);
    flint_free(checker->prices);
    flint_free(checker->thresholds);
}

/* Rounded down. A threshold above the total weight says no more than that does. */
static int64_t in_units(const ell_checker *checker, double value) {
    if (value < 0)
        return -1;
    return (int64_t)fmin(ldexp(value, -checker->unit_exponent), ldexp(1, UNIT_BITS));
}

void ell_unit_prices(int64_t *units, const ell_checker *checker, const ell_prices *prices) {
    const double *weights = checker->problem->weights;
    for (size_t i = 0; i < checker->problem->point_count; i++)
        units[i] = in_units(checker, weights[i]);
    for (size_t i = 0; i < prices->count; i++)
        units[prices->points[i]] =
            in_units(checker, fmin(prices->prices[i], weights[prices->points[i]]));
}

void ell_checker_take_units(ell_checker *checker) {
    ell_unit_prices(checker->prices, checker, &checker->proof->prices);
    for (size_t j = 0; j < checker->problem->shape_count; j++)
        checker->thresholds[j] = in_units(checker, checker->proof->claims[j].threshold);
}

void ell_proof_end(ell_checker *checker, ell_proof_verdict verdict, const char *format, ...) {
    assert(verdict != ELL_PROOF_HOLDS);
    va_list arguments;
    va_start(arguments, format);
    omp_set_lock(&checker->lock);
    if (checker->result->verdict != ELL_PROOF_FAILS && checker->result->verdict != verdict) {
        checker->result->verdict = verdict;
        vsnprintf(checker->result->reason, sizeof checker->result->reason, format, arguments);
    }
    omp_unset_lock(&checker->lock);
    va_end(arguments);
}

void ell_refute_claim(ell_checker *checker, size_t shape) {
    ell_proof_end(checker, ELL_PROOF_FAILS,
                  "shape %zu can cover points that are priced above its threshold and are in "
                  "none of its sets",
                  shape + 1);
}

bool ell_proof_goes_on(ell_checker *checker, size_t done, size_t total) {
    const ell_proof_options *options = &checker->options;
    uint64_t boxes;
#pragma omp atomic read
    boxes = checker->result->boxes;
    if (omp_get_wtime() > checker->deadline)
        ell_proof_end(checker, ELL_PROOF_UNDECIDED, "the time limit was reached");
    else if (options->max_boxes > 0 && boxes > options->max_boxes)
        ell_proof_end(checker, ELL_PROOF_UNDECIDED, "the limit on boxes was reached");
    else if (options->report && omp_get_thread_num() == 0 &&
             options->report(options->context, done, total))
        ell_proof_end(checker, ELL_PROOF_UNDECIDED, "the check was interrupted");
    omp_set_lock(&checker->lock);
    bool going = checker->result->verdict == ELL_PROOF_HOLDS;
    omp_unset_lock(&checker->lock);
    return going;
}
