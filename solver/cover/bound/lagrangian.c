#include "cover/bound/lagrangian.h"
#include "cover/bound/smoothing.h"
#include "cover/model/choice.h"
#include "cover/model/depths.h"
#include "ieee/sum.h"

#include <omp.h>
#include <string.h>

/* The temperature says how far the maximum over the sets is smoothed, as a share of the weight that
 * one ellipse covers. At this one, sets from all over the map count, so the first prices move
 * everywhere at once. */
#define FIRST_TEMPERATURE 0.02
/* The first round collects the sets whose price is at least this share of that of the weakest
 * ellipse in the best placement. */
#define FIRST_SHARE 0.8
/* That round needs only some good set from each part of the map. So its search may overlook this
 * share of the range of prices that it collects. */
#define FIRST_SLACK 0.3
/* A set stays in the pool until its price has fallen this share of an ellipse's weight further than
 * the schedule allows, since the prices may swing back. */
#define STAYING_SHARE 0.02
/* A round adds at most this many bytes of sets to the pools. A step of smoothing reads them in a
 * few milliseconds. */
enum { POOL_BYTES = 8 << 20 };
/* It may add this many more for each point, which slow a step about as much as the point does. */
enum { POOL_BYTES_PER_POINT = 24 };
/* A round also takes at most 1 in this many of the free bytes, since the rounds add up. */
enum { ROOM_PER_POOL_BYTE = 64 };
/* With at most so many ellipses and covered points, the prices are cooled quickly, since a small
 * linear program soon corrects them. */
enum { BRISK_ELLIPSES = 7, BRISK_POINTS = 600 };

struct ell_pricing_schedule {
    size_t steps;   /* of L-BFGS in a round */
    double cooling; /* the factor on the temperature after it */
    double cell;    /* of the search, in radii */
    double depth;   /* in temperatures: how far below its level a set may be to join the pool */
    double staying; /* and to stay there. At 30 it has no part in the smoothed maximum */
};

/* For prices that must give the bound by themselves. */
static const struct ell_pricing_schedule careful = {
    .steps = 80, .cooling = 0.75, .cell = 0.15, .depth = 5, .staying = 30};
/* For prices that only choose a core, and for sets so large that few fit in the pools. */
static const struct ell_pricing_schedule brisk = {
    .steps = 20, .cooling = 0.5, .cell = 0.35, .depth = 1.5, .staying = 30};

/* For prices that start near their end, and whose steps are dear. */
static const struct ell_pricing_schedule laddered = {
    .steps = 40, .cooling = 0.75, .cell = 0.35, .depth = 3.5, .staying = 10};

double ell_price_bound(double *levels, const ell_model *model, const double *prices,
                       const double *max_prices) {
    ell_scope scope = {.run = model->run};
    ell_choice choice;
    ell_sum bound = {.rounded = INFINITY};
    if (ell_choice_init(&choice, model, &scope)) {
        for (size_t c = 0; c < model->class_count; c++)
            choice.gains[c] = max_prices[model->classes[c].kind] - model->classes[c].cost;
        ell_choose(&choice, model);
        bound.rounded = choice.sum;
        for (size_t i = 0; i < model->point_count; i++)
            ell_sum_add(&bound, model->weights[i] - prices[i]);
        for (size_t c = 0; levels && c < model->class_count; c++) {
            const ell_class *shapes = &model->classes[c];
            if (ell_is_cheapest_of_kind(model, c))
                levels[shapes->kind] = fmax(max_prices[shapes->kind], choice.last + shapes->cost);
        }
    }
    ell_scope_clear(&scope);
    return ell_sum_value(bound);
}

bool ell_lagrangian_init(ell_lagrangian *l, const ell_model *model) {
    *l = (ell_lagrangian){.model = model,
                          .scope.run = model->run,
                          .sizes = model->weights,
                          .best.bound = INFINITY,
                          .temperature = FIRST_TEMPERATURE};
    l->pools = ell_pools_new(&l->scope, model->kind_count);
    l->best.prices = ELL_NEW(&l->scope, double, model->padded_count);
    l->best.max_prices = ELL_NEW(&l->scope, double, model->kind_count);
    if (!ell_priced_init(&l->priced, model, model->weights, &l->scope) || l->scope.failed)
        return false;
    /* Prices of zero need no search. */
    l->best.bound = ell_price_bound(NULL, model, l->best.prices, l->best.max_prices);
    return true;
}

void ell_lagrangian_clear(ell_lagrangian *l) {
    if (l->pools)
        ell_pools_clear(l->pools, l->model->kind_count);
    ell_scope_clear(&l->scope);
}

/* A search of every kind at the current prices. */
typedef struct {
    ell_lagrangian *l;
    ell_scope scope;
    ell_query query; /* its floor is relative to the levels, and its limits are for all kinds */
    double *levels, *max_prices; /* by kind */
    ell_finding *findings;
} pricing;

