/* Sturm sequences isolate the roots, and secant steps narrow them. Every decision rests on the
 * exact sign of an integer polynomial at a dyadic point. */
#include "e3pnt/real_roots.h"

static void exact_value(arf_t value, const fmpz_poly_t p, const arf_t x) {
    arf_zero(value);
    for (slong k = fmpz_poly_degree(p); k >= 0; k--) {
        arf_mul(value, value, x, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_add_fmpz(value, value, p->coeffs + k, ARF_PREC_EXACT, ARF_RND_DOWN);
    }
}

/* A rounded value with the exact sign. */
static void signed_value(arf_t value, const fmpz_poly_t p, const arf_t x, slong bits) {
    arb_t ball;
    arb_init(ball);
    for (slong k = fmpz_poly_degree(p); k >= 0; k--) {
        arb_mul_arf(ball, ball, x, bits);
        arb_add_fmpz(ball, ball, p->coeffs + k, bits);
    }
    if (arb_rel_accuracy_bits(ball) > 16 && !arb_contains_zero(ball))
        arf_set(value, arb_midref(ball));
    else
        exact_value(value, p, x);
    arb_clear(ball);
}

static int sign_at(const fmpz_poly_t p, const arf_t x) {
    arf_t value;
    arf_init(value);
    signed_value(value, p, x, arf_bits(x) + 64);
    int sign = arf_sgn(value);
    arf_clear(value);
    return sign;
}

/* A point between two others of one sign: halfway in the exponent while those are far apart. */
static void split_point(arf_t middle, const arf_t low, const arf_t high) {
    slong first = arf_abs_bound_lt_2exp_si(low), second = arf_abs_bound_lt_2exp_si(high);
    if (FLINT_ABS(first - second) > 3) {
        arf_set_si_2exp_si(middle, arf_sgn(low), (first + second) / 2 - 1);
    } else {
        arf_add(middle, low, high, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_mul_2exp_si(middle, middle, -1);
    }
}

typedef struct {
    ell_real_roots *roots;
    const fmpz_poly_struct *factor;
    slong multiplicity;
    fmpz_poly_struct chain[8];
    int length;
} sturm;

/* Divides by |divisor| if that is exact. */
static void try_divide(fmpz_poly_t p, const fmpz_t divisor) {
    fmpz_poly_t quotient;
    fmpz_t remainder;
    fmpz_poly_init2(quotient, p->length);
    fmpz_init(remainder);
    _fmpz_poly_set_length(quotient, p->length);
    for (slong k = 0; k < p->length && fmpz_is_zero(remainder); k++)
        fmpz_tdiv_qr(quotient->coeffs + k, remainder, p->coeffs + k, divisor);
    if (fmpz_is_zero(remainder))
        fmpz_poly_scalar_mul_si(p, quotient, fmpz_sgn(divisor));
    fmpz_poly_clear(quotient);
    fmpz_clear(remainder);
}

static void sturm_init(sturm *s) {
    for (int i = 0; i < 8; i++)
        fmpz_poly_init(&s->chain[i]);
    fmpz_poly_set(&s->chain[0], s->factor);
    fmpz_poly_derivative(&s->chain[1], s->factor);
    for (s->length = 2; fmpz_poly_degree(&s->chain[s->length - 1]) > 0; s->length++) {
        fmpz_poly_struct *next = &s->chain[s->length], *last = next - 1;
        ulong power; /* next = lead(last)^power * remainder, and the chain needs -remainder */
        fmpz_poly_pseudo_rem(next, &power, last - 1, last);
        if (power % 2 == 0 || fmpz_sgn(fmpz_poly_lead(last)) > 0)
            fmpz_poly_neg(next, next);
        for (int i = 0; i < 2; i++) /* the usual subresultant factor keeps the numbers short */
            try_divide(next, fmpz_poly_lead(last - 1));
    }
}

static int sign_changes(const sturm *s, const arf_t x) {
    int changes = 0, previous = 0;
    for (int i = 0; i < s->length; i++) {
        int sign = sign_at(&s->chain[i], x);
        changes += sign * previous < 0;
        previous = sign != 0 ? sign : previous;
    }
    return changes;
}

static void record(const sturm *s, const arf_t low, const arf_t high) {
    ell_real_root *root = &s->roots->roots[s->roots->count++];
    root->factor = s->factor;
    root->multiplicity = s->multiplicity;
    root->sign_above = sign_at(s->factor, high);
    arf_init(root->low);
    arf_init(root->high);
    arf_set(root->low, root->sign_above == 0 ? high : low);
    arf_set(root->high, high);
}

/* The interval (from, to] has at_low - at_high roots. Only a split of those roots recurses. */
static void isolate(const sturm *s, const arf_t from, int at_low, const arf_t to, int at_high) {
    arf_t low, high, middle;
    arf_init(low);
    arf_init(high);
    arf_init(middle);
    arf_set(low, from);
    arf_set(high, to);
    while (at_low - at_high > 1) {
        split_point(middle, low, high);
        int at_middle = sign_changes(s, middle);
        if (at_middle == at_high) {
            arf_swap(high, middle);
            continue;
        }
        if (at_middle < at_low)
            isolate(s, low, at_low, middle, at_middle);
        arf_swap(low, middle);
        at_low = at_middle;
    }
    if (at_low > at_high)
        record(s, low, high);
    arf_clear(low);
    arf_clear(high);
    arf_clear(middle);
}

static void isolate_factor(sturm *s) {
    sturm_init(s);
    arf_t low, high;
    arf_init(low);
    arf_init(high);
    if (fmpz_is_zero(s->factor->coeffs))
        record(s, low, high);
    /* Cauchy's bound, on the polynomial and its reverse, keeps the other roots within 2^(+-span).
     */
    slong smallest = WORD_MAX;
    for (slong k = 0; k < s->factor->length; k++)
        if (!fmpz_is_zero(s->factor->coeffs + k))
            smallest = FLINT_MIN(smallest, (slong)fmpz_bits(s->factor->coeffs + k));
    slong span = FLINT_ABS(fmpz_poly_max_bits(s->factor)) - smallest + 3;
    for (slong sign = -1; sign <= 1; sign += 2) {
        arf_set_si_2exp_si(low, sign, -sign * span);
        arf_set_si_2exp_si(high, sign, sign * span);
        isolate(s, low, sign_changes(s, low), high, sign_changes(s, high));
    }
    arf_clear(low);
    arf_clear(high);
    for (int i = 0; i < 8; i++)
        fmpz_poly_clear(&s->chain[i]);
}

void ell_real_roots_init(ell_real_roots *roots, const fmpz_poly_t polynomial) {
    roots->count = 0;
    fmpz_poly_factor_init(roots->factors);
    fmpz_poly_factor_squarefree(roots->factors, polynomial);
    for (slong i = 0; i < roots->factors->num; i++) {
        sturm s = {.roots = roots,
                   .factor = roots->factors->p + i,
                   .multiplicity = roots->factors->exp[i]};
        isolate_factor(&s);
    }
}

void ell_real_roots_clear(ell_real_roots *roots) {
    for (int i = 0; i < roots->count; i++) {
        arf_clear(roots->roots[i].low);
        arf_clear(roots->roots[i].high);
    }
    fmpz_poly_factor_clear(roots->factors);
}

typedef struct {
    ell_real_root *root;
    arf_t at_low, at_high; /* the factor's values at the ends */
} bracket;

/* Moves one end to x, if that lies inside. */
static void cut(bracket *b, const arf_t x, slong bits) {
    ell_real_root *root = b->root;
    if (arf_cmp(x, root->low) <= 0 || arf_cmp(x, root->high) >= 0)
        return;
    arf_t value;
    arf_init(value);
    signed_value(value, root->factor, x, bits);
    int side = arf_sgn(value) * root->sign_above;
    if (side >= 0)
        arf_set(root->high, x);
    if (side <= 0)
        arf_set(root->low, x);
    arf_swap(side > 0 ? b->at_high : b->at_low, value);
    arf_clear(value);
}

/* Cuts on both sides of the secant's zero, at 2^-gain of the width. */
static void cut_around_secant(bracket *b, const arf_t width, slong gain, slong bits) {
    arf_t zero, x;
    arf_init(zero);
    arf_init(x);
    arf_sub(x, b->at_low, b->at_high, gain + 8, ARF_RND_DOWN);
    arf_div(zero, b->at_low, x, gain + 8, ARF_RND_DOWN);
    arf_mul(zero, zero, width, gain + 8, ARF_RND_DOWN);
    arf_add(zero, zero, b->root->low, ARF_PREC_EXACT, ARF_RND_DOWN);
    for (slong side = -1; side <= 1; side += 2) {
        arf_mul_2exp_si(x, width, -gain);
        arf_mul_si(x, x, side, ARF_PREC_EXACT, ARF_RND_DOWN);
        arf_add(x, x, zero, ARF_PREC_EXACT, ARF_RND_DOWN);
        cut(b, x, bits);
    }
    arf_clear(zero);
    arf_clear(x);
}

/* Bits of relative accuracy, never overstated. */
static slong accuracy(arf_t width, const ell_real_root *root) {
    arf_sub(width, root->high, root->low, 30, ARF_RND_UP);
    if (arf_is_zero(width))
        return WORD_MAX / 4;
    arf_srcptr nearer = arf_sgn(root->low) > 0 ? root->low : root->high;
    return arf_abs_bound_lt_2exp_si(nearer) - 1 - arf_abs_bound_lt_2exp_si(width);
}

/* Abbott's quadratic interval refinement: the gain doubles while the secant is on target. */
void ell_real_root_enclose(arb_t enclosure, ell_real_root *root, slong bits) {
    bracket b = {.root = root};
    arf_t width;
    arf_init(width);
    arf_init(b.at_low);
    arf_init(b.at_high);
    slong known = accuracy(width, root), gain = 4;
    signed_value(b.at_low, root->factor, root->low, bits + 64);
    signed_value(b.at_high, root->factor, root->high, bits + 64);
    while (known < bits) {
        slong before = known, working = FLINT_MAX(known, 0) + 3 * gain + 64;
        if (known >= 2)
            cut_around_secant(&b, width, gain, working);
        known = accuracy(width, root);
        if (known >= before + gain - 2) {
            gain = FLINT_MAX(4, FLINT_MIN(2 * gain - 2, bits - known + 3));
            continue;
        }
        gain = FLINT_MAX(4, gain / 2);
        split_point(width, root->low, root->high);
        cut(&b, width, working);
        known = accuracy(width, root);
    }
    arb_set_interval_arf(enclosure, root->low, root->high, bits + 8);
    arf_clear(width);
    arf_clear(b.at_low);
    arf_clear(b.at_high);
}
