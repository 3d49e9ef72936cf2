#include "e3pnt/mpfr_problem.h"

void ell_mpfr_problem_init(ell_mpfr_problem *p, const ell_e3pnt *problem, mpfr_prec_t bits) {
    ell_ball_problem_init(&p->balls, problem);
    p->bits = bits;
    mpfr_t length;
    mpfr_inits2(bits, p->ratio, p->area_term, p->noise, length, NULL);
    mpfr_set_d(p->ratio, problem->shape.b, NEAR);
    mpfr_div_d(p->ratio, p->ratio, problem->shape.a, NEAR);
    arf_get_mpfr(p->area_term, arb_midref(p->balls.cross), NEAR);
    mpfr_mul(p->area_term, p->area_term, p->ratio, NEAR);
    mpfr_mul_d(p->area_term, p->area_term, problem->shape.b, NEAR);
    mpfr_sqr(p->area_term, p->area_term, NEAR);
    mpfr_mul_2ui(p->area_term, p->area_term, 2, NEAR);
    mpfr_set_ui(p->noise, 1, NEAR);
    for (int i = 0; i < 3; i++) {
        mpfr_inits2(bits, p->x[i], p->y[i], NULL);
        arf_get_mpfr(p->x[i], arb_midref(p->balls.x[i]), NEAR);
        arf_get_mpfr(p->y[i], arb_midref(p->balls.y[i]), NEAR);
        mpfr_hypot(length, p->x[i], p->y[i], NEAR);
        if (problem->shape.b > problem->shape.a)
            mpfr_mul(length, length, p->ratio, NEAR);
        mpfr_sqr(length, length, NEAR);
        mpfr_mul(p->noise, p->noise, length, NEAR);
    }
    mpfr_add(p->noise, p->noise, p->area_term, NEAR);
    mpfr_mul_2si(p->noise, p->noise, 8 - bits, NEAR);
    mpfr_clear(length);
}

void ell_mpfr_problem_clear(ell_mpfr_problem *p) {
    ell_ball_problem_clear(&p->balls);
    mpfr_clears(p->ratio, p->area_term, p->noise, NULL);
    for (int i = 0; i < 3; i++)
        mpfr_clears(p->x[i], p->y[i], NULL);
}

ell_status ell_mpfr_add_angle(ell_ball_result *result, const ell_mpfr_problem *p, mpfr_srcptr theta,
                              mpfr_srcptr radius) {
    arb_ptr angle = _arb_vec_init(2), error = angle + 1;
    arf_set_mpfr(arb_midref(angle), theta);
    if (radius) {
        arf_set_mpfr(arb_midref(error), radius);
        arb_add_error(angle, error);
    }
    ell_status status = ell_ball_add_angle(result, &p->balls, angle, p->bits + 64);
    if (radius && !ell_ball_result_tight(result, &p->balls, FLINT_MIN(56, p->bits / 2)))
        status = ELL_UNDECIDED;
    _arb_vec_clear(angle, 2);
    return status;
}
