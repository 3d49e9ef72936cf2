#include "console/memory.h"
#include "cover/checker/crowd.h"
#include "cover/geometry/groups.h"
#include "cover/value/exact_sums.h"
#include "support/exact.h"

#include <ellcover/random.h>
#include <float.h>

SUITE(groups);

enum { ROOM = 4 * ELL_CROWD_PADDING, BITS = 2400 };

/* The left side of eq. 2.11, against a limit: 1 if it is below, and -1 if it is above. */
static int exact_side(ell_point p, ell_shape shape, ell_placement at, double excess) {
    enum { U, V, TERM, LIMIT, VALUES };
    arb_ptr v = _arb_vec_init(VALUES);
    set_sum(v + U, p.x, -at.centre.x);
    set_sum(v + V, p.y, -at.centre.y);
    map_to_unit_circle(v + U, shape, at.theta, BITS);
    arb_dot(v + TERM, NULL, 0, v + U, 1, v + U, 1, 2, BITS);
    set_sum(v + LIMIT, 1, excess);
    int side = arb_lt(v + TERM, v + LIMIT) - arb_gt(v + TERM, v + LIMIT);
    _arb_vec_clear(v, VALUES);
    return side;
}

static ell_point near_border(ell_random *random, ell_shape shape, ell_placement at, double miss) {
    double t = ell_random_uniform(random, 0, 2 * ELL_PI);
    double radius = 1 + ell_random_uniform(random, -miss, miss);
    double u = shape.a * radius * cos(t), v = shape.b * radius * sin(t);
    return (ell_point){at.centre.x + (u * cos(at.theta) - v * sin(at.theta)),
                       at.centre.y + (u * sin(at.theta) + v * cos(at.theta))};
}

static int claimed_side(ell_point p, ell_point half, ell_scaling scaling, ell_crowd_box box,
                        ell_isa isa) {
    double x[ROOM] = {p.x, p.x}, y[ROOM] = {p.y, p.y},
           radius[ROOM] = {ell_radius_of(&scaling, half)};
    int64_t price[ROOM] = {1, 8}, name[ROOM] = {5}; /* the second is past the end */
    box.first = 2 * ELL_CROWD_PADDING;
    ELL_KERNEL_FOR(ell_crowd_kernel, isa)
    (&box, &(ell_crowd){x, y, radius, price, name, scaling}, 0, 1);
    cr_assert(box.inside + box.undecided <= 1 && box.end == box.first + (size_t)box.undecided);
    size_t kept = box.first;
    cr_assert(!box.undecided || (x[kept] == p.x && y[kept] == p.y && radius[kept] == radius[0] &&
                                 price[kept] == 1 && name[kept] == 5));
    cr_assert_eq(box.widest, box.undecided ? radius[0] : 0);
    return box.inside ? 1 : box.undecided ? 0 : -1;
}

Test(groups, a_decided_group_is_on_that_side_throughout_the_box) {
    size_t decided[3] = {0}, count = rounds(3000);
    for (size_t i = 0; i < count; i++) {
        ell_random random = ell_random_stream(37, i);
        bool turns = i % 3 > 0;
        double unit = i % 5 ? 1 : 1e-140,
               size = ldexp(1, -(int)ell_random_below(&random, i % 2 ? 50 : 7));
        ell_shape shape = {unit, unit * ell_random_uniform(&random, 0.2, 3)};
        double halves[5];
        for (int h = 0; h < 5; h++)
            halves[h] = size * (h == 2 ? turns : unit) * (double)ell_random_below(&random, 2);
        ell_placement at = {turns ? ell_random_uniform(&random, -1.6, 1.6) : 0, {unit, -unit}};
        ell_crowd_box box = {.middle = {at.centre.x, at.centre.y, at.theta},
                             .half = {halves[0], halves[1], halves[2]}};
        ell_point p = near_border(&random, shape, at, 6 * size);
        ell_isa isa = ell_isa_available((ell_isa)(1 + i / 3 % 3)) ? (ell_isa)(1 + i / 3 % 3)
                                                                  : ELL_ISA_PORTABLE;
        int side = claimed_side(p, (ell_point){halves[3], halves[4]}, ell_scaling_of(shape, turns),
                                box, isa);
        decided[1 + side]++;
        for (int corner = 0; corner < 8 && side != 0; corner++) {
            double x = corner & 1 ? 0.99 : -0.99, y = corner & 2 ? 0.99 : -0.99;
            ell_placement moved = {at.theta + (corner & 4 ? 0.99 : -0.99) * halves[2],
                                   {at.centre.x - x * halves[0], at.centre.y - y * halves[1]}};
            ell_point member = {p.x + x * halves[3], p.y + y * halves[4]};
            cr_assert_eq(exact_side(member, shape, moved, 0), side, "case %zu", i);
        }
    }
    cr_assert(decided[0] > count / 8 && decided[2] > count / 10);
}

