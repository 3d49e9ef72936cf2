#include "solvers/process.h"
#include "console/console.h"
#include "console/leftovers.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

enum { READ_BYTES = 1 << 16, POLL_MILLISECONDS = 20 };

typedef struct {
    pid_t id;
    struct pollfd pipes[2]; /* its output and its errors; negative once closed */
} child;

static int spawn(child *c, const char *command, int input) {
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, input, STDIN_FILENO);
    int ends[2][2];
    for (int i = 0; i < 2; i++) {
        if (pipe(ends[i]) != 0)
            fail("cannot run the solver: %s", strerror(errno));
        fcntl(ends[i][0], F_SETFD, FD_CLOEXEC);
        fcntl(ends[i][1], F_SETFD, FD_CLOEXEC);
        posix_spawn_file_actions_adddup2(&actions, ends[i][1], STDOUT_FILENO + i);
        c->pipes[i] = (struct pollfd){ends[i][0], POLLIN, 0};
    }
    posix_spawnattr_t attributes; /* a group of its own, so that all of it can be killed */
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP);
    char shell[] = "sh", flag[] = "-c", *text = formatted("%s", command);
    int failure = posix_spawn(&c->id, "/bin/sh", &actions, &attributes,
                              (char *[]){shell, flag, text, NULL}, environ);
    free(text);
    posix_spawnattr_destroy(&attributes);
    posix_spawn_file_actions_destroy(&actions);
    close(ends[0][1]);
    close(ends[1][1]);
    return failure;
}

static void keep_last_words(process_result *result, const char *bytes, size_t size) {
    char *words = result->last_words;
    size_t room = sizeof result->last_words - 1, old = strlen(words);
    size_t added = size < room ? size : room, kept = old < room - added ? old : room - added;
    memmove(words, words + old - kept, kept);
    for (size_t i = 0; i < added; i++) {
        char c = bytes[size - added + i];
        words[kept + i] = (char)((unsigned char)c < ' ' ? ' ' : c);
    }
    words[kept + added] = '\0';
}

/* Returns whether anything happened. */
static bool read_pipes(child *c, process_result *result, int milliseconds) {
    if (poll(c->pipes, 2, milliseconds) <= 0)
        return false;
    for (int i = 0; i < 2; i++) {
        if (c->pipes[i].revents == 0)
            continue;
        char *room = rows_room(&result->output, READ_BYTES);
        ssize_t size = read(c->pipes[i].fd, room, READ_BYTES);
        if (size > 0 && i == 0) {
            result->output.size += (size_t)size;
        } else if (size > 0) {
            keep_last_words(result, room, (size_t)size);
        } else if (size == 0 || errno != EINTR) {
            close(c->pipes[i].fd);
            c->pipes[i].fd = -1;
        }
    }
    return true;
}

/* It stays a zombie, so that its group's number is still its own when that is killed. */
static bool has_ended(const child *c) {
    siginfo_t info = {0};
    return waitid(P_PID, (id_t)c->id, &info, WEXITED | WNOHANG | WNOWAIT) != 0 || info.si_pid != 0;
}

static process_end follow(child *c, process_result *result, double deadline, size_t max_output) {
    for (;;) {
        bool open = c->pipes[0].fd >= 0 || c->pipes[1].fd >= 0, ended = has_ended(c);
        /* Something that it left running may hold the pipes for ever. */
        if (ended && !(open && read_pipes(c, result, POLL_MILLISECONDS)))
            return PROCESS_ENDED;
        if (!ended)
            read_pipes(c, result, open ? POLL_MILLISECONDS : 1);
        if (interrupted())
            return PROCESS_INTERRUPTED;
        if (result->output.size > max_output)
            return PROCESS_FLOODED;
        if (seconds_now() > deadline)
            return ended ? PROCESS_ENDED : PROCESS_TIMED_OUT;
    }
}

process_result run_process(const char *command, const rows *input, double seconds,
                           size_t max_output) {
    FILE *file;
    child c;
    int failure;
#pragma omp critical(descriptors) /* no child may inherit one before it is marked to be closed */
    file = scratch_open();
    fwrite(input->text, 1, input->size, file);
    scratch_rewind(file);
    double began = seconds_now();
#pragma omp critical(descriptors)
    failure = spawn(&c, command, fileno(file));
    if (failure != 0)
        fail("cannot run the solver: %s", strerror(failure));
    watch_process_group(0, c.id);
    fclose(file);
    process_result result = {0};
    result.end = follow(&c, &result, began + seconds, max_output);
    result.seconds = seconds_now() - began;
    kill(-c.id, SIGKILL);
    watch_process_group(c.id, 0);
    if (waitpid(c.id, &result.status, 0) != c.id)
        fail("cannot learn how the solver ended: %s", strerror(errno));
    for (int i = 0; i < 2; i++)
        if (c.pipes[i].fd >= 0)
            close(c.pipes[i].fd);
    for (size_t end = strlen(result.last_words); end > 0 && result.last_words[end - 1] == ' ';)
        result.last_words[--end] = '\0';
    return result;
}
