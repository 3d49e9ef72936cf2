/* The prices and the master problem. */
#include "cover/bound/master.h"
#include "cover/bound/simplex.h"
#include "cover/bound/smoothing.h"
#include "cover/placing/mean_shift.h"
#include "cover/proving/branching.h"
#include "cover/proving/rounding.h"
#include "support/effort.h"

SUITE(bound);

static void take_rounds(ell_lagrangian *l, bench *b, int count) {
    ell_place_greedily(&b->best);
    cr_assert(ell_lagrangian_init(l, &b->model));
    ell_price_once(l, &b->best, 0, 0);
    for (int round = 0; round < count; round++)
        ell_price_round(l, &b->best, 0, 0);
}

/* The mix has costs, twins, and fewer ellipses than shapes. */
Test(bound, the_smoothed_gradient_agrees_with_differences) {
    for (size_t i = 0; i < rounds(30); i++) {
        bench b;
        bench_init(&b, mixed_instance(i, 30, 4), 0);
        ell_lagrangian l;
        take_rounds(&l, &b, 2);
        double *prices = l.priced.prices;
        double *gradient = ELL_NEW(&l.scope, double, b.model.padded_count);
        double *unused = ELL_NEW(&l.scope, double, b.model.padded_count);
        const double temperature = 2, step = 1e-4;
        ell_smoothed_bound(gradient, prices, &b.model, l.pools, temperature);
        for (size_t point = 0; point < b.model.point_count; point++) {
            prices[point] += step;
            double above = ell_smoothed_bound(unused, prices, &b.model, l.pools, temperature);
            prices[point] -= 2 * step;
            double below = ell_smoothed_bound(unused, prices, &b.model, l.pools, temperature);
            prices[point] += step;
            cr_assert_float_eq(gradient[point], (above - below) / (2 * step), 1e-3,
                               "instance %zu, point %zu", i, point);
        }
        ell_lagrangian_clear(&l);
        bench_clear(&b);
    }
}

static void solve_root(ell_relaxation *root, ell_core *core, const ell_lagrangian *l,
                       double cutoff) {
    cr_assert(ell_core_list(core, l->model, &l->best, cutoff, SIZE_MAX, SIZE_MAX));
    cr_assert(ell_relax(root, core, NULL, NULL, cutoff, SIZE_MAX));
}

Test(bound, smoothed_steps_come_near_the_linear_bound_with_a_small_pool) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 500, 16, (ell_shape){1, 1}, 2), 0);
    ell_lagrangian l;
    take_rounds(&l, &b, 1);
    size_t first_pool = l.pools[0].count;
    for (int round = 0; round < 16; round++)
        ell_price_round(&l, &b.best, 0, 0);
    ell_core core;
    ell_relaxation root;
    solve_root(&root, &core, &l, 0.99 * l.best.bound);
    cr_assert_leq(root.bound, l.best.bound + 1e-6);
    expect_at_most(100 * (l.best.bound / root.bound - 1), 0.045);
    expect_at_most((double)l.pools[0].count / (double)first_pool, 1.4);
    ell_scope_clear(&root.scope);
    ell_core_clear(&core);
    ell_lagrangian_clear(&l);
    bench_clear(&b);
}

Test(bound, the_first_searches_start_from_what_the_incumbent_shows) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 4000, 6, (ell_shape){1, 1}, 3), 0);
    ell_lagrangian l;
    take_rounds(&l, &b, 0);
    expect_at_least(l.pools[0].count, 6);
    ell_price_round(&l, &b.best, 0, 0);
    expect_at_most(l.pools[0].count, 600);
    ell_lagrangian_clear(&l);
    bench_clear(&b);
}

typedef struct {
    bench b;
    ell_lagrangian l;
    ell_core core;
    ell_relaxation root;
    double cutoff;
} solved_root;

/* The core is for prices that are still poor, so the root has much to do. */
static void set_root(solved_root *s, uint64_t seed) {
    bench_init(&s->b, equal_ellipses("uniform", 300, 11, (ell_shape){1, 1}, seed), 0);
    take_rounds(&s->l, &s->b, 3);
    s->cutoff = s->b.best.value;
    solve_root(&s->root, &s->core, &s->l, s->cutoff);
    s->cutoff = 0.99 * s->root.bound;
    ell_scope_clear(&s->root.scope);
    ell_core_clear(&s->core);
    solve_root(&s->root, &s->core, &s->l, s->cutoff);
}

