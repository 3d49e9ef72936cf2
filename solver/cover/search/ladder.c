#include "cover/search/ladder.h"
#include "cover/bound/levelling.h"
#include "cover/model/summary.h"
#include "cover/placing/placer.h"
#include "cover/placing/strips.h"

#include <string.h>

/* The ladder is used from this many points on. With fewer, a round of prices on all of them takes
 * well under a tenth of a second. */
enum { LEAST_POINTS = 20000 };
/* On the first rung the ellipses together cover about this many points, which are annealed in a
 * moment. */
#define FIRST_POINTS 8000
/* But each ellipse covers at least this many, or the sample's error would be as large as a good
 * gap. */
#define LEAST_FIRST_DENSITY 30
/* Each covers at most this many, which is enough to choose between arrangements. */
#define MOST_FIRST_DENSITY 400
/* Each rung has this many times the points of the last. With smaller steps, drawing the rungs would
 * cost more than solving them. */
#define REFINEMENT 4
/* A summary with more than this share of the points saves too little. */
#define LARGEST_SHARE 0.45
/* A place where an ellipse would cover less than this share of the ellipses' mean weight is seldom
 * chosen. So it is sampled more thinly. */
#define MARGINAL_SHARE 0.3
/* With m points to an ellipse, about sqrt(m) strata lie on its border. Their errors add up to about
 * m^(1/4) strata, which is m^(-3/4) of its weight. A rung's temperature starts at this times that.
 */
#define NOISE 0.3
/* The prices of a rung are cooled only to this many times the next rung's temperature. Colder
 * prices would fit the sample's errors. */
#define PRICE_HEAT 2
/* Prices from a rung miss the true bound by about six of its temperatures. So the search that
 * proves their bound on the input may overlook this many temperatures, which makes it quick. */
#define PROOF_SLACK 2
/* If a gap is allowed, that search may instead overlook this share of what the rung's bound leaves
 * of the gap. */
#define ROOM_SHARE 0.8
/* The searches on a rung only gather sets, and prove nothing. So they may overlook this many times
 * the allowed gap. Exact ones would take several times as long for turning shapes, to give a far
 * better bound than was asked for. */
#define GATHERING_SLACK 2
/* The first rung is annealed from this temperature, as a share of an ellipse's weight. It is hot
 * enough to undo a greedy placement. */
#define MELTING 0.04
/* Annealing cools to this share of the next rung's temperature, so that it ends settled. */
#define SETTLING 0.5
/* With up to this many ellipses, the first rung is searched by a population, since the arrangement
 * as a whole matters. With more, the luck of its parts averages out. */
enum { FEW_ELLIPSES = 40 };
/* In the first descent, annealing on each rung gets this much work for each point of the input.
 * That is about what drawing the rung and pricing it take. */
enum { FIRST_WORK_PER_POINT = 400 };
/* The ladder is descended DESCENTS times, each with WORK_GROWTH times the work of the last. That
 * gains about 0.3% the first time, and less from then on. */
enum { WORK_GROWTH = 4, DESCENTS = 4 };
/* The ladder's streams of random numbers lie above all others, and each descent has this many. */
#define FIRST_STREAM (UINT64_C(1) << 48)
enum { STREAMS_PER_DESCENT = 256 };

typedef struct {
    ell_summary summary;
    ell_lagrangian prices;
} rung;

typedef struct {
    ell_ladder *ladder;
    const ell_model *input;
    ell_facility *facilities;
    ell_lagrangian *prices; /* of the input, or NULL. Its arrays carry them between the rungs */
    double *levelled;       /* the input's levelled prices */
    rung rungs[2];          /* in turn */
    size_t rung_count;
    double density; /* points to an ellipse, on this rung */
    uint64_t stream;
} descent;

ell_ladder ell_ladder_for(ell_incumbent *best) {
    const ell_model *model = best->model;
    /* Ellipses that do not compete need no prices, and the geometric search places each. */
    bool wanted = model->point_count >= LEAST_POINTS && model->k > 1 && !ell_covers_little(best) &&
                  !model->sites;
    return (ell_ladder){.best = best,
                        .rung_work = wanted ? FIRST_WORK_PER_POINT * model->point_count : 0};
}

static double temperature_at(double density) {
    return NOISE * pow(density, -0.75);
}

static void anneal(descent *d, const ell_model *model) {
    double own = temperature_at(d->density);
    ell_schedule schedule = {.work = d->ladder->rung_work,
                             .hot = d->rung_count == 0 ? fmax(MELTING, own) : own,
                             .cold = SETTLING * temperature_at(REFINEMENT * d->density)};
    ell_random random = ell_random_stream(model->run->options.seed, d->stream++);
    ell_run_stage(model->run, "annealing", 0, 0);
    d->ladder->work += ell_anneal_in_strips(d->facilities, model, schedule, random);
}

static void search_by_population(descent *d, ell_incumbent *best) {
    ell_placer placer;
    bool ready = ell_placer_init(&placer, best);
    while (ready && placer.work < 2 * d->ladder->rung_work && !ell_is_settled(best) &&
           !ell_run_stopped(best->model->run))
        ell_placer_step(&placer);
    d->ladder->work += placer.work;
    ell_scope_clear(&placer.scope);
    memcpy(d->facilities, best->facilities, best->model->k * sizeof *d->facilities);
}

