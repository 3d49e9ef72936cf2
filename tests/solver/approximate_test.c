#include "cover/geometry/tiles.h"
#include "cover/methods/clumps.h"
#include "cover/methods/sampling.h"
#include "cover/methods/trimming.h"
#include "formats/solution.h"
#include "support/effort.h"

#include <math.h>

SUITE(approximate);

static const double epsilons[] = {0.5, 0.2, 0.1};

static cover_answer staged(const char *method, const ell_cover_problem *problem,
                           ell_cover_options options) {
    cover_answer answer;
    ell_cover_extras extras = {.size = sizeof extras};
    cr_assert_eq(solve_cover(&answer, ell_cover_method_named(method), problem, &options, extras),
                 ELL_OK);
    cr_assert_float_eq(recount(problem, &answer.solution), answer.solution.value, 1e-6);
    return answer;
}

/* Every fourth is dense. */
static instance test_instance(size_t i, size_t shapes) {
    instance made = mixed_instance(i / 4 + 5 * (i % 4), i % 4 == 0 ? 130 : 40, shapes);
    for (size_t p = 0; i % 4 == 0 && p < made.problem.point_count; p++)
        made.points[p] = (ell_point){fmod(made.points[p].x, 3), fmod(made.points[p].y, 3)};
    return made;
}

Test(approximate, approx_keeps_its_guarantee_and_mean_shift_its_bound) {
    double ratio_sum = 0;
    size_t count = rounds(32);
    for (size_t i = 0; i < count; i++) {
        instance made = test_instance(i, 3);
        double optimum = optimum_of(&made.problem);
        for (size_t e = 0; e < COUNT_OF(epsilons); e++) {
            ell_cover_solution found = solved(
                "approx", &made.problem, (ell_cover_options){.epsilon = epsilons[e], .seed = i});
            cr_assert_geq(found.value, optimum - epsilons[e] * fabs(optimum) - 1e-9, "instance %zu",
                          i);
            cr_assert_geq(found.value, found.bound - epsilons[e] * fabs(found.bound) - 1e-9,
                          "instance %zu", i);
            cr_assert_geq(found.bound, optimum - 1e-9, "instance %zu", i);
            ell_cover_solution_clear(&found);
        }
        ell_cover_solution found =
            solved("mean-shift", &made.problem, (ell_cover_options){.seed = i});
        cr_assert_geq(found.bound, optimum - 1e-9, "instance %zu", i);
        ratio_sum += found.value / optimum;
        ell_cover_solution_clear(&found);
        instance_clear(&made);
    }
    cr_assert_geq(ratio_sum / (double)count, 0.97);
}

/* At a failure probability of 1e-6, a single miss here is a fault. */
Test(approximate, monte_carlo_keeps_its_guarantee) {
    for (size_t i = 0; i < rounds(24); i++) {
        instance made = test_instance(i, 2);
        made.problem.k = 1 + i % 2;
        made.costs[0] = made.costs[1] = 0;
        double optimum = optimum_of(&made.problem);
        for (size_t e = 0; e < COUNT_OF(epsilons); e++) {
            ell_cover_solution found =
                solved("monte-carlo", &made.problem,
                       (ell_cover_options){.epsilon = epsilons[e], .seed = i});
            cr_assert_geq(found.value, (1 - epsilons[e]) * optimum, "instance %zu", i);
            cr_assert_geq(found.bound, optimum - 1e-9, "instance %zu", i);
            ell_cover_solution_clear(&found);
        }
        instance_clear(&made);
    }
}

/* A small ellipse takes one clump or none, so the optimum is known. The sample keeps few points. */
Test(approximate, monte_carlo_finds_the_heaviest_clump_in_a_thin_sample) {
    enum { N = 20000 };
    static ell_point points[N];
    static double weights[N];
    ell_random random = ell_random_stream(8, 0);
    for (size_t i = 0; i < N; i++) {
        size_t clump = i < 12000 ? 0 : 1 + i % 2;
        points[i] = (ell_point){10.0 * (double)clump + ell_random_uniform(&random, 0, 1),
                                ell_random_uniform(&random, 0, 0.5)};
        weights[i] = 1;
    }
    ell_cover_problem problem = {N,     points, weights, 1, &(ell_shape){1, 0.5}, (double[]){0},
                                 .k = 1};
    cover_answer found = staged("monte-carlo", &problem,
                                (ell_cover_options){.epsilon = 0.5, .failure_probability = 0.01});
    cr_assert(found.solution.value >= 6000 && found.solution.bound >= 12000);
    cr_assert(strcmp(found.stage, "sample") == 0 && found.stage_points < N / 4, "%zu",
              found.stage_points);
    ell_cover_solution_clear(&found.solution);
}

