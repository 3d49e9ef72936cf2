/* The judge, on four points whose answers and certificates are written by hand. */
#include "support/support.h"

#include <ellcover/judge.h>
#include <ellcover/random.h>
#include <math.h>

SUITE(judge);

/* No disk of a radius below 2.5 takes two of them. */
static const ell_point points[] = {{0, 0}, {5, 0}, {10, 0}, {15, 0}};
static uint32_t each_point[] = {0, 1, 2, 3};
static size_t starts[] = {0, 1, 2, 3, 4};

/* It must not be moved. */
typedef struct {
    double weights[4], costs[4];
    ell_shape shapes[4];
    ell_cover_problem problem;
    ell_ellipse ellipses[4];
    ell_shape_claim claims[4];
    ell_proof_node leaf;
    ell_certificate certificate;
    ell_cover_task task;
    ell_cover_claim claim;
    ell_proof_options options;
    ell_cover_judgement judgement;
} hearing;

/* The first `count` points have a disk each. The certificate says that a disk takes one point. */
static void pose(hearing *h, ell_question_kind question, size_t count, size_t proved_shapes) {
    *h = (hearing){.weights = {8, 4, 2, 1}, .leaf.kind = ELL_NODE_LEAF};
    for (size_t j = 0; j < 4; j++) {
        h->shapes[j] = (ell_shape){1, 1};
        h->ellipses[j] = (ell_ellipse){j, {0, points[j]}};
        h->claims[j] = (ell_shape_claim){-1, 4, starts, each_point};
    }
    h->problem = (ell_cover_problem){4, points, h->weights, count, h->shapes, h->costs, .k = count};
    h->certificate = (ell_certificate){.shape_count = proved_shapes, h->claims, 1, &h->leaf};
    h->task = (ell_cover_task){
        .problem = &h->problem, .question = question, .share = 1, .gap = ELL_NO_GAP};
    h->claim = (ell_cover_claim){count, h->ellipses, NAN, NAN, 1, .certificate = &h->certificate};
}

static void expect_verdict(hearing *h, ell_cover_verdict verdict, const char *words) {
    cr_assert_eq(ell_judge_cover(&h->judgement, NULL, &h->task, &h->claim, &h->options), ELL_OK);
    cr_assert_eq(h->judgement.verdict, verdict, "%s, not %s: %s",
                 ell_cover_verdict_name(h->judgement.verdict), ell_cover_verdict_name(verdict),
                 h->judgement.reason);
    expect_text(h->judgement.reason, words);
    cr_assert_eq(isnan(h->judgement.bound), verdict < ELL_JUDGED_BOUNDED);
}

#define expect_rejected(words) expect_verdict(&h, ELL_JUDGED_REJECTED, words)
#define expect_judged(verdict) expect_verdict(&h, ELL_JUDGED_##verdict, "")

Test(judge, a_value_may_be_rounded_but_never_by_a_point) {
    hearing h;
    pose(&h, ELL_MOST_WEIGHT, 1, 1);
    h.claim.certificate = NULL;
    /* The first weight, the last, the cost, and the most that the value may be off by. */
    const double cases[][4] = {{8, 1, 0, 8e-8},      {8, 0, 0, 8e-8},
                               {8, 1, 92, 1e-6},     {8, 4e-9, 0, 1e-9},
                               {8, 1e-30, 0, 8e-13}, {1e-30, 1e-30, 1e6, 1e6 * 0x1p-52}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        h.weights[0] = cases[i][0];
        h.weights[3] = cases[i][1];
        h.costs[0] = cases[i][2];
        for (int side = -1; side <= 1; side += 2) {
            h.claim.value = cases[i][0] - cases[i][2] + side * 0.7 * cases[i][3];
            expect_judged(FEASIBLE);
            h.claim.value = cases[i][0] - cases[i][2] + side * 1.4 * cases[i][3];
            expect_rejected("states the value");
            cr_assert(h.judgement.misstates_value && h.judgement.counted);
        }
    }
}

Test(judge, an_answer_is_held_to_its_own_bound) {
    hearing h;
    pose(&h, ELL_MOST_WEIGHT, 1, 1);
    h.claim.bound = 0.1;
    expect_rejected("its bound, 0.1, is below");
    h.claim.bound = 8 - 5e-8;
    expect_judged(OPTIMAL);
    h.claim.bound = 8 + 9e-6;
    expect_judged(OPTIMAL);
    h.claim.optimal = true;
    expect_rejected("claims to be optimal");
    h.claim.bound = 8 + 7e-6;
    expect_judged(OPTIMAL);
    cr_assert_eq(h.judgement.bound, 8);
    h.costs[0] = 10000; /* nine digits of this are coarser than a millionth of the weight */
    h.claim.bound = 8 - 10000 + 5e-5;
    expect_judged(OPTIMAL);
}

