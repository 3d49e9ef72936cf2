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
    cr_assert(branched >= rounds(1) && worse >= rounds(100), "%zu branched, %zu worse", branched,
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

/* The claim of each disk on those triangles: the three sides of one, and then of the other. */
#define SIDES                                                                                      \
    {                                                                                              \
        -1, 6, (size_t[]){0, 2, 4, 6, 8, 10, 12}, (uint32_t[]) {                                   \
            0, 1, 1, 2, 0, 2, 3, 4, 4, 5, 3, 5                                                     \
        }                                                                                          \
    }
static const ell_ellipse far_away[] = {{0, {0, {50, 0}}}, {1, {0, {50, 0}}}, {2, {0, {50, 0}}}};

static ell_optimality bound_by(double *bound, ell_proof_node *nodes, size_t count, double gap) {
    ell_certificate certificate = {
        .shape_count = 3, (ell_shape_claim[]){SIDES, SIDES, SIDES}, count, nodes};
    ell_optimality result;
    ell_proof_extras extras = {.size = sizeof extras, .gap = gap, .base_value = 5, .bound = bound};
    ell_verify_optimality_with(&result, &triangles, far_away, 3, &certificate, NULL, &extras);
    return result;
}

/* Either two disks or more are on the first triangle, or one at most. Each case has the bound 5. */
Test(verify, a_count_branch_gives_the_bound_that_it_gives_on_paper) {
    double bound, zeros[3] = {0};
    uint32_t family[] = {0, 3}, branch = 0;
    ell_proof_node multiplier = {ELL_NODE_MULTIPLIERS, .prices = {1, &branch, (double[]){2}}};
    ell_proof_node nodes[] = {{ELL_NODE_COUNT, 1, .prices = {2, family, NULL}},
                              multiplier,
                              {ELL_NODE_LEAF, .prices = {3, (uint32_t[]){0, 1, 2}, zeros}},
                              multiplier,
                              {ELL_NODE_LEAF, .prices = {3, (uint32_t[]){3, 4, 5}, zeros}}};
    cr_assert(bound_by(&bound, nodes, 5, 0.5).verdict == ELL_PROOF_HOLDS &&
              bound == 5); /* 5 of 5 + 5 */
    cr_assert_eq(bound_by(&bound, nodes, 5, nextafter(0.5, 0)).verdict, ELL_PROOF_FAILS);
    cr_assert_eq(bound_by(&bound, nodes, 4, 1).verdict, ELL_PROOF_FAILS);
    branch = 1;
    cr_assert_eq(bound_by(&bound, nodes, 5, 1).verdict, ELL_PROOF_FAILS);
    branch = 0;
    multiplier.prices.prices[0] = -1;
    cr_assert_eq(bound_by(&bound, nodes, 5, 1).verdict, ELL_PROOF_FAILS);
    multiplier.prices.prices[0] = 2;
    family[0] = 4;
    cr_assert_eq(bound_by(&bound, nodes, 5, 1).verdict, ELL_PROOF_FAILS);
}

/* The optimum, 10, takes the first side once. Without that side the second leaf would give 9. */
Test(verify, a_limit_of_one_leaves_its_family_in_the_bound) {
    ell_cover_problem problem = {
        6, corners, (double[]){4, 4, 1, 1, 1, 1}, 2, disks, (double[2]){0}, .k = 2};
    uint32_t first[] = {0, 1, 2};
    ell_proof_node nodes[] = {{ELL_NODE_COUNT, 1, .prices = {2, first, NULL}},
                              {ELL_NODE_MULTIPLIERS, .prices = {1, first, (double[]){2}}},
                              {ELL_NODE_LEAF, .prices = {2, first, (double[2]){0}}},
                              {ELL_NODE_LEAF, .prices = {3, first, (double[]){2, 2, 0}}}};
    ell_certificate certificate = {.shape_count = 2, (ell_shape_claim[]){SIDES, SIDES}, 4, nodes};
    double bound;
    ell_verify_optimality_with(&(ell_optimality){0}, &problem, far_away, 2, &certificate, NULL,
                               &(ell_proof_extras){sizeof(ell_proof_extras), 1, .bound = &bound});
    cr_assert_eq(bound, 1 + 2 + 2 + 2 * 4);
}

enum { MAX_FORGED = 32 };
typedef struct {
    ell_random random;
    size_t count;
    ell_proof_node nodes[MAX_FORGED];
    uint32_t points[MAX_FORGED][6];
    double prices[MAX_FORGED][6];
} forgery;

static ell_proof_node *forge_node(forgery *f, ell_node_kind kind, size_t listed, size_t most) {
    size_t at = f->count++, price = 0;
    for (uint32_t i = 0; i < listed; i++) {
        price = kind == ELL_NODE_LEAF && i % 3 > 0 ? price : ell_random_below(&f->random, most + 1);
        f->points[at][i] = i;
        f->prices[at][i] = (double)price;
    }
    f->nodes[at] = (ell_proof_node){kind,
                                    (uint32_t)ell_random_below(&f->random, 3),
                                    (uint32_t)ell_random_below(&f->random, 6),
                                    {listed, f->points[at], f->prices[at]}};
    return &f->nodes[at];
}

static void forge_tree(forgery *f, size_t depth, size_t counts) {
    if (depth == 0) {
        forge_node(f, ELL_NODE_MULTIPLIERS, counts, 2);
        forge_node(f, ELL_NODE_LEAF, 6, 1);
        return;
    }
    ell_node_kind kind = ell_random_below(&f->random, 4) ? ELL_NODE_COUNT : ELL_NODE_COVERS;
    uint32_t *ends = forge_node(f, kind, 2, 0)->prices.points;
    ends[0] = 3 * (uint32_t)ell_random_below(&f->random, 2);
    ends[1] = ends[0] + 3 * (uint32_t)ell_random_below(&f->random, 3);
    for (int answer = 0; answer < 2; answer++)
        forge_tree(f, depth - 1, counts + (kind == ELL_NODE_COUNT));
}

Test(verify, no_random_tree_proves_less_than_the_optimum) {
    size_t tight = 0;
    for (size_t i = 0; i < rounds(20000); i++) {
        forgery f = {.random = ell_random_stream(23, i)};
        double bound;
        forge_tree(&f, 1 + (i % 4 == 0), 0);
        bound_by(&bound, f.nodes, f.count, 0);
        cr_assert_geq(bound, 5, "tree %zu", i);
        tight += bound == 5;
    }
    cr_assert_geq(tight, rounds(5));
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
