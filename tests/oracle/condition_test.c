#include "generate/families.h"
#include "support/support.h"

#include <math.h>

SUITE(condition);

static ell_condition condition_of(const ell_e3pnt *problem) {
    ell_condition condition;
    cr_assert_eq(ell_e3pnt_condition(&condition, problem), ELL_OK);
    return condition;
}

static ell_e3pnt moved(ell_e3pnt problem, int input, double roundings) {
    double numbers[8];
    memcpy(numbers, &problem, sizeof numbers);
    numbers[input] += numbers[input] * (roundings * 0x1p-53);
    memcpy(&problem, numbers, sizeof numbers);
    return problem;
}

Test(condition, it_is_what_solving_the_moved_problems_gives) {
    const double roundings = 0x1p12;
    size_t compared = 0;
    for (size_t i = 0; i < rounds(280); i++) {
        ell_e3pnt problem = family_problem(family_at(i % 14), 14, i);
        ell_condition condition = condition_of(&problem);
        if (condition.count_margin < 100 * roundings || condition.angle > 1e-8)
            continue;
        ell_e3pnt_result truth = exact_roots(&problem);
        cr_assert_eq(condition.count, truth.count);
        double angles[ELL_MAX_SOLUTIONS] = {0}, centres[ELL_MAX_SOLUTIONS] = {0};
        for (int input = 0; input < 8; input++) {
            ell_e3pnt other = moved(problem, input, roundings);
            ell_e3pnt_result found = exact_roots(&other);
            cr_assert_eq(found.count, truth.count, "problem %zu", i);
            for (int j = 0; j < truth.count; j++) {
                ell_placement p = truth.roots[j], q = found.roots[j];
                angles[j] += fabs(p.theta - q.theta) / roundings;
                centres[j] += hypot(p.centre.x - q.centre.x, p.centre.y - q.centre.y) /
                              problem.shape.a / roundings;
            }
        }
        bool wraps = truth.count > 0 && (truth.roots[0].theta < 1e-3 ||
                                         truth.roots[truth.count - 1].theta > ELL_PI - 1e-3);
        for (int j = 0; j < truth.count && !wraps; j++, compared++) {
            cr_assert_leq(fabs(condition.roots[j].angle - angles[j]), 0.1 * angles[j] + 1e-18);
            cr_assert_leq(fabs(condition.roots[j].centre - centres[j]), 0.1 * centres[j]);
            cr_assert_geq(condition.angle, condition.roots[j].angle);
        }
    }
    cr_assert_gt(compared, rounds(300));
}

/* The major axis of a 2 x 1 ellipse, less or more by `excess`, and the end of its minor axis. One
 * rounding of a and of both ends changes that excess by 8 2^-53. */
Test(condition, the_margin_is_the_distance_to_a_double_root_from_either_side) {
    for (int k = -48; k < -20; k += 3) {
        for (int side = -1; side <= 1; side += 2) {
            ell_e3pnt problem = {{2, 1}, {{-2, 0}, {0, 1}, {2 + ldexp(side, k), 0}}};
            ell_condition condition = condition_of(&problem);
            cr_assert_eq(condition.count, side < 0 ? 2 : 0);
            cr_assert_float_eq(condition.count_margin / ldexp(1, k + 50), 1, 0.05);
            /* Then 1 - 2 |excess| / 4 + 3 theta^2 = 1, and theta moves by theta / (2 margin). */
            double theta = sqrt(ldexp(1, k) / 6);
            cr_assert_float_eq(condition.angle * 2 * condition.count_margin / theta, 1, 0.1);
        }
    }
    cr_assert_eq(condition_of(&(ell_e3pnt){{2, 1}, {{0, 0}, {0, 0}, {1, 1}}}).count_margin, 0);
    cr_assert_eq(condition_of(&(ell_e3pnt){{2, 1}, {{0, 0}, {0, 0}, {9, 1}}}).angle, 0);
    cr_assert_eq(ell_e3pnt_condition(&(ell_condition){0}, &(ell_e3pnt){0}), ELL_INVALID);
}

static bool excused(const ell_e3pnt *problem, const ell_e3pnt_result *claims) {
    ell_tolerance tolerance = {1e-12, INFINITY};
    ell_e3pnt_result truth = exact_roots(problem);
    ell_judgement judgement = ell_e3pnt_judge_result(problem->shape, &truth, claims, tolerance);
    ell_condition condition = condition_of(problem);
    cr_assert_neq(judgement.verdict, ELL_COMPLETE);
    bool excuses = ell_e3pnt_excuses(problem, claims, &judgement, tolerance, 100);
    cr_assert(!excuses || ell_condition_excuses(&condition, &judgement, tolerance, 100));
    return excuses;
}

