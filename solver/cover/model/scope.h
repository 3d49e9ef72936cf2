/* Memory. A scope owns what is allocated in it, counts that against the run's limit, and frees it
 * all at once. So a function allocates what it needs, looks at `failed` once, and has one exit. */
#ifndef ELL_SCOPE_H
#define ELL_SCOPE_H

#include "cover/model/run.h"

#include <stdalign.h>

/* It stands before the memory that is handed out. */
typedef struct ell_allocation {
    alignas(max_align_t) struct ell_allocation *previous;
    struct ell_allocation *next;
    size_t bytes; /* that follow it */
} ell_allocation;

/* Start it as {.run = run}. It serves one thread at a time. If memory runs out, the run stops and
 * `failed` is set. */
typedef struct {
    ell_run *run;
    ell_allocation *first;
    bool failed;
} ell_scope;

void *ell_scope_allocate(ell_scope *scope, size_t count, size_t size);
void *ell_scope_copy(ell_scope *scope, const void *from, size_t count, size_t size);
bool ell_scope_grow(ell_scope *scope, void *address_of_array, size_t needed, size_t size);
void ell_scope_clear(ell_scope *scope);

static inline size_t ell_allocated_bytes(const void *array) {
    return array ? ((const ell_allocation *)array - 1)->bytes : 0;
}

/* A zeroed array, or NULL. */
#define ELL_NEW(scope, type, count) ((type *)ell_scope_allocate(scope, count, sizeof(type)))
/* A copy of an array, or NULL. */
#define ELL_COPY(scope, from, count) ell_scope_copy(scope, from, count, sizeof *(from))
/* The items that an array of a scope has room for. */
#define ELL_CAPACITY(array) (ell_allocated_bytes(array) / sizeof *(array))
/* Makes room in an array of the scope, which may be NULL. The new items are not zeroed. On failure
 * it is false, and the array stays. */
#define ELL_RESERVE(scope, array, needed)                                                          \
    (((array) && (needed) <= ELL_CAPACITY(array)) ||                                               \
     (ell_scope_grow(scope, &(array), needed, sizeof *(array)) && (array)))

#endif
