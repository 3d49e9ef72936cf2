/* The record of a search tree: what a certificate needs of each node, kept after the node itself is
 * freed. Its lists are already in the certificate's form, and are handed over to it. */
#ifndef ELL_RECORD_H
#define ELL_RECORD_H

#include "cover/bound/relaxation.h"

typedef struct ell_record {
    struct ell_record *children[2]; /* by `more`; NULL for a leaf */
    double bound;
    ell_prices prices;
    ell_prices multipliers; /* by the depth of their decisions */
    ell_prices fixed;       /* ranges of columns */
    double loss;            /* from taking one of those */
    ell_prices family;      /* ranges of columns */
    uint32_t limit;
} ell_record;

/* NULL if memory runs out. */
ell_record *ell_record_new(const ell_core *core, const ell_relaxation *r);
/* Adds the branch to the record that was made from `r`. The caller sets its children. */
bool ell_record_branch(ell_record *record, const ell_core *core, const ell_relaxation *r,
                       const ell_decision *decision);
size_t ell_record_bytes(const ell_record *record);
/* With everything below it. */
void ell_record_free(ell_record *record, ell_run *run);

/* Lists the original points whose price is not their weight. NULL stands for prices of zero. Free
 * the list even if this fails. */
bool ell_list_prices(ell_prices *list, const ell_model *model, const double *prices);
size_t ell_list_bytes(const ell_prices *list);
void ell_list_free(const ell_prices *list);

#endif
