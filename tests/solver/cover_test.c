#include "support/covering.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>

SUITE(cover);

Test(cover, exact_thesis_and_brute_force_agree) {
    size_t pinned = 0, count = rounds(120);
    for (size_t i = 0; i < count; i++) {
        instance made = mixed_instance(i, 5 + i % 6, 1 + i % 4);
        double low, high, exact = optimum_of(&made.problem);
        brute_force(&low, &high, &made.problem);
        ell_cover_solution thesis = solved("thesis", &made.problem, (ell_cover_options){0});
        cr_assert(low - 1e-9 <= exact && exact <= high + 1e-9, "instance %zu: %g <= %g <= %g", i,
                  low, exact, high);
        cr_assert_float_eq(thesis.value, exact, 1e-9, "instance %zu", i);
        cr_assert_eq(thesis.outcome, ELL_COVER_OPTIMAL);
        pinned += high - low < 1e-9;
        ell_cover_solution_clear(&thesis);
        instance_clear(&made);
    }
    cr_assert_geq(pinned, 9 * count / 10, "the brute force was too loose to test much");
}

Test(cover, exact_and_thesis_agree_beyond_the_reach_of_brute_force) {
    for (size_t i = 0; i < rounds(30); i++) {
        instance made = mixed_instance(i, 24, 3);
        ell_cover_solution exact = solved("exact", &made.problem, (ell_cover_options){0});
        ell_cover_solution thesis = solved("thesis", &made.problem, (ell_cover_options){0});
        cr_assert_float_eq(exact.value, thesis.value, 1e-9, "instance %zu", i);
        ell_cover_solution_clear(&exact);
        ell_cover_solution_clear(&thesis);
        instance_clear(&made);
    }
}

static void transform(instance *made, double scale, double turn, ell_point shift) {
    for (size_t i = 0; i < made->problem.point_count; i++) {
        ell_point p = made->points[i];
        made->points[i] = (ell_point){scale * (p.x * cos(turn) - p.y * sin(turn)) + shift.x,
                                      scale * (p.x * sin(turn) + p.y * cos(turn)) + shift.y};
    }
    for (size_t j = 0; j < made->problem.shape_count; j++)
        made->shapes[j] = (ell_shape){scale * made->shapes[j].a, scale * made->shapes[j].b};
}

static void reverse(void *items, size_t count, size_t size) {
    char *bytes = items, held[16];
    for (size_t i = 0; i < count / 2; i++) {
        memcpy(held, bytes + i * size, size);
        memcpy(bytes + i * size, bytes + (count - 1 - i) * size, size);
        memcpy(bytes + (count - 1 - i) * size, held, size);
    }
}

Test(cover, the_value_survives_moving_scaling_turning_and_reordering) {
    for (size_t i = 0; i < rounds(40); i++) {
        instance made = mixed_instance(i, 30, 4);
        ell_cover_problem *problem = &made.problem;
        double value = optimum_of(problem);
        transform(&made, 1, problem->rotate ? 0.7 : 0, (ell_point){-1234.5, 987.1});
        cr_assert_float_eq(optimum_of(problem), value, 1e-9, "moved %zu", i);
        transform(&made, i % 4 < 2 ? 3e-120 : 7e120, 0, (ell_point){0, 0});
        cr_assert_float_eq(optimum_of(problem), value, 1e-9, "scaled %zu", i);
        reverse(made.points, problem->point_count, sizeof(ell_point));
        reverse(made.weights, problem->point_count, sizeof(double));
        reverse(made.shapes, problem->shape_count, sizeof(ell_shape));
        reverse(made.costs, problem->shape_count, sizeof(double));
        cr_assert_float_eq(optimum_of(problem), value, 1e-9, "reordered %zu", i);
        problem->rotate = true;
        cr_assert_geq(optimum_of(problem), value - 1e-9, "rotation lowered %zu", i);
        instance_clear(&made);
    }
}

Test(cover, the_sweep_finds_the_best_single_ellipse) {
    for (size_t i = 0; i < rounds(60); i++) {
        instance made = mixed_instance(2 * i, 11, 1);
        made.costs[0] = 0;
        double low, high, weight;
        brute_force(&low, &high, &made.problem);
        ell_ellipse best = {0};
        ell_shape shape = {made.shapes->a * (1 + 1e-12), made.shapes->b * (1 + 1e-12)};
        cr_assert_eq(
            ell_sweep_best(&best.placement.centre, &weight, made.points, made.weights, 11, shape),
            ELL_OK);
        cr_assert_float_eq(weight, low, 1e-9, "instance %zu", i);
        ell_cover_solution swept = solved("sweep", &made.problem, (ell_cover_options){0});
        cr_assert(fabs(swept.value - low) < 1e-9 && swept.outcome == ELL_COVER_OPTIMAL,
                  "instance %zu", i);
        ell_cover_solution_clear(&swept);
        cr_assert_float_eq(
            recount(&made.problem, &(ell_cover_solution){.count = 1, .ellipses = &best}), low,
            1e-9);
        instance_clear(&made);
    }
}

