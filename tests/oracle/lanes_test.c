/* The vector operations at each width, and the code that only 8 lanes have. */
#include "e3pnt/check_halving.h"
#include "generate/families.h"
#include "oracle/wide/operations.h"
#include "oracle/wide/wide.h"
#include "support/exact.h"

SUITE(lanes);

Test(lanes, each_operation_is_that_of_plain_c_at_every_width) {
    const char *wrong = wrong_operation(48);
    cr_assert_null(wrong, "2 lanes: %s", wrong);
#ifdef __x86_64__
    bool has_avx2 = __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma");
    wrong = has_avx2 ? wrong_operation_on_four_lanes(48) : NULL;
    cr_assert_null(wrong, "4 lanes: %s", wrong);
#endif
    wrong = wrong_operation_on_eight_lanes(48);
    cr_assert_null(wrong, "8 lanes: %s", wrong);
}

Test(lanes, the_errors_of_sums_and_products_are_exact) {
    arb_ptr truth = _arb_vec_init(2), other = truth + 1;
    ell_random random = ell_random_stream(45, 0);
    for (int i = 0; i < 2000; i++) {
        lanes x = lanes_all(ell_random_uniform(&random, -1, 1) / 3);
        lanes y = lanes_all(ldexp(ell_random_uniform(&random, -1, 1) / 3, i % 120 - 60));
        set_sum(truth, x[0], y[0]);
        cr_assert(encloses(truth, (x + y)[0], lanes_sum_error(x, y, x + y)[0], 0));
        arb_set_d(truth, x[0]);
        arb_set_d(other, y[0]);
        arb_mul(truth, truth, other, EXACT_BITS);
        cr_assert(encloses(truth, (x * y)[0], lanes_product_error(x, y, x * y)[0], 0));
    }
    _arb_vec_clear(truth, 2);
}

Test(lanes, one_sextic_across_the_lanes_is_the_traced_one) {
    for (size_t i = 0; i < rounds(3000); i++) {
        ell_e3pnt problem = family_problem(family_at(i % 15), 44, i);
        cr_assert(is_the_same_sextic_across_the_lanes(&problem), "problem %zu", i);
    }
}

/* Multiplies a polynomial of degree 4 at most by (x - root)^2 + lift. */
static void plant_pair(double terms[7], double root, double lift) {
    for (int k = 6; k >= 0; k--)
        terms[k] = (root * root + lift) * terms[k] - (k > 0 ? 2 * root * terms[k - 1] : 0) +
                   (k > 1 ? terms[k - 2] : 0);
}

/* In the even cases a pair is so near to a double root that the roundings of the halvings decide.
 * In the odd ones a single term is vague. A low limit ends a count that would go on. */
Test(lanes, one_count_across_the_lanes_is_the_traced_one) {
    for (size_t i = 0; i < rounds(4000); i++) {
        ell_random random = ell_random_stream(49, i);
        double terms[7] = {1}, radii[7] = {0};
        for (int pair = 0; pair < 3; pair++) {
            double bits = pair == 0 && i % 2 == 0 ? ell_random_uniform(&random, 42, 54)
                                                  : ell_random_uniform(&random, 0, 8);
            double root = ell_random_uniform(&random, -3, 3);
            plant_pair(terms, root, ell_random_uniform(&random, -1, 1) * exp2(-bits));
        }
        size_t vague = ell_random_below(&random, 7);
        radii[vague] = i % 2 ? fabs(terms[vague]) * exp2(ell_random_uniform(&random, -12, 2)) : 0;
        int max_depth = i % 7 ? MAX_SHIFTED_DEPTH : (int)(i % 11);
        cr_assert(is_the_same_count_across_the_lanes(terms, radii, max_depth), "case %zu", i);
    }
    /* (x^2 - 9) (x^2 - 16) (x^2 + 1e-6), whose vague first term hides whether two roots lie at 0.
     */
    const double even[7] = {144e-6, 0, 144 - 25e-6, 0, -25 + 1e-6, 0, 1};
    cr_assert(is_the_same_count_across_the_lanes(even, (double[7]){3e-4}, MAX_DEPTH));
    for (int bits = 30; bits < 53; bits++)
        cr_assert(is_the_same_sign_across_the_lanes(1 + ldexp(1, -bits), 1), "2^-%d", bits);
}
