/* The best response of one ellipse to all the others: its dearest placement when each point is
 * priced at its weight if nothing covers it, and at 0 otherwise. */
#ifndef ELL_RESPONSE_H
#define ELL_RESPONSE_H

#include "cover/geometry/search.h"
#include "cover/model/incumbent.h"

typedef struct {
    ell_priced priced;
    ell_scope scope;
    uint32_t *depths; /* by point: how many ellipses cover it */
    uint32_t *words;
} ell_residual;

/* With nothing covered. Clear its scope even if this fails. */
bool ell_residual_init(ell_residual *r, const ell_model *model);
/* Puts an ellipse down, or lifts it. Resum the prices before the next search. */
void ell_residual_change(ell_residual *r, ell_slot slot, bool put);

typedef struct {
    ell_slot slot;
    double weight; /* that it would add */
    size_t work;
} ell_response;

/* Sets the weight, and returns the set. `words` has room for a word for each block. */
ell_set ell_weigh(ell_response *response, const ell_priced *priced, uint32_t *words);
/* Improves it by the geometric search, near where it stands or over the whole map. */
void ell_respond(ell_response *response, const ell_priced *priced, bool nearby, double slack,
                 size_t max_work);

/* Gives each ellipse in turn its exact best response nearby, until none moves. Returns the work. */
size_t ell_polish(ell_slot *slots, const ell_model *model, size_t max_work);

#endif