static double max_price_in(const ell_pool *pool, const ell_priced *priced) {
    double most = 0;
    for (size_t s = 0; s < pool->count; s++)
        most = fmax(most, priced->model->sets->sum(ell_pool_set(pool, s), priced->prices));
    return most;
}

/* Sets the pool bound, and its levels. */
static void price_pools(pricing *p) {
    ell_lagrangian *l = p->l;
    for (size_t kind = 0; kind < l->model->kind_count; kind++)
        p->max_prices[kind] = max_price_in(&l->pools[kind], &l->priced);
    l->pool_bound = ell_price_bound(p->levels, l->model, l->priced.prices, p->max_prices);
}

static bool pricing_init(pricing *p, ell_lagrangian *l) {
    size_t kinds = l->model->kind_count;
    *p = (pricing){.l = l, .scope.run = l->model->run};
    p->levels = ELL_NEW(&p->scope, double, kinds);
    p->max_prices = ELL_NEW(&p->scope, double, kinds);
    p->findings = ELL_NEW(&p->scope, ell_finding, kinds);
    if (p->scope.failed)
        return false;
    ell_priced_resum(&l->priced);
    price_pools(p);
    return true;
}

void ell_reprice_pools(ell_lagrangian *l) {
    pricing p;
    pricing_init(&p, l);
    ell_scope_clear(&p.scope);
}

static void search_kind(void *context, size_t kind) {
    const pricing *p = context;
    size_t kinds = p->l->model->kind_count;
    ell_query query = p->query;
    query.kind = kind;
    query.floor = fmax(0, p->levels[kind] + query.floor);
    query.max_work = ell_divide_up(query.max_work, kinds);
    query.max_bytes = ell_divide_up(query.max_bytes, kinds);
    p->findings[kind] = ell_search(&p->l->pools[kind], &p->l->priced, query);
}

/* Takes the bound that the searches prove. Returns whether all were complete. */
static bool search_kinds(pricing *p, ell_incumbent *best) {
    ell_lagrangian *l = p->l;
    const ell_model *model = l->model;
    /* With few kinds, each search uses the threads itself. */
    bool side_by_side = model->kind_count >= 2 * (size_t)omp_get_max_threads();
    ell_for_each_if(side_by_side, model->kind_count, search_kind, p);
    bool complete = true;
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        p->max_prices[kind] = p->findings[kind].bound;
        l->work += p->findings[kind].work;
        complete &= p->findings[kind].complete;
    }
    double bound = ell_price_bound(NULL, model, l->priced.prices, p->max_prices);
    if (bound < l->best.bound) {
        l->best.bound = bound;
        memcpy(l->best.prices, l->priced.prices, model->padded_count * sizeof(double));
        memcpy(l->best.max_prices, p->max_prices, model->kind_count * sizeof(double));
        ell_lower_bound_to(best, bound);
    }
    price_pools(p);
    return complete;
}

static void pool_placement(ell_lagrangian *l, size_t kind, ell_placement at, uint32_t *words) {
    const ell_model *model = l->model;
    ell_frame frame = ell_frame_at(model->kinds[kind].covering, at);
    ell_set set = model->sets->covered(words, &model->tree, &frame);
    if (set.count > 0)
        ell_pool_add(&l->pools[kind], set, ell_origin_with_pin(at, ell_first_member(set)));
}

/* The incumbent's sets give the searches a floor to start from. */
static void pool_incumbent(ell_lagrangian *l, const ell_incumbent *best) {
    const ell_model *model = l->model;
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    for (const ell_facility *facility = best->facilities;
         words && facility < best->facilities + model->k; facility++)
        pool_placement(l, model->classes[facility->class_index].kind, facility->at, words);
    ell_scope_clear(&scope);
}

void ell_lagrangian_follow(ell_lagrangian *l, const ell_lagrangian *coarser) {
    const ell_model *model = l->model;
    l->schedule = coarser->schedule;
    l->ellipse_weight = coarser->ellipse_weight;
    l->temperature = coarser->temperature;
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    for (size_t kind = 0; words && kind < model->kind_count; kind++) {
        const ell_pool *pool = &coarser->pools[kind];
        for (size_t s = 0; s < pool->count && !ell_run_stopped(model->run); s++) {
            size_t words_before = l->pools[kind].word_count;
            pool_placement(l, kind, pool->origins[s].at, words);
            l->work +=
                ELL_WORK_FIND_SET + ELL_WORK_FIND_WORD * (l->pools[kind].word_count - words_before);
        }
    }
    ell_scope_clear(&scope);
}

bool ell_price_once(ell_lagrangian *l, ell_incumbent *best, double slack, size_t max_work) {
    pool_incumbent(l, best);
    /* The least slack swallows the rounding of a sum, and so ends a search among equal prices. */
    double each = fmax(slack, ell_rounding_margin(l->model)) / (double)l->model->k;
    pricing p;
    bool complete = pricing_init(&p, l);
    p.query =
        (ell_query){.wanted = ELL_BEST_SET, .floor = each, .slack = each, .max_work = max_work};
    complete = complete && search_kinds(&p, best);
    ell_scope_clear(&p.scope);
    return complete;
}

