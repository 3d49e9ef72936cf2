/* How often E3PNT has each number of solutions, and a small scalene example with six. */
#include "formats/problems.h"
#include "generate/families.h"
#include "studies/studies.h"
#include "tables/rows.h"

#include <math.h>
#include <stdlib.h>

enum { BATCH = 8192, EXAMPLE_SIZE = 12 };

static void write_family(result_table *to, const family *from, size_t count, uint64_t seed) {
    ell_e3pnt *problems = NEW(ell_e3pnt, BATCH);
    ell_e3pnt_result *results = NEW(ell_e3pnt_result, BATCH);
    size_t tally[ELL_MAX_SOLUTIONS + 2] = {0},
                                     *with = tally + 1; /* with[ELL_INFINITE] is tally[0] */
    for (size_t first = 0; first < count; first += BATCH) {
        size_t size = count - first < BATCH ? count - first : BATCH;
        progress("counts: %s, %zu of %zu", from->name, first, count);
        for (size_t i = 0; i < size; i++)
            problems[i] = family_problem(from, seed, family_own_start(from) + first + i);
        ell_e3pnt_solve_parallel(ell_method_named("certified"), results, problems, size, NULL);
        for (size_t i = 0; i < size; i++)
            with[results[i].count]++;
    }
    result_end(to, CELLS(TEXT("family", from->name), WHOLE("instances", count),
                         WHOLE("none", with[0]), WHOLE("two", with[2]), WHOLE("four", with[4]),
                         WHOLE("six", with[6]), WHOLE("odd", with[1] + with[3] + with[5]),
                         WHOLE("infinite", with[ELL_INFINITE])));
    free(problems);
    free(results);
}

/* Whole coordinates and axes, as small as possible: the digits of `code` in base `size`. */
static bool is_example(ell_e3pnt *problem, ell_e3pnt_result *result, int size, int code) {
    double digits[5];
    for (int i = 0; i < 5; i++, code /= size)
        digits[i] = 1 + code % size;
    *problem =
        (ell_e3pnt){{digits[0], digits[1]}, {{0, 0}, {digits[2], 0}, {digits[3], digits[4]}}};
    double base = digits[2], left = hypot(digits[3], digits[4]),
           right = hypot(digits[3] - base, digits[4]);
    if (digits[0] <= digits[1] || left == base || right == base || left == right)
        return false;
    ell_e3pnt_solve(ell_method_named("certified"), result, problem, 1, NULL);
    return result->count == ELL_MAX_SOLUTIONS;
}

static void write_example(const char *folder, ell_e3pnt *problem, const ell_e3pnt_result *result) {
    FILE *to = output_open_in(folder, "six-solutions.csv");
    fputs("id,count,theta,cx,cy," PROBLEM_COLUMNS "\n", to);
    rows text = {0};
    for (int r = 0; r < result->count; r++) {
        add_cells(&text, CELLS(TEXT("id", "scalene"), WHOLE("count", result->count),
                               EXACT("theta", result->roots[r].theta),
                               EXACT("cx", result->roots[r].centre.x),
                               EXACT("cy", result->roots[r].centre.y)));
        add_numbers(&text, problem);
        end_row(&text);
    }
    rows_write(to, &text);
    output_close(to);
}

int study_counts(const settings *s, const char *folder) {
    make_folder(folder);
    result_table counts = {0};
    for (size_t f = 0; family_at(f); f++)
        write_family(&counts, family_at(f), (size_t)or_default(s->count, 100000), seed_of(s));
    save_table(folder, "solution-counts.csv", &counts);
    ell_e3pnt problem;
    ell_e3pnt_result result;
    for (int size = 2; size <= EXAMPLE_SIZE; size++) {
        for (int code = 0; code < size * size * size * size * size; code++) {
            if (is_example(&problem, &result, size, code)) {
                write_example(folder, &problem, &result);
                return 0;
            }
        }
    }
    note("no scalene example of six solutions was found");
    return EXIT_CHECK_FAILED;
}
