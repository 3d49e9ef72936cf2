/* Every E3PNT solver on every family. */
#include "harness/conventions.h"
#include "plotting/plot.h"
#include "studies/conditioning.h"
#include "studies/studies.h"
#include "studies/timing.h"
#include "tables/rows.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

enum { BATCH = 8192, DEFAULT_COUNT = 200, MAX_COUNT = 10000000 };

/* Of one solver, over all families. */
typedef struct {
    uint64_t failures, mended[CONVENTIONS];
} convention_tally;

typedef struct {
    const settings *s;
    size_t solver_count, batch, faults;
    solver *solvers;
    conditioning *by_condition; /* for each solver, over all families; NULL with no folder */
    convention_tally *conventions;
    result_table csv;
    buffer table;
} comparison;

/* One solver on one family. */
typedef struct {
    accuracy accuracy;
    size_t faults, fallbacks, excused;
} standing;

/* What `certified` leaves to the exact oracle. */
static size_t count_fallbacks(const problem_list *list, const ell_e3pnt_options *options) {
    ell_e3pnt_result *results = NEW(ell_e3pnt_result, list->count);
    ell_e3pnt_prove(results, list->problems, list->count, options->isa);
    size_t open = 0;
    for (size_t i = 0; i < list->count; i++)
        open += results[i].status != ELL_OK;
    free(results);
    return open;
}

static void tally_conventions(convention_tally *tally, const trial *t) {
    for (size_t i = 0; i < t->list.count; i++) {
        const outcome *o = &t->outcomes[i];
        if (!outcome_failed(o))
            continue;
        tally->failures++;
        try_conventions(tally->mended, &t->list.problems[i], &t->truths[i], &o->result,
                        o->tolerance);
    }
}

static void measure(standing *standings, comparison *c, problem_span span) {
    trial t = {0};
    for (size_t i = 0; i < span.count; i++) {
        ell_e3pnt problem = span_problem(&span, i);
        problem_list_add(&t.list, &problem, span_id(&span, i, &(id_room){""}));
    }
    trial_prepare(&t);
    if (c->by_condition)
        trial_condition(&t);
    for (size_t m = 0; m < c->solver_count; m++) {
        solver *tried = &c->solvers[m];
        progress("%s: %s, from %" PRIu64, span.stream->name, tried->name, span.first);
        trial_run(&t, tried, judging_rules_of(c->s, tried));
        trial_excuse(&t);
        if (c->by_condition)
            conditioning_add(&c->by_condition[m], &t);
        if (is_outside(tried))
            tally_conventions(&c->conventions[m], &t);
        for (size_t i = 0; i < span.count; i++) {
            accuracy_add(&standings[m].accuracy, &t.outcomes[i], &t.truths[i]);
            standings[m].faults += t.outcomes[i].faulted;
            standings[m].excused += t.outcomes[i].excused;
        }
        if (tried->method == ell_method_named("certified"))
            standings[m].fallbacks += count_fallbacks(&t.list, &tried->options);
    }
    trial_clear(&t);
}

static void write_standing(comparison *c, const char *family_name, const solver *tried,
                           const standing *st, timing t) {
    const accuracy *a = &st->accuracy;
    sample angles = a->angle_errors, centres = a->centre_errors;
    double median = quantile(angles.values, angles.count, 0.5),
           worst = quantile(angles.values, angles.count, 1);
    size_t failures = accuracy_failures(a) + st->faults,
           undecided = a->by_verdict[ELL_UNANSWERED] - st->faults;
    size_t unstable = accuracy_failures(a) - st->excused;
    bool certified = tried->method == ell_method_named("certified");
    result_end(&c->csv,
               CELLS(TEXT("family", family_name), TEXT("method", tried->name),
                     WHOLE("instances", a->instances), WHOLE("failures", failures),
                     MEASURED("ns_per_instance", t.median), MEASURED("ns_least", t.least),
                     MEASURED("ns_most", t.most), WHOLE("wrong_counts", a->wrong_counts),
                     WHOLE("missed", a->missed), WHOLE("spurious", a->spurious),
                     WHOLE("inaccurate", a->inaccurate), WHOLE("undecided", undecided),
                     MEASURED("angle_median", median),
                     MEASURED("angle_p99", quantile(angles.values, angles.count, 0.99)),
                     MEASURED("angle_max", worst),
                     MEASURED("centre_median", quantile(centres.values, centres.count, 0.5)),
                     MEASURED("centre_p99", quantile(centres.values, centres.count, 0.99)),
                     MEASURED("centre_max", quantile(centres.values, centres.count, 1)),
                     EXACT("exact_fallbacks", certified ? (double)st->fallbacks : NAN),
                     EXACT("batch", tried->method ? (double)c->batch : NAN),
                     WHOLE("includes_text", !tried->method), WHOLE("faults", st->faults),
                     WHOLE("excused", st->excused), WHOLE("unstable", unstable)));
    fprintf(c->table.stream,
            "%-12s %-15s %7.2f%% %7zu %8zu %9zu %9.1e %9.1e %11.0f %5.0f%% %7.2f%%%s\n",
            family_name, tried->name, 100 * (double)failures / (double)a->instances, a->missed,
            a->spurious, undecided, median, worst, t.median, 100 * (t.most - t.least) / t.median,
            100 * (double)unstable / (double)a->instances,
            tried->method ? "" : "  with text, without start-up");
}

