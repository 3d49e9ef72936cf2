/* The oracle `companion-mpc`: the roots of eq. 6.21 by Aberth's iteration in MPC.
 *
 * Each root gets an inclusion disc. By eq. 6.23 the roots are symmetric about the unit circle, so a
 * root whose disc meets the circle, far from all other discs, lies on it. */
#include "e3pnt/methods.h"
#include "e3pnt/mpfr_problem.h"

#include <math.h>
#include <mpc.h>

#define CNEAR MPC_RNDNN

typedef struct {
    ell_mpfr_problem problem;
    mpc_t c[7], roots[6];
    mpc_t value, slope, term, sum;
    mpfr_t radii[6], size, other;
} solver;

static void solver_init(solver *s, const ell_e3pnt *problem, mpfr_prec_t bits) {
    ell_mpfr_problem_init(&s->problem, problem, bits);
    for (int k = 0; k < 7; k++) {
        mpc_init2(s->c[k], bits);
        mpc_set_si(s->c[k], k == 0 ? -1 : 0, CNEAR);
    }
    for (int i = 0; i < 6; i++) {
        mpc_init2(s->roots[i], bits);
        mpfr_init2(s->radii[i], bits);
    }
    mpc_init2(s->value, bits);
    mpc_init2(s->slope, bits);
    mpc_init2(s->term, bits);
    mpc_init2(s->sum, bits);
    mpfr_inits2(bits, s->size, s->other, NULL);
}

static void solver_clear(solver *s) {
    ell_mpfr_problem_clear(&s->problem);
    for (int k = 0; k < 7; k++)
        mpc_clear(s->c[k]);
    for (int i = 0; i < 6; i++) {
        mpc_clear(s->roots[i]);
        mpfr_clear(s->radii[i]);
    }
    mpc_clear(s->value);
    mpc_clear(s->slope);
    mpc_clear(s->term);
    mpc_clear(s->sum);
    mpfr_clears(s->size, s->other, NULL);
}

/* Each side d gives the factor (r^2 - 1)/4 (d^2 + conj(d)^2 y^2) + (r^2 + 1)/2 |d|^2 y. */
static void expand(solver *s) {
    const ell_mpfr_problem *p = &s->problem;
    mpc_ptr factor[3] = {s->value, s->slope, s->term};
    for (int i = 0; i < 3; i++) {
        mpfr_sqr(s->size, p->ratio, NEAR);
        mpfr_sub_ui(s->other, s->size, 1, NEAR);
        mpc_set_fr_fr(factor[0], p->x[i], p->y[i], CNEAR);
        mpc_sqr(factor[0], factor[0], CNEAR);
        mpc_mul_fr(factor[0], factor[0], s->other, CNEAR);
        mpc_div_2ui(factor[0], factor[0], 2, CNEAR);
        mpc_conj(factor[2], factor[0], CNEAR);
        mpfr_add_ui(s->size, s->size, 1, NEAR);
        mpfr_fmma(s->other, p->x[i], p->x[i], p->y[i], p->y[i], NEAR);
        mpfr_mul(s->size, s->size, s->other, NEAR);
        mpfr_div_2ui(s->size, s->size, 1, NEAR);
        mpc_set_fr(factor[1], s->size, CNEAR);
        for (int k = 2 * i + 2; k >= 0; k--) {
            mpc_mul(s->c[k], s->c[k], factor[0], CNEAR);
            for (int j = 1; j <= 2 && j <= k; j++) {
                mpc_mul(s->sum, s->c[k - j], factor[j], CNEAR);
                mpc_add(s->c[k], s->c[k], s->sum, CNEAR);
            }
        }
    }
    mpc_add_fr(s->c[3], s->c[3], p->area_term, CNEAR);
}

/* Sets `value` and `slope` at root i, and `size` to the rounding noise in that value. */
static void evaluate(solver *s, int i) {
    mpc_set(s->value, s->c[6], CNEAR);
    mpc_set_ui(s->slope, 0, CNEAR);
    mpc_abs(s->other, s->roots[i], NEAR);
    mpfr_set(s->size, s->problem.noise, NEAR);
    for (int k = 5; k >= 0; k--) {
        mpc_mul(s->slope, s->slope, s->roots[i], CNEAR);
        mpc_add(s->slope, s->slope, s->value, CNEAR);
        mpc_mul(s->value, s->value, s->roots[i], CNEAR);
        mpc_add(s->value, s->value, s->c[k], CNEAR);
        mpfr_fma(s->size, s->size, s->other, s->problem.noise, NEAR);
    }
}

