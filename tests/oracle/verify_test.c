#include "support/covering.h"

#include <ellcover/verify.h>
#include <math.h>

SUITE(verify);

static ell_optimality check(const ell_cover_problem *problem, const ell_cover_solution *solution,
                            const ell_certificate *certificate) {
    ell_optimality result;
    cr_assert_eq(ell_verify_optimality(&result, problem, solution->ellipses, solution->count,
                                       certificate, NULL),
                 ELL_OK);
    return result;
}

static ell_cover_solution certified(const ell_cover_problem *problem) {
    return solved("exact", problem, (ell_cover_options){.certificate = true});
}

Test(verify, coverage_tells_inside_from_tolerance_from_outside) {
    ell_point points[] = {{3, 4}, {-5, 0}, {5 + 1e-9, 0}, {5 + 1e-8, 0}, {0, 0}};
    const ell_point_state expected[] = {ELL_COVERED, ELL_COVERED, ELL_COVERED_BY_TOLERANCE,
                                        ELL_UNCOVERED, ELL_COVERED};
    ell_cover_problem problem = {
        5, points,        (double[]){1, 2, 4, 8, 16}, 1, &(ell_shape){5, 5}, (double[]){0.5},
        1, .rotate = true};
    ell_coverage coverage;
    ell_point_state states[5];
    cr_assert_eq(
        ell_verify_coverage(&coverage, states, &problem, &(ell_ellipse){0, {1, {0, 0}}}, 1),
        ELL_OK);
    cr_assert_arr_eq(states, expected, sizeof states);
    cr_assert(coverage.value == 22.5 && coverage.weight_by_tolerance == 4 && coverage.covered == 4);
    cr_assert_eq(
        ell_verify_coverage(&coverage, states, &problem, &(ell_ellipse){1, {0, {0, 0}}}, 1),
        ELL_INVALID);
}

Test(verify, every_certificate_of_the_solver_holds_and_none_holds_for_a_worse_solution) {
    size_t branched = 0, worse = 0;
    for (size_t i = 0; i < rounds(200); i++) {
        instance made = mixed_instance(i, 20 + i % 30, 2 + i % 6);
        ell_cover_solution solution = certified(&made.problem);
        cr_assert_float_eq(solution.value, optimum_of(&made.problem), 1e-9, "instance %zu", i);
        ell_optimality result = check(&made.problem, &solution, &solution.certificate);
        cr_assert_eq(result.verdict, ELL_PROOF_HOLDS, "instance %zu: %s", i, result.reason);
        branched += result.leaves > 1;
        solution.ellipses[0].placement.centre.x += 0.3;
        if (recount(&made.problem, &solution) < solution.value - 1e-6) {
            cr_assert_eq(check(&made.problem, &solution, &solution.certificate).verdict,
                         ELL_PROOF_FAILS, "instance %zu", i);
            worse++;
        }
        ell_cover_solution_clear(&solution);
        instance_clear(&made);
    }
    cr_assert(branched >= rounds(3) && worse >= rounds(100), "%zu branched, %zu worse", branched,
              worse);
}

/* A forger takes the honest certificate of smaller shapes, whose bounds all add up. Only the
 * subdivision can find that the true shapes cover more. */
Test(verify, a_certificate_of_smaller_shapes_never_proves_a_worse_value) {
    size_t caught = 0;
    for (size_t i = 0; i < rounds(150); i++) {
        instance made = mixed_instance(i, 25, 1 + i % 3),
                 smaller = mixed_instance(i, 25, 1 + i % 3);
        for (size_t j = 0; j < smaller.problem.shape_count; j++)
            smaller.shapes[j] = (ell_shape){made.shapes[j].a * 0.97, made.shapes[j].b * 0.97};
        smaller.problem.rotate &= i % 4 == 1;
        ell_cover_solution forged = certified(&smaller.problem);
        if (recount(&made.problem, &forged) < optimum_of(&made.problem) - 1e-6) {
            ell_optimality result = check(&made.problem, &forged, &forged.certificate);
            cr_assert_neq(result.verdict, ELL_PROOF_HOLDS, "instance %zu", i);
            caught += result.verdict == ELL_PROOF_FAILS && result.boxes > 0;
        }
        ell_cover_solution_clear(&forged);
        instance_clear(&made);
        instance_clear(&smaller);
    }
    cr_assert_geq(caught, rounds(25));
}

