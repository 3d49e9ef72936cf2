/* What the tests share. */
#ifndef SUPPORT_H
#define SUPPORT_H

#include <criterion/criterion.h>
#include <ellcover/cover.h>
#include <ellcover/oracle.h>
#include <stdio.h>

#define SUITE(name) TestSuite(name, .timeout = 600, .fini = finish_test)
void finish_test(void);

/* `count` times ELLCOVER_TEST_MULTIPLIER, for longer or shorter runs of the property tests. */
size_t rounds(size_t count);

/* A row of reference/e3pnt-cases.csv, computed with PARI/GP. */
typedef struct {
    char id[40];
    ell_e3pnt problem;
    ell_e3pnt_result answer;
    int multiplicities[ELL_MAX_SOLUTIONS];
    char digits[3][ELL_MAX_SOLUTIONS][48]; /* theta, cx and cy as printed */
} reference_case;

enum { REFERENCE_CASES = 137 };
const reference_case *reference_cases(void);
bool starts_with(const char *text, const char *start);

/* By the method `arb`, which must decide the problem. */
ell_e3pnt_result exact_roots(const ell_e3pnt *problem);
/* The same count, and roots that pair off within the tolerances. It is no use of the judge. */
bool same_roots(ell_shape shape, const ell_e3pnt_result *found, const ell_e3pnt_result *truth,
                double angle, double centre);

/* Runs a shell command in the test's own empty folder, with `ellcover` on the path and $SOURCE
 * naming the checkout. Returns its exit status. Its output stays valid until the next call. */
__attribute__((format(printf, 1, 2))) int run(const char *format, ...);
extern char run_out[], run_err[];
/* A file in that folder. */
FILE *open_in_run(const char *name);
FILE *create_in_run(const char *name);
/* The number after `key` in run_out. */
double number_after(const char *key);

#define TWO_RANKS                                                                                  \
    "ASAN_OPTIONS=$ASAN_OPTIONS:detect_leaks=0 OMPI_ALLOW_RUN_AS_ROOT=1 "                          \
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader "                                    \
    "OMPI_MCA_rmaps_base_oversubscribe=1 " MPI_LAUNCHER " -n 2 "

/* These call functions, since each of Criterion's assertions is slow to compile and to analyse. */
#define expect_run(status, ...) expect_status_at(__FILE__, __LINE__, run(__VA_ARGS__), status)
#define expect_text(text, part) expect_text_at(__FILE__, __LINE__, text, part)
void expect_status_at(const char *file, int line, int status, int expected);
void expect_text_at(const char *file, int line, const char *text, const char *part);

#endif
