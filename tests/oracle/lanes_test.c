/* The vector operations at each width, and the code that only 8 lanes have. */
#include "e3pnt/check_halving.h"
#include "generate/families.h"
#include "oracle/wide/operations.h"
#include "oracle/wide/wide.h"
#include "support/support.h"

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

Test(lanes, one_sextic_across_the_lanes_is_the_traced_one) {
    for (size_t i = 0; i < rounds(1500); i++) {
        ell_e3pnt problem = family_problem(family_at(i % 15), 44, i);
        cr_assert(is_the_same_sextic_across_the_lanes(&problem), "problem %zu", i);
    }
}

/* A blur puts the doubt at every depth, and a low limit ends a count that would go on. */
Test(lanes, one_count_across_the_lanes_is_the_traced_one) {
    for (size_t i = 0; i < rounds(3000); i++) {
        ell_e3pnt problem = family_problem(family_at(i % 15), 49, i);
        double blur = i % 2 ? ldexp(1, -(int)(i / 2 % 53)) : 0;
        int max_depth = i % 7 ? MAX_SHIFTED_DEPTH : (int)(i % 11);
        cr_assert(is_the_same_count_across_the_lanes(&problem, blur, max_depth), "problem %zu", i);
    }
}
