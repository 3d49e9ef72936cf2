/* Allocation that exits if memory runs out. */
#ifndef MEMORY_H
#define MEMORY_H

#include <stdio.h>

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *reserve(void *array, size_t *capacity, size_t needed,
                                               size_t size);
__attribute__((returns_nonnull)) PRINTF_LIKE(1) char *formatted(const char *format, ...);

#define NEW(type, count) ((type *)allocate(count, sizeof(type)))
#define RESERVE(array, capacity, needed)                                                           \
    ((array) = reserve(array, &(capacity), needed, sizeof *(array)))
/* A macro's value as a string, so that a message cannot disagree with the limit that it names. */
#define TEXT_OF(macro) QUOTED(macro)
#define QUOTED(text) #text
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

/* Text that is built up in memory. */
typedef struct {
    FILE *stream;
    char *text;
    size_t size;
} buffer;

FILE *buffer_open(buffer *b);
/* Ends the writing, and returns the text for the caller to free. */
char *buffer_close(buffer *b);

/* What the process holds now, and the most that it has held. NAN where the system does not say. */
double resident_mib(void);
double peak_mib(void);

#endif
