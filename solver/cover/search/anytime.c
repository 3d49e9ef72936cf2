#include "cover/search/anytime.h"
#include "cover/placing/mean_shift.h"

/* The rates: the work that the placement search gets for each unit of the bound's. */

/* The placement search gets these amounts of work for each unit that the bound gets. While the
 * prices move it gets little: they need only a fair placement, and often round to the best one. */
#define BESIDE_PRICES 0.3
/* Beside a tree that may end it gets least, since that tree finds the optimum itself. */
#define BESIDE_PROMISING_TREE 0.15
/* While the bound is the total weight it gets at least this, since covering every point would end
 * the search at once. */
#define BESIDE_FLAT_BOUND 1.0
/* Beside any other tree it gets most, since the placement is then more likely to improve than the
 * bound. */
#define BESIDE_OTHER_TREE 3.0

/* A good placement makes the first core small, so the placement search starts with a credit of this
 * times (n k)^1.5. That is a small part of what the bound will take. */
#define HEAD_START 2
#define MAX_HEAD_START (0.5 * ELL_SECOND)

/* The search over sets begins once annealing has had this much work, which settles most small
 * problems. */
#define SETS_DELAY (20 * ELL_MILLISECOND)
/* It waits longer if the bound shows that not every point can be covered. Listing its sets would
 * double the time of a short run. */
#define SETS_DELAY_FOR_MOST (200 * ELL_MILLISECOND)
/* It gets this much work for each unit of annealing's: the first amount while every point may still
 * be covered, and the second after that. */
#define SETS_FOR_ALL 4.0
#define SETS_FOR_MOST 0.3
/* Listing its sets may take as much work as the whole search has so far, and this many bytes. */
enum { SETS_BYTES = 16 << 20 };
/* The sets also take at most 1 in this many of the free bytes, since each point then gets a list of
 * its sets. */
enum { SETS_ROOM_PER_BYTE = 32 };
/* Each of its turns takes this share of its work so far. So if one thread succeeds, the other does
 * not go on for long. */
#define SETS_TURN 0.1

static ell_effort effort_of(const ell_anytime *s) {
    return (ell_effort){.placing = s->placer.work + s->ladder.work + s->sets_work,
                        .pricing = s->pricer.work,
                        .proving = s->prover.work};
}

size_t ell_anytime_work(const ell_anytime *s) {
    return ell_total_work(effort_of(s));
}

static bool costs_differ(const ell_model *model) {
    for (size_t c = 0; c < model->class_count && model->k < model->original->shape_count; c++)
        if (model->classes[c].cost != 0)
            return true;
    return false;
}

/* If a choice of shapes changes the cost, early prices leave room for that whatever can be covered.
 */
static bool may_cover_all(const ell_anytime *s) {
    const ell_incumbent *best = s->best;
    if (costs_differ(best->model) && !ell_pricer_is_done(&s->pricer))
        return false;
    return ell_weight_of(best->model, best->facilities, best->bound) >=
               best->model->total_weight - best->model->allowed_gap &&
           ell_covers_nearly_all(best);
}

static void earn(ell_anytime *s, double rate, size_t work_before) {
    rate = may_cover_all(s) ? fmax(rate, BESIDE_FLAT_BOUND) : rate;
    s->credit += rate * (double)(ell_anytime_work(s) - work_before);
}

static void improve_prices(ell_anytime *s) {
    size_t before = ell_anytime_work(s);
    ell_pricer_step(&s->pricer);
    if (!ell_is_settled(s->best))
        ell_prover_try_early(&s->prover, ell_anytime_work(s) - before, ell_anytime_work(s));
    earn(s, BESIDE_PRICES, before);
}

/* Returns false if it has nothing to do for now. */
static bool improve_bound(ell_anytime *s) {
    if (!ell_prover_has_tree(&s->prover) && !ell_pricer_is_done(&s->pricer)) {
        improve_prices(s);
        return true;
    }
    size_t before = ell_anytime_work(s);
    if (!ell_prover_step(&s->prover, before))
        return false;
    bool promising = ell_prover_is_promising(&s->prover);
    earn(s, promising ? BESIDE_PROMISING_TREE : BESIDE_OTHER_TREE, before);
    return true;
}

static bool is_turn_of_sets(const ell_anytime *s) {
    bool available = s->sets.walkers || ell_anytime_work(s) >= s->next_listing;
    double rate = may_cover_all(s) ? SETS_FOR_ALL : SETS_FOR_MOST;
    size_t delay = may_cover_all(s) ? SETS_DELAY : SETS_DELAY_FOR_MOST;
    bool is_owed = s->placer.work >= delay && (double)s->sets_work < rate * (double)s->placer.work;
    return available && is_owed && ell_covers_nearly_all(s->best);
}

