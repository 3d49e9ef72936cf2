/* Algorithm 4, with the corrections listed in docs/corrections.md. */
#include "e3pnt/method_table.h"
#include "e3pnt/xi.h"

ell_status ell_companion(ell_e3pnt_result *result, const ell_e3pnt *problem,
                         const ell_e3pnt_options *options) {
    if (ell_settle_degenerate(result, problem))
        return ELL_OK;
    ell_xi xi = ell_xi_of(problem);
    double complex f[7];
    ell_xi_polynomial(f, &xi);
    double angles[6];
    int count;
    ell_status status = ell_unit_circle_roots(angles, &count, f, 6, options->unit_tolerance);
    for (int i = 0; i < count && status == ELL_OK; i++)
        status = ell_e3pnt_add_angle(result, problem, angles[i] / 2); /* eq. 6.22 */
    return status;
}
