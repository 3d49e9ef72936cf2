#include "cover/checker/proof.h"
#include "extras.h"
#include "ieee/environment.h"

#include <math.h>
#include <omp.h>
#include <stdarg.h>
#include <string.h>

void ell_proof_end(ell_checker *checker, ell_proof_verdict verdict, const char *format, ...) {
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

static int64_t in_units(const ell_checker *checker, double value) {
    return value < 0 ? -1 : (int64_t)fmin(ldexp(value, -checker->unit_exponent), 0x1p62);
}

void ell_unit_prices(int64_t *units, const ell_checker *checker, const ell_prices *prices) {
    const double *weights = checker->problem->weights;
    for (size_t i = 0; i < checker->problem->point_count; i++)
        units[i] = in_units(checker, weights[i]);
    for (size_t i = 0; i < prices->count; i++)
        units[prices->points[i]] =
            in_units(checker, fmin(prices->prices[i], weights[prices->points[i]]));
}

static bool same_claim(const ell_shape_claim *p, const ell_shape_claim *q) {
    if (p->threshold != q->threshold || p->set_count != q->set_count)
        return false;
    return p->set_count == 0 || (p->starts == q->starts && p->members == q->members) ||
           (memcmp(p->starts, q->starts, (p->set_count + 1) * sizeof *p->starts) == 0 &&
            (p->starts[p->set_count] == 0 ||
             memcmp(p->members, q->members, p->starts[p->set_count] * sizeof *p->members) == 0));
}

static size_t first_twin(const ell_checker *checker, size_t shape) {
    const ell_cover_problem *problem = checker->problem;
    for (size_t twin = 0; twin < shape; twin++)
        if (problem->shapes[twin].a == problem->shapes[shape].a &&
            problem->shapes[twin].b == problem->shapes[shape].b && checker->twins[twin] == twin &&
            same_claim(&checker->certificate->shapes[twin], &checker->certificate->shapes[shape]))
            return twin;
    return shape;
}

static bool sound_prices(const ell_prices *prices, size_t point_count) {
    for (size_t i = 0; i < prices->count; i++)
        if (prices->points[i] >= point_count || !(prices->prices[i] >= 0))
            return false;
    return true;
}

/* A point listed twice would be priced twice, and could overflow a sum. */
static bool sound_claim(const ell_shape_claim *claim, size_t point_count, size_t *last_set) {
    memset(last_set, 0, point_count * sizeof *last_set);
    for (size_t s = 0; s < claim->set_count; s++) {
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1]; at++) {
            if (claim->members[at] >= point_count || last_set[claim->members[at]] == s + 1)
                return false;
            last_set[claim->members[at]] = s + 1;
        }
    }
    return isfinite(claim->threshold);
}

static bool sound_family(const ell_prices *family) {
    for (size_t i = 1; i < family->count; i++)
        if (family->points[i] < family->points[i - 1])
            return false;
    return family->count % 2 == 0;
}

static bool sound_node(const ell_certificate *c, size_t index, size_t point_count) {
    const ell_proof_node *node = &c->nodes[index];
    switch (node->kind) {
    case ELL_NODE_LEAF:
        return sound_prices(&node->prices, point_count);
    case ELL_NODE_USES:
    case ELL_NODE_COVERS:
        return node->shape < c->shape_count &&
               (node->kind == ELL_NODE_USES || node->point < point_count);
    case ELL_NODE_COUNT:
        return node->shape <= ELL_MAX_SHAPES && sound_family(&node->prices);
    case ELL_NODE_MULTIPLIERS:
        return sound_prices(&node->prices, SIZE_MAX) && index + 1 < c->node_count &&
               node[1].kind == ELL_NODE_LEAF;
    }
    return false;
}

static bool fits_problem(const ell_checker *checker) {
    const ell_certificate *c = checker->certificate;
    size_t n = checker->problem->point_count, *last_set = flint_calloc(n + 1, sizeof *last_set);
    bool sound = c->shape_count == checker->problem->shape_count && sound_prices(&c->prices, n);
    for (size_t j = 0; j < c->shape_count && sound; j++) {
        checker->twins[j] = first_twin(checker, j);
        sound = checker->twins[j] != j || sound_claim(&c->shapes[j], n, last_set);
    }
    for (size_t i = 0; i < c->node_count && sound; i++)
        sound = sound_node(c, i, n);
    flint_free(last_set);
    return sound;
}

