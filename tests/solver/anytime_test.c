/* The anytime search: its tree, its gap, its limits, and the certificates that it leaves. */
#include "support/effort.h"

#include <ellcover/verify.h>
#include <math.h>
#include <omp.h>

SUITE(anytime);

static ell_status solve(ell_cover_solution *solution, const ell_cover_problem *problem,
                        ell_cover_options options, ell_cover_extras extras) {
    options.certificate = extras.certify_bound = true;
    extras.size = sizeof extras;
    return ell_cover_solve_with(solution, ell_cover_method_named("exact"), problem, &options,
                                &extras);
}

/* The checker must prove the stated bound, and refuse a gap that is a little smaller. */
static size_t expect_proved(const ell_cover_problem *problem, const ell_cover_solution *solution) {
    double gap = solution->bound > solution->value
                     ? (solution->bound - solution->value) / fabs(solution->bound)
                     : 0,
           bound;
    ell_optimality result;
    ell_proof_extras extras = {sizeof extras, gap > 0 ? gap + 1e-9 : 0, .bound = &bound};
    ell_verify_optimality_with(&result, problem, solution->ellipses, solution->count,
                               &solution->certificate, NULL, &extras);
    cr_assert_eq(result.verdict, ELL_PROOF_HOLDS, "%s; the solver's is %.17g", result.reason,
                 solution->bound);
    size_t leaves = result.leaves;
    extras.gap = 0.99 * result.gap / fabs(bound);
    ell_verify_optimality_with(&result, problem, solution->ellipses, solution->count,
                               &solution->certificate, NULL, &extras);
    cr_assert(result.gap < 1e-6 || result.verdict == ELL_PROOF_FAILS);
    return leaves;
}

/* Triangles, of which the shapes cover two corners or one, so that the linear bound is seldom
 * whole. */
static instance triangles(size_t number) {
    ell_random random = ell_random_stream(17, number);
    instance made = mixed_instance(2 * number, 12, 5 + number % 3);
    for (size_t i = 0; i < 12; i++) {
        double angle = 2 * ELL_PI * (double)i / 3;
        made.points[i] =
            (ell_point){(double)(i - i % 3) * 1.3 + 1.1 * cos(angle), 1.1 * sin(angle)};
        made.weights[i] = number % 2 ? ell_random_uniform(&random, 1, 1.5)
                                     : (double)(8 + ell_random_below(&random, 4));
    }
    for (size_t j = 0; j < made.problem.shape_count; j++) {
        made.shapes[j] =
            (ell_shape[]){{1, 1}, {1, 1}, {1.02, 1}, {0.5, 1}}[ell_random_below(&random, 4)];
        made.costs[j] = number % 4 < 2 ? 0 : (double)ell_random_below(&random, 2) / 4;
    }
    made.problem.k = 5;
    return made;
}

Test(anytime, branching_agrees_with_brute_force_and_with_the_checker) {
    size_t branched = 0;
    for (size_t i = 0; i < rounds(60); i++) {
        instance made = triangles(i);
        double low, high;
        brute_force(&low, &high, &made.problem);
        ell_cover_solution solution;
        cr_assert_eq(
            solve(&solution, &made.problem, (ell_cover_options){.seed = i}, (ell_cover_extras){0}),
            ELL_OK, "instance %zu", i);
        cr_assert(solution.outcome == ELL_COVER_OPTIMAL && fabs(solution.value - low) < 1e-9,
                  "instance %zu", i);
        branched += expect_proved(&made.problem, &solution) > 1;
        ell_cover_solution_clear(&solution);
        instance_clear(&made);
    }
    cr_assert_geq(branched, rounds(25));
}

