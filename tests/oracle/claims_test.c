/* Claims on crowded points, where boxes of centres and angles do most of the work. */
#include "cover/checker/holders.h"
#include "support/covering.h"
#include "support/exact.h"

#include <ellcover/verify.h>
#include <math.h>
#include <omp.h>

SUITE(claims);

enum { CROWD = 1500, PINS = 3, N = PINS + CROWD };

/* The first points are on the border of a planted ellipse that is shrunk by a share, and the rest
 * crowd its middle. So all can be covered if that share is positive, and only just. */
typedef struct {
    ell_point points[N];
    double weights[N];
    ell_shape shape;
    double cost;
    ell_cover_problem problem;
} planted;

static void plant(planted *p, uint64_t number, double shrunk) {
    ell_random random = ell_random_stream(41, number);
    bool rotate = number % 2;
    double unit = (double[]){1, 1e-100, 3e7}[number % 3], far = number % 5 ? 2 : 1000;
    p->shape = (ell_shape){unit, unit * (double[]){1, 0.5, 0.05, 2.5}[number % 4]};
    double theta = rotate ? ell_random_uniform(&random, 0, ELL_PI) : 0;
    ell_point centre = {unit * ell_random_uniform(&random, -far, far),
                        unit * ell_random_uniform(&random, -far, far)};
    /* With rotation, the two ends of the longer axis pin it at every angle. */
    double first =
        rotate ? (p->shape.a < p->shape.b) * ELL_PI / 2 : ell_random_uniform(&random, 0, 7);
    for (size_t i = 0; i < N; i++) {
        double t = i < PINS ? first + (double)i * ELL_PI * (rotate ? 0.5 : 2. / 3)
                            : ell_random_uniform(&random, 0, 7);
        double radius =
            i < PINS ? (rotate && i == 1 ? 0.5 : 1 - shrunk) : ell_random_uniform(&random, 0, 0.9);
        double u = p->shape.a * radius * cos(t), v = p->shape.b * radius * sin(t);
        p->points[i] = (ell_point){centre.x + (u * cos(theta) - v * sin(theta)),
                                   centre.y + (u * sin(theta) + v * cos(theta))};
        p->weights[i] = 1;
    }
    p->problem =
        (ell_cover_problem){N, p->points, p->weights, 1, &p->shape, &p->cost, 1, .rotate = rotate};
}

static ell_optimality judge(const planted *p, ell_shape_claim claim, ell_prices prices,
                            uint64_t max_boxes) {
    ell_proof_node leaf = {.kind = ELL_NODE_LEAF};
    ell_certificate certificate = {
        .prices = prices, .shape_count = 1, .shapes = &claim, .node_count = 1, .nodes = &leaf};
    ell_optimality result;
    cr_assert_eq(ell_verify_optimality_with(
                     &result, &p->problem, &(ell_ellipse){0}, 1, &certificate,
                     &(ell_proof_options){.max_boxes = max_boxes},
                     &(ell_proof_extras){.size = sizeof(ell_proof_extras), .gap = INFINITY}),
                 ELL_OK);
    return result;
}

Test(claims, a_threshold_holds_only_if_the_pins_cannot_all_be_reached) {
    static planted p;
    for (uint64_t i = 0; i < rounds(60); i++) {
        double share = (double[]){1e-2, 1e-5, 1e-9}[i / 4 % 3];
        ell_shape_claim all_but_one = {.threshold = N - 1};
        plant(&p, i, share);
        ell_proof_verdict verdict = judge(&p, all_but_one, (ell_prices){0}, 0).verdict;
        cr_assert(verdict == ELL_PROOF_FAILS || (verdict == ELL_PROOF_UNDECIDED && share < 1e-6),
                  "case %zu", (size_t)i);
        plant(&p, i, -share);
        cr_assert_eq(judge(&p, all_but_one, (ell_prices){0}, 0).verdict, ELL_PROOF_HOLDS,
                     "case %zu", (size_t)i);
    }
}

/* Only angles within 0.002 of the pair's own take both points. With over 400 points between them,
 * boxes of centres and angles are screened first. Few of those have weight, which saves time. */
