/* Branches that ask whether a shape is used, or whether it covers a point. Only certificates of
 * format 1 have them, and no other comes through this file.
 *
 * They cannot be turned into count branches. Two identical shapes that cover a point each are two
 * ellipses, but one ellipse over both points meets both counts. */
#ifndef ELL_SHAPE_BRANCHES_H
#define ELL_SHAPE_BRANCHES_H

#include "cover/checker/walk.h"

/* NULL unless the proof has such a branch. */
const ell_branch_rules *ell_rules_for_shape_branches(const ell_proof *proof);

#endif
