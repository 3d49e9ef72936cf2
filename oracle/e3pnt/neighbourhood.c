#include "e3pnt/neighbourhood.h"

#include <float.h>
#include <math.h>

enum { TERMS = ELL_SEXTIC_TERMS, DEGREE = TERMS - 1, ALL_TERMS = TERMS * (ELL_INPUTS + 1) };
/* The precision doubles between these until an estimate has settled. */
enum { FIRST_BITS = 128, MAX_BITS = 1 << 14 };
/* As binary logarithms: when two bounds agree, and what is too small to matter. */
#define AGREEMENT 0.05
#define NEGLIGIBLE (-64.0)

void ell_neighbourhood_init(ell_neighbourhood *n, const ell_e3pnt *problem) {
    *n = (ell_neighbourhood){.problem = problem, .sextics = _fmpz_vec_init(ALL_TERMS)};
    ell_ball_problem_init(&n->given, problem);
    slong unit = ell_common_unit(&n->given);
    for (int i = 0; i < ELL_INPUTS; i++) {
        ell_ball_problem_init_moved(&n->moved[i], problem, i);
        unit = FLINT_MIN(unit, ell_common_unit(&n->moved[i]));
    }
    ell_integer_sextic(n->sextics, &n->given, unit);
    for (slong i = 0; i < ELL_INPUTS; i++) {
        fmpz *change = n->sextics + (i + 1) * TERMS;
        ell_integer_sextic(change, &n->moved[i], unit);
        _fmpz_vec_sub(change, change, n->sextics, TERMS);
    }
}

void ell_neighbourhood_clear(ell_neighbourhood *n) {
    _fmpz_vec_clear(n->sextics, ALL_TERMS);
    ell_ball_problem_clear(&n->given);
    for (int i = 0; i < ELL_INPUTS; i++)
        ell_ball_problem_clear(&n->moved[i]);
}

/* Bounds on the binary logarithm of a size, which may be beyond the range of doubles. */
typedef struct {
    double low, high;
} log_range;

static double log_of_mag(const mag_t size) {
    return mag_is_zero(size)
               ? -INFINITY
               : log2((double)MAG_MAN(size)) + fmpz_get_d(MAG_EXPREF(size)) - MAG_BITS;
}

static log_range log_size(const arb_t value) {
    mag_t low, high;
    mag_init(low);
    mag_init(high);
    arb_get_mag_lower(low, value);
    arb_get_mag(high, value);
    log_range range = {log_of_mag(low), log_of_mag(high)};
    mag_clear(low);
    mag_clear(high);
    return range;
}

static bool is_settled(log_range range) {
    return range.high == range.low || range.high - range.low < AGREEMENT;
}

/* The side whose ends are the same point, or -1. */
static int empty_side(const ell_ball_problem *balls) {
    for (int i = 0; i < 3; i++)
        if (arb_is_zero(balls->x[i]) && arb_is_zero(balls->y[i]))
            return i;
    return -1;
}

bool ell_is_degenerate(const ell_neighbourhood *n) {
    return empty_side(&n->given) >= 0 || _fmpz_vec_is_zero(n->sextics, TERMS);
}

/* The squared length of a side, less that of the major axis. It is exact. */
static void overreach(arb_t excess, const ell_ball_problem *balls, int side) {
    arb_max(excess, balls->a, balls->b, ARF_PREC_EXACT);
    arb_mul(excess, excess, excess, ARF_PREC_EXACT);
    arb_mul_si(excess, excess, -4, ARF_PREC_EXACT);
    arb_addmul(excess, balls->x[side], balls->x[side], ARF_PREC_EXACT);
    arb_addmul(excess, balls->y[side], balls->y[side], ARF_PREC_EXACT);
}

/* One rounding parts two points that are the same, or spoils a circle through all three. Only a
 * chord that is longer than the major axis keeps its count, of none, for longer. */
