/* Chooses how to split a node. A branch names a family of columns of which the relaxation takes a
 * fractional amount: at most the whole part of it in one child, and more in the other. */
#ifndef ELL_BRANCHING_H
#define ELL_BRANCHING_H

#include "cover/bound/relaxation.h"

#include <ellcover/random.h>

/* Sets the family's bits, which start at 0, and the limit. Returns false if no branch is left. */
bool ell_choose_branch(uint64_t *family, uint32_t *limit, size_t *work, const ell_core *core,
                       const ell_relaxation *r, double cutoff, ell_random random);

#endif
