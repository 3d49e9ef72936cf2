/* Where the points are dense and their price is near the target, no box is dropped until it is
 * small. On such a plateau a raster bounds many small boxes for the cost of a few. These functions
 * say when to make one, and how fine. A cell is given by its side, in radii. */
#ifndef ELL_PLATEAU_H
#define ELL_PLATEAU_H

#include "cover/geometry/explorer.h"

/* The cell of a first raster for the box, or 0 if it is no plateau. */
double ell_plateau_cell(const ell_explorer *x, const ell_box *box);

/* What a box must meet before it gets a raster of this cell. */
double ell_widest_node_for(double cell, double aspect);
bool ell_turns_too_far_for(double cell, const ell_box *box, double aspect);
/* Whether half of its angles leave many fewer items undecided. */
bool ell_half_turn_sheds_items(const ell_box *box, double aspect);

typedef struct {
    double bound;
    double finer_cell; /* for the next raster; 0 if halving the box looks cheaper */
} ell_raster_verdict;

/* Fills the explorer's raster, and takes the placement at its peak if that looks good. */
ell_raster_verdict ell_judge_by_raster(ell_explorer *x, const ell_box *box, double cell);

#endif