/* Two triangles, of which a disk covers any two corners. The linear bound is 6, and the optimum 5.
 */
static const ell_point corners[] = {{0, 0},  {1.9, 0},  {0.95, 1.65},
                                    {10, 0}, {11.9, 0}, {10.95, 1.65}};
static const double ones[] = {1, 1, 1, 1, 1, 1}, free_of_cost[3];
static const ell_shape disks[] = {{1, 1}, {1, 1}, {1, 1}};
static const ell_cover_problem triangles = {6, corners, ones, 3, disks, free_of_cost, .k = 3};

Test(verify, a_tampered_certificate_is_rejected) {
    ell_cover_solution solution = certified(&triangles);
    ell_certificate *c = &solution.certificate;
    cr_assert(solution.value == 5 && c->node_count > 2 && c->shapes[0].set_count == 6);
    ell_optimality honest = check(&triangles, &solution, c);
    cr_assert(honest.verdict == ELL_PROOF_HOLDS && honest.gap == 0);
    for (int fault = 0; fault < 7; fault++) {
        ell_shape_claim claims[3] = {c->shapes[0], c->shapes[1], c->shapes[2]};
        ell_proof_node leaf = {ELL_NODE_LEAF, .prices = c->prices};
        ell_certificate forged = *c;
        forged.shapes = claims;
        for (int j = 0; j < 3; j++) {
            claims[j].set_count -= fault == 0;
            claims[j].threshold += fault == 1 ? 0.5 : fault == 2 ? NAN : 0;
            claims[j].set_count *= fault != 3;
        }
        forged.node_count -= fault == 4;
        forged.shape_count -= fault == 5;
        if (fault == 6) {
            forged.nodes = &leaf;
            forged.node_count = 1;
        }
        cr_expect_eq(check(&triangles, &solution, &forged).verdict, ELL_PROOF_FAILS, "fault %d",
                     fault);
    }
    ell_cover_solution_clear(&solution);
}

/* The shapes differ in cost, so "no" for one says nothing of the other. A tree that relied on it
 * would hide the free shape, and so prove the dear one optimal. */
Test(verify, only_true_twins_share_a_branch) {
    ell_cover_problem problem = {1, corners, ones, 2, disks, (double[]){1, 0}, .k = 1};
    ell_shape_claim claim = {-1, 1, (size_t[]){0, 1}, (uint32_t[]){0}};
    ell_proof_node nodes[3] = {{.kind = ELL_NODE_USES}};
    ell_certificate forged = {.shape_count = 2, (ell_shape_claim[]){claim, claim}, 3, nodes};
    ell_cover_solution dear = {.count = 1, .ellipses = &(ell_ellipse){0}};
    cr_assert_eq(check(&problem, &dear, &forged).verdict, ELL_PROOF_FAILS);
    dear.ellipses->shape = 1;
    cr_assert_eq(check(&problem, &dear, &forged).verdict, ELL_PROOF_HOLDS);
}

Test(verify, a_limit_leaves_the_proof_undecided) {
    ell_cover_solution solution = certified(&triangles);
    const ell_proof_options limits[] = {{.max_boxes = 1}, {.time_limit = 1e-12}};
    for (int i = 0; i < 2; i++) {
        ell_optimality result;
        ell_verify_optimality(&result, &triangles, solution.ellipses, 3, &solution.certificate,
                              &limits[i]);
        cr_expect_eq(result.verdict, ELL_PROOF_UNDECIDED);
    }
    ell_cover_solution_clear(&solution);
}
