#include "cover/proving/pricer.h"
#include "cover/proving/rounding.h"

#include <string.h>

enum { FIRST_WORK = 50000000, FIRST_WORK_PER_POINT = 300, ROUND_WORK = 500000000 };
/* A quick bound takes this much work, with less for each point beyond the third number. On a large
 * problem it is content with this gap. */
enum {
    QUICK_WORK = 10000000,
    QUICK_WORK_PER_POINT = 15000,
    QUICK_POINTS = 50000,
    QUICK_DIVISOR = 10
};
#define QUICK_GAP 0.1
/* For more ellipses than this, annealing places better than rounding does, unless they are far
 * apart. */
enum { FEW_ELLIPSES = 12, MAX_ROUGH_ROUNDS = 8 };
/* Points to an ellipse. Above the first they are dense. Above the second their price is smooth, and
 * the cost of a search grows steeply as its slack shrinks. */
enum { DENSE = 300, SMOOTH = 1500 };
/* Shares of the room under the cutoff that a search takes as its slack. */
#define SMOOTH_SLACK 0.9
#define GRAINY_SLACK 0.3
/* A share of the room, or of the allowed gap, that is too small to matter. */
#define SMALL_SHARE 0.15
/* A large search is repeated with this much less slack each time, so that a stopped run has a good
 * bound. Below the second, a share of the covered weight, it goes straight to the last. */
#define NARROWING 8
#define LEAST_NARROWED 0.02
/* The prices are good enough once k times their temperature is this share of the gap. */
#define SMOOTHING_SHARE 0.012
#define LAST_TEMPERATURE 2e-6

static double allowance(const ell_incumbent *best) {
    return ell_cutoff(best) - best->value;
}

static double least_slack(const ell_incumbent *best) {
    return allowance(best) / 2 - best->model->allowed_gap / 4;
}

/* What is left under the cutoff, if the pools have the dearest sets already. */
static double room_of(const ell_pricer *p) {
    return p->best->model->k == 1 ? allowance(p->best) : ell_cutoff(p->best) - p->prices.modelled;
}

static bool has_room(const ell_pricer *p) {
    return room_of(p) > SMALL_SHARE * allowance(p->best);
}

static void after_search(ell_pricer *p, size_t work_before) {
    p->work += p->prices.work - work_before;
    if (p->best->model->k > FEW_ELLIPSES && !ell_covers_little(p->best))
        return;
    p->work += ell_round_prices(p->best, &p->prices);
    ell_lower_bound_to(p->best, p->prices.bound);
}

static bool search_once(ell_pricer *p, double slack, size_t max_work) {
    size_t before = p->prices.work;
    ell_run_stage(p->best->model->run, "searching", 0, 0);
    bool complete = ell_price_once(&p->prices, p->best, slack, max_work);
    after_search(p, before);
    return complete;
}

static void take_round(ell_pricer *p, double slack) {
    size_t before = p->prices.work;
    ell_run_stage(p->best->model->run, "pricing", 0, 0);
    ell_price_round(&p->prices, p->best, slack,
                    p->max_search_work > 0 ? p->max_search_work : ROUND_WORK + 2 * p->work);
    after_search(p, before);
}

/* Proves what the current prices can give. One ellipse needs no other prices than the weights. */
static void narrow(ell_pricer *p) {
    const ell_incumbent *best = p->best;
    double value = best->value, room = room_of(p), modelled = ell_cutoff(best) - room;
    double last = has_room(p)
                      ? room * (ell_points_per_ellipse(best) > SMOOTH ? SMOOTH_SLACK : GRAINY_SLACK)
                      : fmax(least_slack(best), (modelled - value) / 4);
    double slack = (best->bound - modelled) / NARROWING;
    bool is_last = best->gap > 0 || slack < 2 * last ||
                   slack < LEAST_NARROWED * ell_weight_of(best->model, best->slots, value);
    bool complete = search_once(p, is_last ? last : slack, p->max_search_work);
    p->narrowed_room = room;
    p->narrowing = !is_last || (has_room(p) && room_of(p) != room);
    p->exhausted = best->model->k == 1 && complete && is_last && best->value == value;
}

static void take_rough_round(ell_pricer *p) {
    double before = p->prices.schedule ? p->prices.modelled : INFINITY;
    take_round(p, INFINITY);
    p->narrowing = --p->rough_rounds == 0 ||
                   p->prices.modelled - p->best->value < SMALL_SHARE * allowance(p->best) ||
                   before - p->prices.modelled < SMALL_SHARE * room_of(p);
}

static bool weights_may_do(const ell_pricer *p) {
    return p->large && !p->prices.schedule && has_room(p) && room_of(p) != p->narrowed_room;
}

bool ell_pricer_init(ell_pricer *p, ell_incumbent *best, size_t max_search_work) {
    *p = (ell_pricer){best, .max_search_work = max_search_work};
    if (!ell_lagrangian_init(&p->prices, best->model))
        return false;
    size_t work = FIRST_WORK + FIRST_WORK_PER_POINT * best->model->point_count;
    p->large = !ell_is_settled(best) &&
               !search_once(p, least_slack(best),
                            max_search_work > 0 && max_search_work < work ? max_search_work : work);
    p->prices.rough = p->large && ell_points_per_ellipse(best) > DENSE;
    p->rough_rounds = p->prices.rough ? MAX_ROUGH_ROUNDS : 0;
    p->narrowing = p->large && ell_covers_little(best);
    return true;
}

bool ell_pricer_is_done(const ell_pricer *p) {
    const ell_lagrangian *l = &p->prices;
    double blur = l->temperature * l->unit * (double)l->model->k;
    if (l->model->k == 1)
        return p->exhausted;
    return l->schedule && !p->narrowing && p->rough_rounds == 0 &&
           (l->temperature < LAST_TEMPERATURE ||
            blur < SMOOTHING_SHARE * (l->bound - p->best->value));
}

void ell_pricer_step(ell_pricer *p) {
    if (p->best->model->k == 1 || p->narrowing || weights_may_do(p))
        narrow(p);
    else if (p->rough_rounds > 0)
        take_rough_round(p);
    else
        take_round(p, least_slack(p->best));
}

void ell_bound_quickly(ell_incumbent *best) {
    const ell_model *model = best->model;
    size_t n = model->point_count,
           work = QUICK_WORK +
                  QUICK_WORK_PER_POINT *
                      (n < QUICK_POINTS ? n : QUICK_POINTS + (n - QUICK_POINTS) / QUICK_DIVISOR);
    ell_scope scope = {.run = model->run};
    ell_incumbent copy = *best;
    ell_pricer p = {0};
    copy.shown = false;
    copy.slots = ELL_NEW(&scope, ell_slot, model->k);
    bool ready = copy.slots && memcpy(copy.slots, best->slots, model->k * sizeof *copy.slots) &&
                 ell_pricer_init(&p, &copy, work);
    copy.gap = fmax(copy.gap, p.large ? QUICK_GAP : 0);
    while (ready && p.work < work && !ell_pricer_is_done(&p) && !ell_is_settled(&copy) &&
           !ell_run_stopped(model->run))
        ell_pricer_step(&p);
    ell_lower_bound_to(best, copy.bound);
    ell_lagrangian_clear(&p.prices);
    ell_scope_clear(&scope);
}
