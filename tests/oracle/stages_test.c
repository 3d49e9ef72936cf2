/* Each stage of `certified` by itself, since a later one would hide that it had stopped working. */
#include "e3pnt/check.h"
#include "e3pnt/check_count.h"
#include "e3pnt/check_roots.h"
#include "e3pnt/positive_roots.h"
#include "generate/families.h"
#include "support/exact.h"

#include <float.h>

SUITE(stages);

typedef void stage(ell_e3pnt_result *proofs, const ell_e3pnt *problems, size_t count);

static void in_doubles(ell_e3pnt_result *proofs, const ell_e3pnt *problems, size_t count) {
    ELL_KERNEL_FOR(ell_prove_kernel, ell_isa_resolve(ELL_ISA_BEST))(proofs, problems, count);
}

static void in_doubles_alone(ell_e3pnt_result *proofs, const ell_e3pnt *problems, size_t count) {
    for (size_t i = 0; i < count; i++) {
        ell_e3pnt_result pair[2] = {[1].count = -7};
        in_doubles(pair, problems + i, 1);
        cr_assert(pair[1].status == 0 && pair[1].count == -7, "it wrote past its result");
        proofs[i] = pair[0];
    }
}

Test(stages, a_batch_that_does_not_fill_its_last_vector_writes_only_its_own_results) {
    ell_e3pnt problems[3];
    for (size_t i = 0; i < 3; i++)
        problems[i] = family_problem(family_named("six"), 40, i);
    ell_e3pnt_result proofs[8] = {[3].count = -7};
    in_doubles(proofs, problems, 3);
    cr_assert(proofs[2].count == 6 && proofs[3].count == -7);
}

static void in_short_balls(ell_e3pnt_result *proofs, const ell_e3pnt *problems, size_t count) {
    for (size_t i = 0; i < count; i++)
        ell_prove_in_short_balls(proofs + i, problems + i);
}

static bool is_sorted_in_a_half_turn(const ell_e3pnt_result *result) {
    bool sorted = true;
    for (int r = 0; r < result->count; r++) {
        double theta = result->roots[r].theta;
        sorted &= theta >= (r > 0 ? result->roots[r - 1].theta : 0) && theta < ELL_PI;
    }
    return sorted;
}

enum { SAMPLE = 123 };

/* Whatever it proves must be right. Returns how many it leaves. */
static size_t left_by(stage *prove, const family *f) {
    ell_e3pnt problems[SAMPLE];
    ell_e3pnt_result proofs[SAMPLE];
    for (size_t i = 0; i < SAMPLE; i++)
        problems[i] = family_problem(f, 41, i);
    prove(proofs, problems, SAMPLE);
    size_t left = 0;
    for (size_t i = 0; i < SAMPLE; i++) {
        left += proofs[i].status != ELL_OK;
        if (proofs[i].status != ELL_OK) {
            cr_assert_eq(proofs[i].count, 0);
            continue;
        }
        ell_e3pnt_result truth = exact_roots(&problems[i]);
        cr_assert(same_roots(problems[i].shape, &proofs[i], &truth, ELL_CHECKED_ANGLE,
                             ELL_CHECKED_CENTRE) &&
                      is_sorted_in_a_half_turn(&proofs[i]),
                  "%s %zu", f->name, i);
    }
    return left;
}

Test(stages, those_in_doubles_leave_only_degenerate_and_extreme_problems) {
    for (size_t f = 0; family_at(f); f++) {
        const char *name = family_at(f)->name;
        size_t most = strcmp(name, "extreme") == 0 ? 90 : strcmp(name, "grid") == 0 ? 15 : 0;
        cr_expect_leq(left_by(in_doubles, family_at(f)), most, "%s", name);
        cr_expect_leq(left_by(in_doubles_alone, family_at(f)), most, "%s", name);
    }
}

/* A root of `axis` or `grid` may lie on a cut. */
Test(stages, that_in_short_balls_proves_every_family) {
    for (size_t f = 0; family_at(f); f++) {
        const char *name = family_at(f)->name;
        cr_expect_leq(left_by(in_short_balls, family_at(f)), strcmp(name, "grid") == 0 ? 15 : 2,
                      "%s", name);
    }
}

