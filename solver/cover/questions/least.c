/* The entry points for the fewest ellipses and the smallest: they check the input, find a first
 * upper end, and say what may be claimed. */
#include "cover/geometry/catalogue.h"
#include "cover/methods/conclusion.h"
#include "cover/model/cells.h"
#include "cover/proving/certificate.h"
#include "cover/questions/ends.h"
#include "cover/questions/first_cover.h"
#include "cover/questions/tightening.h"

#include "cover/questions/vertex.h"
#include "ieee/environment.h"
#include "ieee/sum.h"

#include <ellcover/questions.h>
#include <stdlib.h>

/* A trial decides a scale only to within half the tolerance. So the gap of a scale must be at least
 * this many times the tolerance. */
#define TOLERANCES_PER_GAP 4

static const char *question_error(const ell_cover_problem *problem, double share, bool fewest) {
    if (!(share > 0 && share <= 1))
        return "the share must be above 0, and 1 at most";
    if (problem->shape_count == 0)
        return "there is no shape";
    for (size_t j = 0; j < problem->shape_count; j++) {
        const ell_shape *shape = &problem->shapes[j];
        if (problem->costs[j] != 0)
            return "the fewest and the smallest ellipses are for shapes of no cost";
        if (fewest && (shape->a != problem->shapes->a || shape->b != problem->shapes->b))
            return "the fewest ellipses are copies of one shape, but there are several";
    }
    return !fewest && problem->k == 0 ? "no scale lets 0 ellipses reach the share" : NULL;
}

static bool note_originals(ell_question *q) {
    q->urgencies = ELL_NEW(&q->scope, double, q->problem.point_count);
    q->originals = ELL_NEW(&q->scope, uint32_t, q->model.point_count);
    if (q->scope.failed)
        return false;
    for (uint32_t i = 0; i < q->problem.point_count; i++)
        if (q->model.merged_into[i] != ELL_NONE)
            q->originals[q->model.merged_into[i]] = i;
    if (q->model.point_count > 0)
        q->urgencies[q->originals[0]] = 1;
    return true;
}

/* The goal for a share that the weight `least` reaches. If values come in steps, it lies half way
 * between the last that falls short and the first that does not, where no rounding can matter.
 * Otherwise it keeps a little above, and a weight that is nearer than that is left undecided. */
static double goal_for(const ell_model *model, double least) {
    double step = model->value_step;
    if (least <= 0)
        return 0;
    if (step == 0)
        return least + ell_rounding_margin(model);
    double steps = round(least / step);
    bool reaches = fma(steps, step, -least) >= 0; /* one rounding keeps the sign */
    return (reaches ? steps - 0.5 : steps + 0.5) * step;
}

static bool pose(ell_question *q, const ell_cover_problem *problem, double share, ell_run *run) {
    q->scope.run = run;
    q->problem = *problem;
    q->wants_all = share == 1;
    q->upper = INFINITY;
    if (q->fewest)
        q->problem.k = q->problem.shape_count = 1;
    q->is_vertex = !q->fewest && run->extras.site_count > 0;
    if (q->is_vertex) /* so that ell_just_below() parts a need from the lower ones */
        q->problem.tolerance = ELL_OPTIMALITY_GAP;
    double *ones = ELL_NEW(&q->scope, double, q->wants_all ? problem->point_count : 0);
    for (size_t i = 0; ones && q->wants_all && i < problem->point_count; i++)
        ones[i] = problem->weights[i] > 0;
    q->problem.weights = q->wants_all ? ones : problem->weights;
    if (!ones || !ell_model_init(&q->model, &q->problem, run))
        return false;
    double total = q->model.total_weight;
    double base = run->extras.base_value;
    q->least = q->wants_all ? total : (share - ELL_SHARE_SLACK) * (total + base) - base;
    q->goal = q->wants_all ? total : goal_for(&q->model, q->least);
    return !q->wants_all || note_originals(q);
}