static void choose_schedule(ell_lagrangian *l, const ell_incumbent *best) {
    const ell_model *model = l->model;
    l->ellipse_weight = ell_incumbent_weight(best) / (double)model->k;
    bool small = model->k <= BRISK_ELLIPSES &&
                 ell_points_per_ellipse(best) * (double)model->k <= BRISK_POINTS;
    l->schedule = small || l->rough || ell_covers_little(best) ? &brisk : &careful;
    if (l->on_ladder)
        l->schedule = &laddered;
}

/* The least weight that one of the incumbent's ellipses adds to the others, as a share of its
 * kind's level. At the best prices no set that is much lighter matters. */
static double weakest_share(const pricing *p, const ell_incumbent *best) {
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    ell_depths depths;
    size_t k = ell_depths_init(&depths, model, &scope) && words ? model->k : 0;
    for (size_t e = 0; e < k; e++)
        ell_depths_add(&depths, ell_facility_set(words, model, best->facilities[e]));
    double least = 1;
    for (const ell_facility *facility = best->facilities; facility < best->facilities + k;
         facility++) {
        ell_set own = ell_held_once(words, &depths, ell_facility_set(words, model, *facility));
        double level = p->levels[model->classes[facility->class_index].kind];
        least = fmin(least, model->sets->sum(own, model->weights) / level);
    }
    ell_scope_clear(&scope);
    return least;
}

static ell_query query_by_cell(const ell_lagrangian *l, size_t max_work) {
    size_t room = ell_run_room(l->model->run) / ROOM_PER_POOL_BYTE;
    size_t bytes = POOL_BYTES + POOL_BYTES_PER_POINT * l->model->point_count;
    return (ell_query){.wanted = ELL_BEST_BY_CELL,
                       .cell = l->schedule->cell,
                       .max_work = max_work,
                       .max_bytes = ell_fewer(bytes, room) + 1};
}

/* The first round only spreads sets over the map, in cells twice as wide. Levelled prices are near
 * their end, and would drift up in the holes between so few. */
static void seed_pools(ell_lagrangian *l, ell_incumbent *best, double slack, size_t max_work) {
    if (l->on_ladder) /* otherwise the first search has done so */
        pool_incumbent(l, best);
    pricing p;
    if (pricing_init(&p, l)) {
        double share = FIRST_SHARE * weakest_share(&p, best);
        for (size_t kind = 0; kind < l->model->kind_count; kind++)
            p.levels[kind] *= share;
        p.query = query_by_cell(l, max_work);
        p.query.cell *= l->on_ladder ? 1 : 2;
        p.query.slack = fmax(FIRST_SLACK * (1 - share) * l->ellipse_weight, slack);
        search_kinds(&p, best);
    }
    ell_scope_clear(&p.scope);
}

static void drop_sets_below(ell_pool *pool, const ell_priced *priced, double floor) {
    ell_scope scope = {.run = priced->model->run};
    bool *removed = ELL_NEW(&scope, bool, pool->count);
    for (size_t s = 0; removed && s < pool->count; s++)
        removed[s] = priced->model->sets->sum(ell_pool_set(pool, s), priced->prices) < floor;
    if (removed)
        ell_pool_remove(pool, removed);
    ell_scope_clear(&scope);
}

static void improve_prices(ell_lagrangian *l, ell_incumbent *best, double slack, size_t max_work) {
    const ell_model *model = l->model;
    double temperature = l->temperature * l->ellipse_weight;
    for (size_t kind = 0; kind < model->kind_count; kind++)
        ell_pool_remove_repeats(&l->pools[kind]);
    l->work += ell_smooth_prices(l->priced.prices, l->sizes, model, l->pools, temperature,
                                 l->schedule->steps);
    pricing p;
    if (pricing_init(&p, l)) {
        p.query = query_by_cell(l, max_work);
        p.query.floor = -l->schedule->depth * temperature;
        p.query.slack = fmax(temperature, slack); /* the smoothing hides anything finer */
        for (size_t kind = 0; kind < model->kind_count; kind++) {
            double floor = p.levels[kind] - l->schedule->staying * temperature -
                           STAYING_SHARE * l->ellipse_weight;
            drop_sets_below(&l->pools[kind], &l->priced, floor);
        }
        if (search_kinds(&p, best))
            l->temperature *= l->schedule->cooling;
    }
    ell_scope_clear(&p.scope);
}

void ell_price_round(ell_lagrangian *l, ell_incumbent *best, double slack, size_t max_work) {
    double each = slack / (double)l->model->k;
    if (l->schedule) {
        improve_prices(l, best, each, max_work);
    } else {
        choose_schedule(l, best);
        seed_pools(l, best, each, max_work);
    }
}
