/* The least scale at which a placement reaches the goal. A point *needs* the scale at which its
 * nearest ellipse reaches it. Each ellipse is moved to the middle of the points that it is nearest
 * to, which lowers the highest need, and that is repeated (Cooper's alternation). */
#ifndef ELL_TIGHTENING_H
#define ELL_TIGHTENING_H

#include "cover/questions/question.h"

/* Tightens a placement, and takes it as the upper end if it is better. `scale` is about the one
 * that it needs. */
void ell_offer_to_question(ell_question *q, const ell_facility *facilities, size_t count,
                           double scale);
/* The same for a placement that was found for this size. Returns whether the size is now reached.
 */
bool ell_settle_size(ell_question *q, const ell_facility *facilities, double size);
/* Makes the points critical that a placement of this size misses by most: at most one for each
 * ellipse. Returns how many. */
size_t ell_add_missed_points(ell_question *q, const ell_facility *facilities, double size);
/* A first placement: each ellipse stands on the point that the earlier ones reach last (Gonzalez).
 * Returns the scale at which it covers all; INFINITY if memory runs out. */
double ell_spread_out(ell_facility *facilities, size_t count, const ell_question *q);

#endif
