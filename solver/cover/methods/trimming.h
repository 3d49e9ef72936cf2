/* Cuts a problem down to k neighbourhoods for each kind, however large its map is.
 *
 * Let R be the longest semi-axis. Find a kind's best placement, set aside the points within 3 R of
 * its centre, and do so k times. No ellipse can meet two of those k sets, so in any solution one of
 * them is clear of the other k - 1 ellipses. An ellipse that covers a point further than 5 R from
 * all those centres covers nothing that was set aside. So it weighs no more than any of the k sets,
 * and may as well move to the clear one. Hence some best solution covers only points within 5 R of
 * the centres. */
#ifndef ELL_TRIMMING_H
#define ELL_TRIMMING_H

#include "cover/model/incumbent.h"

/* Sets the weights of those points, and 0 for the others. The optimum falls by k `slack` at most.
 */
bool ell_trim(double *weights, const ell_model *model, double slack);
/* Solves those points, unless they are most of all, and takes their placement and their bound.
 * `share` is the part of the incumbent's gap that trimming may lose. */
void ell_solve_trimmed(ell_incumbent *best, ell_cover_solution *solution, double share);

#endif
