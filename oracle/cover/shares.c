/* Shares of the weight. That k ellipses fall short of one is a bound on their value, which the
 * checker proves. This file is trusted. */
#include "cover/value/exact_sums.h"
#include "extras.h"
#include "ieee/environment.h"

#include <ellcover/questions.h>
#include <math.h>

/* The least weight that reaches a share below 1. It is defined by this formula, in doubles. */
static double least_weight(const ell_cover_problem *problem, double share, double base) {
    fmpz_t total;
    fmpz_init(total);
    ell_exact_add_weights(total, problem, NULL, ELL_UNCOVERED);
    double least =
        (share - ELL_SHARE_SLACK) * (ell_exact_rounded(total, ARF_RND_NEAR) + base) - base;
    fmpz_clear(total);
    return least;
}

bool ell_reaches_share(const ell_cover_problem *problem, const ell_point_state *states,
                       double share, double base) {
    ELL_DEFAULT_ENVIRONMENT;
    fmpz *missed = _fmpz_vec_init(2), *covered = missed + 1;
    ell_exact_add_weights(missed, problem, states, ELL_UNCOVERED);
    ell_exact_add_weights(covered, problem, NULL, ELL_UNCOVERED);
    fmpz_sub(covered, covered, missed);
    bool reaches = share >= 1 ? fmpz_is_zero(missed)
                              : ell_exact_rounded(covered, ARF_RND_FLOOR) >=
                                    least_weight(problem, share, base);
    _fmpz_vec_clear(missed, 2);
    return reaches;
}

/* To cover all is to cover any part, so the certificate may choose the part: the points of some
 * weight that its sets name. Each weighs 1 then. Returns their number. */
static double weigh_named_points(double *weights, const ell_cover_problem *problem,
                                 const ell_certificate *certificate) {
    double count = 0;
    for (size_t j = 0; j < certificate->shape_count; j++) {
        const ell_shape_claim *claim = &certificate->shapes[j];
        if (claim->set_count == 0 || (j > 0 && claim->members == claim[-1].members))
            continue;
        for (size_t at = 0; at < claim->starts[claim->set_count]; at++) {
            uint32_t point = claim->members[at];
            if (point < problem->point_count && problem->weights[point] > 0 &&
                weights[point] == 0) {
                weights[point] = 1;
                count++;
            }
        }
    }
    return count;
}

static bool is_free(const ell_cover_problem *problem) {
    for (size_t j = 0; j < problem->shape_count; j++)
        if (problem->costs[j] != 0)
            return false;
    return true;
}

/* Any placement serves as the solution whose gap is proved. */
static ell_status prove_below(ell_optimality *result, const ell_cover_problem *problem,
                              double least, const ell_certificate *certificate,
                              const ell_proof_options *options, ell_proof_extras extras) {
    ell_ellipse *anywhere = flint_calloc(problem->k, sizeof *anywhere);
    for (size_t e = 0; e < problem->k; e++)
        anywhere[e] = (ell_ellipse){.shape = e,
                                    .placement.centre = extras.site_count > 0 && extras.sites
                                                            ? extras.sites[0]
                                                            : (ell_point){0, 0}};
    double bound = INFINITY;
    extras.size = sizeof extras;
    extras.gap = INFINITY;
    extras.bound = &bound;
    ell_status status = ell_verify_optimality_with(result, problem, anywhere, problem->k,
                                                   certificate, options, &extras);
    flint_free(anywhere);
    result->gap = 0;
    if (result->verdict == ELL_PROOF_HOLDS && !(bound < least)) {
        result->verdict = ELL_PROOF_FAILS;
        snprintf(result->reason, sizeof result->reason,
                 "its bound is %.15g, and %.15g would reach the share", bound, least);
    }
    return status;
}

ell_status ell_verify_shortfall(ell_optimality *result, const ell_cover_problem *problem,
                                double share, const ell_certificate *certificate,
                                const ell_proof_options *options, const ell_proof_extras *extras) {
    ELL_DEFAULT_ENVIRONMENT;
    *result = (ell_optimality){.verdict = ELL_PROOF_UNDECIDED,
                               .reason = "the claim could not be checked"};
    ell_proof_extras known;
    if (!ell_read_extras(&known, sizeof known, extras))
        return ELL_INVALID;
    double base = known.base_value;
    if (ell_cover_problem_error(problem) || !is_free(problem) || !(share > 0 && share <= 1) ||
        !(base >= 0))
        return ELL_INVALID;
    if (problem->k == 0) {
        ell_point_state *none = flint_calloc(problem->point_count + 1, sizeof *none);
        *result = ell_reaches_share(problem, none, share, base)
                      ? (ell_optimality){.verdict = ELL_PROOF_FAILS,
                                         .reason = "the share is reached with no ellipse"}
                      : (ell_optimality){.verdict = ELL_PROOF_HOLDS};
        flint_free(none);
        return ELL_OK;
    }
    if (share < 1)
        return prove_below(result, problem, least_weight(problem, share, base), certificate,
                           options, known);
    double *weights = flint_calloc(problem->point_count + 1, sizeof *weights);
    ell_cover_problem part = *problem;
    part.weights = weights;
    ell_status status =
        prove_below(result, &part, weigh_named_points(weights, problem, certificate), certificate,
                    options, known);
    flint_free(weights);
    return status;
}
