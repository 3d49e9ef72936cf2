#ifndef FUZZ_READERS_H
#define FUZZ_READERS_H

#include <stdbool.h>
#include <stddef.h>

/* Returns whether the named reader accepted the bytes. Aborts if it breaks its contract. */
bool fuzz_reader(const char *name, const char *bytes, size_t size);

#endif
