/* The limits on a problem as it was given. They keep every square and every sum of squares within
 * the range of doubles. */
#include "cover/model/numbers.h"
#include "ieee/environment.h"

#include <ellcover/cover.h>
#include <math.h>

#define RANGE(low, high) "is not between " ELL_TEXT_OF(low) " and " ELL_TEXT_OF(high)

static bool within(double value, double low, double high) {
    return value >= low && value <= high;
}

const char *ell_cover_problem_error(const ell_cover_problem *problem) {
    ELL_DEFAULT_ENVIRONMENT;
    if (problem->point_count > ELL_MAX_POINTS || problem->shape_count > ELL_MAX_SHAPES)
        return "there are too many points or shapes";
    if (problem->k > problem->shape_count)
        return "k is larger than the number of shapes";
    if (problem->tolerance != 0 &&
        !within(problem->tolerance, ELL_MIN_TOLERANCE, ELL_MAX_TOLERANCE))
        return "the tolerance " RANGE(ELL_MIN_TOLERANCE, ELL_MAX_TOLERANCE);
    for (size_t j = 0; j < problem->shape_count; j++) {
        if (!within(problem->shapes[j].a, ELL_MIN_AXIS, ELL_MAX_MAGNITUDE) ||
            !within(problem->shapes[j].b, ELL_MIN_AXIS, ELL_MAX_MAGNITUDE))
            return "an axis " RANGE(ELL_MIN_AXIS, ELL_MAX_MAGNITUDE);
        if (!within(problem->costs[j], 0, ELL_MAX_MAGNITUDE))
            return "a cost " RANGE(0, ELL_MAX_MAGNITUDE);
    }
    for (size_t i = 0; i < problem->point_count; i++) {
        if (!within(fabs(problem->points[i].x), 0, ELL_MAX_MAGNITUDE) ||
            !within(fabs(problem->points[i].y), 0, ELL_MAX_MAGNITUDE))
            return "a coordinate " RANGE(-ELL_MAX_MAGNITUDE, ELL_MAX_MAGNITUDE);
        if (!within(problem->weights[i], 0, ELL_MAX_MAGNITUDE))
            return "a weight " RANGE(0, ELL_MAX_MAGNITUDE);
    }
    return NULL;
}
