/* Each enclosure of the check in doubles against exact arithmetic, and the whole against bad hints.
 * tests/mutations/list names the bounds whose removal these tests notice. */
#include "e3pnt/check.h"
#include "e3pnt/check_angle.h"
#include "e3pnt/check_count.h"
#include "e3pnt/check_newton.h"
#include "e3pnt/check_sextic.h"
#include "e3pnt/check_shift.h"
#include "generate/families.h"
#include "support/exact.h"

SUITE(check);

/* B (x c + D s)^2 + A (D c - x s)^2, with c = 1. */
static void multiply_by_form(arb_poly_t p, arb_srcptr a, arb_srcptr b, arb_srcptr x, arb_srcptr d) {
    arb_poly_t line, form;
    arb_poly_init(line);
    arb_poly_init(form);
    for (int across = 0; across < 2; across++) {
        arb_poly_zero(line);
        arb_poly_set_coeff_arb(line, 1, across ? x : d);
        if (across)
            arb_poly_neg(line, line);
        arb_poly_set_coeff_arb(line, 0, across ? d : x);
        arb_poly_scalar_mul(line, line, across ? a : b, EXACT_BITS);
        arb_poly_mul(line, line, line, EXACT_BITS);
        arb_poly_add(form, form, line, EXACT_BITS);
    }
    arb_poly_mul(p, p, form, EXACT_BITS);
    arb_poly_clear(line);
    arb_poly_clear(form);
}

/* The sextic of check_sextic.h, from its definition. */
static void exact_sextic(arb_poly_t p, const lanes input[8], lanes scale) {
    lanes x[3] = {input[2], input[4], input[6]}, y[3] = {input[3], input[5], input[7]};
    sort_vertices(x, y, scale);
    enum { A, B, DX, DY, EX, EY, S, X, D, ONE, ZERO, TERM, VALUES };
    const double ends[][2] = {{input[0][0], 0},   {input[1][0], 0},   {x[1][0], x[0][0]},
                              {y[1][0], y[0][0]}, {x[2][0], x[0][0]}, {y[2][0], y[0][0]}};
    arb_ptr v = _arb_vec_init(VALUES);
    for (int i = A; i <= EY; i++) {
        set_sum(v + i, ends[i][0], -ends[i][1]);
        arb_mul_2exp_si(v + i, v + i, ilogb(scale[0]));
    }
    arb_dot(v + S, NULL, 0, v + DX, 1, v + DX, 1, 2, EXACT_BITS);
    arb_dot(v + X, NULL, 0, v + DX, 1, v + EX, 1, 2, EXACT_BITS);
    arb_mul(v + D, v + DX, v + EY, EXACT_BITS);
    arb_submul(v + D, v + DY, v + EX, EXACT_BITS);
    arb_one(v + ONE);
    arb_poly_one(p);
    multiply_by_form(p, v + A, v + B, v + ONE, v + ZERO);
    multiply_by_form(p, v + A, v + B, v + X, v + D);
    arb_sub(v + X, v + X, v + S, EXACT_BITS);
    multiply_by_form(p, v + A, v + B, v + X, v + D);
    arb_poly_t level;
    arb_poly_init(level);
    arb_mul(v + TERM, v + A, v + B, EXACT_BITS);
    arb_pow_ui(v + TERM, v + TERM, 4, EXACT_BITS);
    arb_mul(v + TERM, v + TERM, v + S, EXACT_BITS);
    arb_mul_2exp_si(v + D, v + D, 1);
    arb_mul(v + TERM, v + TERM, v + D, EXACT_BITS);
    arb_mul(v + TERM, v + TERM, v + D, EXACT_BITS);
    arb_poly_set_arb(level, v + TERM);
    for (int i = 0; i < 3; i++)
        multiply_by_form(level, v + ONE, v + ONE, v + ONE, v + ZERO);
    arb_poly_sub(p, p, level, EXACT_BITS);
    arb_poly_clear(level);
    _arb_vec_clear(v, VALUES);
}

