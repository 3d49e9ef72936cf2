#include "cover/value/exact_sums.h"

#include <flint/ulong_extras.h>
#include <string.h>

enum { FRACTION_BITS = 52, EXPONENTS = 2048 };

/* A double that is not negative is `whole` times 2^shift units. */
typedef struct {
    uint64_t whole;
    unsigned shift;
} parts;

static parts parts_of(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    uint64_t leading = UINT64_C(1) << FRACTION_BITS;
    unsigned exponent = (unsigned)(bits >> FRACTION_BITS) % EXPONENTS;
    if (exponent == 0)
        return (parts){.whole = bits % leading};
    return (parts){.whole = leading + bits % leading, .shift = exponent - 1};
}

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

/* The whole parts are summed by exponent, which is far quicker than a long integer for each. */
void ell_exact_add_weights(fmpz_t sum, const ell_cover_problem *problem,
                           const ell_point_state *states, ell_point_state state) {
    __extension__ unsigned __int128 totals[EXPONENTS] = {0};
    for (size_t i = 0; i < problem->point_count; i++) {
        parts weight = parts_of(problem->weights[i]);
        totals[weight.shift] += !states || states[i] == state ? weight.whole : 0;
    }
    fmpz_t term;
    fmpz_init(term);
    for (unsigned shift = 0; shift < EXPONENTS; shift++) {
        if (totals[shift] == 0)
            continue;
        fmpz_set_uiui(term, (ulong)(totals[shift] >> 64), (ulong)totals[shift]);
        fmpz_mul_2exp(term, term, shift);
        fmpz_add(sum, sum, term);
    }
    fmpz_clear(term);
}

/* It is the divisor of their odd parts, times the least of their powers of two. */
void ell_exact_divisor(fmpz_t divisor, const double *values, size_t count) {
    ulong odd = 0;
    unsigned shift = 2 * EXPONENTS;
    for (size_t i = 0; i < count; i++) {
        parts value = parts_of(values[i]);
        if (value.whole == 0)
            continue;
        unsigned zeros = (unsigned)__builtin_ctzll(value.whole);
        odd = odd == 1 ? 1 : n_gcd(odd, value.whole >> zeros);
        shift = FLINT_MIN(shift, value.shift + zeros);
    }
    fmpz_t term;
    fmpz_init_set_ui(term, odd);
    fmpz_mul_2exp(term, term, shift);
    fmpz_gcd(divisor, divisor, term);
    fmpz_clear(term);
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
    ell_exact_add_weights(value, problem, states, ELL_COVERED);
    ell_exact_add_weights(value, problem, states, ELL_COVERED_BY_TOLERANCE);
}
