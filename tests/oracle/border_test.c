#include "cover/checker/border.h"
#include "support/exact.h"

#include <ellcover/random.h>

SUITE(border);

enum { ROOM = 4 * ELL_BORDER_PADDING };

/* Eq. 2.11, for the placement that has the origin on its border and its centre in the direction
 * gamma once it is stretched to a circle. 1 if the point is inside, and -1 if it is outside. */
static int exact_side(ell_point p, ell_shape shape, double theta, double gamma) {
    enum { CX, CY, U, V, TERM, VALUES, BITS = 1500 };
    arb_ptr v = _arb_vec_init(VALUES);
    set_sum(v + TERM, gamma, -theta);
    arb_sin_cos(v + CY, v + CX, v + TERM, BITS);
    arb_set_d(v + U, p.x);
    arb_set_d(v + V, p.y);
    map_to_unit_circle(v + U, shape, theta, BITS);
    _arb_vec_sub(v + U, v + U, v + CX, 2, BITS);
    arb_dot(v + TERM, NULL, 0, v + U, 1, v + U, 1, 2, BITS);
    arb_sub_ui(v + TERM, v + TERM, 1, BITS);
    int side = arb_is_negative(v + TERM) - arb_is_positive(v + TERM);
    _arb_vec_clear(v, VALUES);
    return side;
}

static int claimed_side(ell_point p, ell_shape shape, ell_border_box box, ell_isa isa) {
    double x[ROOM] = {0}, y[ROOM] = {0};
    int64_t price[ROOM] = {1}, place[ROOM] = {0};
    ell_scaling scaling = ell_scaling_of(shape, true);
    ell_border_points points = {x, y, price, place, NULL, scaling.swing};
    x[0] = p.x * scaling.factors.x;
    y[0] = p.y * scaling.factors.y;
    box.first = 2 * ELL_BORDER_PADDING;
    ELL_KERNEL_FOR(ell_border_kernel, isa)(&box, &points, 0, 1);
    return box.inside ? 1 : box.undecided ? 0 : -1;
}

/* A point within about `miss` of the border of the box's middle placement. */
static ell_point near_border(ell_random *random, ell_shape shape, const double middle[2],
                             double miss) {
    double theta = middle[ELL_THETA], t = ell_random_uniform(random, 0, 2 * ELL_PI);
    double radius = 1 + ell_random_uniform(random, -miss, miss);
    double u = shape.a * (cos(middle[ELL_GAMMA] - theta) + radius * cos(t));
    double v = shape.b * (sin(middle[ELL_GAMMA] - theta) + radius * sin(t));
    return (ell_point){u * cos(theta) - v * sin(theta), u * sin(theta) + v * cos(theta)};
}

/* Every third case has a subnormal offset and most of those have axes near 1e-150. */
Test(border, a_decided_point_is_on_that_side_throughout_the_box) {
    size_t decided[3] = {0}, count = rounds(3000);
    for (size_t i = 0; i < count; i++) {
        ell_random random = ell_random_stream(31, i);
        double size = i % 3 == 0 && i % 5 != 0 ? 1e-149 : 1,
               half = ldexp(1.6, -(int)ell_random_below(&random, i % 3 == 1 ? 60 : 8));
        ell_shape shape = {size, size * (i % 4 ? ell_random_uniform(&random, 0.1, 2)
                                               : 1e-1 * pow(1e-3, i % 3 != 0))};
        ell_border_box box = {.middle = {ell_random_uniform(&random, -1.6, 1.6),
                                         ell_random_uniform(&random, -1.6, 1.6)},
                              .half = {half * (double)ell_random_below(&random, 2),
                                       half * ell_random_uniform(&random, 0, 1)}};
        ell_point p = near_border(&random, shape, box.middle, 4 * half);
        if (i % 3 == 0)
            p = (ell_point){0x1p-1074 * (double)(1 + ell_random_below(&random, 2)),
                            0x1p-1074 * ((double)ell_random_below(&random, 5) - 2)};
        ell_isa isa = ell_isa_available((ell_isa)(1 + i / 3 % 3)) ? (ell_isa)(1 + i / 3 % 3)
                                                                  : ELL_ISA_PORTABLE;
        int side = claimed_side(p, shape, box, isa);
        decided[i % 3] += side != 0;
        for (int corner = 0; corner < 4 && side != 0; corner++) {
            double theta = box.middle[0] + (corner & 1 ? 0.99 : -0.99) * box.half[0];
            double gamma = box.middle[1] + (corner & 2 ? 0.99 : -0.99) * box.half[1];
            cr_assert_eq(exact_side(p, shape, theta, gamma), side, "case %zu", i);
        }
    }
    cr_assert(decided[0] > count / 10 && decided[1] > count / 20 && decided[2] > count / 20);
}