Test(claims, a_needle_is_tried_at_every_angle) {
    enum { ANGLES = 48 };
    static planted p;
    for (size_t i = 0; i < 4 * (size_t)ANGLES; i++) {
        size_t step = i / 4;
        double theta = ELL_PI * (double)step / ANGLES + (step % 2 ? 0.01 : 0);
        bool fits = i % 2;
        size_t count = i / 2 % 2 ? 410 : 2;
        plant(&p, 1, 0);
        p.shape = i / 4 % 5 ? (ell_shape){1, 0.01} : (ell_shape){0.01, 1};
        p.problem.point_count = count;
        double total = 0;
        for (size_t n = 0; n < count; n++) {
            double along =
                (fits ? 1.98 : 2.02) * (n < 2 ? (double)n : 0.4 + 0.2 * (double)n / (double)count);
            p.points[n] = (ell_point){along * cos(theta), along * sin(theta)};
            p.weights[n] = n < 2 || n % 40 == 0;
            total += p.weights[n];
        }
        ell_shape_claim all_but_one = {.threshold = total - 1};
        cr_assert_eq(judge(&p, all_but_one, (ell_prices){0}, 0).verdict,
                     fits ? ELL_PROOF_FAILS : ELL_PROOF_HOLDS, "case %zu", i);
    }
}

/* A disk just reaches two heaps of points. A stray point lies behind each heap, so the middles of
 * their groups are out of its reach, and only the groups' radii keep the placement in play. */
Test(claims, a_group_counts_wherever_a_member_may_be_covered) {
    static planted p;
    for (int i = 0; i < 40; i++) {
        plant(&p, 0, 0);
        double far = 0.4 * pow(0.85, i);
        const double behind[2] = {far, far / (2 + i % 3)};
        for (size_t n = 0; n < N; n++) {
            double distance = 1 - far / 1000 + (n < 2 ? behind[n] : 0);
            p.points[n] = (ell_point){0.37 * i + (n % 2 ? distance : -distance), 0.1};
        }
        ell_shape_claim one_heap = {.threshold = 0.6 * N};
        cr_assert_eq(judge(&p, one_heap, (ell_prices){0}, 0).verdict, ELL_PROOF_FAILS, "case %d",
                     i);
    }
}

/* As in metres on a map: one rounding of a coordinate is 3e-9 of the shape. */
#define FAR_CENTRE ((ell_point){5e6 + 0.1, -4e6 - 0.7})
#define SMALL_SHAPE ((ell_shape){0.3, 0.21})

Test(claims, small_shapes_far_from_the_origin_are_screened_as_near_it) {
    static planted p;
    for (uint64_t i = 0; i < rounds(24); i++) {
        bool fits = i / 2 % 2;
        plant(&p, 30 * i + i % 2, fits ? 2e-7 : -2e-7);
        ell_point first = p.points[0];
        double scale = SMALL_SHAPE.a / p.shape.a;
        for (size_t n = 0; n < N; n++)
            p.points[n] = (ell_point){FAR_CENTRE.x + scale * (p.points[n].x - first.x),
                                      FAR_CENTRE.y + scale * (p.points[n].y - first.y)};
        p.shape = (ell_shape){scale * p.shape.a, scale * p.shape.b};
        ell_optimality result =
            judge(&p, (ell_shape_claim){.threshold = N - 1}, (ell_prices){0}, 0);
        cr_assert_eq(result.verdict == ELL_PROOF_HOLDS, !fits, "case %zu", (size_t)i);
    }
}

static bool is_exactly_inside(ell_point point, ell_shape shape, ell_placement at) {
    enum { BITS = 256 };
    arb_ptr v = _arb_vec_init(4), square = v + 2, one = v + 3;
    set_sum(v, point.x, -at.centre.x);
    set_sum(v + 1, point.y, -at.centre.y);
    map_to_unit_circle(v, shape, at.theta, BITS);
    arb_dot(square, NULL, 0, v, 1, v, 1, 2, BITS);
    arb_one(one);
    bool inside = arb_le(square, one);
    cr_assert(inside || arb_gt(square, one));
    _arb_vec_clear(v, 4);
    return inside;
}

