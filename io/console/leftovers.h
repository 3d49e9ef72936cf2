/* What must not outlive the program, however it ends. */
#ifndef LEFTOVERS_H
#define LEFTOVERS_H

#include <sys/types.h>

/* Each replaces one entry. So (NULL, path) or (0, group) adds one, and the reverse removes it. */
void watch_temporary_file(const char *from, const char *to);
void watch_process_group(pid_t from, pid_t to);
/* Removes the files and kills the groups. It is safe in a signal handler. */
void leave_nothing_behind(void);

#endif