/* Any two values differ by a multiple of the weights' and costs' greatest common divisor. */
static void round_to_granule(fmpz_t gap, const ell_cover_problem *problem) {
    bool cost_varies = false;
    for (size_t j = 0; j < problem->shape_count && problem->k < problem->shape_count; j++)
        cost_varies |= problem->costs[j] != problem->costs[0];
    fmpz *granule = _fmpz_vec_init(2), *term = granule + 1;
    for (size_t i = 0; i < problem->point_count + (cost_varies ? problem->shape_count : 0); i++) {
        fmpz_zero(term);
        ell_exact_add(term, i < problem->point_count ? problem->weights[i]
                                                     : problem->costs[i - problem->point_count]);
        fmpz_gcd(granule, granule, term);
    }
    if (fmpz_is_zero(granule))
        fmpz_set(term, gap);
    else
        fmpz_mod(term, gap, granule);
    fmpz_sub(gap, gap, term);
    _fmpz_vec_clear(granule, 2);
}

/* Certificates from sums in doubles need some room for the cost too. But a large cost, which every
 * solution may have to pay, must never make room for a point. */
static double allowed_gap(const ell_checker *checker, const fmpz_t cost) {
    enum { MAX_COST_SHARE = 1000 };
    double weight = ell_exact_rounded(checker->total_weight, ARF_RND_FLOOR);
    double for_cost =
        ELL_OPTIMALITY_GAP * fmin(ell_exact_rounded(cost, ARF_RND_FLOOR), MAX_COST_SHARE * weight);
    for (size_t i = 0; i < checker->problem->point_count; i++)
        if (checker->problem->weights[i] > 0)
            for_cost = fmin(for_cost, checker->problem->weights[i] / 4);
    return ELL_OPTIMALITY_GAP * weight + for_cost;
}

/* Whether gap <= share |bound + base|, in exact arithmetic. */
static bool within_share(const fmpz_t gap, const fmpz_t bound, const ell_proof_extras *extras) {
    if (isinf(extras->gap))
        return true;
    fmpz *left = _fmpz_vec_init(3), *right = left + 1, *share = left + 2;
    fmpz_mul_2exp(left, gap, -ELL_LEAST_EXPONENT);
    fmpz_set(right, bound);
    ell_exact_add(right, extras->base_value);
    ell_exact_add(share, extras->gap);
    fmpz_mul(right, right, share);
    bool within = fmpz_cmpabs(left, right) <= 0;
    _fmpz_vec_clear(left, 3);
    return within;
}

/* Sets the bound, rounded down to a value that a solution can have, and the gap to it. */
static void find_gap(fmpz_t gap, fmpz_t bound, ell_checker *checker, const fmpz_t value) {
    checker->result->leaves = 0;
    fmpz_set(bound, value);
    ell_check_bounds(bound, checker);
    fmpz_sub(gap, bound, value);
    round_to_granule(gap, checker->problem);
    fmpz_add(bound, value, gap);
    checker->result->gap = ell_exact_rounded(gap, ARF_RND_CEIL);
}

/* Version 0.1 put room for the whole cost into its thresholds. Lower ones are only harder claims,
 * so this takes the room back out of them, at first in equal parts. */
static bool tighten(ell_checker *checker, const fmpz_t cost, double allowed, int attempt) {
    double gap = checker->result->gap,
           cut = (gap - allowed / 2) / (attempt == 0 ? (double)checker->problem->k : 1);
    if (checker->result->verdict != ELL_PROOF_HOLDS || gap <= allowed ||
        gap > allowed + ELL_OPTIMALITY_GAP * ell_exact_rounded(cost, ARF_RND_CEIL))
        return false;
    for (size_t j = 0; j < checker->problem->shape_count; j++) {
        int64_t *threshold = &checker->thresholds[j];
        *threshold = *threshold < 0 ? -1 : FLINT_MAX(*threshold - in_units(checker, cut), 0);
    }
    return true;
}

