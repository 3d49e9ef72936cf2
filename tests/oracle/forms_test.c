/* Proofs that are small enough to judge on paper, each with one thing wrong. */
#include "console/memory.h"
#include "support/support.h"

#include <ellcover/verify.h>
#include <math.h>

SUITE(forms);

/* Two disks for a pair of weight 3 and, far off, a point of weight 4. Each claims to lie in one of
 * those two sets. The tree asks whether both take the single point. It must not be moved. */
typedef struct {
    ell_point points[3];
    double weights[3], costs[2];
    ell_shape shapes[2];
    ell_cover_problem problem;
    ell_ellipse ellipses[2];
    size_t starts[2][3];
    uint32_t members[2][3], family[4], priced[1], branches[2];
    double price[1], multipliers[2];
    ell_shape_claim claims[2];
    ell_proof_node nodes[4];
    ell_certificate certificate;
    ell_proof_options options;
    ell_proof_extras extras;
    double bound;
} sample;

static void set_up(sample *s) {
    *s = (sample){
        .points = {{0, 0}, {1.5, 0}, {9, 0}},
        .weights = {1, 2, 4},
        .shapes = {{1, 1}, {1, 1}},
        .problem = {3, s->points, s->weights, 2, s->shapes, s->costs, .k = 2},
        .ellipses = {{0, {0, {0.75, 0}}}, {1, {0, {9, 0}}}},
        .starts = {{0, 2, 3}, {0, 2, 3}},
        .members = {{0, 1, 2}, {0, 1, 2}},
        .family = {1, 2, 2, 2},
        .priced = {2},
        .price = {3},
        .claims = {{-1, 2, s->starts[0], s->members[0]}, {-1, 2, s->starts[1], s->members[1]}},
        .nodes = {{ELL_NODE_COUNT, 1, .prices = {2, s->family, NULL}},
                  {ELL_NODE_MULTIPLIERS, .prices = {1, s->branches, s->multipliers}},
                  {ELL_NODE_LEAF, .prices = {1, s->priced, s->price}},
                  {ELL_NODE_LEAF, .prices = {1, s->priced, s->price}}},
        .certificate = {.shape_count = 2, .shapes = s->claims, .node_count = 4, .nodes = s->nodes},
        .extras = {.size = sizeof s->extras, .bound = &s->bound}};
}

static ell_optimality judged(sample *s) {
    ell_optimality result;
    cr_assert_eq(ell_verify_optimality_with(&result, &s->problem, s->ellipses, s->problem.k,
                                            &s->certificate, &s->options, &s->extras),
                 ELL_OK);
    return result;
}

/* Makes one change to the sample, and expects a verdict whose reason has this text. */
#define EXPECT_AFTER(change, expected, text)                                                       \
    do {                                                                                           \
        sample s;                                                                                  \
        set_up(&s);                                                                                \
        (void)(change);                                                                            \
        ell_optimality result = judged(&s);                                                        \
        cr_expect(result.verdict == (expected) && strstr(result.reason, text), "%s: %s", #change,  \
                  result.reason);                                                                  \
    } while (0)
#define MISFIT_AFTER(change) EXPECT_AFTER(change, ELL_PROOF_FAILS, "do not fit")
#define REFUTED_AFTER(change)                                                                      \
    EXPECT_AFTER((s.extras.gap = INFINITY, change), ELL_PROOF_FAILS, "shape 2 can")
#define HOLDS_AFTER(change) EXPECT_AFTER(change, ELL_PROOF_HOLDS, "")

static ell_proof_node question(ell_node_kind kind, uint32_t shape, uint32_t point) {
    return (ell_proof_node){.kind = kind, .shape = shape, .point = point};
}

Test(forms, a_number_out_of_its_range_is_a_misfit) {
    HOLDS_AFTER(0);
    MISFIT_AFTER(s.priced[0] = 3);
    MISFIT_AFTER(s.price[0] = -1);
    MISFIT_AFTER(s.price[0] = NAN);
    MISFIT_AFTER((s.certificate.prices = (ell_prices){1, s.priced, (double[]){-1}}));
    MISFIT_AFTER(s.members[0][2] = 3);
    MISFIT_AFTER(s.members[1][1] = 0);
    MISFIT_AFTER(s.claims[0].threshold = INFINITY);
    MISFIT_AFTER(s.family[0] = 3);
    MISFIT_AFTER(s.nodes[0].prices.count = 3);
    MISFIT_AFTER(s.nodes[0].shape = ELL_MAX_SHAPES + 1);
    MISFIT_AFTER(s.multipliers[0] = -1);
    MISFIT_AFTER(s.certificate.shape_count = 1);
    MISFIT_AFTER(s.nodes[0] = question(ELL_NODE_USES, 2, 0));
    MISFIT_AFTER(s.nodes[0] = question(ELL_NODE_COVERS, 1, 3));
    HOLDS_AFTER((s.nodes[0] = question(ELL_NODE_USES, 1, 3), s.nodes[1].prices.count = 0));
}

