/* Let a >= b, let the sides d_k go round the triangle, and let D = d_0 x d_1. The major axis along
 * a vector v is a solution exactly when
 *
 *     Q_0 Q_1 Q_2 - 4 D^2 a^4 b^4 |v|^6 = 0,        Q_k = b^2 (v . d_k)^2 + a^2 (v x d_k)^2.
 *
 * For a thin ellipse each Q_k has a narrow dip where v is along its side, and the roots crowd
 * there. So the half-turn is cut into four arcs, at the three sides and at the normal of one. On an
 * arc v = U + x W for x > 0, and the roots near a cut have x near 0 or infinity, where they keep
 * their relative accuracy however close they are. */
#include "e3pnt/short_balls.h"
#include "e3pnt/positive_roots.h"

#include <assert.h>
#include <math.h>

enum { BITS = ELL_SHORT_BITS, CUTS = 4 };

/* A vector v, with v . d_k and v x d_k. All are linear in v. */
typedef struct {
    arb_struct xy[2], along[3], across[3];
} direction;

typedef struct {
    arb_struct major[1], minor[1], major2[1], minor2[1];
    arb_struct sides[3][2], lengths2[3];
    arb_struct cross[1]; /* D */
    arb_struct level[1]; /* 4 D^2 a^4 b^4 */
    direction cuts[CUTS + 1];
} triangle;

#define BALLS_OF(type) ((slong)(sizeof(type) / sizeof(arb_struct)))

/* D is all cancellation for a flat triangle, so its six products are summed exactly. */
static void set_cross(arb_t cross, const ell_point p[3]) {
    arb_ptr terms = _arb_vec_init(2);
    for (int i = 0; i < 3; i++) {
        for (int step = 1; step <= 2; step++) {
            arb_set_d(terms, p[i].x);
            arb_set_d(terms + 1, step == 1 ? p[(i + step) % 3].y : -p[(i + step) % 3].y);
            arb_addmul(cross, terms, terms + 1, ARF_PREC_EXACT);
        }
    }
    arb_set_round(cross, cross, BITS);
    _arb_vec_clear(terms, 2);
}

static void set_difference(arb_t difference, double to, double from) {
    arb_t start;
    arb_init(start);
    arb_set_d(start, from);
    arb_set_d(difference, to);
    arb_sub(difference, difference, start, BITS);
    arb_clear(start);
}

static void set_triangle(triangle *t, const ell_e3pnt *problem) {
    const ell_point *p = problem->points;
    arb_set_d(t->major, fmax(problem->shape.a, problem->shape.b));
    arb_set_d(t->minor, fmin(problem->shape.a, problem->shape.b));
    arb_sqr(t->major2, t->major, BITS);
    arb_sqr(t->minor2, t->minor, BITS);
    for (int k = 0; k < 3; k++) {
        set_difference(t->sides[k] + 0, p[(k + 1) % 3].x, p[k].x);
        set_difference(t->sides[k] + 1, p[(k + 1) % 3].y, p[k].y);
        arb_dot(t->lengths2 + k, NULL, 0, t->sides[k], 1, t->sides[k], 1, 2, BITS);
    }
    set_cross(t->cross, p);
    arb_mul(t->level, t->major2, t->minor2, BITS);
    arb_mul(t->level, t->level, t->cross, BITS);
    arb_mul_2exp_si(t->level, t->level, 1);
    arb_sqr(t->level, t->level, BITS);
}

/* A triangle is as wide as its least height, |D| over its longest side, and the ellipse is 2 b
 * wide. So there is no solution if D^2 > 4 b^2 |d_k|^2 for every side. */
static bool is_too_wide(const triangle *t) {
    arb_ptr cross2 = _arb_vec_init(2), limit = cross2 + 1;
    arb_sqr(cross2, t->cross, BITS);
    bool too_wide = true;
    for (int k = 0; k < 3; k++) {
        arb_mul(limit, t->minor2, t->lengths2 + k, BITS);
        arb_mul_2exp_si(limit, limit, 2);
        too_wide &= arb_gt(cross2, limit);
    }
    _arb_vec_clear(cross2, 2);
    return too_wide;
}

/* Along side i, or against it. Its cross products with the sides are 0, D and -D exactly. */
static void set_along_side(direction *v, const triangle *t, int i, bool reversed) {
    _arb_vec_set(v->xy, t->sides[i], 2);
    for (int k = 0; k < 3; k++)
        arb_dot(v->along + k, NULL, 0, v->xy, 1, t->sides[k], 1, 2, BITS);
    arb_set(v->across + (i + 1) % 3, t->cross);
    arb_neg(v->across + (i + 2) % 3, t->cross);
    if (reversed)
        _arb_vec_neg((arb_ptr)v, (arb_srcptr)v, BALLS_OF(direction));
}

static void set_left_normal(direction *normal, const direction *v) {
    arb_neg(normal->xy + 0, v->xy + 1);
    arb_set(normal->xy + 1, v->xy + 0);
    _arb_vec_set(normal->along, v->across, 3);
    _arb_vec_neg(normal->across, v->along, 3);
}

