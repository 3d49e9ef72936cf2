/* What `approx` and `monte-carlo` share: a summary so fine that, but for a small chance, solving it
 * solves the input to within epsilon. docs/methods.md derives its unit. */
#ifndef ELL_SAMPLING_H
#define ELL_SAMPLING_H

#include "cover/model/incumbent.h"

typedef struct {
    const char *stage; /* its name, if it drops some points */
    double points;     /* no fewer than the input has. The sample grows with their logarithm */
    bool trims; /* whether a search that takes long goes on in the neighbourhoods that matter */
} ell_sampling;

/* The guarantee is for the incumbent's true values. */
void ell_solve_by_sampling(ell_incumbent *best, ell_cover_solution *solution, ell_sampling how);
/* The largest unit at which that guarantee holds; 0 if the optimum may be 0. */
double ell_sampling_unit(const ell_incumbent *best, double points);

#endif
