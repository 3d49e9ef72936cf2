/* What the covering studies share: their instances, and a measured solve. */
#ifndef CASES_H
#define CASES_H

#include "generate/layouts.h"

typedef struct {
    char *name;
    instance in;
} named_instance;

typedef struct {
    size_t count;
    named_instance *items;
} case_list;

/* Every *.txt file of --data, or of its folder `instances`, by name. Without --data, `count`
 * instances of each layout that --family names, or of all. Exits on a mistake. */
case_list load_cases(const settings *s, size_t count, size_t points);
void case_list_clear(case_list *list);
/* Whether the options ask for this setting of rotation. By default they ask for both. */
bool rotation_wanted(const settings *s, bool rotate);

typedef struct {
    ell_status status;
    ell_cover_solution solution; /* for the caller to clear */
    double seconds;
    double peak_mib; /* of the whole process during the solve; NAN where the system does not say */
} measured_solve;

measured_solve solve_measured(const ell_cover_method *method, const ell_cover_problem *problem,
                              const ell_cover_options *options);
bool has_solution(const measured_solve *run);
/* The outcome, or "refused". */
const char *status_of(const measured_solve *run);

#endif
