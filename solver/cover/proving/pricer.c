/* The allowance is how far the cutoff is above the incumbent. The room is how far it is above the
 * pool bound. A search whose slack fits in the room settles the problem, if it finds no better set.
 */
#include "cover/proving/pricer.h"
#include "cover/proving/rounding.h"

#include <string.h>

/* A problem counts as large if its first search takes more than this much work, plus this much for
 * each point. */
#define FIRST_WORK (50 * ELL_MILLISECOND)
enum { FIRST_WORK_PER_POINT = 300 };
/* The search of one round may take this much work, plus twice all that was spent before. So no
 * single search takes over the run. */
#define ROUND_WORK (500 * ELL_MILLISECOND)
/* For more ellipses than this, annealing finds better placements than rounding the prices does,
 * unless the ellipses are far apart. */
enum { FEW_ELLIPSES = 12 };
/* With more than this many points to an ellipse, the search for a bound costs far more than the
 * steps of a round. The first rounds are then rough: their searches are quick and loose. */
enum { DENSE = 300 };
/* At most this many rounds are rough. They lower the temperature sixtyfold, after which their sets
 * are too few. */
enum { MAX_ROUGH_ROUNDS = 8 };
/* The room is how far the bound may rise above that of the pools and still end the run, and a
 * search's slack is how much price it may overlook. With more than SMOOTH points to an ellipse, the
 * cost of a search grows steeply as its slack shrinks. So it takes nearly all the room as its
 * slack. */
enum { SMOOTH = 1500 };
#define SMOOTH_SLACK 0.9
/* With fewer points, the search will probably find a better set than the pools have. It then takes
 * only this share of the room, and leaves the rest for that set. */
#define GRAINY_SLACK 0.3
/* If there is no room, the round cannot end the run anyway. Its slack is then this share of the gap
 * that the pools leave. */
#define HOPELESS_SLACK 0.25
/* This share of the room, or of the allowed gap, is too small to matter. */
#define SMALL_SHARE 0.15
/* The prices are good enough once k times their temperature is this share of the gap. Smoothing
 * then costs the bound about a tenth of that gap. */
#define SMOOTHING_SHARE 0.012
/* Below this temperature L-BFGS no longer makes headway, and the simplex method must finish. */
#define LAST_TEMPERATURE 2e-6

/* Prices that are taken over from a similar problem start at this temperature, so that they can
 * spread to what has changed. */
#define RESUMED_TEMPERATURE 0.004

/* The heuristics report a quick bound. It gets this much work, plus this much for each point, which
 * is about what mean shift takes. */
#define QUICK_WORK (10 * ELL_MILLISECOND)
#define QUICK_WORK_PER_POINT (15 * ELL_MICROSECOND)
/* Each point beyond QUICK_POINTS adds only a tenth as much, or a million points would take a
 * quarter of a minute. */
enum { QUICK_POINTS = 50000, QUICK_DIVISOR = 10 };
/* On a large problem the quick bound aims only at this gap, which that work can reach. */
#define QUICK_GAP 0.1

static double allowance(const ell_incumbent *best) {
    return ell_cutoff(best) - best->value;
}

static double least_slack(const ell_incumbent *best) {
    return allowance(best) / 2 - 2 * ell_rounding_margin(best->model);
}

static bool is_single(const ell_pricer *p) {
    return p->best->model->k == 1;
}

static double room_of(const ell_pricer *p) {
    return is_single(p) ? allowance(p->best) : ell_cutoff(p->best) - p->prices.pool_bound;
}

static bool has_room(const ell_pricer *p) {
    return room_of(p) > SMALL_SHARE * allowance(p->best);
}

/* The sets that a search has found may make a better placement. */
static void after_search(ell_pricer *p, size_t work_before) {
    p->work += p->prices.work - work_before;
    if (p->best->model->k > FEW_ELLIPSES && !ell_covers_little(p->best))
        return;
    p->work += ell_round_prices(p->best, &p->prices);
    ell_lower_bound_to(p->best, p->prices.best.bound);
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
    size_t max_work = p->max_search_work > 0 ? p->max_search_work : ROUND_WORK + 2 * p->work;
    ell_run_stage(p->best->model->run, "pricing", 0, 0);
    ell_price_round(&p->prices, p->best, slack, max_work);
    after_search(p, before);
}

static double slack_of_proof(const ell_pricer *p) {
    const ell_incumbent *best = p->best;
    if (has_room(p))
        return room_of(p) * (ell_points_per_ellipse(best) > SMOOTH ? SMOOTH_SLACK : GRAINY_SLACK);
    double pool_gap = (ell_cutoff(best) - room_of(p)) - best->value;
    return fmax(least_slack(best), HOPELESS_SLACK * pool_gap);
}