Test(check, each_coefficient_holds_the_exact_one_even_where_it_underflows) {
    arb_poly_t p;
    arb_t exact;
    arb_poly_init(p);
    arb_init(exact);
    size_t underflows = 0;
    for (size_t i = 0; i < rounds(600); i++) {
        ell_random random = ell_random_stream(21, i);
        ell_shape thin = {1, ldexp(1.1, -(int)ell_random_below(&random, 400))};
        ell_e3pnt problem = i % 2 ? family_problem(family_at(i / 2 % 15), 5, i)
                                  : problem_on_ellipse(&random, thin, 0);
        double numbers[8];
        lanes input[8];
        memcpy(numbers, &problem, sizeof numbers);
        for (int k = 0; k < 8; k++)
            input[k] = lanes_all(numbers[k]);
        sextic f;
        sextic_of(&f, input);
        if (!lanes_bits(f.usable))
            continue;
        exact_sextic(p, input, f.scale);
        for (int k = 0; k < 7; k++) {
            arb_poly_get_coeff_arb(exact, p, k);
            cr_assert(encloses(exact, f.p[k].high[0], f.p[k].low[0], f.p[k].radius[0]),
                      "problem %zu, coefficient %d", i, k);
            underflows += f.p[k].high[0] == 0 && !arb_contains_zero(exact);
        }
    }
    cr_assert_gt(underflows, 20);
    arb_poly_clear(p);
    arb_clear(exact);
}

Test(check, a_ball_holds_a_product_that_underflows) {
    ball tiny = {lanes_all(0x1.8p-600), lanes_all(0)}, square = ball_mul(tiny, tiny);
    arb_t exact;
    arb_init(exact);
    arb_set_d(exact, 0x1.8p-600);
    arb_sqr(exact, exact, EXACT_BITS);
    cr_assert(encloses(exact, square.middle[0], 0, square.radius[0]));
    arb_clear(exact);
}

Test(check, halved_arcs_hold_the_exact_coefficients) {
    arb_ptr exact = _arb_vec_init(7);
    for (size_t i = 0; i < rounds(200); i++) {
        ell_random random = ell_random_stream(22, i);
        bounded_arc whole, left;
        for (int k = 0; k < 7; k++) {
            whole.value[k] = lanes_all(ell_random_uniform(&random, -1, 1) / 3);
            whole.radius[k] = lanes_all(0);
            arb_set_d(exact + k, whole.value[k][0]);
        }
        for (int depth = 0; depth < MAX_DEPTH; depth++) {
            halve_arc(&left, &whole);
            for (int level = 0; level < 7; level++) {
                cr_assert(encloses(exact, left.value[level][0], 0,
                                   left.radius[level][0] * RADIUS_MARGIN));
                for (int k = 0; k < 6 - level; k++) {
                    arb_add(exact + k, exact + k, exact + k + 1, EXACT_BITS);
                    arb_mul_2exp_si(exact + k, exact + k, -1);
                }
            }
            for (int k = 0; k < 7; k++)
                cr_assert(
                    encloses(exact + k, whole.value[k][0], 0, whole.radius[k][0] * RADIUS_MARGIN));
        }
    }
    _arb_vec_clear(exact, 7);
}

/* Coefficients of very different sizes, so that the shift cancels and underflows. */
Test(check, a_shifted_sextic_holds_the_exact_coefficients) {
    arb_ptr exact = _arb_vec_init(8), origin = exact + 7;
    for (size_t i = 0; i < rounds(1000); i++) {
        ell_random random = ell_random_stream(26, i);
        double shift = ldexp(ell_random_uniform(&random, -1, 1), i % 3 ? 0 : -(int)(i % 700));
        wide p[7];
        for (int k = 0; k < 7; k++) {
            arb_set_d(exact + k, ldexp(ell_random_uniform(&random, -1, 1), i % 5 ? 0 : -900));
            arb_div_ui(exact + k, exact + k, 3, 200);
            mag_zero(arb_radref(exact + k));
            p[k] = blurred(exact + k, i % 2 ? 0 : 1e-20);
            p[k].radius += UNDERFLOW_SLACK;
        }
        arb_set_d(origin, shift);
        _arb_poly_taylor_shift(exact, origin, 7, EXACT_BITS);
        shift_sextic(p, lanes_all(shift));
        for (int k = 0; k < 7; k++)
            cr_assert(encloses(exact + k, p[k].high[0], p[k].low[0], p[k].radius[0]), "case %zu",
                      i);
    }
    _arb_vec_clear(exact, 8);
}

