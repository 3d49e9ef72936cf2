/* The two summaries of a contest that this field reads. Each is a table method,x,share,families of
 * steps. */
#ifndef PROFILES_H
#define PROFILES_H

#include <stddef.h>

/* One method on one case. Both are INFINITY for a run with no answer. */
typedef struct {
    double seconds; /* also INFINITY if its value is below the best that any method found */
    double gap;     /* to the best proved bound */
} showing;

/* `showings` has a row of `method_count` for each case. Writes the tables and their plots. */
void publish_profiles(const char *folder, const char *families, const char *const *names,
                      size_t method_count, const showing *showings, size_t case_count);

#endif