Test(claims, points_on_a_small_far_border_are_counted_exactly) {
    static planted p;
    static ell_point_state states[N];
    for (int turns = 0; turns < 2; turns++) {
        plant(&p, (uint64_t)turns, 0);
        p.shape = SMALL_SHAPE;
        ell_placement at = {0.9 * turns, FAR_CENTRE};
        for (size_t n = 0; n < N; n++) {
            double u = p.shape.a * cos((double)n), v = p.shape.b * sin((double)n);
            p.points[n] = (ell_point){at.centre.x + (u * cos(at.theta) - v * sin(at.theta)),
                                      at.centre.y + (u * sin(at.theta) + v * cos(at.theta))};
        }
        ell_coverage coverage;
        cr_assert_eq(ell_verify_coverage(&coverage, states, &p.problem, &(ell_ellipse){0, at}, 1),
                     ELL_OK);
        for (size_t n = 0; n < N; n++)
            cr_assert_eq(states[n] == ELL_COVERED, is_exactly_inside(p.points[n], p.shape, at),
                         "point %zu", n);
    }
}

/* The pins have no price, so only the listed sets can tell whether all three are reached. Each of
 * the three sets lacks one pin. */
Test(claims, points_of_no_price_still_count_for_the_listed_sets) {
    static planted p;
    static uint32_t members[PINS * N];
    size_t starts[PINS + 1] = {0};
    for (uint32_t pin = 0; pin < PINS; pin++) {
        starts[pin + 1] = starts[pin];
        for (uint32_t i = 0; i < N; i++)
            if (i != pin)
                members[starts[pin + 1]++] = i;
    }
    ell_shape_claim claim = {CROWD - 1, PINS, starts, members};
    ell_prices free_pins = {PINS, (uint32_t[]){0, 1, 2}, (double[PINS]){0}};
    for (uint64_t i = 0; i < rounds(8); i++) {
        plant(&p, i, 1e-6);
        cr_assert_eq(judge(&p, claim, free_pins, 0).verdict, ELL_PROOF_FAILS, "case %zu",
                     (size_t)i);
        plant(&p, i, -1e-6);
        cr_assert_eq(judge(&p, claim, free_pins, 0).verdict, ELL_PROOF_HOLDS, "case %zu",
                     (size_t)i);
    }
}

/* Two points are exactly a diameter apart. Doubles cannot show whether a disk reaches both. */
Test(claims, an_exact_tie_is_never_taken_for_a_proof) {
    static planted p;
    plant(&p, 0, 0.5);
    p.points[0] = (ell_point){10, 7};
    p.points[1] = (ell_point){12, 7};
    p.weights[0] = p.weights[1] = N;
    for (int crowded = 0; crowded < 2; crowded++) {
        for (size_t i = 2; i < N && crowded; i++)
            p.points[i] = (ell_point){11 + 1e-4 * (double)i, 7};
        double threshold = crowded ? 2.5 * N : 1.5 * N;
        cr_expect_eq(
            judge(&p, (ell_shape_claim){.threshold = threshold}, (ell_prices){0}, 0).verdict,
            ELL_PROOF_UNDECIDED);
    }
}

/* One anchor after another would take more boxes than there are points. */
Test(claims, groups_spare_the_anchors_and_keep_to_the_limit_on_boxes) {
    static planted p;
    plant(&p, 4, -0.01);
    ell_shape_claim claim = {.threshold = N - 1};
    uint64_t boxes = judge(&p, claim, (ell_prices){0}, 0).boxes;
    cr_expect(boxes > 0 && boxes < N, "%zu", (size_t)boxes);
    cr_expect_eq(judge(&p, claim, (ell_prices){0}, boxes / 2).verdict, ELL_PROOF_UNDECIDED);
}