Test(forms, a_tree_must_be_whole_and_its_multipliers_its_own) {
    EXPECT_AFTER(s.certificate.node_count = 3, ELL_PROOF_FAILS, "missing");
    EXPECT_AFTER(s.nodes[0] = s.nodes[3], ELL_PROOF_FAILS, "beyond the end");
    EXPECT_AFTER(s.branches[0] = 1, ELL_PROOF_FAILS, "no branch above");
    EXPECT_AFTER(s.nodes[1].prices.count = 2, ELL_PROOF_FAILS, "no branch above");
    EXPECT_AFTER(s.claims[1].set_count = 0, ELL_PROOF_FAILS, "no placement at all");
    enum { DEPTH = 4002 };
    static ell_proof_node chain[2 * DEPTH + 1];
    for (size_t i = 0; i < DEPTH; i++)
        chain[i] = question(ELL_NODE_COUNT, 1, 0);
    EXPECT_AFTER((s.certificate.nodes = chain, s.certificate.node_count = COUNT_OF(chain),
                  s.extras.gap = INFINITY),
                 ELL_PROOF_UNDECIDED, "deeper");
    EXPECT_AFTER((s.certificate.nodes = chain, s.certificate.node_count = COUNT_OF(chain),
                  s.extras.gap = INFINITY, s.claims[1].set_count = 0),
                 ELL_PROOF_FAILS, "no placement at all");
}

/* The first shape's claim is true, and the second's differs from it in one way. */
Test(forms, a_claim_is_spared_only_for_a_true_twin) {
    REFUTED_AFTER((s.shapes[1].a = 5));
    REFUTED_AFTER((s.shapes[1].b = 5, s.points[2] = (ell_point){0, 9}));
    REFUTED_AFTER((s.claims[0].set_count = s.claims[1].set_count = 0, s.claims[0].threshold = 4,
                   s.claims[1].threshold = 3));
    REFUTED_AFTER((s.claims[1] = s.claims[0], s.claims[1].set_count = 1));
    REFUTED_AFTER((s.claims[1].starts = s.starts[0], s.members[1][1] = 2, s.members[1][2] = 1));
    REFUTED_AFTER((s.claims[1].members = s.members[0], s.starts[1][1] = 1));
}

/* With one disk, its bound is the threshold, rounded down to a value that the weights allow. */
static void claim_threshold(sample *s, double threshold) {
    s->problem.k = 1;
    s->ellipses[0] = s->ellipses[1];
    s->claims[0] = s->claims[1] = (ell_shape_claim){.threshold = threshold};
    s->nodes[0] = question(ELL_NODE_LEAF, 0, 0);
    s->certificate.node_count = 1;
}

Test(forms, the_gap_is_rounded_by_the_weights_and_by_costs_that_can_vary) {
    HOLDS_AFTER(claim_threshold(&s, 4.9));
    EXPECT_AFTER(claim_threshold(&s, 5), ELL_PROOF_FAILS,
                 "bound is 5, which leaves room above the solution's value of 4: a gap of 0.2");
    EXPECT_AFTER((claim_threshold(&s, 5), s.extras.base_value = 10), ELL_PROOF_FAILS,
                 "bound is 15, which leaves room above the solution's value of 14");
    EXPECT_AFTER((claim_threshold(&s, 4.9), s.costs[0] = 0.5), ELL_PROOF_FAILS, "leaves room");
    HOLDS_AFTER((claim_threshold(&s, 4.9), s.costs[0] = s.costs[1] = 0.5));
    HOLDS_AFTER((s.costs[0] = 0.5, s.price[0] = 3.5, s.family[1] = 1)); /* both shapes are used */
}

/* A weight of 2^-60 leaves no step to round to. The total weight is about 6. */
Test(forms, optimal_allows_a_trillionth_of_the_weight_and_of_the_cost_but_no_point) {
    HOLDS_AFTER((claim_threshold(&s, 4 + 5e-12), s.weights[0] = 0x1p-60));
    EXPECT_AFTER((claim_threshold(&s, 4 + 7e-12), s.weights[0] = 0x1p-60), ELL_PROOF_FAILS,
                 "leaves room");
    const double least_weights[] = {1e-9 / 3, 4e-10 / 3};
    for (int i = 0; i < 2; i++) {
        sample s;
        set_up(&s);
        claim_threshold(&s, 4 + 5e-11);
        s.weights[0] = least_weights[i];
        s.costs[0] = s.costs[1] = 100;
        cr_expect_eq(judged(&s).gap > 4e-11, i == 0); /* or else the thresholds had to be lowered */
    }
}