/* Moves root i, unless its value is already noise. */
static bool aberth_step(solver *s, int i) {
    evaluate(s, i);
    mpc_abs(s->other, s->value, NEAR);
    if (!mpfr_greater_p(s->other, s->size))
        return false;
    mpc_div(s->sum, s->slope, s->value, CNEAR);
    for (int j = 0; j < 6; j++) {
        if (j == i)
            continue;
        mpc_sub(s->term, s->roots[i], s->roots[j], CNEAR);
        mpc_ui_div(s->term, 1, s->term, CNEAR);
        mpc_sub(s->sum, s->sum, s->term, CNEAR);
    }
    mpc_ui_div(s->sum, 1, s->sum, CNEAR);
    mpc_sub(s->roots[i], s->roots[i], s->sum, CNEAR);
    return true;
}

static void find_roots(solver *s) {
    for (int i = 0; i < 6; i++) /* off the circle, whose symmetry would trap the iteration */
        mpc_set_d_d(s->roots[i], 1.3 * cos(0.4 + i), 1.3 * sin(0.4 + i), CNEAR);
    bool moved = true;
    for (mpfr_prec_t round = 0; moved && round < 2 * s->problem.bits; round++) {
        moved = false;
        for (int i = 0; i < 6; i++)
            moved |= aberth_step(s, i);
    }
    for (int i = 0; i < 6; i++) { /* six times the Weierstrass correction */
        evaluate(s, i);
        mpc_abs(s->radii[i], s->value, NEAR);
        mpfr_add(s->radii[i], s->radii[i], s->size, NEAR);
        mpc_div_ui(s->sum, s->c[6], 6, CNEAR);
        for (int j = 0; j < 6; j++) {
            mpc_sub(s->term, s->roots[i], s->roots[j], CNEAR);
            if (j != i)
                mpc_mul(s->sum, s->sum, s->term, CNEAR);
        }
        mpc_abs(s->size, s->sum, NEAR);
        mpfr_div(s->radii[i], s->radii[i], s->size, NEAR);
    }
}

static bool stands_alone(solver *s, int i) {
    for (int j = 0; j < 6; j++) {
        mpc_sub(s->term, s->roots[i], s->roots[j], CNEAR);
        mpc_abs(s->size, s->term, NEAR);
        mpfr_add(s->other, s->radii[i], s->radii[j], NEAR);
        mpfr_mul_2ui(s->other, s->other, 3, NEAR);
        if (j != i && !mpfr_greater_p(s->size, s->other))
            return false;
    }
    return true;
}

static ell_status add_if_on_circle(ell_ball_result *result, solver *s, int i) {
    mpc_abs(s->size, s->roots[i], NEAR);
    mpfr_sub_ui(s->size, s->size, 1, NEAR);
    mpfr_abs(s->size, s->size, NEAR);
    if (mpfr_greater_p(s->size, s->radii[i]))
        return ELL_OK;
    if (!stands_alone(s, i))
        return ELL_UNDECIDED;
    mpc_arg(s->size, s->roots[i], NEAR);
    mpfr_div_2ui(s->size, s->size, 1, NEAR); /* eq. 6.22 */
    return ell_mpfr_add_angle(result, &s->problem, s->size, s->radii[i]);
}

static ell_status solve(ell_ball_result *result, const ell_e3pnt *problem,
                        const ell_e3pnt_options *options) {
    solver s;
    solver_init(&s, problem, options->precision);
    expand(&s);
    ell_status status = ELL_OK;
    if (mpc_cmp_si(s.c[6], 0) == 0) { /* a circle or a repeated point: xi is constant */
        if (mpfr_cmpabs(mpc_realref(s.c[3]), s.problem.noise) <= 0)
            status = ELL_UNDECIDED;
    } else {
        find_roots(&s);
        for (int i = 0; i < 6 && status == ELL_OK; i++)
            status = add_if_on_circle(result, &s, i);
        ell_ball_result_sort(result);
    }
    solver_clear(&s);
    return status;
}

ell_status ell_companion_mpc(ell_e3pnt_result *result, const ell_e3pnt *problem,
                             const ell_e3pnt_options *options) {
    return ell_solve_rounded(result, solve, problem, options);
}
