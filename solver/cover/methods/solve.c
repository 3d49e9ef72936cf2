/* The covering entry point: checks the input, runs a method, and says what may be claimed. */
#include "cover/methods/methods.h"
#include "cover/placing/room.h"
#include "cover/proving/certificate.h"
#include "cover/search/anytime.h"
#include "extras.h"
#include "ieee/environment.h"
#include "ieee/sum.h"

#include <stdlib.h>
#include <string.h>

static const ell_cover_method methods[] = {
    {.name = "exact",
     .summary = "improves a placement and a bound until they meet, or a limit is reached",
     .solve = ell_cover_exact,
     .refusal = ell_refuse_thin_shapes},
    {.name = "thesis",
     .summary = "the dissertation's candidate lists and backtracking (Algorithm 3)",
     .solve = ell_cover_thesis,
     .refusal = ell_refuse_thin_shapes},
    {.name = "sweep",
     .summary = "one disk or axis-parallel ellipse, by the angular sweep (Algorithm 1)",
     .solve = ell_cover_sweep,
     .refusal = ell_refuse_for_sweep},
    {.name = "approx",
     .summary = "within 1 - epsilon of the optimum, by a sample of bounded size",
     .solve = ell_cover_approx,
     .refusal = ell_refuse_thin_shapes},
    {.name = "monte-carlo",
     .summary = "within 1 - epsilon of the best covered weight, by a random sample",
     .solve = ell_cover_monte_carlo,
     .refusal = ell_refuse_for_monte_carlo},
    {.name = "mean-shift",
     .summary = "greedy placement and local improvement; a bound, but no guarantee",
     .solve = ell_cover_mean_shift},
    {.name = "annealing",
     .summary = "the placement search of exact alone; a bound, but no guarantee",
     .solve = ell_cover_annealing},
};

const ell_cover_method *ell_cover_method_at(size_t index) {
    return index < sizeof methods / sizeof *methods ? &methods[index] : NULL;
}

const ell_cover_method *ell_cover_method_named(const char *name) {
    for (size_t i = 0; ell_cover_method_at(i); i++)
        if (strcmp(methods[i].name, name) == 0)
            return &methods[i];
    return NULL;
}

const char *ell_cover_method_name(const ell_cover_method *method) {
    return method->name;
}

const char *ell_cover_method_summary(const ell_cover_method *method) {
    return method->summary;
}

const char *ell_cover_outcome_name(ell_cover_outcome outcome) {
    static const char *const names[] = {"optimal", "approximate", "feasible", "stopped"};
    return (unsigned)outcome <= ELL_COVER_STOPPED ? names[outcome] : "unknown";
}

static const char *options_error(const ell_run *run, const ell_cover_method *method) {
    const ell_cover_options *options = &run->options;
    if (!method)
        return "no method was given";
    if (!(options->epsilon > 0 && options->epsilon < 1))
        return "epsilon is not between 0 and 1";
    if (!(options->failure_probability > 0 && options->failure_probability < 1))
        return "the failure probability is not between 0 and 1";
    if (!(options->time_limit >= 0))
        return "the time limit is negative";
    if (options->certificate && method->solve != ell_cover_exact)
        return "only the method `exact` writes a certificate";
    if (!(run->extras.gap >= 0 && run->extras.gap < 1))
        return "the gap is not between 0 and 1";
    return NULL;
}

void ell_cover_solution_clear(ell_cover_solution *solution) {
    free(solution->ellipses);
    ell_certificate_clear(&solution->certificate);
    *solution = (ell_cover_solution){0};
}

static int by_shape(const void *left, const void *right) {
    const ell_ellipse *p = left, *q = right;
    return ell_order((double)p->shape, (double)q->shape);
}

/* Gives each slot the next free shape of its class. */
static bool take_ellipses(ell_cover_solution *solution, const ell_incumbent *best,
                          ell_scope *scope) {
    const ell_model *model = best->model;
    uint32_t *used = ELL_NEW(scope, uint32_t, model->class_count);
    solution->ellipses = used ? calloc(model->k + 1, sizeof *solution->ellipses) : NULL;
    if (!solution->ellipses)
        return false;
    for (const ell_slot *slot = best->slots; slot < best->slots + model->k; slot++) {
        const ell_class *shapes = &model->classes[slot->class_index];
        uint32_t copy = used[slot->class_index]++;
        assert(copy < shapes->count);
        solution->ellipses[solution->count++] =
            (ell_ellipse){.shape = model->shape_order[shapes->first + copy], .placement = slot->at};
    }
    qsort(solution->ellipses, solution->count, sizeof *solution->ellipses, by_shape);
    return true;
}