static const char *start_fewest(ell_question *q) {
    if (q->goal == 0) {
        q->upper = 0;
        q->lower = -1;
        return NULL;
    }
    ell_list_catalogues(&q->model);
    /* Then every trial has the same points, and the same sets. */
    for (size_t i = 0; q->wants_all && q->model.catalogues && i < q->model.point_count; i++)
        q->urgencies[q->originals[i]] = 1;
    return ell_find_first_cover(q);
}

/* Then there is no least scale. */
static bool k_points_suffice(const ell_question *q, ell_scope *scope) {
    const ell_model *model = &q->model;
    if (q->wants_all && model->point_count > model->k)
        return false;
    double *weights = ELL_NEW(scope, double, model->point_count);
    size_t count = 0;
    for (size_t i = 0; weights && i < model->point_count; i++)
        if (!model->sites || ell_is_among(&model->site_tree, ell_kd_point(&model->tree, i)))
            weights[count++] = model->weights[i];
    if (!weights || (count == model->point_count && count <= model->k))
        return weights;
    qsort(weights, count, sizeof *weights, ell_descending);
    ell_sum heaviest = {0};
    for (size_t i = 0; i < ell_fewer(count, model->k); i++)
        ell_sum_add(&heaviest, weights[i]);
    return ell_sum_value(heaviest) >= q->goal;
}

static void offer_spread(ell_question *q, ell_facility *facilities) {
    double scale = ell_spread_out(facilities, q->model.k, q);
    if (scale > 0 && isfinite(scale))
        ell_offer_to_question(q, facilities, q->model.k, scale);
}

static const char *start_smallest(ell_question *q) {
    ell_scope scope = {.run = q->model.run};
    ell_incumbent first;
    const char *error = NULL;
    if (q->goal == 0)
        error = "the share is reached with no new ellipse, so there is no least scale";
    else if (k_points_suffice(q, &scope))
        error = "the ellipses can reach the share by standing on one point each, so there is no "
                "least scale";
    else if (ell_incumbent_init(&first, &q->model, &scope))
        offer_spread(q, first.facilities);
    if (!error && !(q->upper > 0 && isfinite(q->upper)))
        error = scope.failed
                    ? ELL_NO_MEMORY_REASON
                    : "the scale is beyond the range of doubles; give shapes nearer to its size";
    if (!error && q->is_vertex && q->wants_all)
        ell_bound_by_remotest_point(q);
    ell_scope_clear(&scope);
    return error;
}

static bool take_ellipses(ell_least_cover *answer, const ell_question *q,
                          const ell_cover_problem *given) {
    answer->ellipses = q->fewest ? calloc(answer->k + 1, sizeof *answer->ellipses)
                                 : ell_ellipses_of(&q->model, q->facilities);
    ell_scope scope = {.run = q->model.run};
    size_t count = q->fewest ? answer->k : given->shape_count;
    ell_shape *shapes = ELL_NEW(&scope, ell_shape, count);
    for (size_t j = 0; shapes && j < count; j++)
        shapes[j] = ell_scaled(given->shapes[q->fewest ? 0 : j], answer->scale);
    for (size_t e = 0; answer->ellipses && q->fewest && e < answer->k; e++)
        answer->ellipses[e] = (ell_ellipse){.shape = e, .placement = q->facilities[e].at};
    ell_cover_problem sized = *given;
    sized.shapes = shapes;
    answer->weight = answer->ellipses && shapes
                         ? ell_covered_weight(&sized, answer->ellipses, answer->k, NULL)
                         : NAN;
    ell_scope_clear(&scope);
    return !isnan(answer->weight);
}