typedef struct {
    const ell_groups *index;
    int *visits;
} counter;

static void count_visits(void *context, uint32_t group) {
    const counter *c = context;
    for (size_t m = c->index->groups[group].first; m < c->index->groups[group].end; m++)
        c->visits[c->index->members[m].point]++;
}

/* Some points repeat, and some lie on neighbouring doubles, where no middle parts them. */
Test(groups, a_window_visits_each_of_its_points_once) {
    enum { N = 600 };
    static ell_point points[N];
    ell_random random = ell_random_stream(38, 0);
    for (size_t i = 0; i < N; i++)
        points[i] = i < 80 ? (ell_point){i % 2 ? 2 : nextafter(2, 3), i < 40 ? 1 : 0.5}
                           : (ell_point){ell_random_uniform(&random, -3, 3),
                                         ell_random_uniform(&random, -3, 3)};
    ell_groups index;
    ell_groups_init(&index, points, N);
    for (const ell_group *g = index.groups; g < index.groups + index.group_count; g++)
        for (const ell_group_member *m = index.members + g->first; m < index.members + g->end; m++)
            cr_assert(fabs(m->at.x - g->middle.x) <= g->half.x &&
                      fabs(m->at.y - g->middle.y) <= g->half.y);
    for (size_t round = 0; round < 2000; round++) {
        int visits[N] = {0};
        ell_point middle = points[ell_random_below(&random, N)],
                  edge = points[ell_random_below(&random, N)];
        ell_point reach = {fabs(edge.x - middle.x), fabs(edge.y - middle.y)};
        ell_visit_window(&index, (ell_window){middle, reach}, count_visits,
                         &(counter){&index, visits});
        for (size_t i = 0; i < N; i++) {
            bool within =
                fabs(points[i].x - middle.x) <= reach.x && fabs(points[i].y - middle.y) <= reach.y;
            if (visits[i] > 1 || visits[i] < within)
                cr_assert_fail("round %zu, point %zu", round, i);
        }
    }
    ell_groups_clear(&index);
}

Test(groups, the_state_of_each_point_is_the_exact_one) {
    enum { N = 300 };
    static ell_point points[N];
    static double weights[N];
    size_t seen[3] = {0};
    for (size_t i = 0; i < rounds(24); i++) {
        ell_random random = ell_random_stream(39, i);
        ell_shape shapes[] = {{2, i % 4 ? 0.5 : 2}, {1, i % 3 ? 1.5 : 1e-4}};
        ell_ellipse ellipses[] = {{0, {i % 2 ? 1e22 : 0.7, {1, 2}}},
                                  {1, {i % 3 == 1 ? 0 : -2, {2, 2}}}};
        double tolerance = i % 2 ? 0.1 : 1e-12;
        for (size_t p = 0; p < N; p++)
            points[p] = near_border(&random, shapes[p % 2], ellipses[p % 2].placement,
                                    (double[]){1, tolerance, 1e-16}[p % 3]);
        ell_cover_problem problem = {N, points, weights,  2, shapes, (double[2]){0},
                                     2, true,   tolerance};
        ell_point_state states[N];
        cr_assert_eq(ell_verify_coverage(&(ell_coverage){0}, states, &problem, ellipses, 2),
                     ELL_OK);
        for (size_t p = 0; p < N; p++) {
            ell_point_state expected = ELL_UNCOVERED;
            for (int e = 0; e < 2; e++) {
                ell_point_state own =
                    (exact_side(points[p], shapes[e], ellipses[e].placement, 0) >= 0) +
                    (exact_side(points[p], shapes[e], ellipses[e].placement, tolerance) >= 0);
                expected = own > expected ? own : expected;
            }
            cr_assert_eq(states[p], expected, "case %zu, point %zu", i, p);
            seen[expected]++;
        }
    }
    cr_assert(seen[0] > 0 && seen[1] > 0 && seen[2] > 0);
}