Test(judge, the_gap_is_the_task_s_and_the_bound_is_the_proof_s) {
    hearing h;
    pose(&h, ELL_MOST_WEIGHT, 1, 1);
    h.ellipses[0].placement.centre = points[1];
    expect_rejected("leaves room");
    h.task.gap = 0.49;
    expect_rejected("leaves room");
    h.task.gap = 0.5;
    h.claim.bound = 5;
    expect_judged(BOUNDED);
    cr_assert_eq(h.judgement.bound, 8);
    h.task.gap = ELL_STATED_GAP;
    h.claim.bound = 8 - 1.4e-7;
    expect_rejected("proves only 8");
    h.claim.bound = 8 - 1.1e-7;
    expect_judged(BOUNDED);
    h.claim.bound = NAN;
    h.claim.optimal = true;
    expect_rejected("leaves room");
    h.ellipses[0].placement.centre = points[0];
    expect_judged(OPTIMAL);
    h.task.gap = 0.5;
    expect_judged(BOUNDED);
    h.options.time_limit = 500;
    expect_judged(BOUNDED);
    h.options.time_limit = 1e-300;
    expect_verdict(&h, ELL_JUDGED_UNDECIDED, "limit");
}

Test(judge, a_placement_must_be_allowed) {
    hearing h;
    pose(&h, ELL_MOST_WEIGHT, 2, 2);
    h.ellipses[1].shape = 0;
    expect_rejected("used twice");
    cr_assert(!h.judgement.counted);
    h.ellipses[1].shape = 1;
    h.claim.count = ELL_MAX_SHAPES + 1;
    expect_rejected("more than");
    h.claim.count = 2;
    h.claim.certificate = NULL;
    h.task.sites = (ell_point[]){{5, 1}, {4, 0}, {0, 0}, {0, 0}, {5, 0}};
    h.task.site_count = 4;
    expect_rejected("ellipse 2 stands at none");
    h.task.site_count = 5;
    expect_judged(FEASIBLE);
    h.ellipses[0].placement.theta = 1;
    expect_rejected("ellipse 1 stands at none");
}

Test(judge, each_ellipse_gets_its_first_site) {
    ell_random random = ell_random_stream(29, 0);
    for (size_t round = 0; round < rounds(200); round++) {
        ell_point sites[8];
        ell_ellipse ellipses[8];
        for (size_t i = 0; i < 8; i++) {
            sites[i] = (ell_point){(double)ell_random_below(&random, 3),
                                   (double)ell_random_below(&random, 3)};
            ellipses[i].placement = (ell_placement){
                ell_random_below(&random, 6) == 0,
                {(double)ell_random_below(&random, 3), (double)ell_random_below(&random, 3)}};
        }
        ellipses[round % 8].placement.centre.x = NAN;
        size_t found[8];
        ell_sites_of(found, ellipses, 8, sites, 8);
        for (size_t e = 0; e < 8; e++) {
            ell_placement at = ellipses[e].placement;
            size_t first = 8;
            for (size_t i = 8; i-- > 0 && at.theta == 0;)
                first = sites[i].x == at.centre.x && sites[i].y == at.centre.y ? i : first;
            cr_assert(found[e] == first && ell_site_of(at, sites, 8) == first);
        }
    }
}

Test(judge, existing_ellipses_count_once) {
    hearing h;
    pose(&h, ELL_MOST_WEIGHT, 1, 1);
    h.task.existing = &(ell_existing){{0.1, 3}, {ELL_PI / 2, {2.5, 0}}};
    h.task.existing_count = 1;
    h.claim.value = 12;
    expect_rejected("leaves room");
    h.ellipses[0].placement.centre = points[2];
    h.claim.value = 14;
    expect_judged(OPTIMAL);
    cr_assert(h.judgement.bound == 14 && h.judgement.coverage.covered == 3);
    h.task.question = ELL_FEWEST;
    h.task.share = 0.93;
    expect_judged(OPTIMAL);
    h.task.share = 0.94;
    expect_rejected("falls short");
    h.task.share = 0.8;
    expect_rejected("reached with no ellipse");
}

Test(judge, the_fewest_are_optimal_only_if_their_ends_meet) {
    hearing h;
    pose(&h, ELL_FEWEST, 4, 3);
    expect_judged(OPTIMAL);
    cr_assert_eq(h.judgement.bound, 4);
    h.claim.optimal = true;
    h.claim.bound = 4;
    expect_judged(OPTIMAL);
    h.claim.optimal = false;
    h.task.gap = 0;
    expect_judged(BOUNDED);
    const double impossible[] = {3.999999, 0.5, -1};
    for (size_t i = 0; i < 3; i++) {
        h.claim.bound = impossible[i];
        expect_rejected("no possible answer");
    }
    h.claim.bound = 5;
    expect_rejected("above its own answer");
    pose(&h, ELL_FEWEST, 4, 2);
    expect_rejected("does not hold");
    h.claim.bound = 3;
    expect_rejected("leaves a gap of 0.25");
    h.task.gap = ELL_STATED_GAP;
    expect_judged(BOUNDED);
    cr_assert_eq(h.judgement.bound, 3);
    h.claim.optimal = true;
    expect_rejected("claims to be optimal");
    pose(&h, ELL_FEWEST, 3, 2);
    expect_rejected("falls short");
}

