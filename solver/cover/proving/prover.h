/* Lists a core at the best prices, and runs a tree on it. If the core for the whole gap is too
 * large, it takes one for a share of the gap, whose tree can lower the bound by that share. It
 * keeps the certificate of the best tree. */
#ifndef ELL_PROVER_H
#define ELL_PROVER_H

#include "cover/proving/tree.h"

typedef struct {
    ell_incumbent *best;
    const ell_lagrangian *prices;
    ell_cover_solution *solution; /* for its counts, and its certificate */
    bool certified;
    size_t work;

    ell_core core;
    ell_tree tree;
    double root_bound;
    double share;        /* of the gap, that the core is for */
    double early_gap;    /* at the last early try */
    size_t next_listing; /* in the work of the whole search */
    bool short_of_memory;
    bool exhausted; /* a tree for the whole gap has ended */

    size_t claim_bytes, certificate_bytes;
    double proved; /* the bound of the certificate */
} ell_prover;

ell_prover ell_prover_of(ell_incumbent *best, const ell_lagrangian *prices,
                         ell_cover_solution *solution, bool certified);
/* Tries for a small core, while the prices are still moving. `round_work` is that of their last
 * step. */
void ell_prover_try_early(ell_prover *p, size_t round_work, size_t total_work);
/* Takes a step of the tree, or lists a core. Returns false if it is waiting for a longer run. */
bool ell_prover_step(ell_prover *p, size_t total_work);
/* Whether the tree is young, or is closing the gap. */
bool ell_prover_is_promising(const ell_prover *p);
/* Closes any tree, and sets the certificate if it is certified. No later call sets another. */
void ell_prover_finish(ell_prover *p);

static inline bool ell_prover_has_tree(const ell_prover *p) {
    return p->tree.core != NULL;
}

#endif
