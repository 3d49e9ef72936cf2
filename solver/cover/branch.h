/* Branch and bound over the sets that the root's prices leave in play. */
#ifndef ELL_BRANCH_H
#define ELL_BRANCH_H

#include "cover/proof.h"

typedef struct {
    ell_choice *choice;
    ell_proof *proof;
    size_t nodes;
    double restart_above; /* a cutoff this high makes it worth fixing sets at the root again */
} ell_search;

/* Returns false if it broke off, for a restart or because the run stopped. */
bool ell_search_node(ell_search *search, ell_node node);

#endif