Test(cover, no_method_depends_on_the_threads) {
    for (size_t m = 0; ell_cover_method_at(m); m++) {
        const char *name = ell_cover_method_name(ell_cover_method_at(m));
        bool exhaustive = m < 3 || strcmp(name, "annealing") == 0,
             sweep = strcmp(name, "sweep") == 0;
        instance made;
        generate_instance(&made, layout_named("normal"),
                          (layout_request){exhaustive ? 30 : 1500, 2,
                                           sweep || strcmp(name, "monte-carlo") == 0 ? 1 : 2,
                                           .seed = 4});
        made.problem.rotate = !sweep;
        omp_set_num_threads(1);
        ell_cover_solution one =
            solved(name, &made.problem, (ell_cover_options){.seed = 2, .epsilon = 0.2});
        omp_set_num_threads(3);
        ell_cover_solution three =
            solved(name, &made.problem, (ell_cover_options){.seed = 2, .epsilon = 0.2});
        cr_assert(one.value == three.value && one.bound == three.bound, "%s", name);
        cr_assert_arr_eq(one.ellipses, three.ellipses, one.count * sizeof *one.ellipses, "%s",
                         name);
        ell_cover_solution_clear(&one);
        ell_cover_solution_clear(&three);
        instance_clear(&made);
    }
}

static bool stop_at_once(void *context, const ell_cover_progress *progress) {
    (void)context, (void)progress;
    return true;
}

Test(cover, a_stopped_search_has_a_placement_and_a_true_bound) {
    instance made;
    generate_instance(&made, layout_named("uniform"),
                      (layout_request){150, 3, 3, .density = 7, .seed = 1});
    made.problem.rotate = true;
    double optimum = optimum_of(&made.problem);
    const ell_cover_options limits[] = {
        {.report = stop_at_once}, {.time_limit = 1e-9}, {.memory_limit = 1000}};
    static const char *const methods[] = {"exact", "thesis", "approx", "mean-shift", "annealing"};
    for (size_t m = 0; m < COUNT_OF(methods); m++) {
        for (size_t i = 0; i < COUNT_OF(limits); i++) {
            ell_cover_solution solution;
            cr_assert_eq(ell_cover_solve(&solution, ell_cover_method_named(methods[m]),
                                         &made.problem, &limits[i]),
                         ELL_STOPPED);
            cr_assert(solution.outcome == ELL_COVER_STOPPED && solution.reason &&
                      solution.bound >= optimum);
            cr_assert_eq(recount(&made.problem, &solution), solution.value);
            ell_cover_solution_clear(&solution);
        }
    }
    instance_clear(&made);
}

Test(cover, ties_count_and_near_misses_do_not) {
    static const struct { double gap, value; } cases[] = {{10, 2}, {10 + 1e-10, 2}, {10 + 1e-7, 1}};
    for (size_t i = 0; i < 2 * COUNT_OF(cases); i++) {
        double gap = cases[i / 2].gap;
        ell_point points[] = {{0, 0},
                              i % 2 ? (ell_point){0.6 * gap, 0.8 * gap} : (ell_point){gap, 0}};
        ell_cover_problem problem = {
            2, points, (double[]){1, 1}, 1, &(ell_shape){5, 1}, (double[]){0}, 1, .rotate = i % 2};
        cr_expect_eq(optimum_of(&problem), cases[i / 2].value, "case %zu", i);
    }
}

Test(cover, weights_and_costs_of_very_different_sizes_are_all_counted) {
    for (size_t i = 0; i < rounds(20); i++) {
        instance made = mixed_instance(2 * i, 10, 3);
        made.weights[i % 10] = 1e9;
        made.costs[0] = made.problem.k < 3 ? 1e30 : 0;
        double low, high;
        brute_force(&low, &high, &made.problem);
        cr_assert_float_eq(optimum_of(&made.problem), low, 2e-3, "instance %zu", i);
        instance_clear(&made);
    }
}

Test(cover, empty_problems_are_solved_and_bad_ones_refused) {
    ell_point point = {1, 2};
    ell_shape shapes[] = {{2, 1}, {1, 1e-7}};
    double weight = 0, costs[] = {3, 2};
    ell_cover_problem problem = {1, &point, &weight, 2, shapes, costs, .k = 1};
    cr_assert_eq(optimum_of(&problem), -2);
    weight = 5;
    problem.k = 0;
    cr_assert_eq(optimum_of(&problem), 0);
    ell_cover_solution solution;
    const ell_cover_method *exact = ell_cover_method_named("exact");
    problem.k = 3;
    cr_assert_eq(ell_cover_solve(&solution, exact, &problem, NULL), ELL_INVALID);
    problem.k = 1; /* and the costs differ */
    cr_assert_eq(ell_cover_solve(&solution, ell_cover_method_named("monte-carlo"), &problem, NULL),
                 ELL_UNSUPPORTED);
    ell_cover_solution_clear(&solution);
    problem.rotate = true;
    cr_assert_eq(ell_cover_solve(&solution, exact, &problem, NULL), ELL_UNSUPPORTED);
    expect_text(solution.reason, "too thin");
    ell_cover_solution_clear(&solution);
    point.x = NAN;
    cr_assert_eq(ell_cover_solve(&solution, exact, &problem, NULL), ELL_INVALID);
}

