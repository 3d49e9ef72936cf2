#include "e3pnt/xi.h"

#include <float.h>
#include <math.h>

static ell_point scaled_difference(ell_point to, ell_point from, int exponent) {
    /* Shrinking first keeps the difference of two huge values finite. */
    if (exponent > 0)
        return (ell_point){ldexp(to.x, -exponent) - ldexp(from.x, -exponent),
                           ldexp(to.y, -exponent) - ldexp(from.y, -exponent)};
    return (ell_point){ldexp(to.x - from.x, -exponent), ldexp(to.y - from.y, -exponent)};
}

static double twice_area(const ell_xi *xi) {
    return xi->sides[0].x * xi->sides[1].y - xi->sides[0].y * xi->sides[1].x;
}

static double squared_length(ell_point p) {
    return p.x * p.x + p.y * p.y;
}

ell_xi ell_xi_of(const ell_e3pnt *problem) {
    const ell_point *p = problem->points;
    int e = ilogb(fmax(problem->shape.a, problem->shape.b));
    ell_xi xi = {.shape = {ldexp(problem->shape.a, -e), ldexp(problem->shape.b, -e)},
                 .sides = {scaled_difference(p[1], p[0], e), scaled_difference(p[2], p[0], e),
                           scaled_difference(p[1], p[2], e)},
                 .exponent = e};
    double root = 2 * xi.shape.b * (xi.shape.b / xi.shape.a) * twice_area(&xi);
    xi.area_term = root * root;
    return xi;
}

/* Eq. 6.1. */
static ell_point phi(ell_point p, double ratio, double cosine, double sine) {
    return (ell_point){ratio * (p.x * cosine + p.y * sine), p.y * cosine - p.x * sine};
}

double ell_xi_value(const ell_xi *xi, double theta, double *slope) {
    double ratio = xi->shape.b / xi->shape.a, cosine = cos(theta), sine = sin(theta);
    double product = 1, derivative = 0;
    for (int i = 0; i < 3; i++) {
        ell_point side = phi(xi->sides[i], ratio, cosine, sine);
        double norm = squared_length(side);
        derivative = derivative * norm + product * 2 * side.x * side.y * (ratio - 1 / ratio);
        product *= norm;
    }
    if (slope)
        *slope = -derivative;
    return xi->area_term - product;
}

void ell_xi_polynomial(double complex coefficients[7], const ell_xi *xi) {
    double a = xi->shape.a, b = xi->shape.b;
    double mean = (b * b + a * a) / (2 * a * a), swing = (b - a) * (b + a) / (4 * a * a);
    coefficients[0] = -1;
    for (int k = 1; k < 7; k++)
        coefficients[k] = 0;
    /* y |phi(d)|^2 = swing d^2 + mean |d|^2 y + swing conj(d)^2 y^2, with d a complex number. */
    for (int i = 0; i < 3; i++) {
        double complex d = xi->sides[i].x + xi->sides[i].y * I;
        double complex low = swing * d * d;
        double middle = mean * squared_length(xi->sides[i]);
        for (int k = 2 * i + 2; k >= 0; k--)
            coefficients[k] = coefficients[k] * low + (k > 0 ? coefficients[k - 1] * middle : 0) +
                              (k > 1 ? coefficients[k - 2] * conj(low) : 0);
    }
    coefficients[3] += xi->area_term;
}

ell_status ell_e3pnt_add_root(ell_e3pnt_result *result, ell_placement root) {
    if (result->count == ELL_MAX_ROOTS)
        return ELL_UNDECIDED;
    root.theta -= ELL_PI * floor(root.theta / ELL_PI);
    if (root.theta <= 0 || root.theta >= ELL_PI)
        root.theta = 0;
    int at = result->count++;
    for (; at > 0 && result->roots[at - 1].theta > root.theta; at--)
        result->roots[at] = result->roots[at - 1];
    result->roots[at] = root;
    return ELL_OK;
}

static ell_point from_first_point(const ell_e3pnt *problem, const ell_xi *xi, double x, double y) {
    return (ell_point){problem->points[0].x + ldexp(x, xi->exponent),
                       problem->points[0].y + ldexp(y, xi->exponent)};
}

ell_status ell_e3pnt_add_angle(ell_e3pnt_result *result, const ell_e3pnt *problem, double theta) {
    ell_xi xi = ell_xi_of(problem);
    double ratio = xi.shape.b / xi.shape.a, cosine = cos(theta), sine = sin(theta);
    ell_point v = phi(xi.sides[0], ratio, cosine, sine), w = phi(xi.sides[1], ratio, cosine, sine);
    double divisor = 2 * ratio * twice_area(&xi);
    double x = (w.y * squared_length(v) - v.y * squared_length(w)) / divisor / ratio;
    double y = (v.x * squared_length(w) - w.x * squared_length(v)) / divisor;
    ell_point centre = from_first_point(problem, &xi, x * cosine - y * sine, x * sine + y * cosine);
    return ell_e3pnt_add_root(result, (ell_placement){theta, centre});
}

/* Two distinct points at most, `chord` apart. Only a full diameter pins the ellipse down. */
static void settle_repeated(ell_e3pnt_result *result, const ell_e3pnt *problem, const ell_xi *xi,
                            ell_point chord) {
    double a = xi->shape.a, b = xi->shape.b;
    double excess = squared_length(chord) - 4 * fmax(a * a, b * b);
    if (excess < 0 || (excess == 0 && a == b)) {
        result->count = ELL_INFINITE;
    } else if (excess == 0) {
        double theta = atan2(chord.y, chord.x) + (a < b ? ELL_PI / 2 : 0);
        ell_point centre = from_first_point(problem, xi, chord.x / 2, chord.y / 2);
        ell_e3pnt_add_root(result, (ell_placement){theta, centre});
    }
}

bool ell_settle_degenerate(ell_e3pnt_result *result, const ell_e3pnt *problem) {
    ell_xi xi = ell_xi_of(problem);
    for (int i = 0; i < 3; i++)
        if (!(squared_length(xi.sides[i]) < 64)) /* the axes are now below 2 */
            return true;
    for (int i = 0; i < 3; i++) {
        if (xi.sides[i].x == 0 && xi.sides[i].y == 0) {
            settle_repeated(result, problem, &xi, xi.sides[i == 0 ? 1 : 0]);
            return true;
        }
    }
    if (twice_area(&xi) == 0)
        return true;
    if (xi.shape.a != xi.shape.b)
        return false;
    if (fabs(ell_xi_value(&xi, 0, NULL)) <= 2 * DBL_EPSILON * xi.area_term)
        result->count = ELL_INFINITE;
    return true;
}
