/* Brings the two ends of a question together. The *last* trial is just below the upper end: if it
 * succeeds that end falls, and if it is refuted the ends have met. A proof takes far longer the
 * nearer it is to the answer, so a *stepping* trial meanwhile raises the lower end, by steps that
 * it can afford. */
#ifndef ELL_ENDS_H
#define ELL_ENDS_H

#include "cover/questions/question.h"

/* Whether (upper - the least size that may do) / upper is within the gap. */
bool ell_have_ends_met(const ell_question *q, double gap);
/* Goes on until then, or until the run stops, or `max_work` is spent, which may be 0 for no limit.
 */
void ell_join_ends(ell_question *q, double gap, size_t max_work);

#endif