static void place_on_rung(descent *d, ell_summary *s) {
    if (d->rung_count == 0 && d->input->k <= FEW_ELLIPSES)
        search_by_population(d, &s->best);
    else
        anneal(d, &s->model);
    ell_offer(&s->best, d->facilities);
    ell_offer(d->ladder->best, d->facilities); /* in case the run stops here */
}

static const ell_lagrangian *coarser_prices(const descent *d) {
    assert(d->rung_count > 0);
    return &d->rungs[(d->rung_count - 1) % 2].prices;
}

static void start_levelled(ell_lagrangian *l, double *levelled, const ell_incumbent *best) {
    ell_level_prices(levelled, best);
    memcpy(l->priced.prices, levelled, l->model->point_count * sizeof *levelled);
    l->sizes = levelled;
    l->on_ladder = true;
    l->schedule = NULL;
}

static bool start_prices(descent *d, rung *r) {
    ell_summary *s = &r->summary;
    ell_lagrangian *l = &r->prices;
    double *sizes = ELL_NEW(&s->scope, double, s->model.padded_count);
    if (!ell_lagrangian_init(l, &s->model) || !sizes)
        return false;
    if (d->rung_count == 0) {
        start_levelled(l, sizes, &s->best);
        ell_prices_to_input(d->levelled, s, sizes);
        return true;
    }
    l->sizes = sizes;
    ell_lagrangian_follow(l, coarser_prices(d));
    return ell_prices_from_input(sizes, s, d->levelled) &&
           ell_prices_from_input(l->priced.prices, s, d->prices->priced.prices);
}

static void price_on_rung(descent *d, rung *r) {
    ell_lagrangian *l = &r->prices;
    ell_run *run = d->input->run;
    ell_run_stage(run, "pricing", 0, 0);
    if (!start_prices(d, r))
        return;
    ell_incumbent *best = d->ladder->best;
    double allowance = ell_cutoff(best) - best->value;
    do
        ell_price_round(l, &r->summary.best, best->gap > 0 ? GATHERING_SLACK * allowance : 0, 0);
    while (l->temperature > PRICE_HEAT * temperature_at(REFINEMENT * d->density) &&
           !ell_run_stopped(run));
    ell_prices_to_input(d->prices->priced.prices, &r->summary, l->priced.prices);
    d->prices->work += l->work;
    double slack = PROOF_SLACK * temperature_at(d->density) * ell_incumbent_weight(best);
    double room = best->gap > 0 ? ell_cutoff(best) - l->pool_bound : 0;
    ell_price_once(d->prices, best, fmax(slack, ROOM_SHARE * room), 0);
}

static void clear_rung(rung *r) {
    ell_lagrangian_clear(&r->prices);
    ell_summary_clear(&r->summary);
    *r = (rung){0};
}

/* Returns false if the summary would be too large. */
static bool take_rung(descent *d) {
    const ell_incumbent *best = d->ladder->best;
    double marginal = MARGINAL_SHARE * ell_incumbent_weight(best) / (double)d->input->k;
    ell_resolution resolution = {
        .unit = marginal / d->density, .points_per_ellipse = d->density, .stream = d->stream++};
    rung *r = &d->rungs[d->rung_count % 2];
    clear_rung(r);
    if (!ell_summary_draw(&r->summary, d->input, resolution) ||
        (double)r->summary.problem.point_count > LARGEST_SHARE * (double)d->input->point_count ||
        !ell_summary_open(&r->summary, d->facilities))
        return false;
    place_on_rung(d, &r->summary);
    if (d->prices)
        price_on_rung(d, r);
    d->rung_count++;
    return true;
}

static void reach_ground(descent *d) {
    ell_incumbent *best = d->ladder->best;
    d->density = fmin(d->density, fmax(1, ell_points_per_ellipse(best)));
    anneal(d, d->input);
    ell_offer(best, d->facilities);
}

static void hand_prices_down(descent *d) {
    d->prices->sizes = d->levelled;
    if (d->rung_count > 0)
        ell_lagrangian_follow(d->prices, coarser_prices(d));
    else
        start_levelled(d->prices, d->levelled, d->ladder->best);
}

static bool goes_on(const descent *d) {
    return !ell_is_settled(d->ladder->best) && !ell_run_stopped(d->input->run);
}

static void walk_down(descent *d) {
    while (goes_on(d) && take_rung(d))
        d->density *= REFINEMENT;
    if (goes_on(d))
        reach_ground(d);
    if (d->prices && goes_on(d))
        hand_prices_down(d);
}

void ell_descend(ell_ladder *ladder, ell_lagrangian *prices) {
    assert(ell_has_descents(ladder));
    const ell_model *input = ladder->best->model;
    ell_scope scope = {.run = input->run};
    descent d = {.ladder = ladder,
                 .input = input,
                 .facilities = ELL_COPY(&scope, ladder->best->facilities, input->k),
                 .prices = prices,
                 .levelled = prices ? ELL_NEW(&prices->scope, double, input->padded_count) : NULL,
                 .density = ell_clamp(FIRST_POINTS / (double)input->k, LEAST_FIRST_DENSITY,
                                      MOST_FIRST_DENSITY),
                 .stream = FIRST_STREAM + STREAMS_PER_DESCENT * ladder->descents};
    if (d.facilities && (!prices || d.levelled))
        walk_down(&d);
    clear_rung(&d.rungs[0]);
    clear_rung(&d.rungs[1]);
    ell_scope_clear(&scope);
    ladder->descents++;
    ladder->rung_work = ladder->descents < DESCENTS ? WORK_GROWTH * ladder->rung_work : 0;
}
