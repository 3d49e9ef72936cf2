#include "support/support.h"

#include <float.h>
#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/wait.h>

enum { OUTPUT_SIZE = 1 << 18 };
char run_out[OUTPUT_SIZE], run_err[OUTPUT_SIZE];
static char folder[64];

size_t rounds(size_t count) {
    const char *multiplier = getenv("ELLCOVER_TEST_MULTIPLIER");
    return multiplier ? (size_t)ceil((double)count * strtod(multiplier, NULL)) : count;
}

bool starts_with(const char *text, const char *start) {
    return strncmp(text, start, strlen(start)) == 0;
}

static char *next_part(char **rest, const char *separators) {
    char *part = *rest;
    *rest += strcspn(part, separators);
    if (**rest)
        *(*rest)++ = '\0';
    return part;
}

static void parse_case(reference_case *c, char *line) {
    snprintf(c->id, sizeof c->id, "%.39s", next_part(&line, ","));
    double v[8];
    for (int i = 0; i < 8; i++)
        v[i] = strtod(next_part(&line, ","), NULL);
    c->problem = (ell_e3pnt){{v[0], v[1]}, {{v[2], v[3]}, {v[4], v[5]}, {v[6], v[7]}}};
    const char *count = next_part(&line, ",");
    c->answer.count = strcmp(count, "infinite") == 0 ? ELL_INFINITE : (int)strtol(count, NULL, 10);
    char *lists[4];
    for (int i = 0; i < 4; i++)
        lists[i] = next_part(&line, ",\r\n");
    for (int r = 0; r < c->answer.count; r++) {
        c->multiplicities[r] = (int)strtol(next_part(&lists[1], " "), NULL, 10);
        for (int i = 0; i < 3; i++) {
            snprintf(c->digits[i][r], sizeof c->digits[i][r], "%s",
                     next_part(&lists[i ? i + 1 : 0], " "));
            v[i] = strtod(c->digits[i][r], NULL);
        }
        c->answer.roots[r] = (ell_placement){v[0], {v[1], v[2]}};
    }
}

const reference_case *reference_cases(void) {
    static reference_case cases[REFERENCE_CASES];
    if (cases[0].id[0])
        return cases;
    FILE *file = fopen(SOURCE_DIR "/reference/e3pnt-cases.csv", "r");
    char line[2048];
    cr_assert(file && fgets(line, sizeof line, file));
    for (int i = 0; i < REFERENCE_CASES; i++) {
        cr_assert(fgets(line, sizeof line, file));
        parse_case(&cases[i], line);
    }
    cr_assert_null(fgets(line, sizeof line, file));
    fclose(file);
    return cases;
}

static bool near(double found, double truth, double tolerance) {
    return found == truth ||
           fabs(found - truth) <= tolerance + DBL_EPSILON * fabs(truth) + DBL_TRUE_MIN;
}

ell_e3pnt_result exact_roots(const ell_e3pnt *problem) {
    ell_e3pnt_result truth;
    cr_assert_eq(ell_e3pnt_solve(ell_method_named("arb"), &truth, problem, 1, NULL), ELL_OK);
    return truth;
}

bool same_roots(ell_shape shape, const ell_e3pnt_result *found, const ell_e3pnt_result *truth,
                double angle, double centre) {
    if (found->status != ELL_OK || found->count != truth->count)
        return false;
    bool taken[ELL_MAX_ROOTS] = {false};
    centre *= fmax(shape.a, shape.b);
    for (int t = 0; t < truth->count; t++) {
        int f = 0;
        for (; f < found->count; f++) {
            ell_placement p = found->roots[f], q = truth->roots[t];
            if (!taken[f] && p.theta >= 0 && p.theta < ELL_PI &&
                fabs(remainder(p.theta - q.theta, ELL_PI)) <= angle &&
                near(p.centre.x, q.centre.x, centre) && near(p.centre.y, q.centre.y, centre))
                break;
        }
        if (f == found->count || (f > 0 && found->roots[f].theta < found->roots[f - 1].theta))
            return false;
        taken[f] = true;
    }
    return true;
}

static void read_back(char *text, const char *name) {
    char path[128];
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    cr_assert_not_null(file);
    text[fread(text, 1, OUTPUT_SIZE - 1, file)] = '\0';
    fclose(file);
}

static void make_folders_once(void) {
    if (folder[0])
        return;
    snprintf(folder, sizeof folder, "/tmp/ellcover-test-XXXXXX");
    cr_assert_not_null(mkdtemp(folder));
    char work[128];
    snprintf(work, sizeof work, "%s/work", folder);
    cr_assert_eq(mkdir(work, S_IRWXU), 0);
}

int run(const char *format, ...) {
    make_folders_once();
    char command[4096], line[8192];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    snprintf(line, sizeof line,
             "cd %s/work && PATH='%s':$PATH SOURCE='%s' && (%s\n) </dev/null "
             ">../out 2>../err",
             folder, PROGRAM_DIR, SOURCE_DIR, command);
    int status = system(line);
    read_back(run_out, "out");
    read_back(run_err, "err");
    return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
}

void expect_status_at(const char *file, int line, int status, int expected) {
    cr_assert_eq(status, expected, "%s:%d: the status is %d, not %d: %s%s", file, line, status,
                 expected, run_out, run_err);
}

void expect_text_at(const char *file, int line, const char *text, const char *part) {
    cr_assert(strstr(text, part), "%s:%d: '%s' is not in: %s", file, line, part, text);
}

static FILE *file_in_run(const char *name, const char *mode) {
    char path[128];
    make_folders_once();
    snprintf(path, sizeof path, "%s/work/%s", folder, name);
    FILE *file = fopen(path, mode);
    cr_assert_not_null(file, "%s", path);
    return file;
}

FILE *open_in_run(const char *name) {
    return file_in_run(name, "r");
}

FILE *create_in_run(const char *name) {
    return file_in_run(name, "w");
}

double number_after(const char *key) {
    const char *at = strstr(run_out, key);
    cr_assert_not_null(at, "'%s' is not in: %s", key, run_out);
    return strtod(at + strlen(key), NULL);
}

void finish_test(void) {
    ell_oracle_cleanup();
    char command[128];
    snprintf(command, sizeof command, "rm -rf %s", folder);
    if (folder[0] && system(command) != 0)
        cr_log_warn("%s was not removed", folder);
}
