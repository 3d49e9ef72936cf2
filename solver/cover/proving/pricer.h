/* Decides what the Lagrangian bound does next. A small problem takes round after round. A large one
 * cannot pay for a fine search in each. It keeps the weights as prices if those may do, takes rough
 * rounds if its points are dense, and then proves its prices in one search, with all the slack that
 * the gap allows. */
#ifndef ELL_PRICER_H
#define ELL_PRICER_H

#include "cover/bound/lagrangian.h"

typedef struct {
    ell_incumbent *best;
    ell_lagrangian prices;
    size_t work;
    size_t max_search_work; /* 0 for no limit */
    bool large;             /* the first search was cut short */
    size_t rough_rounds;    /* that are left */
    bool proof_is_due;      /* the next step searches at the current prices */
    double proved_room;     /* under the cutoff, at the last such search */
    bool exhausted;         /* one ellipse has been searched for in full */
} ell_pricer;

/* Makes the first search, with the weights as prices. Clear its prices even if this fails. */
bool ell_pricer_init(ell_pricer *p, ell_incumbent *best, size_t max_search_work);
/* The same from the prices and the placements of an earlier one, for the same points and kinds. */
bool ell_pricer_init_after(ell_pricer *p, const ell_pricer *earlier, ell_incumbent *best);
/* Call it once a ladder has handed its prices down. */
void ell_pricer_resume(ell_pricer *p);
/* Whether more steps would gain little. */
bool ell_pricer_is_done(const ell_pricer *p);
void ell_pricer_step(ell_pricer *p);

/* A bound from prices alone, in a time that is about linear in the number of points. It leaves the
 * placement as it is. */
void ell_bound_quickly(ell_incumbent *best);

#endif
