#include "studies/trial.h"
#include "studies/studies.h"

#include <stdlib.h>

/* Enough problems that the branch predictor cannot learn them. */
enum { TIMED_PROBLEMS = 16384, TIMED_BATCH = 1024, REPEATS = 7 };
#define REPEAT_SECONDS 0.02

static void append(sample *s, double value) {
    RESERVE(s->values, s->capacity, s->count + 1);
    s->values[s->count++] = value;
}

void accuracy_add(accuracy *a, const ell_e3pnt *problem, const ell_e3pnt_result *result,
                  const ell_e3pnt_result *truth, ell_tolerance tolerance) {
    ell_judgement j = ell_e3pnt_judge_result(problem->shape, truth, result, tolerance);
    a->instances++;
    a->by_verdict[j.verdict]++;
    a->missed += (size_t)j.missed;
    a->spurious += (size_t)j.spurious;
    a->inaccurate += (size_t)j.inaccurate;
    a->wrong_counts += result->status == ELL_OK && result->count != truth->count;
    for (int r = 0; r < truth->count; r++) {
        if (j.matches[r].claim >= 0) {
            append(&a->angle_errors, j.matches[r].angle_error);
            append(&a->centre_errors, j.matches[r].centre_error);
        }
    }
}

size_t accuracy_failures(const accuracy *a) {
    return a->by_verdict[ELL_MISSED] + a->by_verdict[ELL_SPURIOUS] + a->by_verdict[ELL_INACCURATE];
}

void accuracy_clear(accuracy *a) {
    free(a->angle_errors.values);
    free(a->centre_errors.values);
}

static double time_once(const ell_e3pnt_method *method, const ell_e3pnt_options *options,
                        const ell_e3pnt *problems, size_t count, ell_e3pnt_result *results) {
    double began = seconds_now();
    for (size_t first = 0; first < count; first += TIMED_BATCH)
        ell_e3pnt_solve(method, results, problems + first,
                        count - first < TIMED_BATCH ? count - first : TIMED_BATCH, options);
    return seconds_now() - began;
}

timing time_method(const ell_e3pnt_method *method, const ell_e3pnt_options *options,
                   const problem_stream *stream) {
    ell_e3pnt *problems = NEW(ell_e3pnt, TIMED_PROBLEMS);
    ell_e3pnt_result *results = NEW(ell_e3pnt_result, TIMED_BATCH);
    for (size_t i = 0; i < TIMED_PROBLEMS; i++)
        problems[i] = stream_problem(stream, i % stream->length);
    size_t count = 4;
    while (time_once(method, options, problems, count, results) < REPEAT_SECONDS / 2 &&
           count < TIMED_PROBLEMS)
        count *= 2;
    double times[REPEATS];
    for (int i = 0; i < REPEATS; i++)
        times[i] = 1e9 * time_once(method, options, problems, count, results) / (double)count;
    free(problems);
    free(results);
    return (timing){quantile(times, REPEATS, 0.5), quantile(times, REPEATS, 0),
                    quantile(times, REPEATS, 1)};
}