static const char *const sampling_methods[][2] = {{"approx", "summary"}, {"monte-carlo", "sample"}};

/* Clumps at the corners of two triangles: a disk takes two of one. Three disks reach 5 of the 6,
 * but prices cannot show less than 6, so the sample's clumps must be solved by branching. */
Test(approximate, a_sample_is_solved_where_prices_cannot_close_the_gap) {
    enum { PER_CLUMP = 5000, N = 6 * PER_CLUMP };
    static ell_point points[N];
    static double weights[N];
    ell_random random = ell_random_stream(9, 0);
    for (size_t i = 0; i < N; i++) {
        double angle = 2 * ELL_PI * (double)(i % 3) / 3, x = i % 2 ? 20 : 0;
        points[i] = (ell_point){x + 1.1 * cos(angle) + ell_random_uniform(&random, 0, 0.002),
                                1.1 * sin(angle) + ell_random_uniform(&random, 0, 0.002)};
        weights[i] = 1;
    }
    ell_cover_problem problem = {
        N, points, weights, 3, (ell_shape[]){{1, 1}, {1, 1}, {1, 1}}, (double[3]){0}, .k = 3};
    for (size_t m = 0; m < 2; m++) {
        cover_answer found =
            staged(sampling_methods[m][0], &problem, (ell_cover_options){.epsilon = 0.4});
        cr_assert(found.solution.value == 5 * PER_CLUMP && found.solution.bound >= 5 * PER_CLUMP);
        cr_assert_str_eq(found.stage, sampling_methods[m][1]);
        cr_assert_lt(found.stage_points, N / 2);
        ell_cover_solution_clear(&found.solution);
    }
}

/* A ring that a disk only just covers. Its stand-ins may lie further apart than its points. */
Test(approximate, the_bound_of_clumps_holds_for_the_input) {
    enum { CLUMPS = 8, PER_CLUMP = 64, N = CLUMPS * PER_CLUMP };
    instance made = equal_ellipses("uniform", N, 1, (ell_shape){1, 1}, 0);
    for (size_t i = 0; i < N; i++) { /* half of each clump is within reach, and half is not */
        double angle = 2 * ELL_PI * (double)(i % CLUMPS) / CLUMPS;
        double radius = (i < N / 2 ? 0.999 : 1.02) + 1e-9 * (double)i;
        made.points[i] = (ell_point){radius * cos(angle), radius * sin(angle)};
        made.weights[i] = i < N / 2 ? 2 : 1;
    }
    bench b;
    bench_init(&b, made, 0);
    cr_assert_eq(ell_bound_by_clumps(&b.best, &b.solution, 0.03, 0), 0.015);
    cr_assert_eq(b.best.bound, 1.5 * N);
    bench_clear(&b);
}

/* A disk takes under half of the ring, which is 0.35 of the weight. The clump has 0.3, and is
 * easier to find. A summary that moved points by a billionth would let the disk take the whole
 * ring. */
Test(approximate, a_ring_just_out_of_reach_leaves_the_sample_small) {
    enum { N = 100000, RING = 70000 };
    static ell_point points[N];
    static double weights[N];
    for (size_t i = 0; i < N; i++) {
        double angle = 2 * ELL_PI * (double)i / RING, radius = i < RING ? 1 + 1e-6 : 0.1;
        points[i] = (ell_point){radius * cos(angle) + (i < RING ? 0 : 9), radius * sin(angle)};
        weights[i] = 1;
    }
    ell_cover_problem problem = {N, points, weights, 1, &(ell_shape){1, 1}, (double[]){0}, .k = 1};
    double optimum = RING * asin(1 / (1 + 1e-6)) / ELL_PI; /* the arc of a chord of length 2 */
    for (size_t m = 0; m < 2; m++) {
        cover_answer found =
            staged(sampling_methods[m][0], &problem, (ell_cover_options){.epsilon = 0.2});
        cr_assert(found.solution.value >= 0.95 * optimum && found.solution.bound >= optimum - 1);
        cr_assert_str_eq(found.stage, sampling_methods[m][1]);
        cr_assert_lt(found.stage_points, N / 2);
        ell_cover_solution_clear(&found.solution);
    }
}

Test(approximate, samples_keep_the_guarantee_on_dense_points) {
    for (size_t i = 0; i < rounds(6); i++) {
        instance made;
        generate_instance(
            &made, layout_named("uniform"),
            (layout_request){30000, 2, 1 + i % 2, .density = 3000, i % 3 == 0, .seed = i});
        made.problem.rotate = i % 4 < 2;
        cover_answer found = staged("approx", &made.problem, (ell_cover_options){.epsilon = 0.5});
        ell_cover_solution rival = solved("mean-shift", &made.problem, (ell_cover_options){0});
        cr_assert_str_eq(found.stage, "summary");
        cr_assert(found.solution.bound >= rival.value &&
                      found.solution.value >= 0.5 * found.solution.bound,
                  "instance %zu", i);
        ell_cover_solution_clear(&found.solution);
        ell_cover_solution_clear(&rival);
        instance_clear(&made);
    }
}