Test(stages, certified_leaves_next_to_nothing_of_extreme_to_arb) {
    size_t left = 0;
    for (size_t i = 0; i < 1000; i++) {
        ell_e3pnt problem = family_problem(family_named("extreme"), 42, i);
        ell_e3pnt_result proof;
        ell_e3pnt_prove(&proof, &problem, 1, ELL_ISA_BEST);
        left += proof.status != ELL_OK;
    }
    cr_assert_leq(left, 10);
}

/* The first four are invalid. Then come a repeated point, a double root, and a circle that fits. */
Test(stages, none_answers_what_it_must_leave) {
    const ell_e3pnt problems[] = {
        {{1, -1}, {{0, 0}, {9, 0}, {0, 1}}},  {{0, 1}, {{0, 0}, {9, 0}, {0, 1}}},
        {{1, 2}, {{0, 0}, {9, 0}, {NAN, 1}}}, {{2, -1}, {{0, 0}, {1, 0}, {0, 1}}},
        {{2, 1}, {{1, 1}, {1, 1}, {0, 1}}},   {{2, 1}, {{-2, 0}, {0, 1}, {2, 0}}},
        {{5, 5}, {{3, 4}, {-4, 3}, {0, -5}}}};
    for (size_t i = 0; i < sizeof problems / sizeof *problems; i++) {
        ell_e3pnt pair[] = {problems[i], problems[i]};
        ell_e3pnt_result proofs[2], none = {ELL_OK, .count = 0};
        for (size_t count = 1; count <= 2; count++) {
            ell_e3pnt_prove(proofs, pair, count, ELL_ISA_BEST);
            cr_assert_eq(proofs[0].status, ELL_UNDECIDED, "problem %zu", i);
        }
        ell_e3pnt_check(proofs, pair, &none, 1, ELL_ISA_BEST);
        cr_assert_eq(proofs[0].status, ELL_UNDECIDED, "problem %zu", i);
    }
}

/* Near the largest doubles, a difference of points or a centre may overflow. */
Test(stages, an_overflow_proves_nothing_false) {
    for (size_t i = 0; i < 400; i++) {
        ell_random random = ell_random_stream(43, i);
        ell_e3pnt problem = {{0.9 * DBL_MAX, 0.6 * DBL_MAX}, {{0, 0}}};
        double spread = i % 2 ? DBL_MAX / 64 : DBL_MAX;
        if (i % 2)
            problem.shape = (ell_shape){DBL_MAX / 16, DBL_MAX / 64};
        for (ell_point *p = problem.points; p < problem.points + 3; p++) {
            p->x = spread * ell_random_uniform(&random, -1, 1);
            p->y = spread * ell_random_uniform(&random, -1, 1);
            if (i % 2) /* all three near one edge of the doubles */
                *(i % 4 == 1 ? &p->x : &p->y) += 0.98 * DBL_MAX;
        }
        ell_e3pnt_result proof, truth = exact_roots(&problem);
        in_doubles(&proof, &problem, 1);
        if (proof.status != ELL_OK)
            continue;
        cr_assert_eq(proof.count, truth.count, "case %zu", i);
        for (int r = 0; r < proof.count; r++)
            cr_assert(isfinite(proof.roots[r].centre.x) && isfinite(proof.roots[r].centre.y));
    }
}

/* (x - root) (x - root - gap) (x^2 + 1)^2, with every coefficient blurred by a share of it. */
static void plant_pair(arb_ptr p, double root, double gap, double blur) {
    arb_poly_t product, factor;
    arb_poly_init(product);
    arb_poly_init(factor);
    arb_ptr roots = _arb_vec_init(2);
    arb_set_d(roots, root);
    set_sum(roots + 1, root, gap);
    arb_poly_product_roots(product, roots, 2, EXACT_BITS);
    arb_poly_set_coeff_si(factor, 0, 1);
    arb_poly_set_coeff_si(factor, 2, 1);
    arb_poly_mul(product, product, factor, EXACT_BITS);
    arb_poly_mul(product, product, factor, EXACT_BITS);
    for (int k = 0; k < 7; k++) {
        arb_poly_get_coeff_arb(p + k, product, k);
        arb_set_d(roots, blur);
        arb_mul(roots, roots, p + k, 53);
        arb_add_error(p + k, roots);
    }
    _arb_vec_clear(roots, 2);
    arb_poly_clear(product);
    arb_poly_clear(factor);
}

