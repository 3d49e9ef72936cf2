/* Checks of the code for wider vectors than the tests are compiled for. */
#ifndef WIDE_H
#define WIDE_H

#include <ellcover/e3pnt.h>

/* As wrong_operation() of operations.h. The first needs AVX2. */
const char *wrong_operation_on_four_lanes(uint64_t seed);
const char *wrong_operation_on_eight_lanes(uint64_t seed);

/* Whether sextic_across() gives every number that the traced code does, the radii too. */
bool is_the_same_sextic_across_the_lanes(const ell_e3pnt *problem);

/* Whether count_alone() isolates the same arcs as the traced code, or doubts at the same position.
 */
bool is_the_same_count_across_the_lanes(const double terms[7], const double radii[7],
                                        int max_depth);

/* Whether the sign of a coefficient is known across the lanes just if the traced code knows it. */
bool is_the_same_sign_across_the_lanes(double value, double radius);

#endif