static void compare_on(comparison *c, const problem_stream *stream) {
    size_t count = (size_t)fmin(or_default(c->s->count, DEFAULT_COUNT), (double)stream->length);
    standing *standings = NEW(standing, c->solver_count);
    timing *timings = NEW(timing, c->solver_count);
    c->solvers[c->solver_count - 1].program.early_faults = 0; /* each family is a new chance */
    for (size_t first = 0; first < count; first += BATCH)
        measure(standings, c,
                span_of_stream(stream, stream->own_start + first,
                               count - first < BATCH ? count - first : BATCH));
    time_solvers(timings, c->solvers, c->solver_count, stream, c->batch);
    for (size_t m = 0; m < c->solver_count; m++) {
        write_standing(c, stream->name, &c->solvers[m], &standings[m], timings[m]);
        c->faults += standings[m].faults;
        accuracy_clear(&standings[m].accuracy);
    }
    free(standings);
    free(timings);
}

static int write_results(comparison *c, const char *csv, const char *families, FILE *to,
                         const char *folder) {
    progress_clear();
    fputs(csv, to);
    output_close(to);
    buffer_close(&c->table);
    if (!c->s->quiet)
        fputs(c->table.text, stderr);
    for (size_t m = 0; m < c->solver_count; m++)
        tell_convention(c->conventions[m].mended, c->conventions[m].failures, c->solvers[m].name);
    if (!folder)
        return 0;
    save_text(folder, "methods.csv", csv);
    save_text(folder, "methods.txt", c->table.text);
    plot_data(folder, "accuracy-vs-speed", csv, NULL);
    plot_data(folder, "failures-by-family", csv, NULL);
    result_table classes = {0};
    for (size_t m = 0; m < c->solver_count; m++)
        conditioning_finish(&classes, &c->by_condition[m], c->solvers[m].name, families);
    publish(folder, "conditioning", &classes, NULL);
    for (size_t m = 0; m < c->solver_count; m++)
        if (c->solvers[m].method == ell_method_named("half-angle"))
            return study_half_angle(c->s, folder);
    return 0;
}

int study_methods(const settings *s, const char *folder) {
    comparison c = {.s = s, .batch = (size_t)or_default(s->batch, DEFAULT_TIMED_BATCH)};
    if (s->count > MAX_COUNT)
        fail("`compare` keeps every error, so --count is at most %d; `certify --family` has no "
             "limit",
             MAX_COUNT);
    c.solvers = solvers_to_compare(&c.solver_count, s, true);
    c.conventions = NEW(convention_tally, c.solver_count);
    word_list names = split_list(s->family ? s->family : "triples");
    bool all = !s->family && !s->instance;
    size_t count = all ? 0 : names.count;
    while (all && family_at(count))
        count++;
    problem_stream *streams = NEW(problem_stream, count);
    buffer families;
    buffer_open(&families);
    for (size_t f = 0; f < count; f++) {
        const char *name = all ? family_at(f)->name : names.items[f];
        stream_open(&streams[f], name, s);
        fprintf(families.stream, "%s%s", f > 0 ? " " : "", name);
    }
    if (folder) {
        make_folder(folder);
        c.by_condition = NEW(conditioning, c.solver_count);
    }
    FILE *to = output_open(s->output);
    fprintf(buffer_open(&c.table), "%-12s %-15s %8s %7s %8s %9s %9s %9s %11s %6s %8s\n", "family",
            "method", "failures", "missed", "spurious", "undecided", "median", "max error", "ns",
            "spread", "unstable");
    for (size_t f = 0; f < count; f++) {
        compare_on(&c, &streams[f]);
        stream_close(&streams[f]);
    }
    char *csv = result_text(&c.csv);
    int status = write_results(&c, csv, buffer_close(&families), to, folder);
    free(families.text);
    c.faults += c.solvers[c.solver_count - 1].program.unpinned;
    free(c.conventions);
    free(csv);
    free(c.table.text);
    free(c.solvers);
    free(c.by_condition);
    free(streams);
    free(names.items);
    return c.faults > 0 ? EXIT_CHECK_FAILED : status;
}
