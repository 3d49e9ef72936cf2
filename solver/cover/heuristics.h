/* Placements and bounds for inputs of any size. Both leave the tree's values changed. */
#ifndef ELL_HEURISTICS_H
#define ELL_HEURISTICS_H

#include "cover/tree.h"

/* Greedy placement, followed by local improvement from `restarts` different starts if that is not
 * 0. */
void ell_place_greedily(ell_cover_solution *solution, ell_tree *tree, int restarts, ell_run *run);
/* Local improvement of given ellipses. */
void ell_improve(ell_cover_solution *solution, ell_tree *tree, const ell_ellipse *start,
                 ell_run *run);

typedef struct {
    double wanted; /* a bound that would be good enough */
    int steps;     /* of the subgradient method, at most */
    size_t effort; /* for each search that proves the bound */
} ell_bound_request;

/* Lowers the solution's bound by pricing the points, as in choice.h, with no list of sets. */
void ell_bound_by_prices(ell_cover_solution *solution, ell_tree *tree, ell_bound_request request,
                         ell_run *run);

#endif