/* The hints of the first stage are the true roots here, so what it leaves needs the second. */
Test(check, the_second_stage_proves_close_roots_that_the_first_cannot) {
    static const char *const names[] = {"fold", "cusp"};
    for (size_t f = 0; f < 2; f++) {
        size_t hard = 0, left = 0, count = rounds(3000);
        for (size_t i = 0; i < count; i++) {
            ell_e3pnt problem = family_problem(family_named(names[f]), 8, i);
            ell_e3pnt_result truth = exact_roots(&problem), proof;
            ell_e3pnt_check(&proof, &problem, &truth, 1, ELL_ISA_BEST);
            hard += proof.status != ELL_OK;
            ell_prove_kernel_portable(&proof, &problem, 1);
            left += proof.status != ELL_OK;
            cr_assert(proof.status != ELL_OK || same_roots(problem.shape, &proof, &truth,
                                                           ELL_CHECKED_ANGLE, ELL_CHECKED_CENTRE),
                      "%s %zu", names[f], i);
        }
        cr_expect(hard > count / 20 && left < count / 500, "%s: %zu, %zu", names[f], hard, left);
    }
}

/* A 2 x 1 ellipse has a double root at the ends of its axes. Raising one end of the major axis by
 * 2^-k leaves none, and pulling it in by that much gives two, however small it is. */
Test(check, roots_that_are_too_close_are_left_open_and_never_miscounted) {
    for (int k = 20; k < 400; k++) {
        for (int pulled = 0; pulled < 2; pulled++) {
            double step = ldexp(1, -k);
            ell_e3pnt problem = {{2, 1}, {{pulled ? step : 0, pulled ? 0 : step}, {2, 1}, {4, 0}}};
            ell_e3pnt_result proof;
            ell_e3pnt_prove(&proof, &problem, 1, ELL_ISA_BEST);
            cr_assert_eq(exact_roots(&problem).count, 2 * pulled, "2^-%d", k);
            cr_assert(proof.status == ELL_OK ? proof.count == 2 * pulled : k > 40, "2^-%d", k);
        }
    }
}