/* Doubles near 2^53 are 2 apart, so the centre between these two points cannot be written. */
Test(cover, a_centre_lost_to_rounding_is_not_called_optimal) {
    ell_point points[] = {{0x1p53, 0}, {0x1p53 + 2, 0}};
    ell_cover_problem problem = {
        2, points, (double[]){1, 1}, 1, &(ell_shape){1.5, 1}, (double[]){0}, .k = 1};
    ell_cover_solution solution;
    cr_assert_eq(ell_cover_solve(&solution, ell_cover_method_named("exact"), &problem, NULL),
                 ELL_STOPPED);
    cr_assert(solution.value == 1 && solution.bound == 2);
    ell_cover_solution_clear(&solution);
}

/* The centres that cover both points form a lens a tenth as wide as the doubles are apart. */
Test(cover, a_thin_lens_of_centres_is_hit_far_from_the_origin) {
    for (int i = 1; i < 20; i++) {
        ell_point points[] = {{1e9, 1e9}, {1e9 + 2 * cos(i), 1e9 + 2 * sin(i)}};
        double radius = hypot(points[1].x - 1e9, points[1].y - 1e9) / 2 + 6e-9;
        ell_cover_problem problem = {.point_count = 2,
                                     .points = points,
                                     .weights = (double[]){1, 1},
                                     .shape_count = 1,
                                     .shapes = &(ell_shape){radius, radius},
                                     .costs = &(double){0},
                                     .k = 1};
        cr_assert_eq(optimum_of(&problem), 2);
    }
}

Test(cover, extras_of_an_earlier_or_a_later_release_are_read_by_their_size) {
    instance made = mixed_instance(1, 20, 2);
    struct {
        ell_cover_extras known;
        double later;
    } extras = {{.gap = 7}, 0};
    const struct {
        size_t size;
        double gap, later;
        ell_status status;
    } cases[] = {{0, 0, 0, ELL_INVALID},
                 {sizeof(size_t), 7, 1, ELL_OK},
                 {sizeof extras.known, 7, 0, ELL_INVALID},
                 {sizeof extras, 0.5, 0, ELL_OK},
                 {sizeof extras, 0.5, 1, ELL_INVALID}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        extras.known = (ell_cover_extras){.size = cases[i].size, .gap = cases[i].gap};
        extras.later = cases[i].later;
        ell_cover_solution solution;
        cr_expect_eq(ell_cover_solve_with(&solution, ell_cover_method_named("exact"), &made.problem,
                                          NULL, &extras.known),
                     cases[i].status, "case %zu", i);
        ell_cover_solution_clear(&solution);
    }
    instance_clear(&made);
}

static double left_side(ell_point p, ell_shape shape, ell_placement at) {
    double dx = p.x - at.centre.x, dy = p.y - at.centre.y, c = cos(at.theta), s = sin(at.theta);
    return pow((dx * c + dy * s) / shape.a, 2) + pow((dy * c - dx * s) / shape.b, 2);
}

/* The largest left side, at `at`, of the points that only ellipse e covers. */
static double depth_needed(const ell_cover_problem *problem, const ell_cover_solution *solution,
                           size_t e, ell_placement at) {
    double most = 0;
    for (size_t i = 0; i < problem->point_count; i++) {
        bool own = problem->weights[i] > 0;
        for (size_t f = 0; f < solution->count; f++) {
            const ell_ellipse *other = &solution->ellipses[f];
            own &= (left_side(problem->points[i], problem->shapes[other->shape],
                              other->placement) <= 1 + 1e-9) == (f == e);
        }
        most = fmax(most, own ? left_side(problem->points[i],
                                          problem->shapes[solution->ellipses[e].shape], at)
                              : 0);
    }
    return most;
}

Test(cover, no_small_move_leaves_an_ellipse_more_room_around_its_own_points) {
    for (uint64_t trial = 0; trial < rounds(40); trial++) {
        instance in = mixed_instance(trial, 40, 3);
        ell_cover_solution solution =
            solved(trial % 2 ? "exact" : "annealing", &in.problem, (ell_cover_options){0});
        ell_random random = ell_random_stream(7, trial);
        for (size_t e = 0; e < solution.count; e++) {
            ell_placement at = solution.ellipses[e].placement;
            double needed = depth_needed(&in.problem, &solution, e, at),
                   size = in.shapes[solution.ellipses[e].shape].b;
            for (int move = 0; move < 200; move++) {
                ell_point step = ell_random_normal(&random);
                ell_placement near = {
                    at.theta + (in.problem.rotate ? ell_random_uniform(&random, -1e-3, 1e-3) : 0),
                    {at.centre.x + 1e-3 * size * step.x, at.centre.y + 1e-3 * size * step.y}};
                cr_assert_geq(depth_needed(&in.problem, &solution, e, near), needed - 1e-6,
                              "trial %zu", (size_t)trial);
            }
        }
        ell_cover_solution_clear(&solution);
        instance_clear(&in);
    }
}
