#include "cover/placing/annealing.h"
#include "support/effort.h"

#include <ellcover/judge.h>
#include <ellcover/questions.h>

SUITE(sites);

enum { POINTS = 40, SITES = 9 };

static uint64_t covered_from(const ell_cover_problem *problem, size_t shape, ell_point site) {
    uint64_t set = 0;
    for (size_t i = 0; i < problem->point_count; i++) {
        double u = (problem->points[i].x - site.x) / problem->shapes[shape].a;
        double v = (problem->points[i].y - site.y) / problem->shapes[shape].b;
        set |= (uint64_t)(u * u + v * v <= 1 + 1e-10) << i;
    }
    return set;
}

/* Tries every site, or none, for each shape from `shape` on. */
static double best_from(const ell_cover_problem *problem, const ell_point *sites, size_t shape,
                        size_t k, uint64_t covered) {
    if (k == 0) {
        double weight = 0;
        for (size_t i = 0; i < problem->point_count; i++)
            weight += covered >> i & 1 ? problem->weights[i] : 0;
        return weight;
    }
    if (shape == problem->shape_count)
        return -INFINITY;
    double best = best_from(problem, sites, shape + 1, k, covered);
    for (size_t site = 0; site < SITES; site++)
        best = fmax(best, best_from(problem, sites, shape + 1, k - 1,
                                    covered | covered_from(problem, shape, sites[site])) -
                              problem->costs[shape]);
    return best;
}

/* Two are points, one is far off, and one is there twice. */
static void draw_sites(ell_point *sites, const instance *made, uint64_t seed) {
    ell_random random = ell_random_stream(51, seed);
    for (size_t i = 0; i < SITES; i++) {
        ell_point near = made->points[ell_random_below(&random, POINTS)];
        double spread = i < 3 ? 0 : i == 3 ? 1000 : 0.5;
        sites[i] = ell_plus(near, ell_point_of(spread * ell_random_uniform(&random, -1, 1),
                                               spread * ell_random_uniform(&random, -1, 1)));
    }
    sites[SITES - 1] = sites[4];
}

Test(sites, the_optimum_agrees_with_brute_force_and_is_proved_for_those_sites_alone) {
    size_t refuted = 0;
    for (size_t i = 0; i < rounds(45); i++) {
        instance made = mixed_instance(i, POINTS, 2 + i % 3);
        made.problem.rotate = false;
        ell_point sites[SITES + POINTS];
        draw_sites(sites, &made, i);
        ell_cover_extras extras = {.size = sizeof extras, .site_count = SITES, .sites = sites};
        ell_cover_solution found;
        cr_assert_eq(ell_cover_solve_with(&found, ell_cover_method_named("exact"), &made.problem,
                                          &(ell_cover_options){.certificate = true}, &extras),
                     ELL_OK, "instance %zu: %s", i, found.reason);
        cr_assert_float_eq(recount(&made.problem, &found),
                           best_from(&made.problem, sites, 0, made.problem.k, 0), 1e-9,
                           "instance %zu", i);
        ell_proof_extras asked = {.size = sizeof asked, .site_count = SITES, .sites = sites};
        ell_optimality proof;
        ell_verify_optimality_with(&proof, &made.problem, found.ellipses, found.count,
                                   &found.certificate, NULL, &asked);
        cr_assert_eq(proof.verdict, ELL_PROOF_HOLDS, "instance %zu: %s", i, proof.reason);

        /* With more sites it may be beaten. */
        memcpy(sites + SITES, made.points, POINTS * sizeof *sites);
        asked.site_count = extras.site_count = SITES + POINTS;
        ell_cover_solution better;
        ell_cover_solve_with(&better, ell_cover_method_named("exact"), &made.problem, NULL,
                             &extras);
        ell_verify_optimality_with(&proof, &made.problem, found.ellipses, found.count,
                                   &found.certificate, NULL, &asked);
        cr_assert(better.value < found.value + 1e-6 || proof.verdict == ELL_PROOF_FAILS,
                  "instance %zu", i);
        refuted += proof.verdict == ELL_PROOF_FAILS;
        ell_cover_solution_clear(&better);
        ell_cover_solution_clear(&found);
        instance_clear(&made);
    }
    cr_assert_geq(refuted, rounds(12));
}

