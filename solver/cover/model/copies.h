/* From the points of a model back to those of its problem. */
#ifndef ELL_COPIES_H
#define ELL_COPIES_H

#include "cover/model/model.h"

/* The original points that became point p are originals[starts[p]] up to originals[starts[p + 1]].
 */
typedef struct {
    uint32_t *starts, *originals;
} ell_copies;

/* Look at the scope for a failure. */
ell_copies ell_list_copies(const ell_model *model, ell_scope *scope);
/* Writes the original points of a set, and returns their number. */
size_t ell_write_originals(uint32_t *to, ell_set set, ell_copies of);

#endif
