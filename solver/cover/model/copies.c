#include "cover/model/copies.h"

/* A counting sort. */
ell_copies ell_list_copies(const ell_model *model, ell_scope *scope) {
    size_t count = model->original->point_count;
    ell_copies of = {.starts = ELL_NEW(scope, uint32_t, model->point_count + 1),
                     .originals = ELL_NEW(scope, uint32_t, count)};
    if (scope->failed)
        return of;
    for (size_t i = 0; i < count; i++)
        if (model->merged_into[i] != ELL_NONE)
            of.starts[model->merged_into[i]]++;
    for (size_t p = 0; p < model->point_count; p++)
        of.starts[p + 1] += of.starts[p];
    for (size_t i = count; i-- > 0;)
        if (model->merged_into[i] != ELL_NONE)
            of.originals[--of.starts[model->merged_into[i]]] = (uint32_t)i;
    return of;
}

size_t ell_write_originals(uint32_t *to, ell_set set, ell_copies of) {
    size_t count = 0;
    ELL_FOR_MEMBERS(point, set)
        for (uint32_t at = of.starts[point]; at < of.starts[point + 1]; at++)
            to[count++] = of.originals[at];
    return count;
}