/* The exact answer to a problem a few roundings away is as good as a stable method can do. */
Test(condition, it_excuses_a_nearby_problems_answer_and_no_lost_simple_root) {
    size_t failures = 0;
    for (size_t i = 0; i < rounds(600); i++) {
        ell_e3pnt problem = family_problem(family_named(i % 2 ? "fold" : "cusp"), 15, i);
        ell_e3pnt other = moved(problem, (int)(i / 2 % 8), 8);
        ell_e3pnt_result truth = exact_roots(&problem), claims = exact_roots(&other);
        if (!same_roots(problem.shape, &claims, &truth, 2e-12, INFINITY) && ++failures)
            cr_assert(excused(&problem, &claims), "problem %zu", i);
        /* Two roots at most are at a fold, and three at a cusp. */
        if (truth.count > 2)
            cr_assert(!excused(&problem, &(ell_e3pnt_result){.status = ELL_OK}), "problem %zu", i);
    }
    cr_assert_gt(failures, rounds(100));
    ell_e3pnt plain = {{5, 3}, {{0, 0}, {6, 1}, {2, 4}}};
    ell_e3pnt_result claims = exact_roots(&plain);
    claims.roots[claims.count++].theta = 3;
    cr_assert(!excused(&plain, &claims));
    claims.count--;
    claims.roots[0].theta += 1e-10;
    cr_assert(!excused(&plain, &claims));
}

/* A double root moves by the square root of a rounding, and a triple root by its cube root. */
Test(condition, the_hard_families_reach_the_roots_that_they_are_named_for) {
    static const struct {
        const char *name;
        double low, high;
    } expected[] = {{"fold", 3e-9, 1e-6}, {"cusp", 1e-6, 1e-3}};
    for (size_t f = 0; f < 2; f++) {
        size_t there = 0, far_off = 0, count = 400;
        for (size_t i = 0; i < count; i++) {
            ell_e3pnt problem = family_problem(family_named(expected[f].name), 16, i);
            double angle = condition_of(&problem).angle;
            there += angle > expected[f].low && angle < expected[f].high;
            far_off += angle < 1e-4 * expected[f].low;
        }
        cr_expect(there > count / 10 && far_off > count / 10, "%zu, %zu", there, far_off);
    }
}

/* 100 roundings put 800 2^-53 on the chord, which turns it by the root of a sixth of that, 1.2e-7.
 */
Test(condition, an_excused_root_lies_by_the_turning_point_with_a_centre_to_match) {
    static const struct {
        int count;
        bool excused;
        ell_placement roots[3];
    } cases[] = {{0, true, {{.theta = 0}}},
                 {1, true, {{.theta = 1e-7}}},
                 {2, true, {{.theta = 1e-7}, {.theta = ELL_PI - 1e-7}}},
                 {1, false, {{.theta = 1.5e-7}}},
                 {1, false, {{.theta = 8e-7}}},
                 {1, false, {{.theta = 1.5}}},
                 {1, false, {{.theta = NAN}}},
                 {2, false, {{.theta = 0}, {.theta = 2}}},
                 {2, false, {{.theta = 0}, {.theta = NAN}}},
                 {3, false, {{.theta = 0}, {.theta = 1e-8}, {.theta = 2e-8}}},
                 {1, false, {{1e-8, {1e-4, 0}}}},
                 {1, false, {{1e-8, {NAN, 0}}}},
                 {ELL_INFINITE, false, {{.theta = 0}}}};
    ell_e3pnt problem = {{2, 1}, {{-2, 0}, {2, 0}, {0, 1}}};
    ell_e3pnt_result truth = exact_roots(&problem);
    ell_tolerance tolerance = {1e-9, 1e-9};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        ell_e3pnt_result claims = {.count = cases[i].count};
        memcpy(claims.roots, cases[i].roots, sizeof cases[i].roots);
        ell_judgement judgement = ell_e3pnt_judge_result(problem.shape, &truth, &claims, tolerance);
        cr_expect_eq(ell_e3pnt_excuses(&problem, &claims, &judgement, tolerance, 100),
                     cases[i].excused, "case %zu", i);
    }
    ell_e3pnt chord = {{2, 1}, {{0, 0}, {0, 0}, {3, 0}}}; /* too long to lie across */
    truth = exact_roots(&chord);
    ell_e3pnt_result claims = {.count = 1, .roots = {{0, {1.5, sqrt(7) / 4}}}};
    ell_judgement judgement = ell_e3pnt_judge_result(chord.shape, &truth, &claims, tolerance);
    cr_assert(ell_e3pnt_excuses(&chord, &claims, &judgement, tolerance, 100));
    claims.roots[0].theta = 1.5;
    cr_assert(!ell_e3pnt_excuses(&chord, &claims, &judgement, tolerance, 100));
}

/* The first figure is from PARI/GP. In the second problem, a rounding of a and of the 7 changes
 * 49 - 16 by (32 + 98) 2^-53. */
Test(condition, it_is_that_of_the_real_roots_and_a_far_point_has_a_wide_margin) {
    cr_assert_float_eq(condition_of(&(ell_e3pnt){{5, 3}, {{0, 0}, {6, 1}, {2, 4}}}).angle, 8.57e-16,
                       1e-18);
    cr_assert_float_eq(condition_of(&(ell_e3pnt){{2, 1}, {{0, 0}, {0, 0}, {7, 0}}}).count_margin *
                           0x1p-53,
                       33.0 / 130, 1e-6);
}

/* The chord is shorter than the major axis by less than doubles can show. */
Test(condition, a_chord_just_within_reach_has_infinitely_many_solutions) {
    ell_e3pnt problem = {{4.839938016132025, 1}, {{0, 0}, {0, 0}, {5.3, 8.1}}};
    ell_e3pnt_result result;
    ell_e3pnt_solve(ell_method_named("certified"), &result, &problem, 1, NULL);
    cr_assert_eq(result.count, ELL_INFINITE);
}