/* Proves what the current prices can give. One ellipse needs no other prices than the weights. */
static void prove_prices(ell_pricer *p) {
    double value = p->best->value;
    p->proved_room = room_of(p);
    bool complete = search_once(p, slack_of_proof(p), p->max_search_work);
    p->proof_is_due = has_room(p) && room_of(p) != p->proved_room;
    p->exhausted = is_single(p) && complete && p->best->value == value;
}

static void take_rough_round(ell_pricer *p) {
    double before = p->prices.schedule ? p->prices.pool_bound : INFINITY;
    take_round(p, INFINITY);
    p->rough_rounds--;
    bool near_value = p->prices.pool_bound - p->best->value < SMALL_SHARE * allowance(p->best);
    bool stalled = before - p->prices.pool_bound < SMALL_SHARE * room_of(p);
    p->proof_is_due = p->rough_rounds == 0 || near_value || stalled;
}

static bool weights_may_do(const ell_pricer *p) {
    return p->large && !p->prices.schedule && has_room(p) && room_of(p) != p->proved_room;
}

bool ell_pricer_init(ell_pricer *p, ell_incumbent *best, size_t max_search_work) {
    *p = (ell_pricer){.best = best, .max_search_work = max_search_work};
    if (!ell_lagrangian_init(&p->prices, best->model))
        return false;
    size_t work = FIRST_WORK + FIRST_WORK_PER_POINT * best->model->point_count;
    if (max_search_work > 0)
        work = ell_fewer(work, max_search_work);
    if (!ell_is_settled(best))
        p->large = !search_once(p, least_slack(best), work);
    p->prices.rough = p->large && ell_points_per_ellipse(best) > DENSE;
    p->rough_rounds = p->prices.rough ? MAX_ROUGH_ROUNDS : 0;
    p->proof_is_due = p->large && ell_covers_little(best);
    return true;
}

void ell_pricer_resume(ell_pricer *p) {
    ell_reprice_pools(&p->prices);
    p->work = p->prices.work;
    p->rough_rounds = 0;
    p->proof_is_due = true;
}

bool ell_pricer_init_after(ell_pricer *p, const ell_pricer *earlier, ell_incumbent *best) {
    const ell_model *model = best->model;
    const ell_lagrangian *from = &earlier->prices;
    assert(model->point_count == from->model->point_count &&
           model->kind_count == from->model->kind_count);
    *p = (ell_pricer){.best = best, .large = earlier->large};
    ell_lagrangian *l = &p->prices;
    if (!ell_lagrangian_init(l, model))
        return false;
    if (from->sizes != from->model->weights)
        l->sizes = ELL_COPY(&l->scope, from->sizes, model->padded_count);
    memcpy(l->priced.prices, from->priced.prices, model->padded_count * sizeof(double));
    ell_lagrangian_follow(l, from);
    l->ellipse_weight = ell_incumbent_weight(best) / (double)model->k;
    l->temperature = fmax(l->temperature, RESUMED_TEMPERATURE);
    ell_pricer_resume(p);
    return l->sizes;
}

bool ell_pricer_is_done(const ell_pricer *p) {
    const ell_lagrangian *l = &p->prices;
    if (is_single(p))
        return p->exhausted;
    if (!l->schedule || p->proof_is_due || p->rough_rounds > 0)
        return false;
    double blur = l->temperature * l->ellipse_weight * (double)l->model->k;
    return l->temperature < LAST_TEMPERATURE ||
           blur < SMOOTHING_SHARE * (l->best.bound - p->best->value);
}

void ell_pricer_step(ell_pricer *p) {
    if (is_single(p) || p->proof_is_due || weights_may_do(p))
        prove_prices(p);
    else if (p->rough_rounds > 0)
        take_rough_round(p);
    else
        take_round(p, least_slack(p->best));
}

void ell_bound_quickly(ell_incumbent *best) {
    const ell_model *model = best->model;
    size_t counted = ell_fewer(model->point_count, QUICK_POINTS);
    counted += (model->point_count - counted) / QUICK_DIVISOR;
    size_t work = QUICK_WORK + QUICK_WORK_PER_POINT * counted;
    ell_scope scope = {.run = model->run};
    ell_incumbent copy = *best;
    copy.shown = false;
    copy.facilities = ELL_COPY(&scope, best->facilities, model->k);
    ell_pricer p = {0};
    bool ready = copy.facilities && ell_pricer_init(&p, &copy, work);
    if (p.large)
        copy.gap = fmax(copy.gap, QUICK_GAP);
    while (ready && p.work < work && !ell_pricer_is_done(&p) && !ell_is_settled(&copy) &&
           !ell_run_stopped(model->run))
        ell_pricer_step(&p);
    ell_lower_bound_to(best, copy.bound);
    ell_lagrangian_clear(&p.prices);
    ell_scope_clear(&scope);
}
