/* The method `monte-carlo`, after Aronov and Har-Peled (2008): sample the points at a rate that
 * makes the deepest placement about log(n) / epsilon^2 deep, and solve the sample. docs/methods.md
 * derives the rate. */
#include "cover/methods/methods.h"
#include "cover/placing/mean_shift.h"
#include "cover/proving/pricer.h"
#include "cover/search/anytime.h"

#include <ellcover/random.h>

/* How epsilon is shared: to the sample's solver, and to the shortfall of the best placement. */
#define SOLVER_SHARE 0.25
#define SHORTFALL_SHARE 0.26

const char *ell_refuse_for_monte_carlo(const ell_model *model) {
    if (model->k != 1)
        return "monte-carlo places one ellipse: set k to 1, or use approx";
    for (size_t c = 0; c < model->class_count; c++)
        if (model->classes[c].cost != model->classes[0].cost)
            return "monte-carlo's guarantee is for the covered weight, so all shapes must cost the "
                   "same: use approx";
    return ell_refuse_thin_shapes(model);
}

/* The depth that the best placement must have in the sample, on average, by Chernoff's bounds. */
static double needed_depth(const ell_model *model, double epsilon, double failure) {
    double shortfall = SHORTFALL_SHARE * epsilon, bad = 1 - epsilon;
    double excess = (1 - shortfall) * (1 - SOLVER_SHARE * epsilon) / bad - 1;
    double log_sets = log((double)model->kind_count) +
                      (model->original->rotate ? 6 : 3) * log((double)model->point_count + 1);
    return fmax(2 * log(2 / failure) / (shortfall * shortfall),
                (log_sets + log(2 / failure)) * (2 + excess) / (excess * excess * bad));
}

/* The guarantee is for the weight alone, so the problem has no costs. */
static void solve_within(ell_incumbent *best, ell_cover_solution *solution,
                         const ell_cover_problem *problem, double gap) {
    const ell_model *model = best->model;
    bool whole = problem->weights == model->weights;
    ell_model small;
    ell_incumbent found;
    if (ell_model_init(&small, problem, model->run) && small.point_count > 0 &&
        ell_incumbent_init(&found, &small, &small.scope)) {
        found.gap = gap;
        ell_search_anytime(&found, solution, false, 0);
        ell_translate(found.slots, &small, model);
        ell_offer(best, found.slots);
        if (whole)
            ell_lower_bound_to(best, found.bound);
        else
            ell_bound_quickly(best);
        best->stage = whole ? "whole input" : "sample";
        best->stage_points = small.point_count;
    }
    ell_model_clear(&small);
}

ell_cover_outcome ell_cover_monte_carlo(ell_incumbent *best, ell_cover_solution *solution) {
    const ell_model *model = best->model;
    const ell_cover_options *options = &model->run->options;
    /* Any placement's weight is a lower estimate of the optimum, which only raises the rate. */
    ell_place_greedily(best);
    double estimate = ell_weight_of(model, best->slots, best->value), lightest = INFINITY;
    for (size_t i = 0; i < model->point_count; i++) {
        estimate = fmax(estimate, model->weights[i]);
        lightest = fmin(lightest, model->weights[i]);
    }
    double unit = estimate / needed_depth(model, options->epsilon, options->failure_probability);
    bool sampled = lightest < unit; /* or else no point could be dropped */

    ell_scope scope = {.run = model->run};
    double *counts = ELL_NEW(&scope, double, model->point_count);
    ell_random random = ell_random_stream(options->seed, 1);
    for (size_t i = 0; counts && sampled && i < model->point_count; i++)
        counts[i] = floor(model->weights[i] / unit + ell_random_uniform(&random, 0, 1));
    ell_cover_problem sample = *model->original;
    sample.point_count = model->point_count;
    sample.points = ell_model_points(model, &scope);
    sample.weights = sampled ? counts : model->weights;
    sample.costs = ELL_NEW(&scope, double, sample.shape_count);
    if (!scope.failed)
        solve_within(best, solution, &sample, (sampled ? SOLVER_SHARE : 1) * options->epsilon);
    ell_scope_clear(&scope);
    return ELL_COVER_APPROXIMATE;
}
