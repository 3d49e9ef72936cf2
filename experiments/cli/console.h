/* Messages, progress, interrupts and exit statuses. Data never goes through here. */
#ifndef CONSOLE_H
#define CONSOLE_H

#include <stdbool.h>
#include <stddef.h>

enum { EXIT_CHECK_FAILED = 1, EXIT_BAD_INPUT = 2, EXIT_AT_LIMIT = 3 };

#define PRINTF_LIKE(at) __attribute__((format(printf, at, (at) + 1)))

/* Prints "ellcover: " and the message, and exits with EXIT_BAD_INPUT. */
_Noreturn PRINTF_LIKE(1) void fail(const char *format, ...);
PRINTF_LIKE(1) void note(const char *format, ...);
/* Silences notes and progress. */
void console_set_quiet(bool quiet);

/* One line, rewritten in place on a terminal, and logged every few seconds elsewhere. */
PRINTF_LIKE(1) void progress(const char *format, ...);
void progress_clear(void);

/* Until stop_on_interrupt() is called, an interrupt ends the program at once. After it, only a
 * second one does, and the first sets interrupted(). Either way no partial file is left. */
void console_init(void);
void stop_on_interrupt(void);
bool interrupted(void);

double seconds_now(void);

/* These exit if memory runs out. */
__attribute__((returns_nonnull)) void *allocate(size_t count, size_t size);
__attribute__((returns_nonnull)) void *reserve(void *array, size_t *capacity, size_t needed,
                                               size_t size);
__attribute__((returns_nonnull)) PRINTF_LIKE(1) char *formatted(const char *format, ...);

#define NEW(type, count) ((type *)allocate(count, sizeof(type)))
#define RESERVE(array, capacity, needed)                                                           \
    ((array) = reserve(array, &(capacity), needed, sizeof *(array)))
#define COUNT_OF(array) (sizeof(array) / sizeof *(array))

#endif
