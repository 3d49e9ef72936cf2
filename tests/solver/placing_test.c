/* The placement search, on instances whose optimum is planted. */
#include "cover/placing/mean_shift.h"
#include "cover/placing/placer.h"
#include "cover/placing/response.h"
#include "support/effort.h"

#include <string.h>

SUITE(placing);

enum { CLUMP = 12 };

/* Each unit disk can cover one clump of points, `spacing` apart on a square grid. Three of them
 * lie at `radius` from its middle, and the rest a little nearer. */
static instance clumps(size_t side, double spacing, double radius) {
    size_t k = side * side;
    instance made = equal_ellipses("uniform", CLUMP * k, k, (ell_shape){1, 1}, 0);
    ell_random random = ell_random_stream(8, 0);
    for (size_t i = 0; i < CLUMP * k; i++) {
        double angle = 2 * ELL_PI * ((double)i + ell_random_uniform(&random, 0, 1)) / CLUMP;
        double reach = i % 4 == 0 ? radius : 0.85 * radius;
        size_t clump = i / CLUMP, row = clump / side;
        made.points[i] = (ell_point){spacing * (double)(clump % side) + reach * cos(angle),
                                     spacing * (double)row + reach * sin(angle)};
    }
    return made;
}

static double percent_covered(const bench *b, const ell_slot *slots) {
    return 100 * ell_value_of(&b->model, slots) / b->model.total_weight;
}

Test(placing, annealing_takes_ellipses_across_an_empty_map) {
    bench b;
    bench_init(&b, clumps(4, 10, 0.8), 0);
    for (size_t e = 0; e < b.model.k; e++)
        b.best.slots[e].at.centre = (ell_point){0, 0};
    ell_schedule schedule = {.work = 20 * ELL_MILLISECOND, .hot = 0.06, .cold = 0.002};
    ell_anneal(b.best.slots, &b.model, schedule, ell_random_stream(0, 0));
    expect_at_least(percent_covered(&b, b.best.slots), 100);
    bench_clear(&b);
}

Test(placing, the_best_member_is_polished_onto_places_that_annealing_cannot_hit) {
    bench b;
    bench_init(&b, clumps(3, 10, 1 - 1e-7), 0);
    ell_placer placer;
    cr_assert(ell_placer_init(&placer, &b.best));
    for (int step = 0; step < 7; step++)
        ell_placer_step(&placer);
    expect_at_least(percent_covered(&b, b.best.slots), 97);
    ell_polish(b.best.slots, &b.model, ELL_SECOND);
    expect_at_least(percent_covered(&b, b.best.slots), 100);
    ell_scope_clear(&placer.scope);
    bench_clear(&b);
}

/* Adds up what each variation gains, in runs an eighth as long as usual. */
static void evolve(size_t *gains, double radius) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 900, 45, (ell_shape){radius, radius}, 1), 0);
    ell_placer placer;
    cr_assert(ell_placer_init(&placer, &b.best));
    ell_placer_step(&placer);
    placer.pace /= 8;
    placer.run_work /= 8;
    size_t latest = 0;
    while (placer.steps < 16) {
        ell_placer_step(&placer);
        for (size_t i = 0; i < ELL_POPULATION; i++)
            latest = ell_more(latest, placer.members[i].born);
    }
    expect_at_least(latest, 12);
    for (size_t i = 0; ell_variation_at(i); i++)
        gains[i] += placer.gains[i];
    ell_scope_clear(&placer.scope);
    bench_clear(&b);
}

Test(placing, the_population_is_renewed_and_every_variation_improves_it) {
    size_t gains[ELL_MAX_VARIATIONS] = {0};
    evolve(gains, 0.8);
    evolve(gains, 0.95); /* which covers nearly all */
    for (size_t i = 0; ell_variation_at(i); i++) {
        cr_log_info("%s: %zu gains", ell_variation_at(i)->name, gains[i]);
        cr_expect_gt(gains[i], 0, "%s never helped", ell_variation_at(i)->name);
    }
}

static void apply(const char *name, ell_variation_context *c) {
    size_t i = 0;
    while (strcmp(ell_variation_at(i)->name, name) != 0)
        i++;
    ell_variation_at(i)->apply(c);
    ell_scope_clear(&c->scope);
}

/* The donor's ellipses are all a little out of place, and the member's own are nowhere. */
Test(placing, a_transplant_takes_the_donors_ellipses_and_anneals_them) {
    bench b;
    bench_init(&b, clumps(4, 10, 0.9), 0);
    ell_slot donor[16];
    for (size_t e = 0; e < 16; e++) {
        donor[e] = (ell_slot){.at.centre = b.made.points[e * CLUMP + 1]};
        b.best.slots[e].at.centre = (ell_point){-100, -100};
    }
    ell_variation_context c = {.best = &b.best,
                               .model = &b.model,
                               .trial = b.best.slots,
                               .donor = donor,
                               .pace = ELL_MILLISECOND,
                               .max_work = 1,
                               .scope.run = &b.run};
    apply("transplant", &c);
    double taken = percent_covered(&b, b.best.slots);
    expect_at_least(taken, 1);
    memcpy(b.best.slots, donor, sizeof donor);
    c.max_work = ELL_SECOND;
    apply("transplant", &c);
    expect_at_least(percent_covered(&b, b.best.slots) - percent_covered(&b, donor), 1);
    bench_clear(&b);
}

Test(placing, weighting_covers_the_last_points) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 400, 22, (ell_shape){0.93, 0.93}, 1), 0);
    double covered = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        ell_slot slots[22];
        memcpy(slots, b.best.slots, sizeof slots);
        ell_schedule schedule = {
            .work = 50 * ELL_MILLISECOND, .hot = 0.004, .cold = 0.002, .weighting_rate = 0.004};
        ell_anneal(slots, &b.model, schedule, ell_random_stream(seed, 0));
        covered += percent_covered(&b, slots) / 4;
    }
    expect_at_least(covered, 99.9);
    bench_clear(&b);
}

Test(placing, the_first_runs_cover_all_where_there_is_room_to_spare) {
    double missed = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        bench b;
        bench_init(&b, equal_ellipses("uniform", 4000, 100, (ell_shape){1.43, 1.43}, seed), 0);
        ell_placer placer;
        cr_assert(ell_placer_init(&placer, &b.best));
        while (placer.steps < 5)
            ell_placer_step(&placer);
        missed += 100 - percent_covered(&b, b.best.slots);
        ell_scope_clear(&placer.scope);
        bench_clear(&b);
    }
    cr_expect_leq(missed, 0.04, "%g%% is missed in all", missed);
}

Test(placing, mean_shift_climbs_refines_and_replaces) {
    bench b;
    bench_init(&b, clumps(6, 10, 0.7), 0);
    ell_place_greedily(&b.best);
    expect_at_least(percent_covered(&b, b.best.slots), 95);
    bench_clear(&b);
    bench_init(&b, clumps(6, 10, 1 - 1e-7), 0);
    ell_mean_shift(&b.best);
    expect_at_least(percent_covered(&b, b.best.slots), 100);
    bench_clear(&b);
    bench_init(&b, clumps(6, 1.9, 0.9), 0);
    ell_mean_shift(&b.best);
    expect_at_least(percent_covered(&b, b.best.slots), 96.5);
    bench_clear(&b);
}