Test(check, a_proof_has_the_same_bits_alone_in_a_batch_and_on_every_instruction_set) {
    enum { COUNT = 14 * 150 };
    static ell_e3pnt problems[COUNT];
    static ell_e3pnt_result together[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        problems[i] = family_problem(family_at(i % 14), 9, i);
    ell_e3pnt_prove(together, problems, COUNT, ELL_ISA_BEST);
    for (size_t i = 0; i < 3 * (size_t)COUNT; i++) {
        ell_e3pnt_result alone, *other = &together[i / 3];
        ell_e3pnt_prove(&alone, &problems[i / 3], 1, (ell_isa)(1 + i % 3));
        cr_assert(alone.status == other->status && alone.count == other->count);
        cr_assert_arr_eq(alone.roots, other->roots, (size_t)alone.count * sizeof *alone.roots);
    }
}

/* A root is planted, and the coefficients are then moved by nearly their radii. The three kinds of
 * case let each term of the error dominate: the value's, the slope's, and the curvature. */
Test(check, a_newton_step_encloses_the_planted_root) {
    arb_ptr v = _arb_vec_init(3), root = v + 1, coefficient = v + 2;
    size_t proved = 0, count = rounds(3000);
    for (size_t i = 0; i < count; i++) {
        ell_random random = ell_random_stream(23, i);
        double planted = ell_random_uniform(&random, -1, 1) / 3 * (i % 3 == 1 ? 1e-9 : 1),
               below = 0;
        double start = i % 3 == 1 ? 0 : planted + pow(10, ell_random_uniform(&random, -17, -2));
        arb_set_d(root, planted);
        wide p[7];
        for (int k = 0; k < 7; k++) { /* (x - planted) times a random quintic */
            double own = k < 6 ? ell_random_uniform(&random, -1, 1) : 0;
            double blur = i % 3 == 0 || (i % 3 == 1 && k == 1) ? 1e-6 : 0;
            arb_set_d(coefficient, below);
            arb_set_d(v, own);
            arb_submul(coefficient, v, root, EXACT_BITS);
            p[k] = blurred(coefficient, ell_random_below(&random, 2) ? blur : -blur);
            below = own;
        }
        ball found = newton_enclosure(p, lanes_all(start));
        if (!(found.radius[0] < 1e-3))
            continue;
        proved++;
        cr_assert(encloses(root, found.middle[0], 0, found.radius[0] * RADIUS_MARGIN), "case %zu",
                  i);
    }
    cr_assert_gt(proved, count / 2);
    _arb_vec_clear(v, 3);
}

/* Returns whether the hint was proved. */
static bool expect_no_false_proof(const ell_e3pnt *problem, const ell_e3pnt_result *hint,
                                  const ell_e3pnt_result *truth) {
    ell_e3pnt_result proof;
    ell_e3pnt_check(&proof, problem, hint, 1, ELL_ISA_BEST);
    cr_assert(proof.status != ELL_OK ||
              same_roots(problem->shape, &proof, truth, ELL_CHECKED_ANGLE, ELL_CHECKED_CENTRE));
    return proof.status == ELL_OK;
}

/* The first three need the radius of the angle, that of the centre, and those of the signs. */
static const ell_e3pnt delicate[] = {{{5.9604644775390625e-08, 5.9604644775814684e-08},
                                      {{3.8161161680743355e-08, -4.5786891333943891e-08},
                                       {-5.4634120113236496e-08, -2.382911241012036e-08},
                                       {4.2446063762594653e-08, 4.1845493782060805e-08}}},
                                     {{1, 4.7058721370456393e-09},
                                      {{-0.96538668104806025, 1.2273989552116419e-09},
                                       {0.94089527485738045, 1.5938677203337032e-09},
                                       {0.49393226022039582, 4.0917576424947074e-09}}},
                                     {{9.1931147197833409e-187, 3.2540582477475539e-187},
                                      {{5.6291592578885427e-203, 9.1931147197833409e-187},
                                       {-3.2367232734825892e-187, -9.4764887915184406e-188},
                                       {3.2367232734825892e-187, -9.4764887915185082e-188}}}};

Test(check, no_subset_of_perturbed_hints_gives_a_false_proof) {
    size_t proved = 0;
    for (size_t i = 0; i < rounds(63); i++) {
        ell_e3pnt problem = i < 3 ? delicate[i] : family_problem(family_at(i % 14), 6, i);
        ell_e3pnt_result truth = exact_roots(&problem);
        ell_random random = ell_random_stream(24, i);
        for (size_t trial = 0; trial < (i < 3 ? 20000 : 300); trial++) {
            ell_e3pnt_result hint = {ELL_OK, .count = 0};
            double size = pow(10, ell_random_uniform(&random, -17, -1));
            for (int r = 0; r < truth.count; r++)
                if (trial % 2 || ell_random_below(&random, 2))
                    hint.roots[hint.count++].theta =
                        truth.roots[r].theta + ell_random_uniform(&random, -size, size);
            proved += expect_no_false_proof(&problem, &hint, &truth);
        }
    }
    cr_assert_gt(proved, rounds(3000));
}

/* A root just below 0 is reported as 0 from one hint, and as nearly pi from another. */
Test(check, one_root_is_not_counted_twice_across_pi) {
    for (size_t i = 0; i < rounds(400); i++) {
        ell_random random = ell_random_stream(25, i);
        ell_e3pnt problem = problem_on_ellipse(&random, (ell_shape){3, 1}, -0x1p-46);
        ell_e3pnt_result truth = exact_roots(&problem);
        ell_e3pnt_result twice = {ELL_OK, 2, {{.theta = 0}, {.theta = ELL_PI}}};
        expect_no_false_proof(&problem, &twice, &truth);
    }
}

Test(check, an_angle_is_brought_into_a_half_turn_from_either_side) {
    const double cases[][2] = {{-0.001, ELL_PI - 0.001},
                               {-1e-15, 0},
                               {1e-15, 0},
                               {1, 1},
                               {3.14, 3.14},
                               {ELL_PI - 1e-15, 0},
                               {ELL_PI + 1e-15, 0},
                               {3.1425, 3.1425 - ELL_PI}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++)
        cr_assert_eq(reduced_angle(lanes_all(cases[i][0]))[0], cases[i][1], "case %zu", i);
}

/* A later stage would hide that this test had stopped finding any. */
Test(check, a_side_longer_than_the_major_axis_is_out_of_reach_at_any_scale) {
    for (int exponent = -1000; exponent <= 1000; exponent += 100) {
        for (int beyond = 0; beyond < 2; beyond++) {
            const double numbers[8] = {1, 2.5, 1, 1, 4, beyond ? 5.001 : 5, 2, 1};
            lanes input[8];
            for (int i = 0; i < 8; i++)
                input[i] = lanes_all(ldexp(numbers[i], exponent));
            cr_assert_eq(lanes_bits(out_of_reach(input)) & 1, beyond, "2^%d", exponent);
        }
    }
}
