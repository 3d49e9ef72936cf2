/* The whole search at a fixed amount of work, on an instance of each regime. The anytime tests show
 * that its bounds are true, so a small gap vouches for the value too. */
#include "cover/geometry/catalogue.h"
#include "support/effort.h"

SUITE(quality);

Test(quality, many_disks_that_compete) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 1200, 40, (ell_shape){1, 1}, 1), 0);
    bench_search(&b, 0, ELL_SECOND);
    expect_at_most(percent_gap(&b), 0.75);
    bench_clear(&b);
}

Test(quality, a_catalogue_spares_the_boxes_of_needles) {
    size_t pricing = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        instance made = equal_ellipses("uniform", 40, 3, (ell_shape){2, 0.05}, seed);
        made.problem.rotate = true;
        bench b;
        bench_init(&b, made, 0);
        pricing += ell_list_catalogues(&b.model);
        pricing += bench_search(&b, 0, ELL_SECOND / 10).pricing;
        bench_clear(&b);
    }
    expect_at_most(milliseconds(pricing), 8);
}

Test(quality, a_few_turning_ellipses_are_proved) {
    ell_effort total = {0};
    for (uint64_t seed = 0; seed < 24; seed++) {
        instance made;
        layout_request request = {.points = 150, .shapes = 5, .k = 4, .density = 4, .seed = seed};
        generate_instance(&made, layout_named("uniform"), request);
        made.problem.rotate = true;
        bench b;
        bench_init(&b, made, 0);
        ell_effort effort = bench_search(&b, 0, ELL_SECOND / 4);
        cr_expect(ell_is_settled(&b.best));
        total.placing += effort.placing;
        total.pricing += effort.pricing;
        total.proving += effort.proving;
        bench_clear(&b);
    }
    expect_at_most(milliseconds(total.pricing), 550);
    expect_at_most(milliseconds(ell_total_work(total)), 1000);
}

Test(quality, small_problems_go_to_a_tree_before_their_prices_have_settled) {
    size_t pricing = 0;
    for (uint64_t seed = 0; seed < 40; seed++) {
        bench b;
        bench_init(&b, equal_ellipses("uniform", 120, 5, (ell_shape){1, 0.8}, seed), 0);
        pricing += bench_search(&b, 0, ELL_SECOND / 4).pricing;
        cr_expect(ell_is_settled(&b.best));
        bench_clear(&b);
    }
    expect_at_most(milliseconds(pricing), 24);
}

Test(quality, a_few_large_ellipses_on_dense_points) {
    instance made = equal_ellipses("normal", 8000, 4, (ell_shape){1.5, 1}, 1);
    made.problem.rotate = true;
    bench b;
    bench_init(&b, made, 300);
    ell_effort effort = bench_search(&b, 0.1, 2 * ELL_SECOND);
    expect_at_most(percent_gap(&b), 10);
    expect_at_most(milliseconds(ell_total_work(effort)), 400);
    bench_clear(&b);
}

Test(quality, needles_that_are_far_apart) {
    instance made = equal_ellipses("uniform", 3000, 4, (ell_shape){1, 0.02}, 1);
    made.problem.rotate = true;
    bench b;
    bench_init(&b, made, 1400);
    ell_effort effort = bench_search(&b, 0.1, 2 * ELL_SECOND);
    expect_at_most(percent_gap(&b), 10);
    expect_at_most(milliseconds(ell_total_work(effort)), 1500);
    bench_clear(&b);
}

Test(quality, a_lattice_is_proved_by_a_small_tree) {
    size_t nodes = 0;
    for (uint64_t seed = 0; seed < 3; seed++) {
        bench b;
        bench_init(&b, lattice(11, 25), seed);
        bench_search(&b, 0, ELL_SECOND);
        cr_expect(ell_is_settled(&b.best));
        nodes += b.solution.nodes;
        bench_clear(&b);
    }
    expect_at_most(nodes, 260);
}

Test(quality, the_first_placement_is_fair_and_is_improved_before_any_round_of_prices) {
    bench b;
    bench_init(&b, equal_ellipses("clustered", 3000, 20, (ell_shape){1, 1}, 1), 0);
    bench_search(&b, 0, 1);
    double first = b.best.value;
    ell_effort effort = bench_search(&b, 0, 25 * ELL_MILLISECOND);
    expect_at_least(milliseconds(effort.placing), 20);
    bench_search(&b, 0.02, ELL_SECOND);
    expect_at_least(first / b.best.bound, 0.8);
    bench_clear(&b);
}
