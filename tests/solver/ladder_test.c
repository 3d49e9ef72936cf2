#include "cover/bound/levelling.h"
#include "cover/model/summary.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/strips.h"
#include "support/effort.h"

SUITE(ladder);

/* Two overlapping towns, of which one is far more crowded. */
static instance towns(size_t points, size_t k, double radius) {
    instance made = equal_ellipses("uniform", points, k, (ell_shape){radius, radius}, 1);
    ell_random random = ell_random_stream(5, 0);
    for (size_t i = 0; i < points; i++) {
        double distance = (i % 2 ? 1 : 5) * sqrt(-2 * log(ell_random_uniform(&random, 1e-9, 1)));
        double angle = ell_random_uniform(&random, 0, 2 * ELL_PI);
        made.points[i] =
            (ell_point){distance * cos(angle) + (i % 2 ? 3 : 0), distance * sin(angle)};
    }
    return made;
}

static double weight_left_of(double x, const ell_cover_problem *problem) {
    double weight = 0;
    for (size_t i = 0; i < problem->point_count; i++)
        weight += problem->points[i].x < x ? problem->weights[i] : 0;
    return weight;
}

/* A light point beside a heavy one must be drawn by its weight, and a heavy one never dropped. */
Test(ladder, a_summary_has_the_true_weight_on_average_and_keeps_heavy_points) {
    enum { N = 40, DRAWS = 4000 };
    instance made = equal_ellipses("uniform", N, 1, (ell_shape){1, 1}, 2);
    for (size_t i = 0; i < N; i++)
        made.weights[i] = i == 7 ? 50 : i % 2 ? 6 : 0.5;
    bench b;
    bench_init(&b, made, 0);
    double means[N] = {0};
    for (uint64_t draw = 0; draw < DRAWS; draw++) {
        ell_summary s;
        cr_assert(ell_summary_draw(&s, &b.model, (ell_resolution){.unit = 10, .stream = draw}));
        cr_assert_eq(s.problem.point_count, 1 + 13); /* the light points weigh 124 */
        for (size_t p = 0; p < s.problem.point_count; p++) {
            cr_assert(s.problem.weights[p] <= 10 || s.problem.points[p].x == made.points[7].x);
            for (size_t i = 0; i < N; i++)
                means[i] +=
                    s.problem.points[p].x == made.points[i].x ? s.problem.weights[p] / DRAWS : 0;
        }
        ell_summary_clear(&s);
    }
    for (size_t i = 0; i < N; i++) /* five standard deviations */
        cr_expect_float_eq(means[i], made.weights[i], 5 * sqrt(10 * made.weights[i] / DRAWS));
    bench_clear(&b);
}

Test(ladder, a_rung_has_about_as_many_points_in_a_crowded_place_as_in_another) {
    bench b;
    bench_init(&b, towns(100000, 1, 1), 0);
    ell_summary s;
    cr_assert(ell_summary_draw(&s, &b.model, (ell_resolution){.points_per_ellipse = 50}));
    for (int x = -3; x <= 3; x += 6) {
        size_t count = 0;
        for (size_t p = 0; p < s.problem.point_count; p++)
            count += hypot(s.problem.points[p].x - x, s.problem.points[p].y) <= 1;
        cr_expect(count >= 40 && count <= 130, "%zu", count);
        cr_expect_float_eq(weight_left_of(x, &s.problem), weight_left_of(x, &b.made.problem),
                           0.01 * b.model.total_weight);
    }
    ell_summary_clear(&s);
    bench_clear(&b);
}

Test(ladder, levelled_prices_give_a_bound_that_the_weights_cannot) {
    bench b;
    bench_init(&b, towns(20000, 60, 0.7), 0);
    ell_place_greedily(&b.best);
    ell_lagrangian l;
    cr_assert(ell_lagrangian_init(&l, &b.model));
    ell_level_prices(l.priced.prices, &b.best);
    ell_price_once(&l, &b.best, 0, 0);
    expect_at_most(percent_gap(&b), 14);
    ell_lagrangian_clear(&l);
    bench_clear(&b);
}

/* Every strip wants the one large shape that is free. */
Test(ladder, strips_improve_a_placement_and_never_share_a_shape) {
    instance made = equal_ellipses("uniform", 3000, 121, (ell_shape){1, 1}, 4);
    made.problem.k = 120;
    made.shapes[120] = (ell_shape){2, 2};
    made.costs[120] = 1e-3;
    bench b;
    bench_init(&b, made, 0);
    ell_facility facilities[120];
    memcpy(facilities, b.best.facilities, sizeof facilities);
    ell_schedule schedule = {.work = 40 * ELL_MILLISECOND, .hot = 0.04, .cold = 0.002};
    ell_anneal_in_strips(facilities, &b.model, schedule, ell_random_stream(0, 0));
    cr_assert(ell_is_allowed(&b.model, facilities));
    expect_at_least(100 * ell_value_of(&b.model, facilities) / b.model.total_weight, 96);
    bench_clear(&b);
}

Test(ladder, one_descent_gives_a_small_gap_on_the_true_points) {
    const size_t counts[] = {8, 100};
    const double radii[] = {2, 0.6}, gaps[] = {3, 8};
    for (size_t i = 0; i < 2; i++) {
        bench b;
        bench_init(&b, towns(120000, counts[i], radii[i]), 0);
        bench_search(&b, 0, 1);
        expect_at_most(percent_gap(&b), gaps[i]);
        bench_clear(&b);
    }
}

/* Each point is tried against each ellipse, by eq. 2.11. */
Test(ladder, counting_and_assigning_agree_with_every_pair) {
    enum { N = 20000, K = 150 };
    instance made = equal_ellipses("uniform", N, K, (ell_shape){1, 1}, 6);
    ell_random random = ell_random_stream(6, 0);
    static ell_ellipse ellipses[K];
    for (size_t e = 0; e < K; e++) {
        made.shapes[e] = (ell_shape){ell_random_uniform(&random, 0.1, e % 50 ? 4 : 30),
                                     ell_random_uniform(&random, 0.1, 3)};
        ellipses[e] = (ell_ellipse){e, {ell_random_uniform(&random, -9, 9), made.points[e]}};
    }
    ellipses[9].placement.centre.x = NAN;
    ellipses[K - 1] = ellipses[3];
    static size_t assignment[N], counts[K];
    static bool covered[N];
    static ell_share shares[K];
    cr_assert_eq(ell_assign_points(assignment, shares, &made.problem, ellipses, K), ELL_OK);
    cr_assert_gt(ell_covered_weight(&made.problem, ellipses, K, covered), 0);
    for (size_t i = 0; i < N; i++) {
        size_t deepest = ELL_NO_ELLIPSE;
        double least = INFINITY;
        for (size_t e = 0; e < K; e++) {
            ell_placement at = ellipses[e].placement;
            ell_shape shape = made.shapes[ellipses[e].shape];
            double x = made.points[i].x - at.centre.x, y = made.points[i].y - at.centre.y;
            double left = pow((x * cos(at.theta) + y * sin(at.theta)) / shape.a, 2) +
                          pow((y * cos(at.theta) - x * sin(at.theta)) / shape.b, 2);
            counts[e] += left <= 1;
            deepest = left <= 1 && left < least ? e : deepest;
            least = fmin(least, left);
        }
        cr_assert(assignment[i] == deepest && covered[i] == (least <= 1), "point %zu", i);
    }
    for (size_t e = 0; e < K; e++)
        cr_assert_eq(shares[e].points, counts[e]);
    instance_clear(&made);
}
