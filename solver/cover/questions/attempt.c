#include "cover/questions/attempt.h"
#include "cover/geometry/catalogue.h"

/* The work of setting up an attempt and tightening its placement, for each point of the model and
 * for each ellipse. */
enum { WORK_PER_POINT = 400, WORK_PER_ELLIPSE = 10000 };

void ell_attempt_clear(ell_attempt *a) {
    if (a->search.best)
        ell_anytime_finish(&a->search);
    ell_tree_clear(&a->tree);
    ell_set_search_clear(&a->sets);
    ell_certificate_clear(&a->solution.certificate);
    ell_model_clear(&a->model);
    ell_scope_clear(&a->scope);
    *a = (ell_attempt){0};
}

static bool pose_problem(ell_attempt *a, const ell_question *q, double size, const bool *kept) {
    ell_cover_problem *problem = &a->problem;
    *problem = q->problem;
    problem->k = ell_count_at(q, size);
    problem->shape_count = q->fewest ? problem->k : problem->shape_count;
    ell_shape *shapes = ELL_NEW(&a->scope, ell_shape, problem->shape_count);
    double *weights = ELL_NEW(&a->scope, double, kept ? problem->point_count : 0);
    problem->costs = ELL_NEW(&a->scope, double, problem->shape_count);
    if (a->scope.failed)
        return false;
    for (size_t j = 0; j < problem->shape_count; j++)
        shapes[j] = ell_scaled(q->problem.shapes[q->fewest ? 0 : j], ell_scale_at(q, size));
    for (size_t i = 0; kept && i < problem->point_count; i++)
        weights[i] = kept[i];
    problem->shapes = shapes;
    problem->weights = kept ? weights : problem->weights;
    return true;
}

bool ell_next_attempt(ell_trial *t, const ell_facility *start, const bool *kept) {
    const ell_question *q = t->question;
    ell_run *run = q->model.run;
    t->attempt_count++;
    t->work += WORK_PER_POINT * q->model.point_count + WORK_PER_ELLIPSE * ell_count_at(q, t->size);
    ell_attempt *a = ell_attempt_of(t);
    a->scope.run = run;
    if (!pose_problem(a, q, t->size, kept))
        return false;
    if (ell_cover_problem_error(&a->problem) || !ell_model_init(&a->model, &a->problem, run) ||
        a->model.class_count != q->model.class_count ||
        !ell_incumbent_init(&a->best, &a->model, &a->scope)) {
        ell_run_stop(run, "the ellipses of that size cannot be written in doubles");
        return false;
    }
    if (q->fewest)
        ell_borrow_catalogues(&a->model, &q->model);
    a->best.value = -INFINITY;
    ell_offer(&a->best, start);
    a->best.goal = kept ? a->model.total_weight : q->goal;
    return !ell_is_settled(&a->best);
}