/* The solver shares no code with the checker, so each is the other's independent source. */
Test(claims, the_heaviest_placement_on_random_points_is_the_least_threshold_that_holds) {
    static planted p;
    size_t refuted = 0;
    for (uint64_t i = 0; i < rounds(12); i++) {
        ell_random random = ell_random_stream(42, i);
        p.shape = (ell_shape){1, i % 3 ? 0.6 : 1.7};
        for (size_t n = 0; n < N; n++) {
            p.points[n] =
                (ell_point){ell_random_uniform(&random, 5, 9), ell_random_uniform(&random, -2, 1)};
            p.weights[n] = (double)ell_random_below(&random, 4);
        }
        p.problem =
            (ell_cover_problem){N, p.points, p.weights, 1, &p.shape, &p.cost, 1, .rotate = i % 2};
        double best = optimum_of(&p.problem);
        cr_assert_eq(judge(&p, (ell_shape_claim){.threshold = best}, (ell_prices){0}, 0).verdict,
                     ELL_PROOF_HOLDS);
        ell_proof_verdict verdict =
            judge(&p, (ell_shape_claim){.threshold = best - 1}, (ell_prices){0}, 0).verdict;
        cr_assert_neq(verdict, ELL_PROOF_HOLDS, "case %zu", (size_t)i);
        refuted += verdict == ELL_PROOF_FAILS;
    }
    cr_assert_geq(refuted, rounds(9));
}

/* Few points, many sets, and every kind of layout. Each listed set is needed, being maximal. */
Test(claims, listed_sets_hold_and_none_can_be_left_out) {
    size_t refuted = 0;
    for (size_t i = 0; i < rounds(30); i++) {
        instance made = mixed_instance(i, 45, 2 + i % 4);
        ell_cover_solution found =
            solved("exact", &made.problem, (ell_cover_options){.certificate = true});
        ell_certificate *c = &found.certificate;
        ell_optimality result;
        ell_verify_optimality(&result, &made.problem, found.ellipses, found.count, c, NULL);
        cr_assert_eq(result.verdict, ELL_PROOF_HOLDS, "instance %zu: %s", i, result.reason);
        ell_certificate cut = {c->prices, c->shape_count, c->shapes, 1,
                               &(ell_proof_node){.kind = ELL_NODE_LEAF}};
        if (c->shapes[0].set_count > 1) {
            c->shapes[0].set_count--;
            ell_verify_optimality_with(
                &result, &made.problem, found.ellipses, found.count, &cut, NULL,
                &(ell_proof_extras){.size = sizeof(ell_proof_extras), .gap = INFINITY});
            refuted += result.verdict == ELL_PROOF_FAILS;
        }
        ell_cover_solution_clear(&found);
        instance_clear(&made);
    }
    cr_assert_geq(refuted, rounds(3));
}

static void put_all_at(planted *p, ell_point place, double spread) {
    for (size_t i = 0; i < N; i++)
        p->points[i] = (ell_point){place.x + spread * (double)(i % 40),
                                   place.y + spread * floor((double)i / 40)};
}

Test(claims, no_placement_is_lost_at_the_ends_of_the_map_or_between_doubles) {
    static planted p;
    ell_shape_claim all_but_one = {.threshold = N - 1};
    plant(&p, 0, 0.5);
    put_all_at(&p, (ell_point){1e20, 1e20}, 0);
    cr_expect_eq(judge(&p, all_but_one, (ell_prices){0}, 0).verdict, ELL_PROOF_FAILS);

    put_all_at(&p, (ell_point){1000, 1000}, 1e-3);
    p.points[0] = (ell_point){-1000, -1000};
    cr_expect_eq(judge(&p, (ell_shape_claim){.threshold = N - 2}, (ell_prices){0}, 0).verdict,
                 ELL_PROOF_FAILS);

    put_all_at(&p, (ell_point){0, 0}, 1e-6); /* every centre near them covers all, unlisted */
    ell_shape_claim one_point = {N - 1, 1, (size_t[]){0, 1}, (uint32_t[]){0}};
    cr_expect_eq(judge(&p, one_point, (ell_prices){0}, 0).verdict, ELL_PROOF_FAILS);

    put_all_at(&p, (ell_point){0x1p42 + 1, 0},
               0x1p-10); /* the one centre for both pins is no double */
    p.points[0] = (ell_point){0x1p42, 0};
    p.points[1] = (ell_point){0x1p42 + 2 + 0x1p-10, 0};
    p.shape.a = p.shape.b = 1 + 0x1p-11 + 1e-6;
    cr_expect_eq(judge(&p, all_but_one, (ell_prices){0}, 0).verdict, ELL_PROOF_FAILS);
}

