#include "cover/methods/clumps.h"
#include "cover/model/summary.h"
#include "cover/placing/response.h"
#include "cover/search/anytime.h"

/* If merging the clumps leaves more than this share of the points, it does not pay. */
#define LARGEST_SHARE 0.25
/* The search on the clumps may use this share of the allowed gap. The rest is for the error that
 * their width causes. */
#define SOLVER_SHARE 0.5
enum { CLUMP_STREAM = 2 };

static double shortest_axis(const ell_model *model) {
    double shortest = INFINITY;
    for (const ell_kind *kind = model->kinds; kind < model->kinds + model->kind_count; kind++)
        shortest = fmin(shortest, fmin(kind->listed.a, kind->listed.b));
    return shortest;
}

/* All grow by one factor, which keeps their classes. */
static bool enlarge_shapes(ell_summary *s, double factor) {
    ell_shape *shapes = ELL_COPY(&s->scope, s->problem.shapes, s->problem.shape_count);
    for (size_t j = 0; shapes && j < s->problem.shape_count; j++)
        shapes[j] = ell_scaled(shapes[j], factor);
    s->problem.shapes = shapes;
    return shapes;
}

double ell_bound_by_clumps(ell_incumbent *best, ell_cover_solution *solution, double width,
                           size_t max_work) {
    const ell_model *model = best->model;
    ell_resolution resolution = {.clump = width * shortest_axis(model), .stream = CLUMP_STREAM};
    double next_width = 0;
    ell_summary s;
    if (resolution.clump == 0)
        return 0;
    /* A thousandth more covers the tolerance in that axis, and the rounding of a diagonal. */
    double factor = 1 + width * sqrt(1 + ell_tolerance_of(model->original)) * 1.001;
    if (ell_summary_draw(&s, model, resolution) &&
        (double)s.problem.point_count <= LARGEST_SHARE * (double)model->point_count &&
        enlarge_shapes(&s, factor) && ell_summary_open(&s, best->facilities)) {
        s.best.base = best->base;
        s.best.gap = SOLVER_SHARE * best->gap;
        ell_search_anytime(&s.best, solution, false, max_work);
        ell_take_bound(best, &s.best, 0);
        next_width = ell_is_settled(&s.best) ? width / 2 : width;
        ell_polish(s.best.facilities, model, max_work);
        ell_offer(best, s.best.facilities);
    }
    ell_summary_clear(&s);
    return next_width;
}
