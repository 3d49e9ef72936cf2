/* The third stage of `certified`, for lengths so unlike each other that doubles underflow. It works
 * in short balls of Arb, whose exponents have no limit, and shares no code with the method `arb`.
 */
#ifndef ELL_SHORT_BALLS_H
#define ELL_SHORT_BALLS_H

#include <ellcover/precise.h>

/* Two limbs, which Arb keeps with no allocation. */
enum { ELL_SHORT_BITS = 128 };

/* For a valid problem. The result is proved or undecided, as by ell_e3pnt_check(). */
void ell_prove_in_short_balls(ell_e3pnt_result *proof, const ell_e3pnt *problem);

#endif
