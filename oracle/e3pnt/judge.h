#ifndef ELL_JUDGE_H
#define ELL_JUDGE_H

#include <ellcover/oracle.h>

/* How far a claim is from a solution, in the units of a tolerance. */
ell_tolerance ell_errors_of(ell_shape shape, ell_placement claim, ell_placement solution);

/* Lets each multiple root take the spurious claims near it, up to its multiplicity. They must be as
 * accurate as any other. */
void ell_excuse_copies(ell_judgement *judgement, ell_shape shape, const ell_e3pnt_result *truth,
                       const int *multiplicities, const ell_e3pnt_result *claims,
                       ell_tolerance tolerance);

#endif
