/* The sextic of one problem, with its terms across the 8 lanes in place of 8 problems. Each lane
 * performs the very operations of sextic_of_sorted(), which a test holds it to bit for bit. */
#ifndef ELL_SEXTIC_ACROSS_H
#define ELL_SEXTIC_ACROSS_H

#include "e3pnt/check_sextic.h"

#if LANES == 8

/* Lanes 0 to 7 are those of x, and 8 to 15 those of y. */
#define PICK(x, y, ...)                                                                            \
    ((wide){LANES_SHUFFLE((x).high, (y).high, __VA_ARGS__),                                        \
            LANES_SHUFFLE((x).low, (y).low, __VA_ARGS__),                                          \
            LANES_SHUFFLE((x).radius, (y).radius, __VA_ARGS__)})
#define SPREAD(x, lane) PICK(x, x, lane, lane, lane, lane, lane, lane, lane, lane)

LANES_INLINE wide add_in(unsigned bits, wide x, wide y) {
    return wide_select(lanes_mask_of(bits), wide_add(x, y), x);
}

/* The product of two quadratics, in lanes 0 to 2 and 3 to 5. */
LANES_INLINE wide quartic_across(wide q) {
    wide first = wide_mul(PICK(q, q, 0, 0, 0, 1, 2, 0, 0, 0), PICK(q, q, 3, 4, 5, 5, 5, 0, 0, 0));
    wide rest = wide_mul(PICK(q, q, 0, 1, 1, 2, 0, 0, 2, 0), PICK(q, q, 0, 3, 4, 4, 0, 0, 3, 0));
    return add_in(0x04, add_in(0x0e, first, rest), SPREAD(rest, 6));
}

static inline void sextic_across(sextic *f, wide a, wide b, const lanes x[3], const lanes y[3]) {
    f->origin_x = x[0];
    f->origin_y = y[0];
    lanes ends = {x[1][0], y[1][0], x[2][0], y[2][0]};
    wide sides =
        scaled_difference(ends, LANES_SHUFFLE(x[0], y[0], 0, 8, 0, 8, 0, 0, 0, 0), f->scale);
    wide in = PICK(sides, PICK(a, b, 0, 8, 0, 0, 0, 0, 0, 0), 0, 1, 2, 3, 8, 9, 0, 0);
    enum { DX, DY, EX, EY, AXIS_A, AXIS_B };
    wide products = wide_mul(PICK(in, in, DX, DX, DX, AXIS_B, DY, DY, DY, AXIS_A),
                             PICK(in, in, DX, EX, EY, AXIS_B, DY, EY, EX, AXIS_A));
    wide upper = wide_scale(PICK(products, products, 4, 5, 6, 7, 4, 5, 6, 7),
                            (lanes){1, 1, -1, -1, 1, 1, 1, 1});
    wide sums = wide_add(products, upper);
    enum { S, X, D, B_LESS_A, B, A, X_LESS_S };
    wide basics = PICK(sums, products, 0, 1, 2, 3, 11, 15, 0, 0);
    basics = wide_select(lanes_mask_of(1 << X_LESS_S), wide_sub(SPREAD(sums, X), SPREAD(sums, S)),
                         basics);

    wide squares = wide_mul(PICK(basics, basics, X, X_LESS_S, D, B_LESS_A, A, B, 0, 0),
                            PICK(basics, basics, X, X_LESS_S, D, D, S, B, 0, 0));
    enum { X2 = 8, X_LESS_S2, D2, MIXED, AS, B2 };
    squares = wide_scale(squares, (lanes){1, 1, 1, 2, 1, 1, 1, 1});
    wide terms = wide_mul(PICK(basics, squares, B, MIXED, A, B, MIXED, A, A, B),
                          PICK(basics, squares, X2, X, X2, X_LESS_S2, X_LESS_S, X_LESS_S2, D2, D2));
    wide r = quartic_across(add_in(0x2d, terms, PICK(terms, terms, 6, 0, 7, 6, 0, 7, 0, 0)));
    wide level =
        wide_mul(wide_mul(SPREAD(terms, 6), SPREAD(squares, AS - 8)), SPREAD(squares, B2 - 8));
    level = wide_scale(level, lanes_all(4));
    wide levels =
        wide_select(lanes_mask_of(0x14), wide_mul(level, wide_exact(lanes_all(3))), level);

    wide first =
        wide_mul(PICK(basics, basics, B, B, B, B, B, A, A, A), PICK(r, r, 0, 1, 2, 3, 4, 3, 4, 4));
    wide second = wide_mul(SPREAD(basics, A), PICK(r, r, 0, 0, 0, 1, 2, 0, 0, 0));
    wide p = add_in(0x55, add_in(0x1c, first, second), wide_scale(levels, lanes_all(-1)));
    p = wide_with_margin(p);
    UNROLLED
    for (int k = 0; k < 7; k++)
        f->p[k] = (wide){lanes_all(p.high[k]), lanes_all(p.low[k]), lanes_all(p.radius[k])};
    f->balance =
        balance_of(SPREAD(basics, A), SPREAD(basics, B), SPREAD(r, 0), SPREAD(r, 4), level);
    keep_measures(f, SPREAD(basics, A), SPREAD(basics, B), SPREAD(sums, S), SPREAD(sums, X),
                  SPREAD(sums, D));
    keep_sides(f, SPREAD(sides, DX), SPREAD(sides, DY), SPREAD(sides, EX), SPREAD(sides, EY));
}

#else
#define sextic_across sextic_of_sorted
#endif

#endif