static void judge(ell_checker *checker, const fmpz_t value, const fmpz_t cost) {
    fmpz *gap = _fmpz_vec_init(2), *bound = gap + 1;
    ell_optimality *result = checker->result;
    double allowed = allowed_gap(checker, cost), base = checker->extras.base_value;
    find_gap(gap, bound, checker, value);
    double stated = ell_exact_rounded(bound, ARF_RND_CEIL) + base, stated_gap = result->gap;
    int attempts = 0;
    for (; attempts < 2 && !within_share(gap, bound, &checker->extras) &&
           tighten(checker, cost, allowed, attempts);
         attempts++)
        find_gap(gap, bound, checker, value);
    if (checker->extras.bound)
        *checker->extras.bound = ell_exact_rounded(bound, ARF_RND_CEIL);
    bool open = result->gap > allowed && !within_share(gap, bound, &checker->extras);
    if (!open && result->verdict == ELL_PROOF_HOLDS && checker->problem->k > 0)
        ell_check_claims(checker);
    if (attempts > 0 &&
        result->verdict == ELL_PROOF_FAILS) { /* the claims that failed were not its own */
        result->verdict = ELL_PROOF_HOLDS;
        open = true;
    }
    if (open)
        ell_proof_end(checker, ELL_PROOF_FAILS,
                      "its bound is %.15g, which leaves room above the solution's value of %.15g: "
                      "a gap of %.3g",
                      stated, ell_exact_rounded(value, ARF_RND_NEAR) + base,
                      stated_gap / fabs(stated));
    _fmpz_vec_clear(gap, 2);
}

static void check(ell_checker *checker, const ell_point_state *states,
                  const ell_ellipse *ellipses) {
    const ell_cover_problem *problem = checker->problem;
    for (size_t i = 0; i < problem->point_count; i++)
        ell_exact_add(checker->total_weight, problem->weights[i]);
    checker->unit_exponent =
        ELL_LEAST_EXPONENT + FLINT_MAX((int)fmpz_bits(checker->total_weight) - 62, 0);
    ell_unit_prices(checker->prices, checker, &checker->certificate->prices);
    for (size_t j = 0; j < problem->shape_count; j++)
        checker->thresholds[j] = in_units(checker, checker->certificate->shapes[j].threshold);

    fmpz *value = _fmpz_vec_init(2), *cost = value + 1;
    ell_exact_value(value, cost, problem, states, ellipses);
    judge(checker, value, cost);
    _fmpz_vec_clear(value, 2);
}

ell_status ell_verify_optimality(ell_optimality *result, const ell_cover_problem *problem,
                                 const ell_ellipse *ellipses, size_t count,
                                 const ell_certificate *certificate,
                                 const ell_proof_options *options) {
    return ell_verify_optimality_with(result, problem, ellipses, count, certificate, options, NULL);
}

ell_status ell_verify_optimality_with(ell_optimality *result, const ell_cover_problem *problem,
                                      const ell_ellipse *ellipses, size_t count,
                                      const ell_certificate *certificate,
                                      const ell_proof_options *options,
                                      const ell_proof_extras *extras) {
    ELL_DEFAULT_ENVIRONMENT;
    *result = (ell_optimality){ELL_PROOF_UNDECIDED, .reason = "the solution could not be checked"};
    ell_proof_extras known;
    if (ell_cover_problem_error(problem) || !ell_read_extras(&known, sizeof known, extras) ||
        !(known.gap >= 0 && isfinite(known.base_value)))
        return ELL_INVALID;
    ell_coverage coverage;
    ell_point_state *states = flint_calloc(problem->point_count + 1, sizeof *states);
    ell_status status = ell_verify_coverage(&coverage, states, problem, ellipses, count);
    if (status == ELL_OK) {
        *result = (ell_optimality){.verdict = ELL_PROOF_HOLDS};
        ell_checker checker = {problem, certificate, options ? *options : (ell_proof_options){0},
                               known, .result = result};
        double limit = checker.options.time_limit;
        checker.deadline = limit > 0 ? omp_get_wtime() + limit : INFINITY;
        checker.prices =
            flint_calloc(problem->point_count + problem->shape_count + 1, sizeof(int64_t));
        checker.thresholds = checker.prices + problem->point_count;
        checker.twins = flint_calloc(problem->shape_count + 1, sizeof(size_t));
        omp_init_lock(&checker.lock);
        fmpz_init(checker.total_weight);
        if (fits_problem(&checker))
            check(&checker, states, ellipses);
        else
            ell_proof_end(&checker, ELL_PROOF_FAILS,
                          "its shapes, points or prices do not fit the problem");
        omp_destroy_lock(&checker.lock);
        fmpz_clear(checker.total_weight);
        flint_free(checker.prices);
        flint_free(checker.twins);
    }
    flint_free(states);
    return status;
}
