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

static double percent_covered(const bench *b, const ell_facility *facilities) {
    return 100 * ell_value_of(&b->model, facilities) / b->model.total_weight;
}

Test(placing, annealing_takes_ellipses_across_an_empty_map) {
    bench b;
    bench_init(&b, clumps(4, 10, 0.8), 0);
    for (size_t e = 0; e < b.model.k; e++)
        b.best.facilities[e].at.centre = (ell_point){0, 0};
    ell_schedule schedule = {.work = 20 * ELL_MILLISECOND, .hot = 0.06, .cold = 0.002};
    ell_anneal(b.best.facilities, &b.model, schedule, ell_random_stream(0, 0));
    expect_at_least(percent_covered(&b, b.best.facilities), 100);
    bench_clear(&b);
}

Test(placing, the_best_member_is_polished_onto_places_that_annealing_cannot_hit) {
    bench b;
    bench_init(&b, clumps(3, 10, 1 - 1e-7), 0);
    ell_placer placer;
    cr_assert(ell_placer_init(&placer, &b.best));
    for (int step = 0; step < 7; step++)
        ell_placer_step(&placer);
    expect_at_least(percent_covered(&b, b.best.facilities), 97);
    ell_polish(b.best.facilities, &b.model, ELL_SECOND);
    expect_at_least(percent_covered(&b, b.best.facilities), 100);
    ell_scope_clear(&placer.scope);
    bench_clear(&b);
}

/* Mixed shapes, with `sites` at every third point. It takes the runs of an eighth of the usual
 * length. */
static void populate(bench *b, ell_placer *placer, double radius, ell_point *sites) {
    enum { POINTS = 900, K = 45 };
    instance made = equal_ellipses("uniform", POINTS, K, (ell_shape){radius, radius}, 1);
    for (size_t j = 0; j < K; j += 3)
        made.shapes[j] = (ell_shape){1.25 * radius, 0.8 * radius};
    for (size_t i = 0; sites && i < POINTS / 3; i++)
        sites[i] = made.points[3 * i];
    bench_init_with_sites(b, made, 0, sites, sites ? POINTS / 3 : 0);
    cr_assert(ell_placer_init(placer, &b->best));
    ell_placer_step(placer);
    placer->pace /= 8;
    placer->run_work /= 8;
}

/* Counts how often a move improves the members. The test's own check is that each proposal is
 * allowed. */
static size_t gains_of(void (*move)(ell_variation_context *c), const bench *b,
                       const ell_placer *placer) {
    const ell_model *model = &b->model;
    size_t gains = 0;
    for (size_t round = 0; round < 3 * ELL_POPULATION; round++) {
        const ell_member *m = &placer->members[round % ELL_POPULATION];
        memcpy(m->proposal, m->facilities, model->k * sizeof *m->facilities);
        ell_variation_context c = {
            .best = &b->best,
            .model = model,
            .proposal = m->proposal,
            .donor =
                placer->members[(round + 1 + round / ELL_POPULATION) % ELL_POPULATION].facilities,
            .pace = placer->pace,
            .max_work = placer->run_work / 4,
            .random = ell_random_stream(3, round),
            .scope.run = model->run};
        move(&c);
        ell_scope_clear(&c.scope);
        cr_assert(ell_is_allowed(model, m->proposal));
        gains += ell_value_of(model, m->proposal) > ell_value_of(model, m->facilities);
    }
    return gains;
}

static void stand_still(ell_variation_context *c) {
    (void)c;
}

Test(placing, every_move_is_allowed_and_improves_some_member) {
    size_t gains[32] = {0};
    for (int setting = 0; setting < 3; setting++) { /* the second covers nearly all */
        bench b;
        ell_placer placer;
        ell_point sites[300];
        populate(&b, &placer, setting == 1 ? 0.95 : 0.8, setting == 2 ? sites : NULL);
        while (placer.steps < 10)
            ell_placer_step(&placer);
        cr_assert_eq(gains_of(stand_still, &b, &placer), 0);
        for (size_t i = 0; ell_variation_at(i); i++)
            if (ell_variation_at(i)->frequency(&b.best) > 0)
                gains[i] += gains_of(ell_variation_at(i)->apply, &b, &placer);
        ell_scope_clear(&placer.scope);
        bench_clear(&b);
    }
    for (size_t i = 0; ell_variation_at(i); i++) {
        cr_log_info("%s: %zu gains", ell_variation_at(i)->name, gains[i]);
        cr_expect_gt(gains[i], 0, "%s never helped", ell_variation_at(i)->name);
    }
}

