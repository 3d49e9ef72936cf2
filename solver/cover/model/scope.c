#include "cover/model/scope.h"

#include <stdlib.h>
#include <string.h>

/* An array grows by half, and by this many items more, so that short ones seldom move. */
enum { SPARE_ITEMS = 8 };

static void *adopt(ell_scope *scope, ell_allocation *allocation, size_t bytes) {
    *allocation = (ell_allocation){.next = scope->first, .bytes = bytes};
    if (scope->first)
        scope->first->previous = allocation;
    scope->first = allocation;
    ell_run_charge(scope->run, sizeof *allocation + bytes);
    return allocation + 1;
}

static void disown(ell_scope *scope, const ell_allocation *allocation) {
    assert(allocation->previous || scope->first == allocation);
    if (allocation->previous)
        allocation->previous->next = allocation->next;
    else
        scope->first = allocation->next;
    if (allocation->next)
        allocation->next->previous = allocation->previous;
    ell_run_refund(scope->run, sizeof *allocation + allocation->bytes);
}

static void *run_out(ell_scope *scope) {
    ell_run_stop(scope->run, ELL_NO_MEMORY_REASON);
    scope->failed = true;
    return NULL;
}

static bool overflows(size_t count, size_t size) {
    return count > SIZE_MAX / 2 / size;
}

void *ell_scope_allocate(ell_scope *scope, size_t count, size_t size) {
    if (overflows(count, size))
        return run_out(scope);
    ell_allocation *allocation = calloc(1, sizeof *allocation + count * size);
    return allocation ? adopt(scope, allocation, count * size) : run_out(scope);
}

void *ell_scope_copy(ell_scope *scope, const void *from, size_t count, size_t size) {
    void *copy = ell_scope_allocate(scope, count, size);
    if (copy && count > 0)
        memcpy(copy, from, count * size);
    return copy;
}

bool ell_scope_grow(ell_scope *scope, void *address_of_array, size_t needed, size_t size) {
    size_t count = needed + needed / 2 + SPARE_ITEMS;
    if (overflows(count, size))
        return run_out(scope);
    void *array;
    memcpy(&array, address_of_array, sizeof array);
    ell_allocation *old = array ? (ell_allocation *)array - 1 : NULL;
    if (old)
        disown(scope, old);
    ell_allocation *grown = realloc(old, sizeof *grown + count * size);
    if (!grown) {
        if (old)
            adopt(scope, old, old->bytes);
        return run_out(scope);
    }
    array = adopt(scope, grown, count * size);
    memcpy(address_of_array, &array, sizeof array);
    return true;
}

void ell_scope_clear(ell_scope *scope) {
    while (scope->first) {
        ell_allocation *allocation = scope->first;
        scope->first = allocation->next;
        ell_run_refund(scope->run, sizeof *allocation + allocation->bytes);
        free(allocation);
    }
}
