/* Small covering instances, and a brute force that shares nothing with the solver. */
#ifndef COVERING_H
#define COVERING_H

#include "generate/layouts.h"
#include "support/support.h"

/* Instance `number` of a mix: every layout, dense and sparse, with ties, costs, twins, tall and
 * thin shapes, and points of no weight. */
instance mixed_instance(uint64_t number, size_t points, size_t shapes);
/* Fails the test unless the status is ELL_OK and the ellipses really give the value. */
ell_cover_solution solved(const char *method, const ell_cover_problem *problem,
                          ell_cover_options options);
double optimum_of(const ell_cover_problem *problem);
double recount(const ell_cover_problem *problem, const ell_cover_solution *solution);

/* Brackets the optimum for 12 points at most, by trying a fine grid of angles with the true shapes
 * and with shapes enlarged to cover the angles between. Without rotation the two are equal. */
void brute_force(double *low, double *high, const ell_cover_problem *problem);

#endif
