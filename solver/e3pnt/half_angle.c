/* Section 6.5.1: (1 + x^2)^6 xi is a real polynomial of degree 12 in x = tan(theta / 2). */
#include "e3pnt/method_table.h"
#include "e3pnt/xi.h"

#include <math.h>

enum { DEGREE = 12 };

static void half_angle_polynomial(double p[DEGREE + 1], const ell_xi *xi) {
    static const double binomial[7] = {1, 6, 15, 20, 15, 6, 1};
    double ratio = xi->shape.b / xi->shape.a;
    for (int k = 0; k <= DEGREE; k++)
        p[k] = k == 0 ? -1 : 0;
    for (int i = 0; i < 3; i++) {
        /* Eq. 6.4 with cos = 1 - x^2 and sin = 2x. */
        ell_point d = xi->sides[i];
        double cos_cos = ratio * ratio * d.x * d.x + d.y * d.y;
        double sin_sin = ratio * ratio * d.y * d.y + d.x * d.x;
        double cos_sin = 4 * (ratio * ratio - 1) * d.x * d.y;
        double quartic[5] = {cos_cos, cos_sin, 4 * sin_sin - 2 * cos_cos, -cos_sin, cos_cos};
        for (int k = 4 * i + 4; k >= 0; k--) {
            double sum = 0;
            for (int j = 0; j <= 4 && j <= k; j++)
                sum += quartic[j] * p[k - j];
            p[k] = sum;
        }
    }
    for (int k = 0; k <= DEGREE; k += 2)
        p[k] += xi->area_term * binomial[k / 2];
}

ell_status ell_half_angle(ell_e3pnt_result *result, const ell_e3pnt *problem,
                          const ell_e3pnt_options *options) {
    (void)options;
    if (ell_settle_degenerate(result, problem))
        return ELL_OK;
    ell_xi xi = ell_xi_of(problem);
    double p[DEGREE + 1], matrix[DEGREE * DEGREE] = {0}, roots[DEGREE];
    half_angle_polynomial(p, &xi);
    /* The leading coefficient is xi(pi), so it vanishes when theta = 0 is a solution. */
    int degree = DEGREE, count;
    while (degree > 0 && p[degree] == 0)
        degree--;
    for (int column = 0; column < degree; column++) {
        if (column > 0)
            matrix[column * degree + column - 1] = 1;
        matrix[column * degree + degree - 1] = -p[column] / p[degree];
    }
    ell_status status = ell_real_eigenvalues(roots, &count, matrix, degree);
    for (int i = 0; i < count && status == ELL_OK; i++)
        if (roots[i] >= 0)
            status = ell_e3pnt_add_angle(result, problem, 2 * atan(roots[i]));
    return status;
}