/* A turn of 2^-40 moves the first point just off the ellipse, and the second just within the
 * tolerance, by about 2^-80 each. */
Test(groups, a_point_that_64_bits_cannot_place_gets_more) {
    const double wider = 33.0 / 32;
    ell_cover_problem problem = {2,
                                 (ell_point[]){{2, 0}, {0, wider}},
                                 (double[]){1, 1},
                                 1,
                                 &(ell_shape){2, 1},
                                 (double[]){0},
                                 1,
                                 true,
                                 wider * wider - 1};
    ell_point_state states[2];
    cr_assert_eq(ell_verify_coverage(&(ell_coverage){0}, states, &problem,
                                     &(ell_ellipse){0, {0x1p-40, {0, 0}}}, 1),
                 ELL_OK);
    cr_assert(states[0] == ELL_COVERED_BY_TOLERANCE && states[1] == ELL_COVERED_BY_TOLERANCE);
}

Test(groups, a_placement_that_is_none_is_refused) {
    ell_cover_problem problem = {1,
                                 &(ell_point){0, 0},
                                 (double[]){1},
                                 3,
                                 (ell_shape[]){{1, 2}, {1, 1}, {2, 1}},
                                 (double[3]){0},
                                 .k = 2};
    const ell_ellipse turned_disk = {1, {1, {0, 0}}};
    const ell_ellipse wrong[] = {{3, {0, {0, 0}}},
                                 {1, {0, {0, 0}}},
                                 {0, {1, {0, 0}}},
                                 {0, {0, {NAN, 0}}},
                                 {0, {0, {0, INFINITY}}}};
    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        cr_expect_not_null(ell_placement_error(&problem, (ell_ellipse[]){turned_disk, wrong[i]}, 2),
                           "case %zu", i);
    cr_expect_not_null(ell_placement_error(&problem, &turned_disk, 1));
    cr_expect_not_null(ell_placement_error(&problem, (ell_ellipse[]){{1, {NAN, {0, 0}}}, {0}}, 2));
    cr_expect_null(ell_placement_error(&problem, (ell_ellipse[]){turned_disk, {0}}, 2));
    problem.weights = (double[]){-1};
    cr_expect_eq(ell_verify_coverage(&(ell_coverage){0}, &(ell_point_state){0}, &problem,
                                     (ell_ellipse[]){turned_disk, {0}}, 2),
                 ELL_INVALID);
    problem.shape_count = ELL_MAX_SHAPES + 1;
    cr_expect_not_null(ell_placement_error(&problem, (ell_ellipse[]){turned_disk, {0}}, 2));
}

/* Against one long integer for each number. */
Test(groups, sums_and_divisors_of_many_doubles_are_exact) {
    enum { N = 5000 };
    static double weights[N];
    static ell_point_state states[N];
    for (int round = 0; round < 4; round++) {
        ell_random random = ell_random_stream(40, (uint64_t)round);
        fmpz *sums = _fmpz_vec_init(5), *divisors = sums + 2, *term = sums + 4;
        for (size_t i = 0; i < N; i++) {
            double whole = 21 * (double)ell_random_below(&random, 1000);
            weights[i] = (double[]){whole, whole * DBL_TRUE_MIN, ldexp(whole, (int)(i % 900) - 600),
                                    1.9}[round];
            states[i] = (ell_point_state)(i % 7 > 0);
            fmpz_zero(term);
            ell_exact_add(term, weights[i]);
            fmpz_addmul_ui(sums, term, states[i]);
            fmpz_gcd(divisors, divisors, term);
        }
        ell_exact_add_weights(sums + 1, &(ell_cover_problem){.point_count = N, .weights = weights},
                              states, 1);
        ell_exact_divisor(divisors + 1, weights, N / 2);
        ell_exact_divisor(divisors + 1, weights + N / 2, N / 2);
        cr_expect(fmpz_equal(sums, sums + 1) && fmpz_equal(divisors, divisors + 1), "round %d",
                  round);
        _fmpz_vec_clear(sums, 5);
    }
}
