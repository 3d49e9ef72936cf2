/* The algebra of the check: a sextic with bounded coefficients, and the centre at one of its roots.
 *
 * Let d be the longest side and e the shortest, both from their common vertex; S = d.d, X = d.e,
 * D = d x e, A = a^2, B = b^2. The `a` axis along c d + s perp(d) is a solution exactly when
 *
 *     P(c, s) = (B c^2 + A s^2) Q(X) Q(X - S) - 4 D^2 A^2 B^2 S (c^2 + s^2)^3 = 0,
 *     Q(x) = B (x c + D s)^2 + A (D c - x s)^2.
 *
 * That holds for any order of the vertices. This one keeps the radii small. */
#ifndef ELL_CHECK_SEXTIC_H
#define ELL_CHECK_SEXTIC_H

#include "e3pnt/check_reach.h"

#include <ellcover/oracle.h>

typedef struct {
    wide p[7];            /* of c^(6 - k) s^k; the radii have their margin */
    lanes balance;        /* a power of two near the typical |s / c| of a root */
    ball a2, b2, s, x, d; /* all lengths are multiplied by `scale` */
    ball side_x, side_y;
    lanes origin_x, origin_y, scale, unit, longer_axis;
    lane_mask usable; /* valid, of moderate size, and a true triangle */
} sextic;

LANES_INLINE void swap_where(lane_mask swap, lanes *first, lanes *second) {
    lanes kept = *first;
    *first = lanes_select(swap, *second, kept);
    *second = lanes_select(swap, kept, *second);
}

/* Moves the vertex opposite the middle side to the front, and that opposite the longest to the end.
 */
LANES_INLINE void sort_vertices(lanes x[3], lanes y[3], lanes scale) {
    lanes opposite[3];
    UNROLLED
    for (int i = 0; i < 3; i++) {
        lanes dx = (x[(i + 1) % 3] - x[(i + 2) % 3]) * scale;
        lanes dy = (y[(i + 1) % 3] - y[(i + 2) % 3]) * scale;
        opposite[i] = dx * dx + dy * dy;
    }
    UNROLLED
    for (int step = 0; step < 3; step++) {
        int other = step == 1 ? 2 : 1;
        lane_mask swap =
            step == 1 ? lanes_less(opposite[2], opposite[0]) : lanes_less(opposite[0], opposite[1]);
        swap_where(swap, &x[0], &x[other]);
        swap_where(swap, &y[0], &y[other]);
        swap_where(swap, &opposite[0], &opposite[other]);
    }
}

LANES_INLINE wide scaled_difference(lanes to, lanes from, lanes scale) {
    return wide_scale(wide_sum_of(to, -from, lanes_all(0)), scale);
}

/* From the sizes of the first and last terms. Its sixth power must be far from overflow. */
LANES_INLINE lanes balance_of(wide a2, wide b2, wide first, wide last, wide level) {
    lanes ratio = (b2.high * first.high + level.high) / (a2.high * last.high + level.high);
    return lanes_min(lanes_max(lanes_rough_sixth_root(ratio), lanes_all(0x1p-64)),
                     lanes_all(0x1p64));
}

static inline void expand_sextic(sextic *f, wide a2, wide b2, wide s, wide x, wide d) {
    wide d2 = wide_mul(d, d), a2d2 = wide_mul(a2, d2), b2d2 = wide_mul(b2, d2);
    wide mixed = wide_scale(wide_mul(wide_sub(b2, a2), d), lanes_all(2)), q[2][3], r[5];
    for (int i = 0; i < 2; i++) {
        wide along = i == 0 ? x : wide_sub(x, s), square = wide_mul(along, along);
        q[i][0] = wide_add(wide_mul(b2, square), a2d2);
        q[i][1] = wide_mul(mixed, along);
        q[i][2] = wide_add(wide_mul(a2, square), b2d2);
    }
    UNROLLED
    for (int i = 0; i < 3; i++) {
        UNROLLED
        for (int j = 0; j < 3; j++) {
            wide term = wide_mul(q[0][i], q[1][j]);
            r[i + j] = i == 0 || j == 2 ? term : wide_add(r[i + j], term);
        }
    }
    wide level =
        wide_scale(wide_mul(wide_mul(a2d2, wide_mul(a2, s)), wide_mul(b2, b2)), lanes_all(4));
    f->balance = balance_of(a2, b2, r[0], r[4], level);
    wide triple = wide_mul(level, wide_exact(lanes_all(3)));
    UNROLLED
    for (int k = 0; k < 7; k++) {
        wide p = k < 5 ? wide_mul(b2, r[k]) : wide_mul(a2, r[k - 2]);
        if (k >= 2 && k < 5)
            p = wide_add(p, wide_mul(a2, r[k - 2]));
        if (k % 2 == 0)
            p = wide_sub(p, k % 6 == 0 ? level : triple);
        f->p[k] = wide_with_margin(p);
    }
}