static bool has_acute_ends(const triangle *t, int i) {
    arb_t product;
    arb_init(product);
    bool acute = true;
    for (int step = 1; step <= 2; step++) {
        arb_dot(product, NULL, 0, t->sides[i], 1, t->sides[(i + step) % 3], 1, 2, BITS);
        acute &= arb_is_negative(product);
    }
    arb_clear(product);
    return acute;
}

/* Going round the triangle, d_i, -d_(i+2) and d_(i+1) follow each other within a half-turn. If the
 * angles at both ends of side i are acute, as the longest one's are, its normal comes between the
 * last two. Returns false if that is in doubt for every side. */
static bool set_cuts(triangle *t) {
    int i = 0;
    while (i < 3 && !has_acute_ends(t, i))
        i++;
    if (i == 3)
        return false;
    set_along_side(&t->cuts[0], t, i, false);
    set_along_side(&t->cuts[1], t, (i + 2) % 3, true);
    set_left_normal(&t->cuts[2], &t->cuts[0]);
    if (arb_is_negative(t->cross))
        _arb_vec_neg((arb_ptr)&t->cuts[2], (arb_srcptr)&t->cuts[2], BALLS_OF(direction));
    set_along_side(&t->cuts[3], t, (i + 1) % 3, false);
    set_along_side(&t->cuts[4], t, i, true);
    return true;
}

/* Adds weight (from + x to)^2 to a quadratic in x. `weight` may be NULL for 1. */
static void add_square(arb_ptr quadratic, const arb_t weight, const arb_t from, const arb_t to) {
    arb_ptr weighted = _arb_vec_init(2);
    arb_set(weighted + 0, from);
    arb_set(weighted + 1, to);
    if (weight)
        _arb_vec_scalar_mul(weighted, weighted, 2, weight, BITS);
    arb_addmul(quadratic + 0, weighted + 0, from, BITS);
    arb_addmul(quadratic + 2, weighted + 1, to, BITS);
    arb_mul_2exp_si(weighted, weighted, 1);
    arb_addmul(quadratic + 1, weighted, to, BITS);
    _arb_vec_clear(weighted, 2);
}

static void set_sextic(arb_ptr p, const triangle *t, const direction *from, const direction *to) {
    enum { BALLS = 3 * 3 + 3 + 5 + 7 };
    arb_ptr q = _arb_vec_init(BALLS), norm = q + 9, quartic = norm + 3, cube = quartic + 5;
    for (int k = 0; k < 3; k++) {
        add_square(q + 3 * k, t->minor2, from->along + k, to->along + k);
        add_square(q + 3 * k, t->major2, from->across + k, to->across + k);
    }
    _arb_poly_mullow_classical(quartic, q, 3, q + 3, 3, 5, BITS);
    _arb_poly_mullow_classical(p, quartic, 5, q + 6, 3, 7, BITS);
    for (int i = 0; i < 2; i++)
        add_square(norm, NULL, from->xy + i, to->xy + i);
    _arb_poly_mullow_classical(quartic, norm, 3, norm, 3, 5, BITS);
    _arb_vec_scalar_mul(norm, norm, 3, t->level, BITS);
    _arb_poly_mullow_classical(cube, quartic, 5, norm, 3, 7, BITS);
    _arb_vec_sub(p, p, cube, 7, BITS);
    _arb_vec_clear(q, BALLS);
}

static bool is_within(const arb_t x, const arb_t unit, double share) {
    arb_t limit, radius;
    arb_init(limit);
    arb_init(radius);
    arb_set_d(limit, share);
    arb_mul(limit, limit, unit, BITS);
    arb_get_rad_arb(radius, x);
    bool within = arb_lt(radius, limit);
    arb_clear(limit);
    arb_clear(radius);
    return within;
}

/* Of the `a` axis. Half of the promised error is left for the rounding to a double. */
static bool set_angle(double *theta, const direction *v, bool a_is_minor) {
    enum { ANGLE_BITS = 64 };
    arb_ptr x = _arb_vec_init(4), y = x + 1, angle = x + 2, radian = x + 3;
    arb_set(x, v->xy + a_is_minor);
    arb_mul_si(y, v->xy + !a_is_minor, a_is_minor ? -1 : 1, BITS);
    if (arf_sgn(arb_midref(x)) < 0) /* away from the cut of the arctangent */
        _arb_vec_neg(x, x, 2);
    arb_atan2(angle, y, x, ANGLE_BITS);
    *theta = arf_get_d(arb_midref(angle), ARF_RND_NEAR);
    if (arf_sgn(arb_midref(angle)) < 0)
        *theta = fmin(*theta + ELL_PI, nextafter(ELL_PI, 0));
    arb_one(radian);
    bool accurate = is_within(angle, radian, ELL_CHECKED_ANGLE / 2);
    _arb_vec_clear(x, 4);
    return accurate;
}

