/* Other ways of giving the angle. A solver that follows one of them fails nearly everywhere, though
 * its roots are right, so its author should be told. */
#ifndef CONVENTIONS_H
#define CONVENTIONS_H

#include <ellcover/oracle.h>

/* Two units, two senses and four choices of axis. The first of them is ours. */
enum { CONVENTIONS = 16 };

/* Adds 1 to each convention's count under which the failed claims are complete. */
void try_conventions(uint64_t mended[CONVENTIONS], const ell_e3pnt *problem,
                     const ell_e3pnt_result *truth, const ell_e3pnt_result *claims,
                     ell_tolerance tolerance);
/* Warns if one convention accounts for most of the solver's failures. */
void tell_convention(const uint64_t mended[CONVENTIONS], uint64_t failures,
                     const char *solver_name);

#endif
