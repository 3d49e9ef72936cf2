/* A local search over the maximal sets, for when nearly every point can be covered. It holds k
 * sets. Each step takes an uncovered point, and makes the best exchange of a held set for one that
 * has the point. Points count by their *urgency*, which starts as their weight and grows while they
 * stay uncovered. So the points that are hard to cover come to decide, and no arrangement holds for
 * long.
 */
#ifndef ELL_SET_SEARCH_H
#define ELL_SET_SEARCH_H

#include "cover/bound/core.h"

/* There is one walker for each of two threads. */
enum { ELL_WALKERS = 2 };

/* It must not be moved. */
typedef struct {
    ell_incumbent *best;
    ell_core core;
    uint32_t *starts, *holders; /* the columns that hold point p begin at holders[starts[p]] */
    struct ell_walker *walkers;
    size_t work;
} ell_set_search;

/* Lists the sets, and starts from the incumbent's. Returns false if they would take more than the
 * given work or bytes. Clear the search in any case. `urgencies` are by point, and may be NULL. */
bool ell_set_search_init(ell_set_search *s, ell_incumbent *best, const double *urgencies,
                         size_t max_work, size_t max_bytes);
void ell_set_search_clear(ell_set_search *s);
/* Offers what it finds. It ends early if all is covered. */
void ell_set_search_step(ell_set_search *s, size_t work);
/* Flags points that are covered whenever the others are, since every set that holds one of those
 * holds them too. Returns how many. */
size_t ell_flag_implied_points(bool *implied, ell_set_search *s);
/* By point, of the walker that has done best. */
const double *ell_urgencies(const ell_set_search *s);

#endif