static void clear_root(solved_root *s) {
    ell_scope_clear(&s->root.scope);
    ell_core_clear(&s->core);
    ell_lagrangian_clear(&s->l);
    bench_clear(&s->b);
}

Test(bound, the_root_equals_the_linear_program_of_all_its_columns) {
    solved_root s;
    set_root(&s, 4);
    ell_relaxation all = {.column_count = s.core.column_count,
                          .columns = ELL_NEW(&s.root.scope, uint32_t, s.core.column_count)};
    for (uint32_t column = 0; column < all.column_count; column++)
        all.columns[column] = column;
    ell_simplex simplex;
    cr_assert(ell_simplex_load(&simplex, &s.core, &all, NULL));
    cr_assert_eq(ell_simplex_solve(&simplex, simplex.work + 1), ELL_SIMPLEX_CUT_SHORT);
    cr_assert_eq(ell_simplex_solve(&simplex, SIZE_MAX), ELL_SIMPLEX_OPTIMAL);
    cr_assert_float_eq(s.root.bound, ell_simplex_descend(&simplex, 0), 1e-6);
    ell_simplex_clear(&simplex);
    clear_root(&s);
}

/* No price of the points can pay for a cost below every limit, so Clp finds no solution. */
Test(bound, a_failure_of_clp_is_seen) {
    solved_root s;
    set_root(&s, 4);
    s.b.model.classes[0].cost = -100 * s.b.model.total_weight;
    ell_simplex simplex;
    cr_assert(ell_simplex_load(&simplex, &s.core, &s.root, NULL));
    cr_assert_eq(ell_simplex_solve(&simplex, SIZE_MAX), ELL_SIMPLEX_FAILED);
    ell_simplex_clear(&simplex);
    clear_root(&s);
}

Test(bound, a_node_fixes_columns_and_its_children_start_from_its_basis) {
    solved_root s;
    set_root(&s, 4);
    size_t active = ell_count_bits(s.root.active, s.core.column_count);
    expect_at_most((double)active / (double)s.core.column_count, 0.9);
    uint64_t *family = ell_new_bits(&s.root.scope, s.core.column_count);
    ell_decision decision = {.family = family};
    cr_assert(ell_choose_branch(family, &decision.limit, &(size_t){0}, &s.core, &s.root, s.cutoff,
                                ell_random_stream(0, 0)));
    ell_relaxation child;
    cr_assert(ell_relax(&child, &s.core, &s.root, &decision, s.cutoff, SIZE_MAX));
    cr_assert_leq(child.bound, s.root.bound + 1e-6);
    expect_at_most((double)child.work / (double)s.root.work, 0.25);
    ell_scope_clear(&child.scope);
    clear_root(&s);
}

Test(bound, decisions_that_contradict_each_other_close_a_node) {
    solved_root s;
    set_root(&s, 4);
    uint64_t *all = ell_new_bits(&s.root.scope, s.core.column_count);
    for (size_t column = 0; column < s.core.column_count; column++)
        ell_set_bit(all, column);
    ell_decision too_few = {.family = all, .limit = (uint32_t)s.b.model.k - 1};
    double cutoff = -5 * s.b.model.total_weight;
    ell_relaxation child;
    cr_assert(ell_relax(&child, &s.core, &s.root, &too_few, cutoff, SIZE_MAX));
    cr_assert_leq(child.bound, cutoff);
    ell_scope_clear(&child.scope);
    clear_root(&s);
}

Test(bound, a_root_is_rounded_to_near_its_bound_and_its_branch_lowers_that) {
    double loss = 0, fall = 0;
    for (uint64_t seed = 4; seed < 14; seed++) {
        solved_root s;
        set_root(&s, seed);
        uint32_t picks[11];
        loss += s.root.bound - ell_round(picks, &(size_t){0}, &s.core, &s.root);
        uint64_t *family = ell_new_bits(&s.root.scope, s.core.column_count);
        ell_decision decision = {.family = family};
        cr_assert(ell_choose_branch(family, &decision.limit, &(size_t){0}, &s.core, &s.root,
                                    s.cutoff, ell_random_stream(0, 0)));
        double highest = -INFINITY;
        for (int more = 0; more < 2; more++) {
            decision.more = more;
            ell_relaxation child;
            cr_assert(ell_relax(&child, &s.core, &s.root, &decision, s.cutoff, SIZE_MAX));
            highest = fmax(highest, child.bound);
            ell_scope_clear(&child.scope);
        }
        fall += s.root.bound - highest;
        clear_root(&s);
    }
    expect_at_most(loss, 120);
    expect_at_least(fall, 7);
}
