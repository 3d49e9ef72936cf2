/* A shape's claim at fixed sites. There is nothing to subdivide: each site has one set. */
#ifndef ELL_CHECKER_SITES_H
#define ELL_CHECKER_SITES_H

#include "cover/checker/checker.h"
#include "cover/geometry/groups.h"

/* A refutation or a limit is recorded in the checker. Returns false if some point could not be
 * placed. */
bool ell_try_sites(ell_checker *checker, const ell_groups *index, size_t shape,
                   const ell_point *sites, size_t count);

#endif