LANES_INLINE void keep_measures(sextic *f, wide a2, wide b2, wide s, wide x, wide d) {
    f->a2 = ball_of(a2);
    f->b2 = ball_of(b2);
    f->s = ball_of(s);
    f->x = ball_of(x);
    f->d = ball_of(d);
}

/* After the measures. The allowance for underflow needs sides below 16. */
LANES_INLINE void keep_sides(sextic *f, wide dx, wide dy, wide ex, wide ey) {
    f->side_x = ball_of(dx);
    f->side_y = ball_of(dy);
    lanes squares = f->s.middle + ex.high * ex.high + ey.high * ey.high;
    f->usable =
        lanes_less(2 * f->d.radius, lanes_abs(f->d.middle)) & lanes_less(squares, lanes_all(256));
}

/* `f->scale` is set, and the axes are multiplied by it. */
LANES_INLINE void sextic_of_sorted(sextic *f, wide a, wide b, const lanes x[3], const lanes y[3]) {
    f->origin_x = x[0];
    f->origin_y = y[0];
    wide dx = scaled_difference(x[1], x[0], f->scale), dy = scaled_difference(y[1], y[0], f->scale);
    wide ex = scaled_difference(x[2], x[0], f->scale), ey = scaled_difference(y[2], y[0], f->scale);

    wide s = wide_add(wide_mul(dx, dx), wide_mul(dy, dy));
    wide along = wide_add(wide_mul(dx, ex), wide_mul(dy, ey));
    wide d = wide_sub(wide_mul(dx, ey), wide_mul(dy, ex));
    wide a2 = wide_mul(a, a), b2 = wide_mul(b, b);
    keep_measures(f, a2, b2, s, along, d);
    keep_sides(f, dx, dy, ex, ey);
    expand_sextic(f, a2, b2, s, along, d);
}

typedef void sextic_expansion(sextic *f, wide a, wide b, const lanes x[3], const lanes y[3]);

LANES_INLINE void sextic_by(sextic_expansion *expand, sextic *f, const lanes input[8]) {
    lanes x[3] = {input[2], input[4], input[6]};
    lanes y[3] = {input[3], input[5], input[7]};
    f->scale = lanes_unit_scale(lanes_max(input[0], input[1]));
    f->unit = lanes_power_below(lanes_max(input[0], input[1]));
    wide a = wide_exact(input[0] * f->scale);
    wide b = wide_exact(input[1] * f->scale);
    f->longer_axis = lanes_max(a.high, b.high);
    sort_vertices(x, y, f->scale);
    expand(f, a, b, x, y);
    f->usable &= is_valid(input);
}

static inline void sextic_of(sextic *f, const lanes input[8]) {
    sextic_by(sextic_of_sorted, f, input);
}

/* The centre at the root (c, s), from the origin and multiplied by `scale`. */
static inline void sextic_centre(ball centre[2], const sextic *f, ball c, ball s) {
    ball along = ball_add(ball_mul(f->x, c), ball_mul(f->d, s));
    ball across = ball_sub(ball_mul(f->d, c), ball_mul(f->x, s));
    ball c2 = ball_mul(c, c), s2 = ball_mul(s, s), norm = ball_add(c2, s2);
    ball q_long = ball_mul(f->s, ball_add(ball_mul(f->b2, c2), ball_mul(f->a2, s2)));
    ball q_short = ball_add(ball_mul(f->b2, ball_mul(along, along)),
                            ball_mul(f->a2, ball_mul(across, across)));
    ball divisor = ball_mul(ball_mul(ball_add(f->d, f->d), f->s), ball_mul(norm, norm));
    ball on_a = ball_div(ball_add(ball_mul(q_long, across), ball_mul(q_short, s)),
                         ball_mul(divisor, f->b2));
    ball on_b =
        ball_div(ball_sub(ball_mul(q_short, c), ball_mul(q_long, along)), ball_mul(divisor, f->a2));
    ball x = ball_sub(ball_mul(on_a, c), ball_mul(on_b, s));
    ball y = ball_add(ball_mul(on_a, s), ball_mul(on_b, c));
    centre[0] = ball_sub(ball_mul(f->side_x, x), ball_mul(f->side_y, y));
    centre[1] = ball_add(ball_mul(f->side_y, x), ball_mul(f->side_x, y));
}

/* The factor 2 is far more than the margin that the radii need. */
LANES_INLINE lane_mask is_centre_accurate(const ball centre[2], lanes longer_axis) {
    return lanes_less(2 * (centre[0].radius + centre[1].radius), ELL_CHECKED_CENTRE * longer_axis);
}

#endif
