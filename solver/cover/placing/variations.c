/* Far-apart parts of a map hardly affect each other. A full run of annealing must be lucky in all
 * of them at once, so these moves work on one part, and keep the luck of the rest. */
#include "cover/placing/variations.h"

#include <stdlib.h>

/* A region that is annealed again has between so many ellipses. Fewer cannot rearrange themselves,
 * and more seldom all improve at once. */
enum { SMALLEST_REGION = 6, LARGEST_REGION = 20 };
/* About this many times sqrt(n) ellipses surround a region of n. */
enum { SEAM_WIDTH = 3 };

/* Each number of a recipe is drawn from its range, so that no one setting must suit every map. */
typedef struct {
    double low, high;
} range;

/* Temperatures are shares of the weight that one ellipse covers. */
typedef struct {
    range work; /* as a share of the pace */
    range hot;
    double cold;
} recipe;

/* Hot enough to melt the whole arrangement. */
static const recipe full_run = {.hot = {.low = 0.055, .high = 0.08}, .cold = 0.002};
/* It melts a part, which the fixed ellipses around it help to set again. */
static const recipe region_run = {
    .work = {.low = 0.05, .high = 0.2}, .hot = {.low = 0.012, .high = 0.05}, .cold = 0.001};
/* It only lets the ellipses slide, so that the donor's arrangement survives. */
static const recipe seam_run = {
    .work = {.low = 0.03, .high = 0.03}, .hot = {.low = 0.002, .high = 0.015}, .cold = 0.0005};
/* In mean weights of a point, since single points are then what is at stake. */
static const range weighting_heat = {.low = 0.015, .high = 0.4};
/* In temperatures for each pass. */
static const range weighting_rate = {.low = 0.1, .high = 4};

/* Evenly in the logarithm. */
static double draw(ell_variation_context *c, range r) {
    return r.low * pow(r.high / r.low, ell_random_uniform(&c->random, 0, 1));
}

static void anneal(ell_variation_context *c, ell_schedule schedule) {
    ell_random random = ell_random_stream(ell_random_bits(&c->random), 0);
    c->work += ell_anneal(c->proposal, c->model, schedule, random);
}

void ell_anneal_afresh(ell_variation_context *c) {
    double hot = draw(c, full_run.hot);
    anneal(c, (ell_schedule){.work = c->max_work, .hot = hot, .cold = full_run.cold});
}

typedef struct {
    double distance;
    uint32_t facility;
} neighbour;

static int nearer_first(const void *left, const void *right) {
    const neighbour *p = left, *q = right;
    return p->distance != q->distance ? ell_order(p->distance, q->distance)
                                      : ell_order(p->facility, q->facility);
}

/* The numbers of the facilities, by their distance from a place; or NULL. */
static uint32_t *sort_around(ell_variation_context *c, const ell_facility *facilities,
                             ell_point place) {
    size_t k = c->model->k;
    neighbour *sorted = ELL_NEW(&c->scope, neighbour, k);
    uint32_t *order = ELL_NEW(&c->scope, uint32_t, k);
    if (!sorted || !order)
        return NULL;
    for (uint32_t e = 0; e < k; e++) {
        ell_point offset = ell_minus(facilities[e].at.centre, place);
        sorted[e] = (neighbour){.distance = hypot(offset.x, offset.y), .facility = e};
    }
    qsort(sorted, k, sizeof *sorted, nearer_first);
    for (size_t i = 0; i < k; i++)
        order[i] = sorted[i].facility;
    return order;
}

static ell_point draw_place(ell_variation_context *c) {
    return c->proposal[ell_random_below(&c->random, c->model->k)].at.centre;
}

static void anneal_first(ell_variation_context *c, const uint32_t *order, size_t count,
                         const recipe *r) {
    count = ell_fewer(count, c->model->k);
    size_t work = (size_t)(draw(c, r->work) * (double)(c->pace * count));
    double hot = draw(c, r->hot);
    anneal(c, (ell_schedule){.work = ell_fewer(work, c->max_work),
                             .hot = hot,
                             .cold = r->cold,
                             .movable = order,
                             .movable_count = count});
}

static void anneal_region(ell_variation_context *c) {
    const uint32_t *order = sort_around(c, c->proposal, draw_place(c));
    size_t size = SMALLEST_REGION + ell_random_below(&c->random, LARGEST_REGION - SMALLEST_REGION);
    if (order)
        anneal_first(c, order, size, &region_run);
}

/* Takes the ellipses around a place from the donor, in exchange for as many of its own, and anneals
 * the seam. A shape that is used up elsewhere gives way to any that is free. */
static void transplant(ell_variation_context *c) {
    const ell_model *model = c->model;
    size_t size = 1 + ell_random_below(&c->random, (model->k + 1) / 2);
    ell_point place = draw_place(c);
    const uint32_t *own = sort_around(c, c->proposal, place);
    const uint32_t *given = sort_around(c, c->donor, place);
    uint32_t *used = ELL_NEW(&c->scope, uint32_t, model->class_count);
    if (!own || !given || !used)
        return;
    for (size_t i = size; i < model->k; i++)
        used[c->proposal[own[i]].class_index]++;
    size_t next_class = 0;
    for (size_t i = 0; i < size; i++) {
        ell_facility facility = c->donor[given[i]];
        while (used[facility.class_index] == model->classes[facility.class_index].count) {
            facility.class_index = (uint32_t)(next_class % model->class_count);
            facility.at.theta = 0;
            next_class++;
        }
        used[facility.class_index]++;
        c->proposal[own[i]] = facility;
    }
    anneal_first(c, own, size + (size_t)(SEAM_WIDTH * sqrt((double)size)), &seam_run);
}

/* If less is uncovered than one ellipse covers, annealing hardly feels it. The search over sets
 * does, but a dense map has too many sets to list. Fixed sites never have. */
bool ell_weighting_may_help(const ell_incumbent *best) {
    return ell_covers_nearly_all(best) && !best->model->sites;
}

void ell_anneal_with_weighting(ell_variation_context *c) {
    double hot = draw(c, weighting_heat) * (double)c->model->k / (double)c->model->point_count;
    double rate = hot * draw(c, weighting_rate);
    anneal(c, (ell_schedule){
                  .work = c->max_work, .hot = hot, .cold = hot / 2, .weighting_rate = rate});
}

/* A transplant is cheap, and brings an arrangement that has already proved good. */
static double mostly(const ell_incumbent *best) {
    (void)best;
    return 0.75;
}

static double sometimes(const ell_incumbent *best) {
    (void)best;
    return 0.25;
}

static double if_weighting_may_help(const ell_incumbent *best) {
    return ell_weighting_may_help(best) ? 0.4 : 0;
}

static const ell_variation variations[] = {
    {.name = "transplant", .frequency = mostly, .apply = transplant},
    {.name = "region", .frequency = sometimes, .apply = anneal_region},
    {.name = "weighting", .frequency = if_weighting_may_help, .apply = ell_anneal_with_weighting},
};

enum { VARIATION_COUNT = sizeof variations / sizeof *variations };

const ell_variation *ell_variation_at(size_t index) {
    return index < VARIATION_COUNT ? &variations[index] : NULL;
}

size_t ell_draw_variation(ell_variation_context *c) {
    double totals[VARIATION_COUNT];
    double total = 0;
    for (size_t i = 0; i < VARIATION_COUNT; i++) {
        total += variations[i].frequency(c->best);
        totals[i] = total;
    }
    double drawn = ell_random_uniform(&c->random, 0, total);
    size_t index = 0;
    while (index + 1 < VARIATION_COUNT && drawn >= totals[index])
        index++;
    return index;
}
