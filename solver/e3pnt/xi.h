/* The function xi of eq. 6.3, and what the methods of chapter 6 share around it. */
#ifndef ELL_XI_H
#define ELL_XI_H

#include <complex.h>
#include <ellcover/e3pnt.h>

/* A problem with u at the origin and lengths divided by a power of two. That changes no rounding,
 * and keeps xi, a sixth power of length, clear of overflow. */
typedef struct {
    ell_shape shape;
    ell_point sides[3]; /* v, w and v - w */
    double area_term;   /* 16 b^2 A^2, which does not depend on theta */
    int exponent;       /* true length = scaled length * 2^exponent */
} ell_xi;

ell_xi ell_xi_of(const ell_e3pnt *problem);
/* xi(theta), and its derivative if `slope` is not NULL. */
double ell_xi_value(const ell_xi *xi, double theta, double *slope);
/* The coefficients of eq. 6.21, from y^0 to y^6. */
void ell_xi_polynomial(double complex coefficients[7], const ell_xi *xi);

/* Answers the problems that the roots of xi do not describe: repeated or collinear points, circles,
 * and sides far out of reach. Returns false, with `result` untouched, for any other. */
bool ell_settle_degenerate(ell_e3pnt_result *result, const ell_e3pnt *problem);

/* Writes the angles of the roots of a polynomial, of degree 12 at most, that lie on the unit circle
 * within `tolerance`. The roots are the eigenvalues of its companion matrix (eq. 2.17). */
ell_status ell_unit_circle_roots(double *angles, int *count, const double complex *coefficients,
                                 int degree, double tolerance);
/* Writes the real eigenvalues of a column-major matrix, which it overwrites. */
ell_status ell_real_eigenvalues(double *values, int *count, double *matrix, int order);

#endif
