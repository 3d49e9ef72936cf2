/* FNV-1a, for tables in memory and for telling whether two things are the same. */
#ifndef HASH_H
#define HASH_H

#include <stdint.h>
#include <string.h>

/* Goes on from `hash`, which is 0 at the start. */
static inline uint64_t hash_bytes(uint64_t hash, const void *bytes, size_t size) {
    hash ^= UINT64_C(0xcbf29ce484222325);
    for (size_t i = 0; i < size; i++)
        hash = (hash ^ ((const unsigned char *)bytes)[i]) * UINT64_C(0x100000001b3);
    return hash ^ hash >> 32; /* its low bits alone are poor */
}

static inline uint64_t text_hash(const char *text) {
    return hash_bytes(0, text, strlen(text));
}

#endif