Test(judge, a_scale_is_counted_at_its_size_and_bounded_below_it) {
    hearing h;
    pose(&h, ELL_SMALLEST, 2, 2);
    h.ellipses[0].placement.centre.x = 2.5;
    h.ellipses[1].placement.centre.x = 12.5;
    expect_rejected("falls short");
    h.claim.scale = 2.5;
    expect_rejected("no scale_bound");
    h.claim.bound = 2.4997;
    expect_rejected("leaves a gap");
    h.claim.bound = 2.4998;
    expect_judged(BOUNDED);
    cr_assert_eq(h.judgement.bound, 2.4998);
    h.shapes[1].b = 0.5;
    h.claim.bound = 2.5 - 0x1p-30;
    h.task.gap = ELL_STATED_GAP;
    expect_judged(BOUNDED);
    h.claim.scale = h.claim.bound = 2.6;
    expect_rejected("does not hold");
    h.claim.bound = 0;
    h.task.gap = 1;
    expect_judged(BOUNDED);
    h.claim.scale = NAN;
    expect_rejected("at its scale");
}

/* The tolerance lets a scale reach what the exact ellipses do not, so the two ends can meet. */
Test(judge, a_scale_with_free_centres_is_never_optimal) {
    hearing h;
    pose(&h, ELL_SMALLEST, 2, 2);
    h.problem.tolerance = 0.1;
    h.ellipses[0].placement.centre.x = 2.5;
    h.ellipses[1].placement.centre.x = 12.5;
    h.claim.scale = h.claim.bound = 2.4;
    expect_judged(BOUNDED);
}

/* The scale 2.5 just covers all. So it is the least one, but does not itself fall short. */
Test(judge, only_an_answer_at_sites_may_have_a_lower_end_that_reaches_the_share) {
    hearing h;
    pose(&h, ELL_SMALLEST, 2, 2);
    h.ellipses[0].placement.centre.x = 2.5;
    h.ellipses[1].placement.centre.x = 12.5;
    h.claim.scale = h.claim.bound = 2.5;
    ell_judge_cover(&h.judgement, NULL, &h.task, &h.claim, NULL);
    cr_assert_lt(h.judgement.verdict, ELL_JUDGED_FEASIBLE);
    h.task.sites = (ell_point[]){{2.5, 0}, {12.5, 0}};
    h.task.site_count = 2;
    expect_judged(OPTIMAL);
    h.claim.scale = 2.6;
    h.task.gap = ELL_STATED_GAP;
    expect_rejected("does not hold");
}

Test(judge, a_share_just_below_one_may_leave_a_point_out) {
    hearing h;
    pose(&h, ELL_FEWEST, 3, 2);
    h.weights[0] = 993;
    h.task.share = 0.999;
    expect_rejected("its bound is 1986, and 998.9999999 would"); /* both may take the first */
    h.claim.certificate = NULL;
    expect_judged(FEASIBLE);
    h.task.share = 0.9991;
    expect_rejected("falls short");
}

Test(judge, its_steps_refuse_what_makes_no_sense) {
    for (int fault = 0; fault < 3; fault++) {
        hearing h;
        pose(&h, ELL_MOST_WEIGHT, 1, 1);
        h.problem.point_count = fault == 0 ? SIZE_MAX / 64 : 4;
        ell_proof_extras extras = {sizeof extras, .gap = -(fault == 1),
                                   .base_value = fault == 2 ? INFINITY : 0};
        cr_expect_eq(ell_verify_optimality_with(&h.judgement.proof, &h.problem, h.ellipses, 1,
                                                &h.certificate, NULL, &extras),
                     ELL_INVALID);
    }
}

Test(judge, a_lower_end_takes_the_points_of_every_claim_and_keeps_the_checker_s_reason) {
    hearing h;
    pose(&h, ELL_FEWEST, 4, 3);
    h.claims[0] = (ell_shape_claim){.threshold = 1};
    h.claims[1] = (ell_shape_claim){1, 1, starts, (uint32_t[]){0}};
    expect_judged(OPTIMAL);
    h.certificate.shape_count = 2;
    expect_rejected("do not fit");
}

Test(judge, a_task_that_makes_no_sense_is_refused) {
    for (int fault = 0; fault < 13; fault++) {
        hearing h;
        pose(&h, ELL_FEWEST, fault == 0 ? 0 : 2, 1);
        ell_point site = {fault == 1 ? NAN : 0, fault == 2 ? INFINITY : 0};
        h.task.site_count = 1;
        h.task.sites = fault == 3 ? NULL : &site;
        h.problem.rotate = fault == 4;
        h.problem.tolerance = -(fault == 5);
        h.task.gap = fault == 6 ? -0.5 : 0;
        h.costs[1] = fault == 7;
        h.shapes[1] = (ell_shape){1 + (fault == 8), 1 + (fault == 9)};
        h.task.share = fault == 10 ? 0 : fault == 11 ? 1.1 : 1;
        h.task.question = fault == 12 ? 3 : ELL_FEWEST;
        cr_expect_eq(ell_judge_cover(&h.judgement, NULL, &h.task, &h.claim, NULL), ELL_INVALID,
                     "fault %d", fault);
        cr_expect_eq(h.judgement.verdict, ELL_JUDGED_UNDECIDED);
    }
}