/* One disk covers all of a weight of 1000. The figures solve the inequality of docs/methods.md, by
 * bisection in PARI/GP. */
Test(approximate, the_unit_of_a_sample_is_the_one_on_paper) {
    const double costs[] = {0, 900, 1000}, units[] = {0.027061639, 0.000276797112, 0};
    for (size_t i = 0; i < COUNT_OF(costs); i++) {
        instance made = equal_ellipses("uniform", 1000, 1, (ell_shape){100, 100}, 1);
        made.costs[0] = costs[i];
        for (size_t p = 0; p < 1000; p++)
            made.weights[p] = 1;
        bench b;
        bench_init(&b, made, 0);
        cr_expect_float_eq(ell_sampling_unit(&b.best, 1000), units[i], 1e-6 * units[i]);
        bench_clear(&b);
    }
}

/* Of a row of 60 equal towns and two heavier ones, only the neighbourhoods of the best matter. */
Test(approximate, trimming_keeps_the_optimum_in_a_few_neighbourhoods) {
    for (size_t i = 0; i < rounds(6); i++) {
        instance made =
            equal_ellipses("uniform", 1240, 2 + i % 2, (ell_shape){1, i % 3 ? 1 : 0.6}, i);
        made.problem.rotate = i % 2;
        for (size_t p = 0; p < 1240; p++) {
            size_t town = p / 20;
            made.points[p] = (ell_point){5 * (double)town + fmod(made.points[p].x, 3.5),
                                         fmod(made.points[p].y, 2)};
            made.weights[p] *= town == 7 * i + 3 ? 3 : 1;
        }
        double optimum = optimum_of(&made.problem);
        bench b;
        bench_init(&b, made, 0);
        b.best.gap = 0.01;
        ell_solve_trimmed(&b.best, &b.solution, 0.2);
        cr_assert(b.best.value >= 0.99 * optimum && b.best.bound >= optimum &&
                      ell_is_settled(&b.best),
                  "instance %zu", i);
        bench_clear(&b);
    }
}

/* Nearly all the weight is dust. The first tile's reach, 3.6 radii wide, is halved four times. */
Test(approximate, a_heavy_spot_is_found_among_dust) {
    instance made = equal_ellipses("uniform", 5000, 1, (ell_shape){0.01, 0.01}, 3);
    for (size_t p = 0; p < 5000; p++)
        made.weights[p] = 1;
    for (size_t p = 0; p < 32; p++)
        made.points[p] = (ell_point){3 + 1e-5 * (double)p, 4};
    bench b;
    bench_init(&b, made, 0);
    ell_priced weights;
    cr_assert(ell_priced_over(&weights, &b.model, b.model.weights, &b.model.scope));
    ell_facility spot = {.at.centre = ell_heavy_spot(&weights, 0)};
    cr_assert_geq(ell_value_of(&b.model, &spot), 16);
    bench_clear(&b);
}

/* Each of many rings looks heavier than the one that a disk can cover, so the greedy placement
 * misses it. Only the sample's solver finds it. A faint point beside each ring's makes a sample
 * worthwhile. */
Test(approximate, monte_carlo_needs_its_sample_to_find_a_hidden_ring) {
    enum { RINGS = 20 * 20, PER_RING = 24, N = RINGS * PER_RING, HIDDEN = 234 };
    static ell_point points[N];
    static double weights[N];
    for (size_t i = 0; i < N; i++) {
        size_t ring = i / PER_RING, row = ring / 20;
        double radius = ring == HIDDEN ? 0.999 : 1.01, angle = 2 * ELL_PI * (double)i / PER_RING;
        points[i] = (ell_point){10.0 * (double)(ring % 20) + radius * cos(angle),
                                10.0 * (double)row + radius * sin(angle)};
        weights[i] = i % 2 ? 1e-6 : ring == HIDDEN ? 1 : 1.1;
    }
    ell_cover_problem problem = {N, points, weights, 1, &(ell_shape){1, 1}, (double[]){0}, .k = 1};
    cover_answer found = staged("monte-carlo", &problem, (ell_cover_options){.epsilon = 0.2});
    cr_assert(strcmp(found.stage, "sample") == 0 && found.stage_points < 0.6 * N);
    cr_assert_geq(found.solution.value, 0.8 * 12);
    ell_cover_solution_clear(&found.solution);
}
