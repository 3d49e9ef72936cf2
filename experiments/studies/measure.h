/* A measured covering solve, and a process of its own to measure it in. */
#ifndef MEASURE_H
#define MEASURE_H

#include "formats/solution.h"
#include "tables/rows.h"

typedef struct {
    ell_status status;
    cover_answer answer; /* its solution is for the caller to clear */
    size_t site_count;
    const ell_point *sites;
    double seconds;
    double peak_mib; /* of the process so far; NAN where the system does not say */
} measured_solve;

measured_solve solve_measured(const ell_cover_method *method, const ell_cover_problem *problem,
                              const ell_cover_options *options, ell_cover_extras extras);
bool has_solution(const measured_solve *run);
/* The outcome, or "refused". */
const char *status_of(const measured_solve *run);

typedef struct {
    size_t solved, known, wrong, unfinished;
    double seconds;
} tally;

/* Checks the solution and any certificate, for the gap that it states. Writes the verdict, the
 * proved gap, the boxes and the seconds, and leaves the row open. With no `run` the cells are
 * empty. */
void write_proof(result_table *to, tally *t, const ell_cover_problem *problem,
                 const measured_solve *run, double time_limit);

enum { MAX_JOB_TABLES = 2 };
typedef void job(result_table tables[], tally *t, void *context);
/* Runs the job in a child process, so that its peak of memory is its own. What it writes to the
 * tables and to the tally comes back. Exits if the child fails. */
void run_apart(job *run, void *context, result_table tables[], size_t table_count, tally *t);

#endif