static void search_sets(ell_anytime *s) {
    ell_run *run = s->best->model->run;
    ell_run_stage(run, "exchanging sets", 0, 0);
    size_t before = s->sets.walkers ? s->sets.work : 0;
    size_t bytes = ell_fewer(SETS_BYTES, ell_run_room(run) / SETS_ROOM_PER_BYTE) + 1;
    if (s->sets.walkers)
        ell_set_search_step(&s->sets, ELL_MILLISECOND + (size_t)(SETS_TURN * (double)before));
    else if (!ell_set_search_init(&s->sets, s->best, NULL, ell_anytime_work(s), bytes))
        ell_set_search_clear(&s->sets);
    s->sets_work += s->sets.work - before;
    s->next_listing = 4 * ell_anytime_work(s);
}

static void improve_placement(ell_anytime *s) {
    ell_run *run = s->best->model->run;
    size_t before = ell_anytime_work(s);
    if (ell_has_descents(&s->ladder))
        ell_descend(&s->ladder, NULL);
    else if (is_turn_of_sets(s))
        search_sets(s);
    else
        ell_placer_step(&s->placer);
    if (s->credit > 0) /* a turn that the bound has given up is free */
        s->credit -= (double)(ell_anytime_work(s) - before);
    ell_lower_bound_to(s->best, s->pricer.prices.best.bound);
    /* With no time limit, nothing else would end a search whose core cannot be held. */
    if (s->prover.short_of_memory && run->options.time_limit == 0 &&
        ell_placer_is_stale(&s->placer))
        ell_run_stop(run, ELL_MEMORY_REASON);
}

static void take_turn(ell_anytime *s) {
    if (s->pricer.exhausted || s->prover.exhausted) /* only rounding can have left the gap open */
        ell_run_stop(s->best->model->run, ELL_ROUNDING_REASON);
    else if (s->credit > 0 || !improve_bound(s))
        improve_placement(s);
}

void ell_anytime_start(ell_anytime *s, ell_incumbent *best, ell_cover_solution *solution,
                       bool certified) {
    const ell_model *model = best->model;
    double size = (double)(model->point_count * model->k);
    *s = (ell_anytime){.best = best, .credit = fmin(HEAD_START * pow(size, 1.5), MAX_HEAD_START)};
    bool ready = ell_placer_init(&s->placer, best);
    s->placer.work = ell_place_greedily(best);
    ready &= ell_pricer_init(&s->pricer, best, 0);
    s->prover = ell_prover_of(best, &s->pricer.prices, solution, certified && ready);
    s->ladder = ell_ladder_for(best);
    if (ready && ell_has_descents(&s->ladder) && !ell_is_settled(best)) {
        ell_descend(&s->ladder, &s->pricer.prices);
        ell_pricer_resume(&s->pricer);
        s->credit = -(double)s->ladder.rung_work; /* the prices get the next turns */
    }
}

void ell_anytime_start_after(ell_anytime *s, const ell_anytime *earlier, ell_incumbent *best,
                             ell_cover_solution *solution, bool certified) {
    if (!earlier->pricer.prices.schedule || best->model->k == 1) {
        ell_anytime_start(s, best, solution, certified);
        return;
    }
    *s = (ell_anytime){.best = best, .ladder = ell_ladder_for(best)};
    bool ready = ell_placer_init(&s->placer, best);
    ready &= ell_pricer_init_after(&s->pricer, &earlier->pricer, best);
    s->prover = ell_prover_of(best, &s->pricer.prices, solution, certified && ready);
}

void ell_anytime_advance(ell_anytime *s, size_t max_work) {
    while (!ell_is_settled(s->best) && (max_work == 0 || ell_anytime_work(s) < max_work) &&
           !ell_run_stopped(s->best->model->run))
        take_turn(s);
}

ell_effort ell_anytime_finish(ell_anytime *s) {
    ell_set_search_clear(&s->sets);
    ell_prover_finish(&s->prover);
    ell_lagrangian_clear(&s->pricer.prices);
    ell_scope_clear(&s->placer.scope);
    return effort_of(s);
}

ell_effort ell_search_anytime(ell_incumbent *best, ell_cover_solution *solution, bool certified,
                              size_t max_work) {
    ell_anytime s;
    ell_anytime_start(&s, best, solution, certified);
    ell_anytime_advance(&s, max_work);
    return ell_anytime_finish(&s);
}
