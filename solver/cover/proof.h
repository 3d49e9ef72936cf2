/* Records the search as a certificate, in terms of the caller's points. Each function does nothing
 * if no certificate was asked for. */
#ifndef ELL_PROOF_H
#define ELL_PROOF_H

#include "cover/choice.h"

typedef struct {
    ell_certificate *certificate; /* or NULL */
    const ell_choice *choice;
    size_t node_capacity;
} ell_proof;

/* Starts afresh, from the root's prices and, for each class, its threshold and the sets above it.
 */
void ell_proof_start(ell_proof *proof, const double *prices, ell_node core,
                     const double *thresholds);
void ell_proof_leaf(ell_proof *proof, const double *prices);
/* `point` is ELL_NONE for a branch on the shape's use. */
void ell_proof_branch(ell_proof *proof, uint32_t shape, uint32_t point);

#endif
