/* The polynomial h of eq. 6.19, in z = exp(i theta), without the reduction of section 6.5.2.1. */
#include "e3pnt/method_table.h"
#include "e3pnt/xi.h"

#include <math.h>

/* Each solution shows up as z and as -z, so half of the circle is kept. A cut at theta = 0 would
 * keep both copies of a root there, or neither; this puts it in the widest gap between roots. */
static double cut_angle(const double *angles, int count) {
    double cut = 0, widest = 0;
    for (int i = 0; i < count; i++) {
        double from = fmod(angles[i] + ELL_PI, ELL_PI), gap = ELL_PI;
        for (int j = 0; j < count; j++) {
            double to = fmod(angles[j] + ELL_PI, ELL_PI);
            gap = fmin(gap, to > from ? to - from : to - from + ELL_PI);
        }
        if (gap > widest) {
            widest = gap;
            cut = from + gap / 2;
        }
    }
    return cut;
}

ell_status ell_companion12(ell_e3pnt_result *result, const ell_e3pnt *problem,
                           const ell_e3pnt_options *options) {
    if (ell_settle_degenerate(result, problem))
        return ELL_OK;
    ell_xi xi = ell_xi_of(problem);
    double complex f[7], h[13] = {0};
    ell_xi_polynomial(f, &xi);
    for (int k = 0; k <= 12; k += 2)
        h[k] = f[k / 2];
    double angles[12];
    int count;
    ell_status status = ell_unit_circle_roots(angles, &count, h, 12, options->unit_tolerance);
    double cut = cut_angle(angles, count);
    for (int i = 0; i < count && status == ELL_OK; i++)
        if (sin(angles[i] - cut) > 0)
            status = ell_e3pnt_add_angle(result, problem, angles[i]);
    return status;
}
