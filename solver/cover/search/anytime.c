#include "cover/search/anytime.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/placer.h"
#include "cover/proving/pricer.h"
#include "cover/proving/prover.h"

/* The work that the placement search gets for each unit of the bound's. */
#define BESIDE_ONE_ELLIPSE 0.1
#define BESIDE_PRICES 0.3
#define BESIDE_LARGE_PRICES 0.5
#define BESIDE_PROMISING_TREE 0.15
#define BESIDE_OTHER_TREE 3.0
#define BESIDE_TOTAL_WEIGHT 6.0
/* Below this temperature, prices that give no better than the total weight never will. */
#define SETTLED_TEMPERATURE 0.002
/* It starts with 2 (n k)^1.5 of work, up to this. */
#define MAX_HEAD_START 5e8

typedef struct {
    ell_incumbent *best;
    ell_placer placer;
    ell_pricer pricer;
    ell_prover prover;
    double first_bound;
    double credit; /* the work that the placement search is owed */
} search;

static size_t total_work(const search *s) {
    return s->placer.work + s->pricer.work + s->prover.work;
}

static double placing_rate(const search *s, bool priced) {
    if (s->best->model->k == 1)
        return BESIDE_ONE_ELLIPSE;
    if (s->best->bound >= s->first_bound &&
        (s->prover.tree.core || s->pricer.prices.temperature < SETTLED_TEMPERATURE))
        return BESIDE_TOTAL_WEIGHT; /* everything can probably be covered */
    if (priced)
        return s->pricer.large ? BESIDE_LARGE_PRICES : BESIDE_PRICES;
    return ell_prover_is_promising(&s->prover) ? BESIDE_PROMISING_TREE : BESIDE_OTHER_TREE;
}

/* Returns false if it has nothing to do for now. */
static bool improve_bound(search *s) {
    size_t before = total_work(s);
    bool priced = !s->prover.tree.core && !ell_pricer_is_done(&s->pricer);
    if (priced)
        ell_pricer_step(&s->pricer);
    else if (!ell_prover_step(&s->prover, before))
        return false;
    if (priced && !ell_is_settled(s->best))
        ell_prover_try_early(&s->prover, total_work(s) - before, total_work(s));
    s->credit += placing_rate(s, priced) * (double)(total_work(s) - before);
    return true;
}

static void improve_placement(search *s) {
    ell_run *run = s->best->model->run;
    size_t before = s->placer.work;
    ell_placer_step(&s->placer);
    s->credit -= s->credit > 0 ? (double)(s->placer.work - before) : 0;
    ell_lower_bound_to(s->best, s->pricer.prices.bound);
    /* With no time limit, nothing else would end a search whose core cannot be held. */
    if (s->prover.short_of_memory && run->options.time_limit == 0 &&
        ell_placer_is_stale(&s->placer))
        ell_run_stop(run, ELL_MEMORY_REASON);
}

void ell_search_anytime(ell_incumbent *best, ell_cover_solution *solution, bool certified,
                        size_t max_work) {
    const ell_model *model = best->model;
    search s = {best, .first_bound = best->bound,
                .credit =
                    fmin(2 * pow((double)(model->point_count * model->k), 1.5), MAX_HEAD_START)};
    bool ready = ell_placer_init(&s.placer, best);
    s.placer.work = ell_place_greedily(best);
    ready = ell_pricer_init(&s.pricer, best, 0) && ready;
    s.prover = ell_prover_of(best, &s.pricer.prices, solution, certified && ready);
    while (ready && !ell_is_settled(best) && (max_work == 0 || total_work(&s) < max_work) &&
           !ell_run_stopped(model->run)) {
        if (s.pricer.exhausted ||
            s.prover.exhausted) /* then only rounding can have left the gap open */
            ell_run_stop(model->run, ELL_ROUNDING_REASON);
        else if (s.credit > 0 || !improve_bound(&s))
            improve_placement(&s);
    }
    ell_prover_finish(&s.prover);
    ell_lagrangian_clear(&s.pricer.prices);
    ell_scope_clear(&s.placer.scope);
}