static wide blurred_by(const arb_t value, double share) {
    wide x = blurred(value, 0);
    x.radius += share * lanes_abs(x.high) + UNDERFLOW_SLACK;
    return x;
}

/* Blurring by more than the square of the gap could join the pair, and so change the count. */
Test(stages, a_pair_of_roots_is_counted_only_if_the_radii_allow) {
    arb_ptr p = _arb_vec_init(7 + 6), found = p + 7;
    for (int bits = 1; bits < 45; bits++) {
        double root = 0.3 + bits / 37.0, gap = ldexp(1, -bits);
        for (int vague = 0; vague < 2; vague++) {
            plant_pair(p, root, gap, vague ? gap * gap : 0);
            int count = ell_positive_roots(found, p);
            cr_assert_eq(count, vague ? -1 : 2, "2^-%d", bits);
            if (count == 2) {
                set_sum(p, root, gap);
                set_sum(p + 1, root, 0);
                cr_assert(arb_contains(found + 1, p) && arb_contains(found, p + 1));
            }
            wide q[7];
            plant_pair(p, root, gap, 0);
            for (int k = 0; k < 7; k++)
                q[k] = blurred_by(p + k, vague ? gap * gap : 0);
            census c = {.max_depth = MAX_SHIFTED_DEPTH};
            count_roots(&c, q, lanes_all(1), lanes_mask_of(1));
            cr_assert(c.total[0] == (vague ? INFINITY : 2) || (bits > 20 && isinf(c.total[0])));
        }
    }
    _arb_vec_clear(p, 7 + 6);
}

/* 1 + x^6 has no root, but may have two if a middle term is uncertain, and one if an end is. */
Test(stages, a_sign_that_is_in_doubt_is_not_read_from_the_middle_of_its_ball) {
    arb_ptr p = _arb_vec_init(7 + 6);
    for (int doubted = 0; doubted < 7; doubted++) {
        wide q[7];
        for (int k = 0; k < 7; k++) {
            arb_set_d(p + k, k % 6 == 0 ? 1 : 0.01);
            q[k] = blurred_by(p + k, 0);
        }
        mag_set_ui(arb_radref(p + doubted), 3);
        q[doubted].radius = lanes_all(3);
        cr_assert_eq(ell_positive_roots(p + 7, p), -1, "term %d", doubted);
        census c = {.max_depth = MAX_DEPTH};
        count_roots(&c, q, lanes_all(1), lanes_mask_of(1));
        cr_assert(isinf(c.total[0]), "term %d", doubted);
    }
    _arb_vec_clear(p, 7 + 6);
}

/* Each is enclosed to 1e-13, so two within 2e-13 may be one. */
Test(stages, angles_whose_enclosures_may_meet_are_not_two_roots) {
    ell_e3pnt_result near = {ELL_OK, 2, {{.theta = 1}, {.theta = 1 + 2e-13}}};
    ell_e3pnt_result apart = {ELL_OK, 2, {{.theta = 1}, {.theta = 1 + 4e-13}}};
    cr_assert(!roots_differ(&near) && roots_differ(&apart));
}

/* A small last term changes no other sign, but its own decides whether a root lies near the end. */
Test(stages, the_sign_at_the_end_of_an_arc_must_be_known) {
    arb_ptr p = _arb_vec_init(7 + 6);
    for (int end = 0; end <= 6; end += 6) {
        wide q[7];
        for (int k = 0; k < 7; k++) {
            arb_set_d(p + k, k == end ? 0 : k % 2 ? 1e-3 : 1);
            q[k] = blurred_by(p + k, 0);
        }
        q[end] = (wide){lanes_all(1e-9), lanes_all(0), lanes_all(2e-9)};
        cr_assert_eq(ell_positive_roots(p + 7, p), -1, "term %d", end);
        census c = {.max_depth = MAX_DEPTH};
        count_half_turn(&c, q, lanes_all(1), lanes_all(1), lanes_mask_of(1));
        cr_assert(isinf(c.total[0]), "term %d", end);
    }
    _arb_vec_clear(p, 7 + 6);
}

/* The first has a root along a side, where two arcs meet. In the second, 128 bits cannot tell that
 * any side has acute ends. */
