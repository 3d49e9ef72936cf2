#include "plotting/plot.h"
#include "console/console.h"
#include "plotting/lettering.h"
#include "tables/rows.h"

#include <errno.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

#define MISSING "gnuplot was not found (on Debian it is the package gnuplot-nox)"

/* Sizes are in units of `wide` and `high`, which a script's first lines set. */
static const struct format {
    const char *extension, *terminal;
} formats[] = {
    {".svg", "svg size 100*wide,100*high font 'DejaVu Sans,12' background 'white'"},
    {".pdf", "pdfcairo size wide*0.8,high*0.8 font 'DejaVu Sans,12'"},
    {".png", "pngcairo size 130*wide,130*high font 'DejaVu Sans,11.5' linewidth 1.3"},
};

/* Every row of our tables has a comma, and their text has no line ends, so none is the end mark. */
void plot_table(FILE *to, const char *variable, const char *csv) {
    fprintf(to, "$%s << END_OF_TABLE\n%sEND_OF_TABLE\n%s = '$%s'\n", variable, csv, variable,
            variable);
}

/* Octal escapes keep quotes, backquotes and macros from being read as gnuplot's own. */
void plot_text(FILE *to, const char *variable, const char *text) {
    char *clean = printable(text);
    fprintf(to, "%s = \"", variable);
    for (const char *c = clean; *c; c++)
        fprintf(to, strchr("\"'`\\@$", *c) ? "\\%03o" : "%c", *c);
    fputs("\"\n", to);
    free(clean);
}

static void copy_bytes(FILE *to, int from) {
    char bytes[16384];
    for (ssize_t size; (size = read(from, bytes, sizeof bytes)) > 0;)
        if (to)
            fwrite(bytes, 1, (size_t)size, to);
}

/* Returns whether gnuplot ran and succeeded. Its output goes to `picture`. Its messages are shown
 * only if it failed, since it warns about every series that happens to be empty. */
static bool run_gnuplot(const char *program, FILE *picture) {
    FILE *input = tmpfile(), *messages = tmpfile();
    int output[2];
    if (!input || !messages || fputs(program, input) < 0 || fflush(input) != 0 || pipe(output) != 0)
        fail("cannot write a temporary file for gnuplot: %s", strerror(errno));
    rewind(input);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, fileno(input), STDIN_FILENO);
    posix_spawn_file_actions_adddup2(&actions, output[1], STDOUT_FILENO);
    posix_spawn_file_actions_adddup2(&actions, fileno(messages), STDERR_FILENO);
    posix_spawn_file_actions_addclose(&actions, output[0]);
    char name[] = "gnuplot", no_startup_file[] = "-d", script[] = "/dev/stdin";
    pid_t child;
    int failure = posix_spawnp(&child, name, &actions, NULL,
                               (char *[]){name, no_startup_file, script, NULL}, environ);
    posix_spawn_file_actions_destroy(&actions);
    close(output[1]);
    fclose(input);
    copy_bytes(picture, output[0]);
    close(output[0]);
    int status = 0;
    bool succeeded = failure == 0 && waitpid(child, &status, 0) == child && status == 0;
    rewind(messages);
    copy_bytes(succeeded ? NULL : stderr, fileno(messages));
    fclose(messages);
    return succeeded;
}

static const struct format *format_of(const char *path) {
    const char *dot = strrchr(path, '.');
    for (size_t i = 0; dot && i < COUNT_OF(formats); i++)
        if (strcasecmp(dot, formats[i].extension) == 0)
            return &formats[i];
    fail("the plot %s must be named .svg, .pdf or .png", path);
}

void plot_check(const char *path) {
    format_of(path);
    if (!run_gnuplot("", NULL))
        fail("cannot draw %s: " MISSING, path);
}

void plot_draw(FILE *picture, const char *path, const char *script, const char *preamble) {
    char *name = formatted("%s.gp", script);
    const struct format *format = format_of(path);
    char *drawable = drawable_text(preamble, strcmp(format->extension, ".svg") == 0);
    char *program =
        formatted("set encoding utf8\nopen_canvas = \"set terminal %s\"\n%s%s%s", format->terminal,
                  drawable, embedded_file("style.gp"), embedded_file(name));
    if (!run_gnuplot(program, picture))
        fail("gnuplot failed to draw %s", path);
    output_close(picture);
    free(program);
    free(drawable);
    free(name);
}

void plot_all_formats(const char *folder, const char *name, const char *preamble) {
    if (!run_gnuplot("", NULL)) {
        note("the plot %s was not drawn: " MISSING, name);
        return;
    }
    for (size_t i = 0; i < COUNT_OF(formats); i++) {
        char *path = formatted("%s/%s%s", folder, name, formats[i].extension);
        plot_draw(output_open(path), path, name, preamble);
        free(path);
    }
}