static ell_status conclude(ell_least_cover *answer, ell_question *q, const ell_cover_problem *given,
                           double gap) {
    ell_run *run = q->model.run;
    bool met = ell_have_ends_met(q, gap);
    bool closed =
        q->fewest ? q->lower + 1 == q->upper : q->is_vertex && q->lower >= ell_just_below(q->upper);
    *answer = (ell_least_cover){.outcome = closed ? ELL_COVER_OPTIMAL
                                           : met  ? ELL_COVER_APPROXIMATE
                                                  : ELL_COVER_STOPPED,
                                .k = q->facility_count,
                                .k_bound = q->fewest ? (size_t)(q->lower + 1) : 0,
                                .scale = ell_scale_at(q, q->upper),
                                .scale_bound = q->fewest ? 0
                                               : closed  ? q->upper
                                                         : q->lower,
                                .reason = met ? NULL : run->reason,
                                .certificate = q->certificate};
    q->certificate = (ell_certificate){0};
    /* A lower end of no ellipses, or of the scale 0, needs no proof. Its certificate is a bare one.
     */
    if (run->options.certificate && answer->certificate.node_count == 0)
        ell_certify_prices(&answer->certificate, &q->model,
                           &(ell_dual){.prices = q->model.weights});
    if (!take_ellipses(answer, q, given))
        return ELL_NO_MEMORY;
    return met ? ELL_OK : ELL_STOPPED;
}

static ell_status answer_question(ell_least_cover *answer, ell_question *q,
                                  const ell_cover_problem *given) {
    ell_run *run = q->model.run;
    bool can_close = q->fewest || q->is_vertex;
    double gap = run->extras.gap > 0 || can_close ? run->extras.gap : ELL_DEFAULT_SCALE_GAP;
    answer->reason = ell_refuse_thin_shapes(&q->model);
    if (!can_close && gap < TOLERANCES_PER_GAP * ell_tolerance_of(given))
        answer->reason = "the gap of a scale must be at least " ELL_TEXT_OF(
            TOLERANCES_PER_GAP) " times the tolerance";

    if (!answer->reason)
        answer->reason = q->fewest ? start_fewest(q) : start_smallest(q);
    if (answer->reason)
        return ELL_UNSUPPORTED;
    ell_join_ends(q, gap, 0);
    if (q->fewest && q->upper > ELL_MAX_SHAPES) {
        answer->reason = "the share was not reached with " ELL_TEXT_OF(
            ELL_MAX_SHAPES) " ellipses, which is the most";
        return ELL_UNSUPPORTED;
    }
    return conclude(answer, q, given, gap);
}

static ell_status ask(ell_least_cover *answer, bool fewest, const ell_cover_problem *problem,
                      double share, const ell_cover_options *options,
                      const ell_cover_extras *extras) {
    ELL_DEFAULT_ENVIRONMENT;
    ell_cover_problem given = *problem;
    given.k = fewest ? 0 : given.k;
    ell_run run;
    *answer = (ell_least_cover){.reason = ell_begin_run(&run, &given, options, extras)};
    if (!answer->reason)
        answer->reason = question_error(&given, share, fewest);
    if (!answer->reason && !(run.extras.base_value >= 0 &&
                             run.extras.base_value <= ELL_MAX_MAGNITUDE * ELL_MAX_POINTS))
        answer->reason = "the base value is no weight";
    if (answer->reason)
        return ELL_INVALID;
    /* The cells would change with the scale; and to cover all, a few critical points are enough. */
    ell_cells cells = {.problem = given};
    if (fewest && share < 1)
        ell_cells_init(&cells, &given, &run, true);
    ell_question q = {.fewest = fewest};
    ell_status status = pose(&q, &cells.problem, share, &run)
                            ? answer_question(answer, &q, &cells.problem)
                            : ELL_NO_MEMORY;
    if (!ell_name_cells(&answer->certificate, &cells))
        status = ELL_NO_MEMORY;
    ell_certificate_clear(&q.certificate);
    ell_model_clear(&q.model);
    ell_scope_clear(&q.scope);
    ell_cells_clear(&cells);
    return status;
}

ell_status ell_cover_fewest(ell_least_cover *answer, const ell_cover_problem *problem, double share,
                            const ell_cover_options *options, const ell_cover_extras *extras) {
    return ask(answer, true, problem, share, options, extras);
}

ell_status ell_cover_smallest(ell_least_cover *answer, const ell_cover_problem *problem,
                              double share, const ell_cover_options *options,
                              const ell_cover_extras *extras) {
    return ask(answer, false, problem, share, options, extras);
}

void ell_least_cover_clear(ell_least_cover *answer) {
    free(answer->ellipses);
    ell_certificate_clear(&answer->certificate);
    *answer = (ell_least_cover){0};
}
