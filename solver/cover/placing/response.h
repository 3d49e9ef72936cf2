/* The best response of one ellipse to all the others: its best placement when each point is priced
 * at its weight if nothing covers it, and at 0 otherwise. */
#ifndef ELL_RESPONSE_H
#define ELL_RESPONSE_H

#include "cover/geometry/search.h"
#include "cover/model/depths.h"
#include "cover/model/incumbent.h"

/* What the ellipses that are down have left. */
typedef struct {
    ell_scope scope;
    ell_depths depths;
    ell_priced priced; /* by the uncovered weights */
    uint32_t *words;
} ell_residual;

/* With nothing covered. Clear its scope even if this fails. */
bool ell_residual_init(ell_residual *r, const ell_model *model);
/* Returns the work done. */
size_t ell_put_down(ell_residual *r, ell_facility facility);

typedef struct {
    ell_facility facility;
    double weight; /* that it would add */
    size_t work;
} ell_response;

/* Sets the weight, and returns the set. */
ell_set ell_weigh(ell_response *response, const ell_priced *priced, uint32_t *words);
/* Improves it by the geometric search, near where it stands or over the whole map. */
void ell_respond(ell_response *response, const ell_priced *priced, bool nearby, double slack,
                 size_t max_work);

/* Changes an ellipse that has been lifted and weighed. Returns whether that was progress. */
typedef bool ell_replacer(void *context, ell_response *lifted);
/* Lifts each ellipse in turn, and puts down its replacement, until none makes progress or a limit
 * is reached. The residual must count them all as placed. Returns the work done. */
size_t ell_lift_and_replace(ell_facility *facilities, ell_residual *r, ell_replacer *replace,
                            void *context, size_t max_work);
/* The same, with each ellipse's exact best response nearby. */
size_t ell_polish(ell_facility *facilities, const ell_model *model, size_t max_work);

#endif
