#include "cover/methods/conclusion.h"
#include "cover/placing/room.h"
#include "cover/search/anytime.h"
#include "extras.h"
#include "ieee/sum.h"

#include <stdlib.h>

static const char *sites_error(const ell_cover_extras *extras, const ell_cover_problem *problem) {
    if (extras->site_count == 0)
        return NULL;
    if (!extras->sites || extras->site_count > ELL_MAX_POINTS)
        return "the sites are missing, or too many";
    for (const ell_point *site = extras->sites; site < extras->sites + extras->site_count; site++)
        if (!(fabs(site->x) <= ELL_MAX_MAGNITUDE && fabs(site->y) <= ELL_MAX_MAGNITUDE))
            return "a site's coordinate is not finite, or too large";
    return problem->rotate ? "ellipses at fixed sites cannot turn" : NULL;
}

const char *ell_begin_run(ell_run *run, const ell_cover_problem *problem,
                          const ell_cover_options *options, const ell_cover_extras *extras) {
    ell_run_init(run, options);
    if (!ell_read_extras(&run->extras, sizeof run->extras, extras))
        return "the extras lack their size, or are for a later release";
    const char *error = ell_cover_problem_error(problem);
    if (error)
        return error;
    if (!(run->options.epsilon > 0 && run->options.epsilon < 1))
        return "epsilon is not between 0 and 1";
    if (!(run->options.failure_probability > 0 && run->options.failure_probability < 1))
        return "the failure probability is not between 0 and 1";
    if (!(run->options.time_limit >= 0))
        return "the time limit is negative";
    if (!(run->extras.gap >= 0 && run->extras.gap < 1))
        return "the gap is not between 0 and 1";
    return sites_error(&run->extras, problem);
}

static int by_shape(const void *left, const void *right) {
    const ell_ellipse *p = left, *q = right;
    return ell_order((double)p->shape, (double)q->shape);
}

ell_ellipse *ell_ellipses_of(const ell_model *model, const ell_facility *facilities) {
    ell_scope scope = {.run = model->run};
    uint32_t *used = ELL_NEW(&scope, uint32_t, model->class_count);
    ell_ellipse *ellipses = used ? calloc(model->k + 1, sizeof *ellipses) : NULL;
    for (size_t e = 0; ellipses && e < model->k; e++) {
        const ell_class *shapes = &model->classes[facilities[e].class_index];
        uint32_t copy = used[facilities[e].class_index]++;
        assert(copy < shapes->count);
        ellipses[e] = (ell_ellipse){.shape = model->shape_order[shapes->first + copy],
                                    .placement = facilities[e].at};
    }
    if (ellipses)
        qsort(ellipses, model->k, sizeof *ellipses, by_shape);
    ell_scope_clear(&scope);
    return ellipses;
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

ell_status ell_conclude(ell_cover_solution *solution, ell_incumbent *best,
                        ell_cover_outcome claim) {
    const ell_model *model = best->model;
    ell_run *run = model->run;
    ell_leave_room(best);
    solution->ellipses = ell_ellipses_of(model, best->facilities);
    if (!solution->ellipses)
        return ELL_NO_MEMORY;
    solution->count = model->k;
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