Test(placing, the_population_is_renewed) {
    bench b;
    ell_placer placer;
    populate(&b, &placer, 0.8, NULL);
    size_t latest = 0;
    while (placer.steps < 16) {
        ell_placer_step(&placer);
        for (size_t i = 0; i < ELL_POPULATION; i++)
            latest = ell_more(latest, placer.members[i].born);
    }
    expect_at_least(latest, 12);
    ell_scope_clear(&placer.scope);
    bench_clear(&b);
}

Test(placing, the_incumbent_takes_no_placement_that_the_problem_forbids) {
    bench b;
    instance made = clumps(1, 10, 0.5);
    bench_init_with_sites(&b, made, 0, (ell_point[]){{1.2, 0}, {0.1, 0}}, 2);
    b.best.value = 0;
    cr_assert(!ell_offer(&b.best, &(ell_facility){.at.centre = {0, 0}}));
    cr_assert(!ell_offer(&b.best, &(ell_facility){.at = {1, {0.1, 0}}}));
    cr_assert(ell_offer(&b.best, &(ell_facility){.at.centre = {0.1, 0}}));
    bench_clear(&b);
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
    ell_facility donor[16];
    for (size_t e = 0; e < 16; e++) {
        donor[e] = (ell_facility){.at.centre = b.made.points[e * CLUMP + 1]};
        b.best.facilities[e].at.centre = (ell_point){-100, -100};
    }
    ell_variation_context c = {.best = &b.best,
                               .model = &b.model,
                               .proposal = b.best.facilities,
                               .donor = donor,
                               .pace = ELL_MILLISECOND,
                               .max_work = 1,
                               .scope.run = &b.run};
    apply("transplant", &c);
    double taken = percent_covered(&b, b.best.facilities);
    expect_at_least(taken, 1);
    memcpy(b.best.facilities, donor, sizeof donor);
    c.max_work = ELL_SECOND;
    apply("transplant", &c);
    expect_at_least(percent_covered(&b, b.best.facilities) - percent_covered(&b, donor), 1);
    bench_clear(&b);
}

Test(placing, weighting_covers_the_last_points) {
    bench b;
    bench_init(&b, equal_ellipses("uniform", 400, 22, (ell_shape){0.93, 0.93}, 1), 0);
    double covered = 0;
    for (uint64_t seed = 0; seed < 4; seed++) {
        ell_facility facilities[22];
        memcpy(facilities, b.best.facilities, sizeof facilities);
        ell_schedule schedule = {
            .work = 50 * ELL_MILLISECOND, .hot = 0.004, .cold = 0.002, .weighting_rate = 0.004};
        ell_anneal(facilities, &b.model, schedule, ell_random_stream(seed, 0));
        covered += percent_covered(&b, facilities) / 4;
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
        missed += 100 - percent_covered(&b, b.best.facilities);
        ell_scope_clear(&placer.scope);
        bench_clear(&b);
    }
    cr_expect_leq(missed, 0.04, "%g%% is missed in all", missed);
}

Test(placing, mean_shift_climbs_refines_and_replaces) {
    bench b;
    bench_init(&b, clumps(6, 10, 0.7), 0);
    ell_place_greedily(&b.best);
    expect_at_least(percent_covered(&b, b.best.facilities), 95);
    bench_clear(&b);
    bench_init(&b, clumps(6, 10, 1 - 1e-7), 0);
    ell_mean_shift(&b.best);
    expect_at_least(percent_covered(&b, b.best.facilities), 100);
    bench_clear(&b);
    bench_init(&b, clumps(6, 1.9, 0.9), 0);
    ell_mean_shift(&b.best);
    expect_at_least(percent_covered(&b, b.best.facilities), 96.5);
    bench_clear(&b);
}
