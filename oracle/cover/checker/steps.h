/* The three steps of a check, in their order. Each records a failure in the checker. */
#ifndef ELL_CHECKER_STEPS_H
#define ELL_CHECKER_STEPS_H

#include "cover/checker/walk.h"

#define ELL_MISFIT_REASON "its shapes, points or prices do not fit the problem"

/* Also finds the twins. */
void ell_check_form(ell_checker *checker);
/* Raises `bound` to the most that any solution can reach, given the claims. `rules` is NULL unless
 * the tree has branches on shapes. */
void ell_check_bounds(fmpz_t bound, ell_checker *checker, const ell_branch_rules *rules);
/* Proves the claim of every shape, by subdivision, or if there are sites at each of those. */
void ell_check_claims(ell_checker *checker, const ell_point *sites, size_t site_count);

#endif
