#ifndef ELL_SWEEP_H
#define ELL_SWEEP_H

#include "cover/run.h"

/* ell_sweep_best() under a run's limits. The centre is an offset from the point `anchor`. */
typedef struct {
    size_t anchor;
    ell_point offset;
    double weight;
} ell_clique;

ell_clique ell_heaviest_clique(const ell_point *points, const double *weights, size_t n,
                               ell_shape shape, ell_run *run);

#endif
