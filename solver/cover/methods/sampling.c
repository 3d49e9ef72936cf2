#include "cover/methods/sampling.h"
#include "cover/geometry/tiles.h"
#include "cover/methods/clumps.h"
#include "cover/methods/trimming.h"
#include "cover/model/summary.h"
#include "cover/placing/mean_shift.h"
#include "cover/search/anytime.h"

/* The summary is solved to a gap of this share of epsilon. The rest is for the sample's error. */
#define SOLVER_SHARE 0.25
/* Trimming may lose this share of that gap. */
#define TRIMMING_SHARE 0.2
/* The search runs alone for this much work, plus this much for each point. Few need more, and those
 * are then helped by a bound from the clumps. */
#define UNAIDED_WORK (100 * ELL_MILLISECOND)
#define UNAIDED_WORK_PER_POINT (20 * ELL_MICROSECOND)
/* If it has not ended when its work has doubled this many times more, the summary is trimmed. */
enum { DOUBLINGS_TO_TRIM = 3 };
/* The first clumps are this wide, times the gap and the shortest semi-axis. A band of that width
 * around an ellipse holds about the gap's share of its weight. */
#define FIRST_CLUMP 0.4
/* The search for a bound on the input takes at most this much work, plus this much for each
 * point. */
#define BOUND_WORK (100 * ELL_MILLISECOND)
#define BOUND_WORK_PER_POINT (2 * ELL_MICROSECOND)
/* That search may overlook this share of epsilon. Together with the summary's gap, the proved gap
 * is then mostly within epsilon. */
#define BOUND_SHARE 0.4
/* When the summary's prices may already prove a gap of epsilon on the input, the search for that
 * proof may overlook this share of what they leave to spare. */
#define PROOF_SHARE 0.8
/* That proof takes at most this much work for each point. */
#define PROOF_WORK_PER_POINT (10 * ELL_MICROSECOND)
enum { SAMPLE_STREAM = 1 };

static bool any_turns(const ell_model *model) {
    bool turns = false;
    for (size_t kind = 0; kind < model->kind_count; kind++)
        turns |= model->kinds[kind].turns;
    return turns;
}

/* The logarithm of a bound on the number of sets that k ellipses can cover. n polynomials of degree
 * D in d variables have at most (50 D n / d)^d patterns of signs (Pollack and Roy). Eq. 2.11 has
 * degree 2 in the centre, and degree 6 in the centre and tan(theta / 2). */
static double log_of_sets(const ell_model *model, double points) {
    double of_one = any_turns(model) ? 3 * log(100 * (points + 3)) : 2 * log(50 * (points + 2));
    return (double)model->k * (of_one + log((double)model->class_count));
}

/* No placement covers more than this many times |OPT|, which is at least `least`. Its weight is its
 * value, which is OPT at most, plus its cost, less the base. */
static double weight_per_optimum(const ell_incumbent *best, double least) {
    const ell_model *model = best->model;
    double dearest = 0;
    for (size_t c = 0; c < model->class_count; c++)
        dearest = fmax(dearest, model->classes[c].cost);
    double most_cost = (model->fixed_cost - best->base) + (double)model->k * dearest;
    return fmin(model->total_weight / least, 1 + fmax(most_cost, 0) / least);
}

/* By Bernstein's inequality, a set of weight w is off by more than sqrt(2 u w l) + 2 u l / 3 in one
 * direction with a chance of exp(-l) at most. The best set must not fall short, and none of all the
 * sets may be overrated; each of the two gets half of the chance. With u = |OPT| x^2, their errors
 * add up to (b x + a x^2) |OPT|, which may be the share D of it. The solver then loses the share g
 * of at most (1 + D) |OPT|, so D + g (1 + D) = epsilon. */
double ell_sampling_unit(const ell_incumbent *best, double points) {
    const ell_cover_options *options = &best->model->run->options;
    double least = fmax(ell_true_value(best, best->value), -ell_true_value(best, best->bound));
    if (!(least > 0))
        return 0;
    double gap = SOLVER_SHARE * options->epsilon;
    double error = (options->epsilon - gap) / (1 + gap);
    double for_one = log(2 / options->failure_probability);
    double for_all = for_one + log_of_sets(best->model, points);
    double a = 2 * (for_one + for_all) / 3;
    double b = sqrt(2 * weight_per_optimum(best, least)) * (sqrt(for_one) + sqrt(for_all));
    double x = 2 * error / (b + sqrt(b * b + 4 * a * error));
    return least * x * x;
}

/* Greedy placement may be far from the best on some inputs. One ellipse on a heavy spot is always
 * within a factor that depends only on k and the shapes, which bounds the size of the sample. */