Test(anytime, a_tree_is_the_same_on_any_threads_and_instruction_set) {
    instance made = lattice(10, 21);
    ell_cover_solution first = {0};
    for (ell_isa isa = ELL_ISA_PORTABLE; isa <= ELL_ISA_AVX512; isa++) {
        ell_cover_solution solution;
        omp_set_num_threads((int)isa);
        cr_assert_eq(
            solve(&solution, &made.problem, (ell_cover_options){0},
                  (ell_cover_extras){.isa = ell_isa_available(isa) ? isa : ELL_ISA_PORTABLE}),
            ELL_OK);
        first = first.count > 0 ? first : solution;
        cr_assert(solution.nodes > 10 && solution.nodes == first.nodes &&
                  solution.certificate.node_count == first.certificate.node_count);
        cr_assert_arr_eq(solution.ellipses, first.ellipses, first.count * sizeof *first.ellipses);
        if (isa != ELL_ISA_PORTABLE)
            ell_cover_solution_clear(&solution);
    }
    expect_proved(&made.problem, &first);
    ell_cover_solution_clear(&first);
    instance_clear(&made);
}

static bool stop_in_the_tree(void *context, const ell_cover_progress *progress) {
    (void)context;
    return strcmp(progress->stage, "branching") == 0 && progress->done >= 15;
}

/* The optimum is 137, and the linear bound 139.5. */
Test(anytime, a_stopped_tree_proves_the_bound_of_its_open_nodes) {
    instance made = lattice(12, 30);
    ell_cover_solution solution;
    cr_assert_eq(solve(&solution, &made.problem, (ell_cover_options){.report = stop_in_the_tree},
                       (ell_cover_extras){0}),
                 ELL_STOPPED);
    cr_assert(solution.bound == 138 || solution.bound == 139, "%g", solution.bound);
    expect_proved(&made.problem, &solution);
    ell_cover_solution_clear(&solution);
    instance_clear(&made);
}

Test(anytime, a_gap_ends_the_search_with_a_certificate_for_it) {
    size_t open = 0;
    for (size_t i = 0; i < rounds(60); i++) {
        instance made = i % 2 ? mixed_instance(i / 2, 60, 4) : triangles(i / 2);
        double optimum = optimum_of(&made.problem), gap = i % 3 ? 0.04 : 0.2;
        ell_cover_solution solution;
        cr_assert_eq(
            solve(&solution, &made.problem, (ell_cover_options){0}, (ell_cover_extras){.gap = gap}),
            ELL_OK, "instance %zu", i);
        cr_assert(solution.bound >= optimum - 1e-9 &&
                      solution.bound - solution.value <= gap * fabs(solution.bound),
                  "instance %zu", i);
        cr_assert_eq(solution.outcome,
                     solution.bound > solution.value ? ELL_COVER_APPROXIMATE : ELL_COVER_OPTIMAL);
        open += solution.bound > solution.value;
        expect_proved(&made.problem, &solution);
        ell_cover_solution_clear(&solution);
        instance_clear(&made);
    }
    cr_assert_geq(open, rounds(20));
}

Test(anytime, at_any_limit_of_memory_it_ends_with_a_proved_bound) {
    instance made = lattice(10, 21);
    double optimum = optimum_of(&made.problem);
    size_t stopped = 0;
    for (size_t limit = 1000; limit < 3000000; limit *= 3) {
        ell_cover_solution solution;
        stopped += solve(&solution, &made.problem, (ell_cover_options){.memory_limit = limit},
                         (ell_cover_extras){0}) == ELL_STOPPED;
        cr_assert(solution.bound >= optimum && recount(&made.problem, &solution) == solution.value);
        expect_proved(&made.problem, &solution);
        ell_cover_solution_clear(&solution);
    }
    cr_assert_geq(stopped, 4);
    instance_clear(&made);
}

Test(anytime, the_placement_search_alone_is_never_worse_than_mean_shift) {
    size_t optimal = 0;
    for (size_t i = 0; i < rounds(10); i++) {
        instance made = mixed_instance(i, 70, 4);
        ell_cover_solution shifted =
            solved("mean-shift", &made.problem, (ell_cover_options){.seed = i});
        ell_cover_solution annealed =
            solved("annealing", &made.problem, (ell_cover_options){.seed = i});
        double optimum = optimum_of(&made.problem);
        cr_assert(annealed.value >= shifted.value - 1e-9 && annealed.bound >= optimum - 1e-9,
                  "instance %zu", i);
        optimal += annealed.value >= optimum - 1e-9;
        ell_cover_solution_clear(&shifted);
        ell_cover_solution_clear(&annealed);
        instance_clear(&made);
    }
    cr_assert_geq(optimal, rounds(8));
}
