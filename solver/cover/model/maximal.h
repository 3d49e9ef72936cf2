#ifndef ELL_MAXIMAL_H
#define ELL_MAXIMAL_H

#include "cover/model/sets.h"

/* Removes each set that lies inside another, and all but the first of equal sets. Returns false if
 * the run has stopped. */
bool ell_keep_maximal(ell_pool *pool);
/* The same, but only once the pool has grown much since `*pruned_count`, which starts at 0. */
void ell_keep_maximal_when_grown(ell_pool *pool, size_t *pruned_count);

#endif
