/* The record of a search tree, and the certificate that is written from it. */
#ifndef ELL_PROOF_H
#define ELL_PROOF_H

#include "cover/bound/relaxation.h"

/* What a certificate needs of one node. Its lists are in the certificate's own form. */
typedef struct ell_step {
    struct ell_step *children[2]; /* by `more`; NULL for a leaf */
    double bound, loss;
    uint32_t limit;
    ell_prices prices, multipliers; /* the latter by the depth of their decisions */
    ell_prices fixed, family;       /* ranges of columns */
} ell_step;

/* NULL if memory runs out. */
ell_step *ell_step_new(const ell_core *core, const ell_relaxation *r);
/* Records the branch of a step that was made from `r`. The caller sets its children. */
bool ell_step_branch(ell_step *step, const ell_core *core, const ell_relaxation *r,
                     const ell_decision *decision);
size_t ell_step_bytes(const ell_step *step);
/* With everything below it. */
void ell_step_free(ell_step *step, ell_run *run);

/* Each of these replaces the certificate, or returns false and leaves it as it was. */

/* For the bound of the prices alone, given each kind's dearest placement. NULL stands for zeros. */
bool ell_certify_prices(ell_certificate *certificate, const ell_model *model, const double *prices,
                        const double *dearest);
/* For a tree, which is cut off wherever a step's bound is at most `bound`. It uses up the steps'
 * lists. */
bool ell_certify_tree(ell_certificate *certificate, const ell_core *core, ell_step *root,
                      double bound);

/* What the core's sets will take in a certificate. */
size_t ell_claim_bytes(const ell_core *core);
size_t ell_certificate_bytes(const ell_certificate *certificate);

#endif
