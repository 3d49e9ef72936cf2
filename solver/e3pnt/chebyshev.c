/* Section 6.4: the roots of a Chebyshev interpolant of xi on each of K subintervals. */
#include "e3pnt/method_table.h"
#include "e3pnt/xi.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

/* A root on the border of two subintervals may be computed just outside both. */
#define BORDER_SLACK 1e-10

typedef struct {
    double middle, half_width;
    int degree;
    double c[ELL_MAX_DEGREE + 1];
} proxy;

/* Eqs. 6.11, 6.13 and 6.14. Returns the size of the terms of xi, which sets its rounding noise. */
static double interpolate(proxy *p, const ell_xi *xi, int degree) {
    int nodes = degree + 1;
    double cosines[4 * (ELL_MAX_DEGREE + 1)] = {0}, values[ELL_MAX_DEGREE + 1],
                                         size = xi->area_term;
    for (int i = 0; i <= 2 * nodes; i++)
        cosines[i] = cosines[(4 * nodes - i) % (4 * nodes)] = cos(ELL_PI * i / (2 * nodes));
    for (int j = 0; j < nodes; j++) {
        values[j] = ell_xi_value(xi, p->middle + p->half_width * cosines[2 * j + 1], NULL);
        size = fmax(size, fabs(values[j]));
    }
    for (int k = 0; k < nodes; k++) {
        double sum = 0;
        for (int j = 0; j < nodes; j++)
            sum += values[j] * cosines[k * (2 * j + 1) % (4 * nodes)];
        p->c[k] = sum * (k == 0 ? 1 : 2) / nodes;
    }
    p->degree = degree;
    return size;
}

/* The last-coefficient rule. Two coefficients are tested, as symmetry can zero every other one. */
static void interpolate_to_noise(proxy *p, const ell_xi *xi) {
    for (int degree = 16; degree <= 64; degree *= 2) {
        double noise = 4 * DBL_EPSILON * interpolate(p, xi, degree);
        if (fabs(p->c[degree]) <= noise && fabs(p->c[degree - 1]) <= noise) {
            while (p->degree > 0 && fabs(p->c[p->degree]) <= noise)
                p->degree--;
            return;
        }
    }
}

/* The real eigenvalues of the Chebyshev-Frobenius companion matrix. */
static ell_status proxy_roots(double *roots, int *count, const proxy *p) {
    int n = p->degree;
    while (n > 0 && p->c[n] == 0)
        n--;
    double *matrix = calloc((size_t)n * (size_t)n + 1, sizeof *matrix);
    if (!matrix)
        return ELL_NO_MEMORY;
    for (int row = 0; row < n; row++) {
        double weight = row == 0 ? 1 : 0.5; /* x T_0 = T_1; x T_k = (T_{k-1} + T_{k+1}) / 2 */
        if (row > 0)
            matrix[row * n + row - 1] = weight;
        if (row < n - 1)
            matrix[row * n + row + 1] = weight;
        for (int k = 0; row == n - 1 && k < n; k++)
            matrix[row * n + k] -= weight * p->c[k] / p->c[n];
    }
    ell_status status = ell_real_eigenvalues(roots, count, matrix, n);
    free(matrix);
    return status;
}

static double polish(const ell_xi *xi, double theta) {
    double slope, value = ell_xi_value(xi, theta, &slope);
    for (int step = 0; step < 20 && slope != 0; step++) {
        double next = theta - value / slope, next_value = ell_xi_value(xi, next, &slope);
        if (!(fabs(next_value) < fabs(value)))
            break;
        theta = next;
        value = next_value;
    }
    return theta;
}

static bool already_found(const ell_e3pnt_result *earlier, double theta) {
    for (int i = 0; i < earlier->count; i++)
        if (fabs(remainder(earlier->roots[i].theta - theta, ELL_PI)) <= 2 * BORDER_SLACK)
            return true;
    return false;
}

ell_status ell_chebyshev(ell_e3pnt_result *result, const ell_e3pnt *problem,
                         const ell_e3pnt_options *options) {
    if (ell_settle_degenerate(result, problem))
        return ELL_OK;
    ell_xi xi = ell_xi_of(problem);
    proxy p = {.half_width = ELL_PI / (2 * options->subintervals)};
    ell_status status = ELL_OK;
    for (int piece = 0; piece < options->subintervals && status == ELL_OK; piece++) {
        p.middle = (2 * piece + 1) * p.half_width;
        if (options->degree > 0)
            interpolate(&p, &xi, options->degree);
        else
            interpolate_to_noise(&p, &xi);
        double roots[ELL_MAX_DEGREE];
        int count = 0;
        status = proxy_roots(roots, &count, &p);
        for (int i = 0; i < count && status == ELL_OK; i++) {
            double inside = (1 - fabs(roots[i])) * p.half_width;
            if (inside < -BORDER_SLACK)
                continue;
            double theta = p.middle + p.half_width * roots[i];
            if (options->polish)
                theta = polish(&xi, theta);
            if (inside > BORDER_SLACK || !already_found(result, theta))
                status = ell_e3pnt_add_angle(result, problem, theta);
        }
    }
    return status;
}