double ell_degenerate_margin(const ell_neighbourhood *n) {
    int empty = empty_side(&n->given);
    if (empty < 0)
        return 0;
    int chord = (empty + 1) % 3;
    arb_ptr excess = _arb_vec_init(3), change = excess + 1, noise = excess + 2;
    overreach(excess, &n->given, chord);
    for (int i = 0; i < ELL_INPUTS; i++) {
        overreach(change, &n->moved[i], chord);
        arb_sub(change, change, excess, FIRST_BITS);
        arb_abs(change, change);
        arb_add(noise, noise, change, FIRST_BITS);
    }
    double margin = arb_is_positive(excess) ? exp2(log_size(excess).low - log_size(noise).high) : 0;
    _arb_vec_clear(excess, 3);
    return margin;
}

/* By theta, which is c dP/ds - s dP/dc. */
static void differentiate(fmpz *p, int order) {
    fmpz *derivative = _fmpz_vec_init(TERMS);
    for (int pass = 0; pass < order; pass++) {
        _fmpz_vec_zero(derivative, TERMS);
        for (slong k = 0; k < DEGREE; k++) {
            fmpz_addmul_ui(derivative + k, p + k + 1, (ulong)k + 1);
            fmpz_submul_ui(derivative + k + 1, p + k, DEGREE - (ulong)k);
        }
        _fmpz_vec_set(p, derivative, TERMS);
    }
    _fmpz_vec_clear(derivative, TERMS);
}

/* The derivatives of the first `count` sextics. The caller frees count * TERMS numbers. */
static fmpz *derivatives_of(const ell_neighbourhood *n, slong count, int order) {
    fmpz *copy = _fmpz_vec_init(count * TERMS);
    _fmpz_vec_set(copy, n->sextics, count * TERMS);
    for (slong i = 0; i < count; i++)
        differentiate(copy + i * TERMS, order);
    return copy;
}

static void sort_by_angle(ell_real_roots *roots) {
    for (int i = 1; i < roots->count; i++) {
        for (int at = i; at > 0 && ell_real_root_precedes(&roots->roots[at], &roots->roots[at - 1]);
             at--) {
            ell_real_root later = roots->roots[at - 1];
            roots->roots[at - 1] = roots->roots[at];
            roots->roots[at] = later;
        }
    }
}

void ell_derivative_roots(ell_real_roots *roots, const ell_neighbourhood *n, int order) {
    fmpz *derivative = derivatives_of(n, 1, order);
    if (_fmpz_vec_is_zero(derivative, TERMS)) /* any direction will do */
        fmpz_one(derivative + DEGREE);
    ell_real_roots_init(roots, derivative);
    sort_by_angle(roots);
    _fmpz_vec_clear(derivative, TERMS);
}

/* A sextic around a direction, in the slope x = s / c, or c / s if that is the smaller. */
typedef struct {
    bool steep;
    arb_t x, noise;
    arb_struct taylor[TERMS], changes[ELL_INPUTS];
    slong bits;
} local_view;

static void look(local_view *v, const fmpz *sextics, ell_real_root *direction) {
    arb_ptr c = _arb_vec_init(2 + TERMS), s = c + 1, powers = c + 2;
    ell_real_root_direction(c, s, direction, v->bits);
    v->steep = arf_cmpabs(arb_midref(c), arb_midref(s)) < 0;
    arb_div(v->x, v->steep ? c : s, v->steep ? s : c, v->bits);
    _arb_vec_set_powers(powers, v->x, TERMS, v->bits);
    slong first = v->steep ? DEGREE : 0, stride = v->steep ? -1 : 1;
    for (slong k = 0; k < TERMS; k++)
        arb_set_round_fmpz(v->taylor + k, sextics + first + k * stride, v->bits);
    _arb_poly_taylor_shift(v->taylor, v->x, TERMS, v->bits);
    arb_zero(v->noise);
    for (slong i = 0; i < ELL_INPUTS; i++) {
        const fmpz *change = sextics + (i + 1) * TERMS;
        arb_dot_fmpz(v->changes + i, NULL, 0, powers, 1, change + first, stride, TERMS, v->bits);
        arb_abs(c, v->changes + i);
        arb_add(v->noise, v->noise, c, v->bits);
    }
    _arb_vec_clear(c, 2 + TERMS);
}