Test(stages, short_balls_leave_a_problem_if_any_part_is_in_doubt) {
    const ell_e3pnt problems[] = {{{10, 5}, {{6, 4}, {-6, 4}, {8, -3}}},
                                  {{2, 1}, {{0, 0}, {1, 1}, {0x1p-200, -0x1p-200}}}};
    for (int i = 0; i < 2 * 6; i++) {
        ell_e3pnt problem = problems[i / 6];
        for (int p = 0; p < 3; p++)
            problem.points[p] = problems[i / 6].points[(i + (i % 6 < 3 ? p : 3 - p)) % 3];
        ell_e3pnt_result proof;
        ell_prove_in_short_balls(&proof, &problem);
        cr_assert_eq(proof.status, ELL_UNDECIDED, "case %d", i);
    }
}

Test(stages, a_count_that_is_in_doubt_is_not_made_up_for_by_good_hints) {
    ell_e3pnt problem;
    ell_e3pnt_result truth = {.count = 0};
    for (size_t i = 0; truth.count != ELL_MAX_SOLUTIONS; i++) {
        problem = family_problem(family_named("on-ellipse"), 46, i);
        truth = exact_roots(&problem);
    }
    const void *rows[LANES];
    for (size_t i = 0; i < LANES; i++)
        rows[i] = &problem;
    lanes input[8];
    lanes_from_rows(input, rows, 8);
    sextic f;
    sextic_of(&f, input);
    hint hints[ELL_MAX_SOLUTIONS];
    for (int j = 0; j < ELL_MAX_SOLUTIONS; j++)
        hints[j] = hint_of_angle(&f, lanes_all(truth.roots[j].theta));
    ell_e3pnt_result proof, *places[LANES] = {&proof};
    prove_roots(places, 1, &f, hints, lanes_all(ELL_MAX_SOLUTIONS), f.usable);
    cr_assert_eq(proof.status, ELL_OK);
    prove_roots(places, 1, &f, hints, lanes_all(INFINITY), f.usable);
    cr_assert_eq(proof.status, ELL_UNDECIDED);
}

/* The triangle is within reach, but too wide for the ellipse. */
Test(stages, hints_with_an_impossible_count_are_no_hints) {
    const ell_e3pnt problem = {{2, 0.1}, {{0, 0}, {1, 0}, {0, 1}}};
    for (int count = -1; count < 8; count += 8) {
        ell_e3pnt_result proof, hints[2] = {{ELL_OK, .count = count}};
        ell_e3pnt_check(&proof, &problem, hints, 1, ELL_ISA_BEST);
        cr_assert(proof.status == ELL_OK && proof.count == 0, "count %d", count);
    }
}

Test(stages, the_exact_oracle_refuses_bad_input_and_bad_precisions) {
    const ell_e3pnt good = {{2, 1}, {{0, 0}, {1, 0}, {0, 1}}}, bad = {{2, -1}, {{0, 0}, {1, 0}}};
    ell_ball_result result;
    ell_ball_result_init(&result);
    cr_assert_eq(ell_exact_solve(&result, &bad, 53), ELL_INVALID);
    cr_assert_eq(ell_exact_solve(&result, &good, 0), ELL_INVALID);
    cr_assert_eq(ell_exact_solve(&result, &good, ELL_MAX_PRECISION + 1), ELL_INVALID);
    ell_ball_result_clear(&result);
}

Test(stages, a_circle_on_a_diameter_has_every_angle) {
    const ell_e3pnt problem = {{5, 5}, {{3, 4}, {3, 4}, {-3, -4}}};
    cr_assert_eq(exact_roots(&problem).count, ELL_INFINITE);
}

Test(stages, the_exact_oracle_parts_close_angles_however_few_bits_are_asked_for) {
    ell_ball_result result;
    ell_ball_result_init(&result);
    for (size_t i = 0; i < 300; i++) {
        ell_e3pnt problem = family_problem(family_at(i % 15), 47, i);
        cr_assert_eq(ell_exact_solve(&result, &problem, 1), ELL_OK);
        for (int r = 1; r < result.count; r++)
            cr_assert(arb_lt(result.roots[r - 1].theta, result.roots[r].theta), "case %zu", i);
    }
    ell_ball_result_clear(&result);
}
