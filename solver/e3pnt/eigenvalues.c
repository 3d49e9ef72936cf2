/* The LAPACK calls. LAPACK reports success on infinite input, so that is checked here. */
#include "e3pnt/xi.h"

#include <lapacke.h>
#include <math.h>

enum { MAX_COMPANION_ORDER = 12 };

ell_status ell_unit_circle_roots(double *angles, int *count, const double complex *coefficients,
                                 int degree, double tolerance) {
    double complex matrix[MAX_COMPANION_ORDER * MAX_COMPANION_ORDER];
    double complex values[MAX_COMPANION_ORDER], work[4 * MAX_COMPANION_ORDER];
    double real_work[2 * MAX_COMPANION_ORDER];
    *count = 0;
    for (int column = 0; column < degree; column++) {
        for (int row = 0; row < degree - 1; row++)
            matrix[column * degree + row] = column == row + 1 ? 1 : 0;
        double complex entry = -coefficients[column] / coefficients[degree];
        if (!isfinite(creal(entry)) || !isfinite(cimag(entry)))
            return ELL_UNDECIDED;
        matrix[column * degree + degree - 1] = entry;
    }
    if (LAPACKE_zgeev_work(LAPACK_COL_MAJOR, 'N', 'N', degree, matrix, degree, values, NULL, 1,
                           NULL, 1, work, 4 * MAX_COMPANION_ORDER, real_work) != 0)
        return ELL_UNDECIDED;
    for (int i = 0; i < degree; i++)
        if (fabs(cabs(values[i]) - 1) <= tolerance)
            angles[(*count)++] = carg(values[i]);
    return ELL_OK;
}

ell_status ell_real_eigenvalues(double *values, int *count, double *matrix, int order) {
    double real[ELL_MAX_DEGREE], imaginary[ELL_MAX_DEGREE], work[8 * ELL_MAX_DEGREE];
    *count = 0;
    if (order == 0)
        return ELL_OK;
    for (int i = 0; i < order * order; i++)
        if (!isfinite(matrix[i]))
            return ELL_UNDECIDED;
    if (LAPACKE_dgeev_work(LAPACK_COL_MAJOR, 'N', 'N', order, matrix, order, real, imaginary, NULL,
                           1, NULL, 1, work, 8 * ELL_MAX_DEGREE) != 0)
        return ELL_UNDECIDED;
    for (int i = 0; i < order; i++)
        if (imaginary[i] == 0)
            values[(*count)++] = real[i];
    return ELL_OK;
}