/* The value is counted again on the problem as it was given. The bound is rounded upwards. */
static void take_value(ell_cover_solution *solution, const ell_cover_problem *problem, double gap) {
    ell_sum value = {.rounded =
                         ell_covered_weight(problem, solution->ellipses, solution->count, NULL)};
    for (size_t e = 0; e < solution->count; e++)
        ell_sum_add(&value, -problem->costs[solution->ellipses[e].shape]);
    solution->value = ell_sum_value(value);
    solution->bound = solution->value + gap;
    if (solution->bound - solution->value < gap)
        solution->bound = nextafter(solution->bound, INFINITY);
}

/* A run that was stopped may still have reached its goal. `claim` is the method's own. */
static ell_cover_outcome outcome_of(const ell_cover_solution *solution, const ell_incumbent *best,
                                    bool closed, ell_cover_outcome claim) {
    const ell_run *run = best->model->run;
    bool reached = closed || (best->gap > 0 && ell_is_settled(best));
    bool lacks_certificate = run->options.certificate && solution->certificate.node_count == 0;
    if (!ell_run_goes_on(run) && (!reached || lacks_certificate))
        return ELL_COVER_STOPPED;
    return closed ? ELL_COVER_OPTIMAL : claim;
}

static ell_status conclude(ell_cover_solution *solution, const ell_incumbent *best,
                           ell_cover_outcome claim) {
    const ell_model *model = best->model;
    ell_run *run = model->run;
    double gap = best->bound - best->value;
    assert(gap >= 0);
    bool closed = gap <= model->allowed_gap;
    take_value(solution, model->original, closed ? 0 : gap);
    if (claim == ELL_COVER_OPTIMAL && !closed)
        ell_run_stop(run, ELL_ROUNDING_REASON);
    solution->outcome = outcome_of(solution, best, closed, claim);
    solution->reason = solution->outcome == ELL_COVER_STOPPED ? run->reason : NULL;
    if (solution->outcome != ELL_COVER_OPTIMAL && !run->extras.certify_bound)
        ell_certificate_clear(&solution->certificate);
    if (run->extras.stage)
        *run->extras.stage = best->stage;
    if (run->extras.stage_points)
        *run->extras.stage_points = best->stage_points;
    return solution->outcome == ELL_COVER_STOPPED ? ELL_STOPPED : ELL_OK;
}

static ell_status run_method(ell_cover_solution *solution, const ell_cover_method *method,
                             const ell_model *model) {
    solution->reason = method->refusal ? method->refusal(model) : NULL;
    if (solution->reason)
        return ELL_UNSUPPORTED;
    ell_scope scope = {.run = model->run};
    ell_incumbent best;
    ell_status status = ELL_NO_MEMORY;
    if (ell_incumbent_init(&best, model, &scope)) {
        ell_cover_outcome claim = ELL_COVER_OPTIMAL;
        ell_show(&best);
        if (model->k > 0 && model->point_count > 0)
            claim = method->solve(&best, solution);
        else if (model->run->options.certificate)
            ell_certify_prices(&solution->certificate, model, &(ell_dual){0});
        ell_leave_room(&best);
        if (take_ellipses(solution, &best, &scope))
            status = conclude(solution, &best, claim);
    }
    ell_scope_clear(&scope);
    return status;
}

ell_status ell_cover_solve(ell_cover_solution *solution, const ell_cover_method *method,
                           const ell_cover_problem *problem, const ell_cover_options *options) {
    return ell_cover_solve_with(solution, method, problem, options, NULL);
}

ell_status ell_cover_solve_with(ell_cover_solution *solution, const ell_cover_method *method,
                                const ell_cover_problem *problem, const ell_cover_options *options,
                                const ell_cover_extras *extras) {
    ELL_DEFAULT_ENVIRONMENT;
    ell_run run;
    ell_run_init(&run, options);
    *solution = (ell_cover_solution){.reason = ell_cover_problem_error(problem)};
    if (!ell_read_extras(&run.extras, sizeof run.extras, extras))
        solution->reason = "the extras lack their size, or are for a later release";
    if (!solution->reason)
        solution->reason = options_error(&run, method);
    if (solution->reason || !method)
        return ELL_INVALID;
    ell_model model;
    bool built = ell_model_init(&model, problem, &run);
    ell_status status = built ? run_method(solution, method, &model) : ELL_NO_MEMORY;
    ell_model_clear(&model);
    return status;
}
