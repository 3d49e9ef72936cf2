#include "e3pnt/mpfr_series.h"

mpfr_ptr ell_mpfr_array(int count, mpfr_prec_t bits) {
    mpfr_ptr array = flint_malloc((size_t)(count + 1) * sizeof *array);
    for (int i = 0; i < count; i++) {
        mpfr_init2(array + i, bits);
        mpfr_set_zero(array + i, 1);
    }
    return array;
}

void ell_mpfr_array_free(mpfr_ptr array, int count) {
    for (int i = 0; i < count; i++)
        mpfr_clear(array + i);
    flint_free(array);
}

/* Clenshaw's recurrence. */
void ell_series_value(mpfr_ptr value, mpfr_srcptr c, int degree, mpfr_srcptr x) {
    mpfr_t next, after;
    mpfr_inits2(mpfr_get_prec(value), next, after, NULL);
    mpfr_set_zero(next, 1);
    mpfr_set_zero(after, 1);
    for (int k = degree; k >= 0; k--) {
        mpfr_mul(value, x, next, NEAR);
        mpfr_mul_2ui(value, value, k > 0, NEAR);
        mpfr_sub(value, value, after, NEAR);
        mpfr_add(after, value, c + k, NEAR);
        mpfr_swap(after, next);
    }
    mpfr_set(value, next, NEAR);
    mpfr_clears(next, after, NULL);
}

void ell_series_derivative(mpfr_ptr derivative, mpfr_srcptr c, int degree) {
    for (int k = degree - 1; k >= 0; k--) {
        mpfr_mul_si(derivative + k, c + k + 1, 2L * (k + 1), NEAR);
        if (k + 2 < degree)
            mpfr_add(derivative + k, derivative + k, derivative + k + 2, NEAR);
    }
    if (degree > 0)
        mpfr_div_2ui(derivative, derivative, 1, NEAR);
}

/* Whether the constant term outweighs the others, by a margin that covers the wider limit. */
static bool clearly_rootless(mpfr_srcptr c, int degree) {
    MPFR_DECL_INIT(rest, 53);
    MPFR_DECL_INIT(size, 53);
    mpfr_set_zero(rest, 1);
    for (int k = 1; k <= degree; k++) {
        mpfr_abs(size, c + k, MPFR_RNDU);
        mpfr_add(rest, rest, size, MPFR_RNDU);
    }
    mpfr_mul_d(rest, rest, 1.01, MPFR_RNDU);
    return mpfr_cmpabs(c, rest) > 0;
}

/* Newton's method inside a bracket on which the series is monotonic. */
static void bracketed_root(mpfr_ptr x, mpfr_srcptr c, mpfr_srcptr derivative, int degree,
                           mpfr_srcptr from, mpfr_srcptr to, bool rising) {
    mpfr_prec_t bits = mpfr_get_prec(x);
    mpfr_t low, high, value, slope;
    mpfr_inits2(bits, low, high, value, slope, NULL);
    mpfr_set(low, from, NEAR);
    mpfr_set(high, to, NEAR);
    mpfr_set(x, from, NEAR);
    for (mpfr_prec_t step = 0; step < 4 * bits; step++) {
        if (!mpfr_less_p(low, x) || !mpfr_less_p(x, high)) {
            mpfr_add(x, low, high, NEAR);
            mpfr_div_2ui(x, x, 1, NEAR);
            if (mpfr_equal_p(x, low) || mpfr_equal_p(x, high))
                break;
        }
        ell_series_value(value, c, degree, x);
        ell_series_value(slope, derivative, degree - 1, x);
        mpfr_set((mpfr_sgn(value) < 0) == rising ? low : high, x, NEAR);
        if (mpfr_zero_p(value))
            break;
        mpfr_div(value, value, slope, NEAR);
        mpfr_sub(x, x, value, NEAR);
        if (mpfr_regular_p(value) && mpfr_get_exp(value) < -3 * bits / 4)
            break;
    }
    mpfr_clears(low, high, value, slope, NULL);
}

/* Between two roots of the derivative there is one root at most. */
int ell_series_roots(mpfr_ptr roots, mpfr_ptr clearance, mpfr_srcptr c, int degree,
                     mpfr_srcptr limit) {
    if (degree == 0 || clearly_rootless(c, degree)) {
        if (clearance && mpfr_cmpabs(c, clearance) < 0)
            mpfr_abs(clearance, c, NEAR);
        return 0;
    }
    mpfr_prec_t bits = mpfr_get_prec(c);
    mpfr_ptr derivative = ell_mpfr_array(2 * degree + 2, bits);
    mpfr_ptr value = derivative + degree, breaks = value + 1;
    ell_series_derivative(derivative, c, degree);
    int turns = ell_series_roots(breaks + 1, NULL, derivative, degree - 1, limit), count = 0;
    mpfr_neg(breaks, limit, NEAR);
    mpfr_set(breaks + turns + 1, limit, NEAR);
    bool was_negative = false;
    for (int i = 0; i <= turns + 1; i++) {
        ell_series_value(value, c, degree, breaks + i);
        bool negative = mpfr_sgn(value) < 0;
        if (i > 0 && negative != was_negative)
            bracketed_root(roots + count++, c, derivative, degree, breaks + i - 1, breaks + i,
                           was_negative);
        if (clearance && i > 0 && i <= turns && mpfr_cmpabs(value, clearance) < 0)
            mpfr_abs(clearance, value, NEAR);
        was_negative = negative;
    }
    ell_mpfr_array_free(derivative, 2 * degree + 2);
    return count;
}
