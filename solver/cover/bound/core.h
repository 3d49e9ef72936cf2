/* The core: the columns that can be in a solution above the cutoff. A column is a class with a
 * maximal set. At good prices they are few, so they can be listed and branched on. */
#ifndef ELL_CORE_H
#define ELL_CORE_H

#include "cover/bound/bits.h"
#include "cover/bound/lagrangian.h"

typedef struct {
    const ell_model *model;
    ell_scope scope;
    ell_pool *pools;    /* by kind: every maximal set that is priced above its threshold */
    bool borrowed;      /* then the pools are another's, and nothing is claimed of them */
    double *thresholds; /* by kind */
    double *prices;
    double unlisted;    /* a bound on every solution that has another set */
    double least_level; /* of the k-th gain in its master problems; 0 for none (core.c) */
    size_t *starts;     /* by class, and one more: its columns are its kind's sets, from here on */
    size_t column_count;
    uint32_t *class_of; /* by column */
    size_t seen;        /* sets, even if the listing was cut short */
    size_t work;        /* of listing it */
} ell_core;

/* Returns false if the sets would take more than the given work or bytes, neither of which is 0.
 * Clear the core in any case. */
bool ell_core_list(ell_core *core, const ell_model *model, const ell_dual *dual, double cutoff,
                   size_t max_work, size_t max_bytes);
/* The same for every maximal set, at prices of 0. */
bool ell_core_list_all(ell_core *core, const ell_model *model, size_t max_work, size_t max_bytes);
/* Call it for a core whose prices prove nothing below the total weight. */
void ell_core_hold_level(ell_core *core, double cutoff);
/* Numbers the sets that the pricing has gathered as columns. */
bool ell_core_borrow(ell_core *core, const ell_lagrangian *l);
void ell_core_clear(ell_core *core);

static inline const ell_class *ell_column_class(const ell_core *core, size_t column) {
    return &core->model->classes[core->class_of[column]];
}

static inline const ell_pool *ell_column_pool(const ell_core *core, size_t column) {
    return &core->pools[ell_column_class(core, column)->kind];
}

/* Of its set, in that pool. */
static inline size_t ell_column_place(const ell_core *core, size_t column) {
    return column - core->starts[core->class_of[column]];
}

static inline ell_set ell_column_set(const ell_core *core, size_t column) {
    return ell_pool_set(ell_column_pool(core, column), ell_column_place(core, column));
}

/* Where its set was found, to rounding. */
static inline ell_facility ell_column_facility(const ell_core *core, size_t column) {
    const ell_pool *pool = ell_column_pool(core, column);
    return (ell_facility){.class_index = core->class_of[column],
                          .at = pool->origins[ell_column_place(core, column)].at};
}

#endif
