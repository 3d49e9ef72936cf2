/* The oracle `arb-xi`: Arb's root isolation on xi just as eqs. 6.1 to 6.5 define it. It uses none
 * of the algebra behind `arb`, and so checks it. */
#include "e3pnt/balls.h"
#include "e3pnt/methods.h"

#include <math.h>

enum { TERMS = 8, MAX_DEPTH = 110, MAX_EVALUATIONS = 3000, BISECTIONS = 40 };

/* The search covers [START, START + pi], so that no usual root falls on a bisection point. */
#define START (-0.0123456789)

static void add_square(arb_poly_t sum, const arb_poly_t term, slong terms, slong bits) {
    arb_poly_t square;
    arb_poly_init(square);
    arb_poly_mullow(square, term, term, terms, bits);
    arb_poly_add(sum, sum, square, bits);
    arb_poly_clear(square);
}

/* The first `terms` Taylor coefficients of xi at theta. */
static void xi_series(arb_poly_t xi, const ell_ball_problem *balls, const arb_t theta, slong terms,
                      slong bits) {
    arb_poly_t cosine, sine, x[3], y[3], term, product;
    arb_poly_struct *all[] = {cosine, sine, x[0], x[1], x[2], y[0], y[1], y[2], term, product};
    for (int i = 0; i < 10; i++)
        arb_poly_init(all[i]);
    arb_poly_set_coeff_arb(term, 0, theta);
    arb_poly_set_coeff_si(term, 1, 1);
    arb_poly_sin_cos_series(sine, cosine, term, terms, bits);
    arb_poly_one(product);
    for (int i = 0; i < 3; i++) { /* eqs. 6.1 and 6.4 */
        arb_poly_scalar_mul(x[i], cosine, balls->x[i], bits);
        arb_poly_scalar_mul(term, sine, balls->y[i], bits);
        arb_poly_add(x[i], x[i], term, bits);
        arb_poly_scalar_mul(x[i], x[i], balls->b, bits);
        arb_poly_scalar_div(x[i], x[i], balls->a, bits);
        arb_poly_scalar_mul(y[i], cosine, balls->y[i], bits);
        arb_poly_scalar_mul(term, sine, balls->x[i], bits);
        arb_poly_sub(y[i], y[i], term, bits);
        arb_poly_zero(term);
        add_square(term, x[i], terms, bits);
        add_square(term, y[i], terms, bits);
        arb_poly_mullow(product, product, term, terms, bits);
    }
    arb_poly_mullow(term, x[0], y[1], terms, bits); /* eq. 6.5: 16 b^2 A^2 = (2 b det)^2 */
    arb_poly_mullow(xi, y[0], x[1], terms, bits);
    arb_poly_sub(term, term, xi, bits);
    arb_poly_scalar_mul(term, term, balls->b, bits);
    arb_poly_scalar_mul_2exp_si(term, term, 1);
    arb_poly_neg(xi, product);
    add_square(xi, term, terms, bits);
    for (int i = 0; i < 10; i++)
        arb_poly_clear(all[i]);
}

/* Encloses xi and its derivative over a ball by Taylor's theorem at its middle. Plain ball
 * arithmetic would miss the cancellation in near-circles and needles. */
static int enclose_xi(arb_ptr out, const arb_t theta, void *balls, slong order, slong bits) {
    arb_poly_t series, over_ball;
    arb_t offset, last;
    arb_poly_init(series);
    arb_poly_init(over_ball);
    arb_init(offset);
    arb_init(last);
    arb_get_mid_arb(offset, theta);
    xi_series(series, balls, offset, arb_is_exact(theta) ? order : TERMS, bits);
    if (!arb_is_exact(theta)) {
        xi_series(over_ball, balls, theta, TERMS + 1, bits);
        arb_poly_get_coeff_arb(last, over_ball, TERMS);
        arb_poly_set_coeff_arb(series, TERMS, last);
    }
    arb_zero(offset);
    mag_set(arb_radref(offset), arb_radref(theta));
    for (slong k = 0; k < order; k++) {
        arb_poly_evaluate(out + k, series, offset, bits);
        arb_poly_derivative(series, series, bits);
        arb_set_si(last, k + 1);
        arb_poly_scalar_div(series, series, last, bits);
    }
    arb_poly_clear(series);
    arb_poly_clear(over_ball);
    arb_clear(offset);
    arb_clear(last);
    return 0;
}

/* Bisects an isolated root until it and its centre are known beyond double precision. */
static ell_status add_isolated(ell_ball_result *result, ell_ball_problem *balls,
                               arf_interval_t block, slong bits) {
    arb_t theta;
    arb_init(theta);
    ell_status status = ELL_UNDECIDED;
    for (slong spent = 0; spent < bits && status != ELL_OK; spent += BISECTIONS) {
        /* It stops early on a point too near the root to tell its side. That bracket is still
         * valid. */
        arb_calc_refine_root_bisect(block, enclose_xi, balls, block, BISECTIONS, bits);
        arf_interval_get_arb(theta, block, bits);
        if (ell_ball_add_angle(result, balls, theta, bits) != ELL_OK)
            break;
        if (ell_ball_result_tight(result, balls, 72))
            status = ELL_OK;
        else
            result->count--;
    }
    arb_clear(theta);
    return status;
}

static ell_status solve(ell_ball_result *result, const ell_e3pnt *problem,
                        const ell_e3pnt_options *options) {
    slong bits = options->precision;
    ell_ball_problem balls;
    ell_ball_problem_init(&balls, problem);
    arf_interval_t range;
    arf_interval_init(range);
    /* A little more than pi, so a root in the overlap would show up twice; that is refused below.
     */
    arf_set_d(&range->a, START);
    arf_set_d(&range->b, START + ELL_PI + 1e-12);
    arf_interval_ptr blocks = NULL;
    int *flags = NULL;
    slong found = arb_calc_isolate_roots(&blocks, &flags, enclose_xi, &balls, range, MAX_DEPTH,
                                         MAX_EVALUATIONS, WORD_MAX, bits);
    ell_status status = ELL_OK;
    for (slong i = 0; i < found && status == ELL_OK; i++)
        status = flags[i] == 1 ? add_isolated(result, &balls, blocks + i, bits) : ELL_UNDECIDED;
    for (int i = 0; i < result->count; i++)
        if (fabs(arf_get_d(arb_midref(result->roots[i].theta), ARF_RND_NEAR) - START - ELL_PI) <
            2e-12)
            status = ELL_UNDECIDED;
    ell_ball_result_sort(result);
    for (slong i = 0; i < found; i++)
        arf_interval_clear(blocks + i);
    flint_free(blocks);
    flint_free(flags);
    arf_interval_clear(range);
    ell_ball_problem_clear(&balls);
    return status;
}

ell_status ell_arb_xi(ell_e3pnt_result *result, const ell_e3pnt *problem,
                      const ell_e3pnt_options *options) {
    return ell_solve_rounded(result, solve, problem, options);
}