/* Where the ellipse is the unit circle, the sides are the complex numbers z_k = (v . d_k / a + i v
 * x d_k / b) / |v|. The centre is z_0 conj(z_1) z_2 a b / (2 i D) from the first point: a product,
 * in which nothing cancels. It is then stretched by a and b, and turned by v / |v|. */
static bool set_centre(ell_point *centre, const triangle *t, const direction *v, ell_point first) {
    acb_ptr z = _acb_vec_init(5), c = z + 3, other = z + 4;
    for (int k = 0; k < 3; k++) {
        arb_div(acb_realref(z + k), v->along + k, t->major, BITS);
        arb_div(acb_imagref(z + k), v->across + k, t->minor, BITS);
    }
    acb_conj(c, z + 1);
    acb_mul(c, c, z + 0, BITS);
    acb_mul(c, c, z + 2, BITS);
    acb_div_onei(c, c);
    arb_mul(acb_realref(c), acb_realref(c), t->major, BITS);
    arb_mul(acb_imagref(c), acb_imagref(c), t->minor, BITS);
    acb_set_arb_arb(other, v->xy + 0, v->xy + 1);
    acb_mul(c, c, other, BITS);

    arb_ptr divisor = acb_realref(other); /* 2 D |v|^4 / (a b) */
    arb_dot(divisor, NULL, 0, v->xy, 1, v->xy, 1, 2, BITS);
    arb_sqr(divisor, divisor, BITS);
    arb_mul(divisor, divisor, t->cross, BITS);
    arb_mul_2exp_si(divisor, divisor, 1);
    arb_div(divisor, divisor, t->major, BITS);
    arb_div(divisor, divisor, t->minor, BITS);
    acb_div_arb(c, c, divisor, BITS);
    bool accurate = is_within(acb_realref(c), t->major, ELL_CHECKED_CENTRE / 2) &&
                    is_within(acb_imagref(c), t->major, ELL_CHECKED_CENTRE / 2);
    acb_set_d_d(other, first.x, first.y);
    acb_add(c, c, other, BITS);
    centre->x = arf_get_d(arb_midref(acb_realref(c)), ARF_RND_NEAR);
    centre->y = arf_get_d(arb_midref(acb_imagref(c)), ARF_RND_NEAR);
    _acb_vec_clear(z, 5);
    return accurate;
}

static void insert_root(ell_e3pnt_result *proof, ell_placement root) {
    assert(proof->count < ELL_MAX_SOLUTIONS);
    int at = proof->count++;
    for (; at > 0 && proof->roots[at - 1].theta > root.theta; at--)
        proof->roots[at] = proof->roots[at - 1];
    proof->roots[at] = root;
}

static bool solve_arc(ell_e3pnt_result *proof, const ell_e3pnt *problem, const triangle *t,
                      const direction *from, const direction *to) {
    const slong size = BALLS_OF(direction);
    arb_ptr p = _arb_vec_init(7 + 6 + size), roots = p + 7, v = roots + 6;
    set_sextic(p, t, from, to);
    int count = ell_positive_roots(roots, p);
    bool proved = count >= 0;
    for (int r = 0; r < count && proved; r++) {
        _arb_vec_set(v, (arb_srcptr)from, size);
        _arb_vec_scalar_addmul(v, (arb_srcptr)to, size, roots + r, BITS);
        ell_placement root;
        proved = set_angle(&root.theta, (direction *)v, problem->shape.a < problem->shape.b) &&
                 set_centre(&root.centre, t, (direction *)v, problem->points[0]);
        if (proved)
            insert_root(proof, root);
    }
    _arb_vec_clear(p, 7 + 6 + size);
    return proved;
}

static bool has_repeated_point(const ell_point p[3]) {
    bool repeated = false;
    for (int i = 0; i < 3; i++)
        repeated |= p[i].x == p[(i + 1) % 3].x && p[i].y == p[(i + 1) % 3].y;
    return repeated;
}

static bool solve_triangle(ell_e3pnt_result *proof, const ell_e3pnt *problem, triangle *t) {
    if (arb_is_zero(t->cross)) /* no ellipse has three points in a line */
        return true;
    if (is_too_wide(t))
        return true;
    bool proved = set_cuts(t);
    for (int arc = 0; arc < CUTS && proved; arc++)
        proved = solve_arc(proof, problem, t, &t->cuts[arc], &t->cuts[arc + 1]);
    return proved;
}

void ell_prove_in_short_balls(ell_e3pnt_result *proof, const ell_e3pnt *problem) {
    proof->status = ELL_UNDECIDED;
    proof->count = 0;
    if (has_repeated_point(problem->points))
        return;
    triangle *t = (triangle *)_arb_vec_init(BALLS_OF(triangle));
    set_triangle(t, problem);
    if (solve_triangle(proof, problem, t))
        proof->status = ELL_OK;
    else
        proof->count = 0;
    _arb_vec_clear((arb_ptr)t, BALLS_OF(triangle));
}
