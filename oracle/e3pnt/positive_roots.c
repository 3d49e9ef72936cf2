/* Descartes' rule on parts of the positive axis. A part is split where the sizes of the
 * coefficients put its roots, so roots that are thousands of binades apart are parted at once. Such
 * guesses only choose where to look. */
#include "e3pnt/positive_roots.h"

#include <math.h>

enum { DEGREE = 6, TERMS = DEGREE + 1 };
/* For one sextic. Close roots take a split for each bit that they share, and the balls have few. */
enum { MAX_SPLITS = 150 };
/* Relative: the half-width of the bracket around a guess. It is 128 roundings. */
#define BRACKET 0x1p-46
/* Newton's steps for a guess. They converge from the start, and double the bits each time. */
enum { MAX_GUESS_STEPS = 12 };

/* The part holds x = (l from[1] + m to[1]) / (l from[0] + m to[0]) for all l, m > 0. Its sextic has
 * the terms p[k] l^(6 - k) m^k. */
typedef struct {
    arb_struct p[TERMS], from[2], to[2];
} part;

enum { PART_BALLS = sizeof(part) / sizeof(arb_struct) };

typedef struct {
    arb_ptr roots;
    int count, splits;
} finder;

static part *new_part(void) {
    return (part *)_arb_vec_init(PART_BALLS);
}

static void free_part(part *a) {
    _arb_vec_clear((arb_ptr)a, PART_BALLS);
}

static double log_size(const arb_t x) {
    return (double)arf_abs_bound_lt_2exp_si(arb_midref(x));
}

typedef struct {
    int changes;     /* of the midpoints' signs */
    int first, last; /* the terms before the first change, and after the last */
    bool known;      /* every ball is clear of 0, or is 0 exactly */
} signs;

static signs signs_of(arb_srcptr p) {
    signs s = {.last = DEGREE, .known = true};
    int previous = 0;
    for (int k = 1; k < TERMS; k++) {
        s.known &= arb_is_zero(p + k) || !arb_contains_zero(p + k);
        int sign = arf_sgn(arb_midref(p + k));
        if (sign == -arf_sgn(arb_midref(p + previous))) {
            s.first = s.changes == 0 ? previous : s.first;
            s.last = k;
            s.changes++;
        }
        previous = sign != 0 ? k : previous;
    }
    return s;
}

/* Replaces m by 2^exponent m, which is exact. */
static void rescale(part *a, slong exponent) {
    for (int k = 1; k < TERMS; k++)
        arb_mul_2exp_si(a->p + k, a->p + k, k * exponent);
    _arb_vec_scalar_mul_2exp_si(a->to, a->to, 2, exponent);
}

/* With one change of sign, the terms from `last` on balance the others at the root. So it is within
 * a few binades of where the largest of one kind overtakes the largest of the other. */
static slong binade_of_root(arb_srcptr p, int last) {
    double earliest = INFINITY;
    for (int high = last; high < TERMS; high++) {
        double latest = arb_is_zero(p + high) ? INFINITY : -INFINITY;
        for (int low = 0; low < last && !arb_is_zero(p + high); low++)
            if (!arb_is_zero(p + low))
                latest = fmax(latest, (log_size(p + low) - log_size(p + high)) / (high - low));
        earliest = fmin(earliest, latest);
    }
    return (slong)earliest;
}