static void offer_heavy_spot(ell_incumbent *best) {
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    ell_facility *facilities = ELL_COPY(&scope, best->facilities, model->k);
    ell_priced weights;
    if (facilities && ell_priced_over(&weights, model, model->weights, &scope)) {
        size_t kind = model->classes[facilities->class_index].kind;
        facilities->at = (ell_placement){.centre = ell_heavy_spot(&weights, kind)};
        ell_offer(best, facilities);
    }
    ell_scope_clear(&scope);
}

static bool drops_points(const ell_summary *s) {
    return s->problem.point_count < s->input->point_count;
}

/* The summary's prices, as shares, are nearly as good on the input. */
static void bound_input(ell_incumbent *best, const ell_summary *s, const double *prices,
                        double slack, size_t work_per_point) {
    const ell_model *model = best->model;
    ell_lagrangian l;
    ell_run_stage(model->run, "searching", 0, 0);
    if (ell_lagrangian_init(&l, model)) {
        ell_prices_to_input(l.priced.prices, s, prices);
        ell_price_once(&l, best, slack, BOUND_WORK + work_per_point * model->point_count);
    }
    ell_lagrangian_clear(&l);
}

static void search_with_help(ell_anytime *search, ell_cover_solution *solution, bool trims) {
    ell_incumbent *found = search->best;
    ell_run *run = found->model->run;
    size_t work = UNAIDED_WORK + UNAIDED_WORK_PER_POINT * found->model->point_count;
    double clump = FIRST_CLUMP * found->gap;
    for (int doublings = 0; !ell_is_settled(found) && ell_run_goes_on(run); doublings++) {
        ell_anytime_advance(search, work);
        if (!ell_is_settled(found) && clump > 0)
            clump = ell_bound_by_clumps(found, solution, clump, work);
        if (!ell_is_settled(found) && trims && doublings == DOUBLINGS_TO_TRIM)
            ell_solve_trimmed(found, solution, TRIMMING_SHARE);
        work *= 2;
    }
}

/* Solves the summary. If that is the input itself, its bound holds for the input. */
static void solve_summary(ell_incumbent *best, ell_cover_solution *solution, ell_summary *s,
                          bool trims) {
    ell_incumbent *found = drops_points(s) ? &s->best : best;
    const ell_model *model = best->model;
    double epsilon = model->run->options.epsilon;
    found->base = best->base;
    found->gap = drops_points(s) ? SOLVER_SHARE * epsilon : epsilon;
    ell_anytime search;
    ell_anytime_start(&search, found, solution, false);
    search_with_help(&search, solution, trims);
    if (found != best) {
        ell_offer(best, found->facilities);
        double slack = BOUND_SHARE * epsilon * ell_incumbent_weight(best);
        if (!ell_run_stopped(model->run))
            bound_input(best, s, search.pricer.prices.best.prices, slack, BOUND_WORK_PER_POINT);
    }
    ell_anytime_finish(&search);
}

/* With turning shapes, a quarter of the gap takes ten times as long. So the summary is first solved
 * to epsilon alone, and its prices are tried on the input. Returns whether they prove epsilon
 * there. */
static bool prove_from_summary(ell_incumbent *best, ell_cover_solution *solution, ell_summary *s) {
    ell_run *run = best->model->run;
    ell_incumbent *found = &s->best;
    found->base = best->base;
    found->gap = best->gap = run->options.epsilon;
    ell_anytime search;
    ell_anytime_start(&search, found, solution, false);
    ell_anytime_advance(&search, UNAIDED_WORK + UNAIDED_WORK_PER_POINT * s->model.point_count);
    ell_offer(best, found->facilities);
    double room = ell_cutoff(found) - search.pricer.prices.pool_bound;
    if (ell_is_settled(found) && room > 0 && !ell_run_stopped(run))
        bound_input(best, s, search.pricer.prices.best.prices, PROOF_SHARE * room,
                    PROOF_WORK_PER_POINT);
    ell_anytime_finish(&search);
    return ell_is_settled(best);
}

void ell_solve_by_sampling(ell_incumbent *best, ell_cover_solution *solution, ell_sampling how) {
    const ell_model *model = best->model;
    ell_place_greedily(best);
    offer_heavy_spot(best);
    ell_resolution resolution = {.unit = ell_sampling_unit(best, how.points),
                                 .stream = SAMPLE_STREAM};
    ell_summary s;
    if (ell_summary_draw(&s, model, resolution) &&
        (!drops_points(&s) || ell_summary_open(&s, best->facilities))) {
        if (!(drops_points(&s) && any_turns(model) && prove_from_summary(best, solution, &s)))
            solve_summary(best, solution, &s, how.trims);
        best->stage = drops_points(&s) ? how.stage : "whole input";
        best->stage_points = drops_points(&s) ? s.model.point_count : model->point_count;
    }
    ell_summary_clear(&s);
}
