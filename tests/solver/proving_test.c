/* What the prover does when a core is too large, or a tree makes no headway. */
#include "cover/placing/mean_shift.h"
#include "cover/proving/pricer.h"
#include "cover/proving/prover.h"
#include "support/effort.h"

SUITE(proving);

/* The greedy placement leaves a wide gap, and the limit little room for a core. */
Test(proving, a_core_for_a_share_of_the_gap_lowers_the_bound) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 500, 16, (ell_shape){1, 1}, 2), 0);
    ell_place_greedily(&b.best);
    ell_pricer pricer;
    cr_assert(ell_pricer_init(&pricer, &b.best, 0));
    while (!ell_pricer_is_done(&pricer))
        ell_pricer_step(&pricer);
    double priced = b.best.bound;
    b.run.options.memory_limit = b.run.bytes + 1000000;
    ell_prover prover = ell_prover_of(&b.best, &pricer.prices, &b.solution, false);
    for (int step = 0; step < 4 && !ell_prover_has_tree(&prover); step++)
        ell_prover_step(&prover, 0);
    b.run.options.memory_limit = SIZE_MAX;
    expect_at_most(prover.share, 0.5);
    cr_assert(ell_prover_has_tree(&prover));
    cr_assert_not(ell_prover_is_promising(&prover));
    for (int step = 0; step < 4; step++)
        ell_prover_step(&prover, 0);
    expect_at_least(priced - b.best.bound, 1);
    ell_prover_finish(&prover);
    ell_lagrangian_clear(&pricer.prices);
    bench_clear(&b);
}

Test(proving, a_young_tree_gets_most_of_the_work) {
    bench b;
    bench_init(&b, lattice(12, 30), 0);
    ell_effort effort = bench_search(&b, 0, ELL_SECOND / 2);
    expect_at_most((double)effort.placing / (double)effort.proving, 0.5);
    bench_clear(&b);
}