Test(sites, shapes_that_reach_no_point_are_chosen_where_they_pay) {
    for (size_t i = 0; i < rounds(60); i++) {
        instance made = mixed_instance(i, POINTS, 4);
        made.problem.rotate = false;
        made.problem.k = 1 + i % 4;
        ell_point sites[SITES];
        draw_sites(sites, &made, i);
        for (size_t s = 0; s < 3; s++)
            sites[s].x += 0.0123;
        for (size_t j = 0; j < 4; j++) {
            bool idle = (i / 4 + 1) >> j & 1;
            made.shapes[j] = idle ? (ell_shape){1e-6, 1e-6 * (double)(j + 1)} : made.shapes[j];
            made.costs[j] = idle ? 0.1 * (double)j : (double)(i % 7);
        }
        ell_cover_extras extras = {.size = sizeof extras, .site_count = SITES, .sites = sites};
        ell_cover_solution found;
        cr_assert_eq(ell_cover_solve_with(&found, ell_cover_method_named("exact"), &made.problem,
                                          &(ell_cover_options){.certificate = true}, &extras),
                     ELL_OK, "instance %zu", i);
        cr_assert_float_eq(recount(&made.problem, &found),
                           best_from(&made.problem, sites, 0, made.problem.k, 0), 1e-9,
                           "instance %zu", i);
        ell_optimality proof;
        ell_verify_optimality_with(
            &proof, &made.problem, found.ellipses, found.count, &found.certificate, NULL,
            &(ell_proof_extras){sizeof(ell_proof_extras), .site_count = SITES, .sites = sites});
        cr_assert_eq(proof.verdict, ELL_PROOF_HOLDS, "instance %zu: %s", i, proof.reason);
        ell_cover_solution_clear(&found);
        instance_clear(&made);
    }
}

Test(sites, the_fewest_have_an_answer_on_the_sites_even_with_no_time) {
    instance made = equal_ellipses("uniform", 3000, 1, (ell_shape){2, 0.3}, 0);
    ell_cover_extras extras = {.size = sizeof extras, .site_count = 3000, .sites = made.points};
    ell_least_cover least;
    cr_assert_eq(ell_cover_fewest(&least, &made.problem, 1,
                                  &(ell_cover_options){.time_limit = 1e-9}, &extras),
                 ELL_STOPPED);
    ell_cover_task task = {&made.problem, ELL_FEWEST, 1, .site_count = 3000, .sites = made.points};
    ell_cover_judgement j;
    ell_judge_cover(&j, NULL, &task, &(ell_cover_claim){least.k, least.ellipses, NAN, .bound = NAN},
                    NULL);
    cr_assert_eq(j.verdict, ELL_JUDGED_FEASIBLE, "%s", j.reason);
    ell_least_cover_clear(&least);
    instance_clear(&made);
}

Test(sites, the_fewest_and_the_curve_agree_with_brute_force) {
    for (size_t i = 0; i < rounds(20); i++) {
        instance made = equal_ellipses("uniform", POINTS, 4, (ell_shape){1.2, 0.9}, i);
        ell_point sites[SITES];
        draw_sites(sites, &made, i);
        ell_cover_extras extras = {.size = sizeof extras, .site_count = SITES, .sites = sites};
        ell_cover_solution rows[4];
        cr_assert_eq(ell_cover_curve(rows, &made.problem, 1, NULL, &extras), ELL_OK);
        double share = i % 2 ? 1 : 0.8, total = best_from(&made.problem, sites, 0, 0, UINT64_MAX);
        size_t needed = 0;
        for (size_t k = 4; k >= 1; k--) {
            double best = best_from(&made.problem, sites, 0, k, 0);
            cr_assert_float_eq(rows[k - 1].value, best, 1e-9, "instance %zu", i);
            needed = best >= share * total - 1e-9 ? k : needed;
            ell_cover_solution_clear(&rows[k - 1]);
        }
        ell_least_cover least;
        ell_status status = ell_cover_fewest(&least, &made.problem, share, NULL, &extras);
        if (needed > 0)
            cr_assert(status == ELL_OK && least.k == needed && least.k_bound == needed,
                      "instance %zu", i);
        else
            cr_assert(status == ELL_UNSUPPORTED || least.k > 4, "instance %zu", i);
        for (size_t e = 0; e < least.k; e++)
            cr_assert_lt(ell_site_of(least.ellipses[e].placement, sites, SITES), SITES);
        ell_least_cover_clear(&least);
        instance_clear(&made);
    }
}

Test(sites, annealing_walks_from_site_to_site) {
    bench b = {.made = equal_ellipses("uniform", 1500, 40, (ell_shape){1.2, 1.2}, 1)};
    ell_run_init(&b.run, NULL);
    b.run.extras = (ell_cover_extras){.site_count = 1500, .sites = b.made.points};
    cr_assert(ell_model_init(&b.model, &b.made.problem, &b.run) &&
              ell_incumbent_init(&b.best, &b.model, &b.model.scope));
    ell_anneal(b.best.facilities, &b.model,
               (ell_schedule){.work = 50 * ELL_MILLISECOND, .hot = 0.06, .cold = 0.002},
               ell_random_stream(0, 0));
    expect_at_least(100 * ell_value_of(&b.model, b.best.facilities) / b.model.total_weight, 88);
    for (size_t e = 0; e < 40; e++)
        cr_assert_lt(ell_site_of(b.best.facilities[e].at, b.made.points, 1500), 1500);
    bench_clear(&b);
}
