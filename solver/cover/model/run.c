#include "cover/model/run.h"
#include "ieee/environment.h"

#include <math.h>
#include <omp.h>

/* This is 4 GiB, which most machines have. */
#define DEFAULT_MEMORY_LIMIT 0x1p32
/* Progress is reported this often. An interrupt is noticed only then, and must feel immediate. */
#define REPORT_SECONDS 0.02

void ell_run_init(ell_run *run, const ell_cover_options *options) {
    *run = (ell_run){.progress.stage = "starting", .level = omp_get_level()};
    if (options)
        run->options = *options;
    ell_cover_options *full = &run->options;
    if (full->epsilon == 0)
        full->epsilon = ELL_DEFAULT_EPSILON;
    if (full->failure_probability == 0)
        full->failure_probability = ELL_DEFAULT_FAILURE_PROBABILITY;
    if (full->memory_limit == 0)
        full->memory_limit = (size_t)fmin(DEFAULT_MEMORY_LIMIT, (double)(SIZE_MAX / 2));
    run->deadline = full->time_limit > 0 ? omp_get_wtime() + full->time_limit : INFINITY;
}

void ell_run_stage(ell_run *run, const char *stage, size_t done, size_t total) {
    run->progress.stage = stage;
    run->progress.done = done;
    run->progress.total = total;
}

void ell_run_stop(ell_run *run, const char *reason) {
    ell_status running = ELL_OK;
    if (atomic_compare_exchange_strong(&run->status, &running, ELL_STOPPED))
        run->reason = reason;
}

static bool on_callers_thread(const ell_run *run) {
    for (int level = omp_get_level(); level > run->level; level--)
        if (omp_get_ancestor_thread_num(level) != 0)
            return false;
    return true;
}

bool ell_run_stopped(ell_run *run) {
    if (!ell_run_goes_on(run))
        return true;
    double now = omp_get_wtime();
    if (now + run->reserve >= run->deadline)
        ell_run_stop(run, "the time limit was reached");
    if (run->options.report && on_callers_thread(run) && now >= run->next_report) {
        run->next_report = now + REPORT_SECONDS;
        if (run->options.report(run->options.context, &run->progress))
            ell_run_stop(run, "the search was interrupted");
    }
    return !ell_run_goes_on(run);
}

double ell_run_seconds_left(const ell_run *run) {
    return fmax(0, run->deadline - run->reserve - omp_get_wtime());
}

void ell_run_charge(ell_run *run, size_t bytes) {
    size_t before = atomic_fetch_add(&run->bytes, bytes);
    if (before + bytes > run->options.memory_limit)
        ell_run_stop(run, ELL_MEMORY_REASON);
}

void ell_run_refund(ell_run *run, size_t bytes) {
    size_t before = atomic_fetch_sub(&run->bytes, bytes);
    assert(before >= bytes);
    (void)before;
}

size_t ell_run_room(const ell_run *run) {
    size_t used = run->bytes;
    return used < run->options.memory_limit ? run->options.memory_limit - used : 0;
}

void ell_for_each_if(bool worth_sharing, size_t count, ell_task *task, void *context) {
    /* Outside a team, a lone task is free to start one of its own. */
    if (!worth_sharing || count <= 1 || omp_get_max_threads() == 1) {
        for (size_t index = 0; index < count; index++)
            task(context, index);
        return;
    }
#pragma omp parallel
    {
        ELL_DEFAULT_ENVIRONMENT;
#pragma omp for schedule(dynamic) nowait
        for (size_t index = 0; index < count; index++)
            task(context, index);
    }
}

void ell_for_each(size_t count, ell_task *task, void *context) {
    ell_for_each_if(true, count, task, context);
}