/* How far x must move before some term of the series, from `order` on, has grown to `level`. */
static log_range reach(const local_view *v, log_range level, int order) {
    log_range least = {INFINITY, INFINITY};
    for (int k = order; k < TERMS; k++) {
        log_range term = log_size(v->taylor + k);
        least.low = fmin(least.low, (level.low - term.high) / k);
        least.high = fmin(least.high, (level.high - term.low) / k);
    }
    return least;
}

static double as_angle(const local_view *v, double step) {
    double x = arf_get_d(arb_midref(v->x), ARF_RND_NEAR);
    return fmin(step / (1 + x * x), ELL_PI / 2);
}

static void local_view_clear(local_view *v) {
    arb_clear(v->x);
    arb_clear(v->noise);
    for (int k = 0; k < TERMS; k++)
        arb_clear(v->taylor + k);
    for (int i = 0; i < ELL_INPUTS; i++)
        arb_clear(v->changes + i);
}

static void centre_at(ell_ball_root *root, const ell_ball_problem *balls, const local_view *v,
                      const arb_t x) {
    arb_one(root->theta);
    ell_ball_centre(root, balls, v->steep ? x : root->theta, v->steep ? root->theta : x, v->bits);
}

/* Each input moves the root by its share of 2^log_step, against its change and the slope. The two
 * effects on the centre may cancel, so they are taken together. Returns whether the sum is
 * accurate. */
static bool centre_movement(double *movement, const ell_neighbourhood *n, const local_view *v,
                            double log_step) {
    ell_ball_result scratch;
    ell_ball_result_init(&scratch);
    ell_ball_root *given = scratch.roots, *moved = given + 1;
    arb_ptr step = _arb_vec_init(3), x = step + 1, total = step + 2;
    bool linear = log_size(v->noise).high - log_size(v->taylor + 1).low < log_step + 2 * AGREEMENT;
    if (linear) {
        arb_inv(step, v->taylor + 1, v->bits);
    } else {
        arb_set_d(step, exp2(log_step - floor(log_step)));
        arb_mul_2exp_si(step, step, (slong)fmax(floor(log_step), -MAX_BITS));
        arb_div(step, step, v->noise, v->bits);
    }
    centre_at(given, &n->given, v, v->x);
    for (int i = 0; i < ELL_INPUTS; i++) {
        arb_set(x, v->x);
        arb_submul(x, step, v->changes + i, v->bits);
        centre_at(moved, &n->moved[i], v, x);
        arb_sub(moved->cx, moved->cx, given->cx, v->bits);
        arb_sub(moved->cy, moved->cy, given->cy, v->bits);
        arb_hypot(x, moved->cx, moved->cy, v->bits);
        arb_add(total, total, x, v->bits);
    }
    log_range size = log_size(total);
    double axis = log2(fmax(n->problem->shape.a, n->problem->shape.b));
    *movement = arb_is_finite(total) ? exp2(size.high - axis) : INFINITY;
    bool settled = arb_is_finite(total) && (is_settled(size) || size.high - axis < NEGLIGIBLE);
    _arb_vec_clear(step, 3);
    ell_ball_result_clear(&scratch);
    return settled;
}

/* The next root is about where a higher term matches the linear one. Halfway to it, the sextic has
 * a quarter of that size. */
static double joining_margin(const local_view *v) {
    double slope = log_size(v->taylor + 1).high, distance = INFINITY;
    for (int k = 2; k < TERMS; k++)
        distance = fmin(distance, (slope - log_size(v->taylor + k).high) / (k - 1));
    return isinf(slope) ? 0 : exp2(slope + distance - 2 - log_size(v->noise).high);
}

