#include "cover/value/exact_sums.h"

void ell_exact_add(fmpz_t sum, double value) {
    arf_t number;
    fmpz_t units;
    arf_init(number);
    fmpz_init(units);
    arf_set_d(number, value);
    arf_get_fmpz_fixed_si(units, number, ELL_LEAST_EXPONENT);
    fmpz_add(sum, sum, units);
    fmpz_clear(units);
    arf_clear(number);
}

double ell_exact_rounded(const fmpz_t sum, arf_rnd_t rounding) {
    arf_t number;
    arf_init(number);
    arf_set_fmpz(number, sum);
    arf_mul_2exp_si(number, number, ELL_LEAST_EXPONENT);
    double value = arf_get_d(number, rounding);
    arf_clear(number);
    return value;
}

void ell_exact_value(fmpz_t value, fmpz_t cost, const ell_cover_problem *problem,
                     const ell_point_state *states, const ell_ellipse *ellipses) {
    fmpz_zero(cost);
    for (size_t e = 0; e < problem->k; e++)
        ell_exact_add(cost, problem->costs[ellipses[e].shape]);
    fmpz_neg(value, cost);
    for (size_t i = 0; i < problem->point_count; i++)
        if (states[i] != ELL_UNCOVERED)
            ell_exact_add(value, problem->weights[i]);
}