static bool stop_at(void *context, size_t done, size_t total) {
    (void)done, (void)total;
    return --*(int *)context < 0;
}

Test(forms, only_a_limit_that_is_reached_leaves_it_undecided) {
    HOLDS_AFTER((s.options = (ell_proof_options){500, 1000000, stop_at, &(int){1000000}}));
    EXPECT_AFTER((s.options = (ell_proof_options){.report = stop_at, .context = &(int){0}}),
                 ELL_PROOF_UNDECIDED, "interrupted");
    EXPECT_AFTER(s.options.time_limit = 1e-12, ELL_PROOF_UNDECIDED, "time limit");
    HOLDS_AFTER((s.problem.k = 0, s.claims[0].set_count = 0));
}

Test(forms, branches_give_the_bounds_that_they_give_on_paper) {
    sample s;
    set_up(&s);
    s.extras.gap = INFINITY;
    s.multipliers[0] = 0x1p20; /* "yes": both take the single point, at 3 each, and 1 is unpriced */
    judged(&s);
    cr_expect_eq(s.bound, 7);
    /* With one disk, a second "yes" leaves no solution, and nor does a "yes" after its "no". */
    ell_proof_node leaf = s.nodes[3],
                   free = {ELL_NODE_LEAF, .prices = {3, s.members[0], (double[3]){0}}};
    ell_proof_node twice[] = {question(ELL_NODE_USES, 0, 0), question(ELL_NODE_USES, 1, 0), free,
                              leaf, leaf};
    ell_proof_node contrary[] = {question(ELL_NODE_USES, 0, 0), leaf, question(ELL_NODE_USES, 0, 0),
                                 free, free};
    for (int i = 0; i < 2; i++) {
        s.problem.k = 1;
        s.certificate.nodes = i ? contrary : twice;
        s.certificate.node_count = 5;
        cr_expect(judged(&s).verdict == ELL_PROOF_HOLDS && s.bound == 4, "tree %d: %g", i, s.bound);
    }
    /* The pair says "no" to the single point, and that leaf prices nothing. */
    s.certificate.nodes = (ell_proof_node[]){question(ELL_NODE_COVERS, 0, 2), leaf, free};
    s.certificate.node_count = 3;
    cr_expect(judged(&s).verdict == ELL_PROOF_HOLDS && s.bound == 7);
}

/* From the first site a disk takes the pair, whose second point is on its border exactly. */
static void stand_at_sites(sample *s, size_t count) {
    static const ell_point sites[] = {{0.5, 0}, {9, 0}, {50, 0}, {0.75, NAN}};
    s->extras.site_count = count;
    s->extras.sites = sites;
    s->ellipses[0].placement.centre = sites[0];
}

Test(forms, at_fixed_sites_each_set_is_listed_or_within_the_threshold) {
    HOLDS_AFTER(stand_at_sites(&s, 3));
    HOLDS_AFTER((stand_at_sites(&s, 3), s.shapes[1].b = 50, s.points[2].y = 0.5));
    REFUTED_AFTER((stand_at_sites(&s, 3), s.starts[1][1] = 1));
    REFUTED_AFTER((stand_at_sites(&s, 3), s.claims[1].set_count = 1, s.claims[1].threshold = 3.9));
    HOLDS_AFTER((stand_at_sites(&s, 3), s.extras.gap = INFINITY, s.claims[1].set_count = 1,
                 s.claims[1].threshold = 4));
    HOLDS_AFTER(
        (stand_at_sites(&s, 3), s.extras.gap = INFINITY, s.starts[1][1] = 1, s.weights[1] = 0));
    HOLDS_AFTER((stand_at_sites(&s, 3), s.extras.gap = INFINITY, s.starts[1][1] = 1,
                 s.points[1].x += 1e-12));
    for (int fault = 0; fault < 6; fault++) {
        sample s;
        set_up(&s);
        stand_at_sites(&s, fault == 0 ? 4 : 3);
        s.problem.rotate = fault == 1;
        s.ellipses[0].placement.theta = fault == 2;
        s.ellipses[0].placement.centre.x += fault == 3;
        s.ellipses[0].placement.centre.y += fault == 4;
        s.extras.sites = fault == 5 ? NULL : s.extras.sites;
        cr_expect_eq(ell_verify_optimality_with(&(ell_optimality){0}, &s.problem, s.ellipses, 2,
                                                &s.certificate, NULL, &s.extras),
                     ELL_INVALID, "fault %d", fault);
    }
}