/* Newton's method on log(high terms / low terms) against log x, whose slope is from 1 to 6. */
static double guess_root(arb_srcptr p, int last) {
    double largest = -INFINITY;
    for (int k = 0; k < TERMS; k++)
        largest = fmax(largest, log_size(p + k));
    double sizes[TERMS];
    arf_t scaled;
    arf_init(scaled);
    for (int k = 0; k < TERMS; k++) {
        arf_mul_2exp_si(scaled, arb_midref(p + k), -(slong)largest);
        sizes[k] = fabs(arf_get_d(scaled, ARF_RND_DOWN));
    }
    arf_clear(scaled);
    double x = 1;
    double step = 1;
    for (int i = 0; i < MAX_GUESS_STEPS && fabs(step) > BRACKET; i++) {
        double sums[2] = {0}, moments[2] = {0}, power = 1;
        for (int k = 0; k < TERMS; k++) {
            sums[k >= last] += sizes[k] * power;
            moments[k >= last] += k * sizes[k] * power;
            power *= x;
        }
        step = log(sums[0] / sums[1]) / (moments[1] / sums[1] - moments[0] / sums[0]);
        x *= exp(step);
    }
    return x;
}

/* 0 if it is in doubt. */
static int sign_at(arb_srcptr p, const arb_t x) {
    arb_t value;
    arb_init(value);
    _arb_poly_evaluate_horner(value, p, TERMS, x, ELL_SHORT_BITS);
    int sign = arb_is_positive(value) - arb_is_negative(value);
    arb_clear(value);
    return sign;
}

/* The part has one root. A change of sign across a bracket shows that it is there. */
static bool enclose_root(finder *f, part *a, int last) {
    rescale(a, binade_of_root(a->p, last));
    double guess = guess_root(a->p, last);
    arb_ptr low = _arb_vec_init(3), high = low + 1, m = low + 2;
    arb_set_d(low, guess * (1 - BRACKET));
    arb_set_d(high, guess * (1 + BRACKET));
    bool bracketed = sign_at(a->p, low) * sign_at(a->p, high) < 0;
    if (bracketed) {
        arb_union(m, low, high, ELL_SHORT_BITS);
        arb_addmul(a->from + 0, a->to + 0, m, ELL_SHORT_BITS);
        arb_addmul(a->from + 1, a->to + 1, m, ELL_SHORT_BITS);
        arb_div(f->roots + f->count++, a->from + 1, a->from + 0, ELL_SHORT_BITS);
    }
    _arb_vec_clear(low, 3);
    return bracketed;
}

/* At l = m, by de Casteljau's scheme with no halving. It leaves the upper side in `whole`. */
static void split(part *lower, part *whole) {
    _arb_vec_set((arb_ptr)lower, (arb_srcptr)whole, PART_BALLS);
    for (int pass = 0; pass < DEGREE; pass++) {
        for (int k = DEGREE - 1; k >= pass; k--) {
            arb_add(whole->p + k, whole->p + k, whole->p + k + 1, ELL_SHORT_BITS);
            arb_ptr mirrored = lower->p + DEGREE - k;
            arb_add(mirrored, mirrored, mirrored - 1, ELL_SHORT_BITS);
        }
    }
    _arb_vec_add(lower->to, whole->from, whole->to, 2, ELL_SHORT_BITS);
    _arb_vec_set(whole->from, lower->to, 2);
}

/* Returns false if the part's roots are in doubt. */
static bool search(finder *f, part *a) {
    if (arb_contains_zero(a->p) || arb_contains_zero(a->p + DEGREE))
        return false;
    signs s = signs_of(a->p);
    if (s.known && s.changes <= 1)
        return s.changes == 0 || enclose_root(f, a, s.last);
    f->splits++;
    if (f->splits > MAX_SPLITS)
        return false;
    double binade = (log_size(a->p + s.first) - log_size(a->p + s.last)) / (s.last - s.first);
    rescale(a, lround(binade));
    part *lower = new_part();
    split(lower, a);
    bool found = search(f, lower);
    free_part(lower);
    return found && search(f, a);
}

int ell_positive_roots(arb_ptr roots, arb_srcptr p) {
    finder f = {.roots = roots};
    part *all = new_part();
    _arb_vec_set(all->p, p, TERMS);
    arb_one(all->from + 0);
    arb_one(all->to + 1);
    bool found = search(&f, all);
    free_part(all);
    return found ? f.count : -1;
}
