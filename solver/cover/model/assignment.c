/* Which points some given ellipses cover. */
#include "cover/model/model.h"
#include "ieee/environment.h"
#include "ieee/sum.h"

#include <stdlib.h>
#include <string.h>

static ell_frame frame_with_tolerance(const ell_cover_problem *problem, const ell_ellipse *e) {
    ell_shape covering = ell_enlarged(problem->shapes[e->shape], ell_tolerance_of(problem));
    return ell_frame_at(covering, e->placement);
}

double ell_covered_weight(const ell_cover_problem *problem, const ell_ellipse *ellipses,
                          size_t count, bool *covered) {
    ELL_DEFAULT_ENVIRONMENT;
    bool *flags = covered ? covered : malloc(problem->point_count + 1);
    if (!flags)
        return NAN;
    memset(flags, 0, problem->point_count);
    for (const ell_ellipse *e = ellipses; e < ellipses + count; e++) {
        ell_frame frame = frame_with_tolerance(problem, e);
        for (size_t i = 0; i < problem->point_count; i++)
            flags[i] |= ELL_LEFT_SIDE(&frame, problem->points[i].x, problem->points[i].y) <= 1;
    }
    ell_sum weight = {0};
    for (size_t i = 0; i < problem->point_count; i++)
        if (flags[i])
            ell_sum_add(&weight, problem->weights[i]);
    if (!covered)
        free(flags);
    return ell_sum_value(weight);
}

typedef struct {
    ell_frame frame;
    size_t points;
    ell_sum weight, weight_alone;
} tally;

ell_status ell_assign_points(size_t *assignment, ell_share *shares,
                             const ell_cover_problem *problem, const ell_ellipse *ellipses,
                             size_t count) {
    ELL_DEFAULT_ENVIRONMENT;
    tally *tallies = calloc(count + 1, sizeof *tallies);
    if (!tallies)
        return ELL_NO_MEMORY;
    for (size_t e = 0; e < count; e++)
        tallies[e].frame = frame_with_tolerance(problem, &ellipses[e]);
    for (size_t i = 0; i < problem->point_count; i++) {
        double least = INFINITY;
        size_t holders = 0;
        assignment[i] = ELL_NO_ELLIPSE;
        for (size_t e = 0; e < count; e++) {
            double left =
                ELL_LEFT_SIDE(&tallies[e].frame, problem->points[i].x, problem->points[i].y);
            if (!(left <= 1))
                continue;
            holders++;
            tallies[e].points++;
            ell_sum_add(&tallies[e].weight, problem->weights[i]);
            assignment[i] = left < least ? e : assignment[i];
            least = fmin(least, left);
        }
        if (holders == 1)
            ell_sum_add(&tallies[assignment[i]].weight_alone, problem->weights[i]);
    }
    for (size_t e = 0; shares && e < count; e++)
        shares[e] = (ell_share){tallies[e].points, ell_sum_value(tallies[e].weight),
                                ell_sum_value(tallies[e].weight_alone)};
    free(tallies);
    return ELL_OK;
}
