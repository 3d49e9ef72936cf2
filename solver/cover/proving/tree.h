/* Branch and price over the columns of a core. The nodes of highest bound are split first, so a
 * stopped run has the best bound that its tree can give. They are split a batch at a time, and the
 * batch does not depend on the number of threads. */
#ifndef ELL_TREE_H
#define ELL_TREE_H

#include "cover/proving/record.h"

typedef struct {
    const ell_core *core;
    ell_incumbent *best;
    ell_scope scope;
    struct ell_node **open;
    size_t open_count, node_count;
    size_t work, max_node_work;
    size_t byte_limit; /* for the open nodes: above it the deepest go first, which closes more */
    double cutoff;     /* no less than the core's, nor than the value of any choice of its sets */
    double stuck;      /* the highest bound of a node that rounding has left with no branch */
    double bound;      /* on every solution, whether in the core or not */
    bool recorded;
    size_t recorded_bytes;
    ell_record *root; /* if it is recorded */
} ell_tree;

/* Solves the root. Returns false if that takes more than `max_work`. Clear the tree even if this
 * fails. */
bool ell_tree_init(ell_tree *tree, const ell_core *core, ell_incumbent *best, bool recorded,
                   size_t max_work);
void ell_tree_clear(ell_tree *tree);
/* Splits one batch of the open nodes, and offers what it finds. */
void ell_tree_step(ell_tree *tree);

#endif
