/* Minimises a smooth convex function over a box, by limited-memory BFGS steps that are projected
 * onto it. */
#ifndef ELL_LBFGS_H
#define ELL_LBFGS_H

#include "cover/model/scope.h"

typedef struct {
    size_t size;
    const double *upper; /* the box is from 0 to this */
    const double *sizes; /* about how far each variable should move; 0 only where `upper` is */
    double (*evaluate)(void *context, const double *x, double *gradient);
    void *context;
    double first_step; /* times its size times the gradient */
} ell_objective;

/* Improves `x` in place. Returns the number of evaluations, which is about `steps`. */
size_t ell_minimise(double *x, ell_objective f, size_t steps, ell_run *run);

#endif
