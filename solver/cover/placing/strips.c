#include "cover/placing/strips.h"

#include <stdlib.h>
#include <string.h>

/* A strip has at least this many ellipses. With fewer, too many of them would stand at its
 * edges. */
enum { LEAST_STRIP = 16 };
/* More than two strips need k of at least this times the square of their number, so that each is
 * several ellipses wide. */
enum { ELLIPSES_PER_SQUARED_STRIP = 100 };
enum { MAX_STRIPS = 8 };
/* The strips are cut anew this many times during a run. The last pass is so cold that the ellipses
 * at the edges would hardly have moved. */
enum { PASSES = 8 };

typedef struct {
    double place; /* across the strips */
    uint32_t facility;
} ranked_facility;

typedef struct {
    ell_facility *facilities; /* its own copy of all */
    ell_strip strip;
    ell_schedule schedule;
    ell_random random;
    size_t work;
} strip_run;

typedef struct {
    const ell_model *model;
    ell_facility *facilities, *merged;
    ranked_facility *ranked;
    uint32_t *order;
    size_t strip_count;
    strip_run runs[MAX_STRIPS];
} striper;

/* A power of two, which shares evenly between most numbers of threads. */
static size_t count_strips(size_t k) {
    size_t count = k >= 2 * LEAST_STRIP ? 2 : 1;
    while (count > 1 && 2 * count <= MAX_STRIPS &&
           ELLIPSES_PER_SQUARED_STRIP * 4 * count * count <= k)
        count *= 2;
    return count;
}

static int by_place(const void *left, const void *right) {
    const ranked_facility *p = left, *q = right;
    return p->place != q->place ? ell_order(p->place, q->place)
                                : ell_order(p->facility, q->facility);
}

static void cut_strips(striper *s, ell_schedule pass, ell_random *random) {
    size_t k = s->model->k;
    double angle = ell_random_uniform(random, 0, ELL_PI);
    ell_point across = ell_point_of(cos(angle), sin(angle));
    for (uint32_t e = 0; e < k; e++)
        s->ranked[e] =
            (ranked_facility){.place = ell_dot(s->facilities[e].at.centre, across), .facility = e};
    qsort(s->ranked, k, sizeof *s->ranked, by_place);
    for (size_t i = 0; i < k; i++)
        s->order[i] = s->ranked[i].facility;
    for (size_t i = 0; i < s->strip_count; i++) {
        size_t first = k * i / s->strip_count;
        size_t end = k * (i + 1) / s->strip_count;
        strip_run *run = &s->runs[i];
        run->strip = (ell_strip){.across = across,
                                 .low = first > 0 ? s->ranked[first].place : -INFINITY,
                                 .high = end < k ? s->ranked[end].place : INFINITY};
        run->schedule = pass;
        run->schedule.movable = s->order + first;
        run->schedule.movable_count = end - first;
        run->schedule.strip = &run->strip;
        run->random = ell_random_stream(ell_random_bits(random), 0);
    }
}

static void anneal_strip(void *context, size_t index) {
    striper *s = context;
    strip_run *run = &s->runs[index];
    memcpy(run->facilities, s->facilities, s->model->k * sizeof *s->facilities);
    run->work += ell_anneal(run->facilities, s->model, run->schedule, run->random);
}

/* Two strips may have taken the same free shape. Then the later one's pass is dropped. */
static void merge_strip(striper *s, const strip_run *run) {
    size_t bytes = s->model->k * sizeof *s->facilities;
    memcpy(s->merged, s->facilities, bytes);
    for (size_t i = 0; i < run->schedule.movable_count; i++)
        s->merged[run->schedule.movable[i]] = run->facilities[run->schedule.movable[i]];
    if (ell_is_allowed(s->model, s->merged))
        memcpy(s->facilities, s->merged, bytes);
}

static void run_passes(striper *s, ell_schedule whole, ell_random *random) {
    double cooling = pow(whole.cold / whole.hot, 1.0 / PASSES);
    ell_schedule pass = {.work = whole.work / (PASSES * s->strip_count), .cold = whole.hot};
    for (int i = 0; i < PASSES && !ell_run_stopped(s->model->run); i++) {
        pass.hot = pass.cold;
        pass.cold *= cooling;
        cut_strips(s, pass, random);
        ell_for_each(s->strip_count, anneal_strip, s);
        for (const strip_run *run = s->runs; run < s->runs + s->strip_count; run++)
            merge_strip(s, run);
    }
}

size_t ell_anneal_in_strips(ell_facility *facilities, const ell_model *model, ell_schedule schedule,
                            ell_random random) {
    assert(!schedule.movable);
    striper s = {.model = model, .facilities = facilities, .strip_count = count_strips(model->k)};
    if (s.strip_count == 1)
        return ell_anneal(facilities, model, schedule, random);
    ell_scope scope = {.run = model->run};
    s.merged = ELL_NEW(&scope, ell_facility, model->k);
    s.ranked = ELL_NEW(&scope, ranked_facility, model->k);
    s.order = ELL_NEW(&scope, uint32_t, model->k);
    for (size_t i = 0; i < s.strip_count; i++)
        s.runs[i].facilities = ELL_NEW(&scope, ell_facility, model->k);
    if (!scope.failed)
        run_passes(&s, schedule, &random);
    ell_scope_clear(&scope);
    size_t work = 0;
    for (size_t i = 0; i < s.strip_count; i++)
        work += s.runs[i].work;
    return work;
}
