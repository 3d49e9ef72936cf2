/* One E3PNT method measured against the exact oracle and the clock. */
#ifndef TRIAL_H
#define TRIAL_H

#include "generate/stream.h"

typedef struct {
    double *values;
    size_t count, capacity;
} sample;

/* Start it zeroed. The counts of verdicts are of instances, and the others of roots. */
typedef struct {
    size_t instances, by_verdict[ELL_UNANSWERED + 1];
    size_t missed, spurious, inaccurate, wrong_counts;
    sample angle_errors, centre_errors; /* of the matched roots */
} accuracy;

void accuracy_add(accuracy *a, const ell_e3pnt *problem, const ell_e3pnt_result *result,
                  const ell_e3pnt_result *truth, ell_tolerance tolerance);
/* Instances with a wrong answer. An undecided one is no failure. */
size_t accuracy_failures(const accuracy *a);
void accuracy_clear(accuracy *a);

/* Nanoseconds for each instance, over the repeats. */
typedef struct {
    double median, least, most;
} timing;

/* On one thread, after a warm-up, over as many of the stream's problems as suit the method's speed.
 */
timing time_method(const ell_e3pnt_method *method, const ell_e3pnt_options *options,
                   const problem_stream *stream);

#endif
