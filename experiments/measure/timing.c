#include "measure/timing.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

/* Enough problems that the branch predictor cannot learn them. */
enum { TIMED_PROBLEMS = 16384, REPEATS = 7 };
enum { PROGRAM_REPEATS = 3, PROGRAM_SAMPLE = 256, MAX_PROGRAM_PROBLEMS = 1 << 18 };
#define REPEAT_SECONDS 0.02
#define PROGRAM_SECONDS 0.1
/* Each trial of a program aims a little past the time that is wanted, so that it is likely the
 * last. A short trial is mostly noise, so the next is at most MOST_GROWTH times as large. */
#define AIM 1.25
#define MOST_GROWTH 8

static timing spread_of(double *times, size_t count) {
    return (timing){quantile(times, count, 0.5), quantile(times, count, 0),
                    quantile(times, count, 1)};
}

typedef struct {
    problem_list list;
    ell_e3pnt_result *results;
    size_t batch;
} bench;

static double method_seconds(const solver *s, const bench *b, size_t count) {
    double began = seconds_now();
    for (size_t first = 0; first < count; first += b->batch) {
        problem_span span = {.count = count - first < b->batch ? count - first : b->batch,
                             .list = &b->list,
                             .list_first = first};
        call_method(s, b->results, b->list.problems + first, &span);
    }
    return seconds_now() - began;
}

static size_t warm_up(const solver *s, const bench *b) {
    size_t count = 4;
    while (method_seconds(s, b, count) < REPEAT_SECONDS / 2 && count < TIMED_PROBLEMS)
        count *= 2;
    return count;
}

/* Those of the first problems that the program gets through. */
static problem_list sound_problems(outside_program *program, const problem_stream *stream) {
    problem_span span =
        span_of_stream(stream, stream->own_start,
                       stream->length < PROGRAM_SAMPLE ? (size_t)stream->length : PROGRAM_SAMPLE);
    testimony said = outside_solve(program, span);
    problem_list sound = {0};
    for (size_t i = 0; i < span.count; i++) {
        ell_e3pnt problem = span_problem(&span, i);
        if (said.claims[i].fault == NO_FAULT)
            problem_list_add(&sound, &problem, "");
    }
    testimony_clear(&said);
    return sound;
}

/* The list is first lengthened to `count`, by repeating its problems. */
static double program_seconds(outside_program *program, problem_list *list, size_t count) {
    assert(list->count > 0);
    for (size_t i = 0; list->count < count; i++) {
        ell_e3pnt problem = list->problems[i];
        problem_list_add(list, &problem, "");
    }
    return outside_seconds(program, (problem_span){.count = count, .list = list});
}

static size_t enough_problems(outside_program *program, problem_list *list, double start_up) {
    double wanted = fmax(PROGRAM_SECONDS, start_up);
    size_t count = 4;
    while (count < MAX_PROGRAM_PROBLEMS) {
        double seconds = program_seconds(program, list, count) - start_up;
        if (isnan(seconds) || seconds >= wanted)
            break;
        double growth = seconds > 0 ? fmin(AIM * wanted / seconds, MOST_GROWTH) : MOST_GROWTH;
        count = (size_t)fmin(ceil(growth * (double)count), MAX_PROGRAM_PROBLEMS);
    }
    return count;
}

/* The time of many problems less that of one, which is the start-up. */
timing time_program(outside_program *program, const problem_stream *stream) {
    problem_list list = sound_problems(program, stream);
    double times[PROGRAM_REPEATS] = {NAN, NAN, NAN};
    for (int i = 0; i < PROGRAM_REPEATS && list.count > 0; i++)
        times[i] = program_seconds(program, &list, 1);
    double start_up = quantile(times, PROGRAM_REPEATS, 0.5);
    if (!isnan(start_up)) {
        size_t count = enough_problems(program, &list, start_up);
        for (int i = 0; i < PROGRAM_REPEATS; i++)
            times[i] =
                1e9 * (program_seconds(program, &list, count) - start_up) / (double)(count - 1);
    }
    problem_list_clear(&list);
    bool timed = times[0] > 0 && times[1] > 0 && times[2] > 0;
    return timed ? spread_of(times, PROGRAM_REPEATS) : (timing){NAN, NAN, NAN};
}

void time_methods(timing *timings, const solver *solvers, size_t count,
                  const problem_stream *stream, size_t batch) {
    bench b = {.results = NEW(ell_e3pnt_result, batch), .batch = batch};
    size_t *sizes = NEW(size_t, count);
    double *times = NEW(double, count *REPEATS);
    for (size_t i = 0; i < TIMED_PROBLEMS; i++) {
        problem_span one = span_of_stream(stream, stream->own_start + i % stream->length, 1);
        ell_e3pnt problem = span_problem(&one, 0);
        problem_list_add(&b.list, &problem, span_id(&one, 0, &(id_room){""}));
    }
    for (size_t repeat = 0; repeat < REPEATS && !interrupted(); repeat++) {
        for (size_t m = 0; m < count && solvers[m].method; m++) {
            progress("%s: timing %s", stream->name, solvers[m].name);
            sizes[m] = repeat == 0 ? warm_up(&solvers[m], &b) : sizes[m];
            times[m * REPEATS + repeat] =
                1e9 * method_seconds(&solvers[m], &b, sizes[m]) / (double)sizes[m];
        }
    }
    for (size_t m = 0; m < count && solvers[m].method; m++)
        timings[m] = spread_of(times + m * REPEATS, REPEATS);
    problem_list_clear(&b.list);
    free(b.results);
    free(sizes);
    free(times);
}