static bool note_thread(void *context, size_t done, size_t total) {
    (void)done, (void)total;
    if (omp_get_thread_num() != 0)
        *(bool *)context = true;
    return false;
}

Test(claims, progress_is_reported_on_the_callers_thread_alone) {
    static planted p;
    plant(&p, 1, -1e-6);
    omp_set_num_threads(4);
    bool elsewhere = false;
    ell_certificate certificate = {.shape_count = 1,
                                   &(ell_shape_claim){.threshold = N - 1},
                                   1,
                                   &(ell_proof_node){.kind = ELL_NODE_LEAF}};
    ell_optimality result;
    ell_verify_optimality_with(
        &result, &p.problem, &(ell_ellipse){0}, 1, &certificate,
        &(ell_proof_options){.report = note_thread, .context = &elsewhere},
        &(ell_proof_extras){.size = sizeof(ell_proof_extras), .gap = INFINITY});
    cr_assert(result.verdict == ELL_PROOF_HOLDS && !elsewhere);
}

/* Sparse sets, so that most points lack most words. */
Test(claims, the_holders_of_two_points_are_the_sets_that_have_both) {
    enum { POINTS = 90, SETS = 400, SIZE = 2 };
    static size_t starts[SETS + 1];
    static uint32_t members[SIZE * SETS];
    ell_random random = ell_random_stream(44, 0);
    for (size_t s = 0; s < SETS; s++) {
        starts[s + 1] = SIZE * (s + 1);
        members[SIZE * s] = (uint32_t)(s / 5);
        members[SIZE * s + 1] =
            (uint32_t)(s / 5 + 1 + ell_random_below(&random, POINTS - 1)) % POINTS;
        if (s % 4)
            members[SIZE * s + 1] = (uint32_t)(s / 5 + 1);
    }
    ell_holders holders;
    ell_holders_init(&holders, &(ell_shape_claim){0, SETS, starts, members}, POINTS);
    for (uint32_t anchor = 0; anchor < POINTS; anchor++) {
        for (uint32_t point = 0; point < POINTS; point++) {
            uint64_t row[SETS], found[SETS / 64 + 1] = {0}, expected[SETS / 64 + 1] = {0};
            ell_common_holders(row, &holders, anchor, point);
            for (size_t at = holders.starts[anchor]; at < holders.starts[anchor + 1]; at++)
                found[holders.words[at].word] = row[at - holders.starts[anchor]];
            for (size_t s = 0; s < SETS; s++) {
                const uint32_t *set = members + SIZE * s;
                bool both =
                    (set[0] == anchor || set[1] == anchor) && (set[0] == point || set[1] == point);
                expected[s / 64] |= (uint64_t)both << s % 64;
            }
            if (memcmp(found, expected, sizeof found) != 0)
                cr_assert_fail("points %u and %u", anchor, point);
        }
    }
    ell_holders_clear(&holders);
}

/* The two points are a diameter apart exactly, by Pythagoras, however their distance is rounded. */
Test(claims, a_neighbour_at_the_very_edge_of_reach_is_not_left_out) {
    static planted p;
    plant(&p, 0, 0.5);
    p.problem.point_count = 2;
    for (int m = 2; m < 14; m++) {
        for (int n = 1; n < m; n++) {
            p.points[0] = (ell_point){0, 0};
            p.points[1] = (ell_point){2 * m * n, m * m - n * n};
            p.shape.a = p.shape.b = (m * m + n * n) / 2.0;
            cr_assert_neq(judge(&p, (ell_shape_claim){.threshold = 1}, (ell_prices){0}, 0).verdict,
                          ELL_PROOF_HOLDS);
        }
    }
}