static ell_placement placement_of(const ell_neighbourhood *n, const local_view *v) {
    ell_ball_result scratch;
    ell_ball_result_init(&scratch);
    centre_at(scratch.roots, &n->given, v, v->x);
    double turn = atan(arf_get_d(arb_midref(v->x), ARF_RND_NEAR));
    ell_placement at = {.theta = v->steep ? ELL_PI / 2 - turn : turn,
                        .centre = {arf_get_d(arb_midref(scratch.roots->cx), ARF_RND_NEAR),
                                   arf_get_d(arb_midref(scratch.roots->cy), ARF_RND_NEAR)}};
    ell_ball_result_clear(&scratch);
    return at;
}

/* At a k-fold root the first term of the series is c x^k, so the step grows as the k-th root of the
 * roundings. The centre is followed for one rounding's share of that step, and scaled up again. */
ell_movement ell_movement_of(const ell_neighbourhood *n, ell_real_root *direction,
                             double roundings) {
    double log_roundings = log2(roundings);
    local_view v = {0};
    ell_movement movement = {0};
    bool settled = false;
    for (v.bits = FIRST_BITS; !settled; v.bits *= 2) {
        look(&v, n->sextics, direction);
        log_range noise = log_size(v.noise);
        log_range level = {noise.low + log_roundings, noise.high + log_roundings};
        log_range step = reach(&v, level, 1);
        movement.angle = as_angle(&v, exp2(step.high));
        movement.joining_margin = joining_margin(&v);
        settled = v.bits >= MAX_BITS;
        if (settled || is_settled(step))
            settled |= centre_movement(&movement.centre, n, &v, fmin(step.high, 0) - log_roundings);
    }
    movement.centre *= roundings;
    movement.at = placement_of(n, &v);
    local_view_clear(&v);
    return movement;
}

static bool touches_zero(const local_view *v) {
    return log_size(v->taylor).high < log_size(v->noise).low + NEGLIGIBLE;
}

static bool knows_height(const local_view *v) {
    return is_settled(log_size(v->noise)) && (touches_zero(v) || is_settled(log_size(v->taylor)));
}

static double margin_of(const local_view *v) {
    double height = log_size(v->taylor).low;
    return isinf(height) ? 0 : exp2(height - log_size(v->noise).high);
}

double ell_margin_at(const ell_neighbourhood *n, int order, ell_real_root *direction) {
    fmpz *derivatives = derivatives_of(n, ELL_INPUTS + 1, order);
    local_view v = {.bits = FIRST_BITS / 2};
    do {
        v.bits *= 2;
        look(&v, derivatives, direction);
    } while (v.bits < MAX_BITS && !knows_height(&v));
    double margin = margin_of(&v);
    local_view_clear(&v);
    _fmpz_vec_clear(derivatives, ALL_TERMS);
    return margin;
}

/* At a turning point of height h, two roots are a distance d away, real or complex. Then the noise
 * moves them by d (sqrt(1 + noise / h) - 1), and h / noise roundings would join them. */
ell_root_pair ell_pair_at(const ell_neighbourhood *n, ell_real_root *turn) {
    local_view v = {.bits = FIRST_BITS / 2};
    log_range distance;
    do {
        v.bits *= 2;
        look(&v, n->sextics, turn);
        distance = reach(&v, log_size(touches_zero(&v) ? v.noise : v.taylor), 2);
    } while (v.bits < MAX_BITS && !(knows_height(&v) && is_settled(distance)));
    double margin = margin_of(&v);
    double at_zero_height = exp2(reach(&v, log_size(v.noise), 2).high);
    double step = margin < 1 ? at_zero_height * (sqrt(1 + margin) - sqrt(margin))
                             : exp2(distance.high) * expm1(log1p(1 / margin) / 2);
    bool bends_back = arf_sgn(arb_midref(v.taylor)) != arf_sgn(arb_midref(v.taylor + 2));
    bool far_off = distance.high >= 0 && margin >= 1; /* from the real line: that is no angle */
    ell_root_pair pair = {
        .real = bends_back, .margin = margin, .angle = far_off ? 0 : as_angle(&v, step)};
    local_view_clear(&v);
    return pair;
}
