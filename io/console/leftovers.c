#include "console/leftovers.h"

#include <signal.h>
#include <stdatomic.h>
#include <stddef.h>
#include <unistd.h>

enum { MAX_WATCHED = 1024 }; /* one for each thread */

static _Atomic(const char *) files[MAX_WATCHED];
static _Atomic pid_t groups[MAX_WATCHED];

void watch_temporary_file(const char *from, const char *to) {
    for (size_t i = 0; i < MAX_WATCHED; i++) {
        const char *expected = from;
        if (atomic_compare_exchange_strong(&files[i], &expected, to))
            return;
    }
}

void watch_process_group(pid_t from, pid_t to) {
    for (size_t i = 0; i < MAX_WATCHED; i++) {
        pid_t expected = from;
        if (atomic_compare_exchange_strong(&groups[i], &expected, to))
            return;
    }
}

void leave_nothing_behind(void) {
    for (size_t i = 0; i < MAX_WATCHED; i++) {
        const char *file = files[i];
        pid_t group = groups[i];
        if (file)
            unlink(file);
        if (group > 0)
            kill(-group, SIGKILL);
    }
}
