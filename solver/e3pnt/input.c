/* What a problem and its options must be. */
#include "e3pnt/method_table.h"
#include "ieee/environment.h"

#include <math.h>

bool ell_e3pnt_valid(const ell_e3pnt *problem) {
    ELL_DEFAULT_ENVIRONMENT;
    ell_shape shape = problem->shape;
    bool valid = shape.a > 0 && shape.b > 0 && isfinite(shape.a) && isfinite(shape.b);
    for (int i = 0; i < 3; i++)
        valid = valid && isfinite(problem->points[i].x) && isfinite(problem->points[i].y);
    return valid;
}

ell_e3pnt_options ell_e3pnt_with_defaults(const ell_e3pnt_options *options) {
    ell_e3pnt_options full = options ? *options : (ell_e3pnt_options){0};
    if (full.subintervals == 0)
        full.subintervals = 4;
    if (full.unit_tolerance == 0)
        full.unit_tolerance = 1e-6;
    if (full.precision == 0)
        full.precision = 256;
    full.isa = ell_isa_resolve(full.isa);
    return full;
}

bool ell_e3pnt_options_valid(const ell_e3pnt_options *options) {
    ell_e3pnt_options full = ell_e3pnt_with_defaults(options);
    return full.degree >= 0 && full.degree <= ELL_MAX_DEGREE && full.subintervals >= 1 &&
           full.subintervals <= ELL_MAX_SUBINTERVALS && full.unit_tolerance > 0 &&
           full.precision >= ELL_MIN_PRECISION && full.precision <= ELL_MAX_PRECISION &&
           ell_isa_available(full.isa);
}
