/* The field's own benchmarks: k equal disks on four cities and five other published maps. */
#include "formats/cover_input.h"
#include "plotting/plot.h"
#include "studies/measure.h"
#include "studies/studies.h"
#include "tables/rows.h"
#include "tables/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#define DEFAULT_SECONDS 20
enum { INSTANCE, RADIUS, K, BEST_FOUND, BOUND, PUBLISHED };
enum { RESULTS, HISTORY };

static const field case_fields[] = {{.names = "instance", .text = true},
                                    {.names = "radius"},
                                    {.names = "k"},
                                    {.names = "best_found"},
                                    {.names = "bound"},
                                    {.names = "published", .text = true}};

typedef struct {
    const settings *s;
    const ell_cover_method *method;
    sheet cases;
    size_t row;
    char *path;
    FILE *history;
    double began, value, bound; /* the last two as they were last written */
} field_run;

static double number_of(const field_run *f, size_t index) {
    return strtod(sheet_text(&f->cases, f->row, index), NULL);
}

static void write_history(field_run *f, double value, double bound) {
    write_row(f->history, "szgxxx", sheet_text(&f->cases, f->row, INSTANCE),
              (size_t)number_of(f, K), seconds_now() - f->began, value, bound,
              number_of(f, BEST_FOUND));
    f->value = value;
    f->bound = bound;
}

static bool follow(void *context, const ell_cover_progress *state) {
    field_run *f = context;
    if (state->value != f->value || state->bound != f->bound)
        write_history(f, state->value, state->bound);
    return report_search(NULL, state);
}

static void run_case(FILE *const to[], tally *t, void *context) {
    field_run *f = context;
    const char *name = sheet_text(&f->cases, f->row, INSTANCE);
    cover_input in = {0};
    settings reading = *f->s;
    reading.planar = true;
    reading.k = number_of(f, K);
    instance_add_shape(&in.instance, (ell_shape){number_of(f, RADIUS), number_of(f, RADIUS)}, 0);
    verbosity before = console_set_verbosity(SAY_WARNINGS);
    load_problem(&in, f->path, &reading);
    console_set_verbosity(before);
    ell_cover_options options = cover_options_of(f->s);
    options.time_limit = or_default(f->s->time_limit, DEFAULT_SECONDS);
    options.certificate = f->s->verify && f->method == ell_cover_method_named("exact");
    options.report = follow;
    options.context = f;
    f->history = to[HISTORY];
    f->began = seconds_now();
    measured_solve run =
        solve_measured(f->method, &in.instance.problem, &options, cover_extras_of(f->s));
    const ell_cover_solution *solution = &run.answer.solution;
    write_history(f, solution->value, solution->bound);
    if (solution->bound < number_of(f, BEST_FOUND)) {
        note("%s: the bound is below the value of a known placement", name);
        t->wrong++;
    }
    t->solved++;
    t->known += has_solution(&run) && solution->outcome == ELL_COVER_OPTIMAL;
    t->seconds += run.seconds;
    write_row(to[RESULTS], "sxzzssxxgxxszgg,", name, number_of(f, RADIUS), in.instance.problem.k,
              in.instance.problem.point_count, ell_cover_method_name(f->method), status_of(&run),
              solution->value, solution->bound, gap_of(solution->value, solution->bound),
              number_of(f, BEST_FOUND), number_of(f, BOUND),
              sheet_text(&f->cases, f->row, PUBLISHED), solution->nodes, run.seconds, run.peak_mib);
    write_proof(to[RESULTS], t, &in.instance.problem, f->s->verify ? &run : NULL, 0);
    write_row(to[RESULTS], "s", run.answer.stage);
    ell_cover_solution_clear(&run.answer.solution);
    cover_input_clear(&in);
}

/* NULL if the case's map is not there. */
static char *find_map(const field_run *f) {
    char *name = formatted("field/%s.csv", sheet_text(&f->cases, f->row, INSTANCE));
    char *path = published_file(f->s, name);
    path = path ? path : published_file(f->s, strchr(name, '/') + 1);
    free(name);
    return path;
}

int study_field(const settings *s, const char *folder) {
    field_run f = {.s = s, cover_method_named(s->method ? s->method : "exact")};
    source in;
    const char *text = embedded_file("field.csv");
    if (!source_decode(&in, "field.csv", text, strlen(text)) ||
        !sheet_read(&f.cases, &in, FORM_OF(case_fields)))
        fail("%s", in.error);
    buffer results, history;
    FILE *tables[] = {buffer_open(&results), buffer_open(&history)};
    fputs("instance,radius,k,n,method,status,value,bound,gap,best_found,reference_bound,published,"
          "nodes,seconds,memory_mib,"
          "verdict,proved_gap,boxes,verify_seconds,stage\n",
          tables[RESULTS]);
    fputs("instance,k,seconds,value,bound,best_found\n", tables[HISTORY]);
    tally t = {0};
    stop_on_interrupt();
    for (; f.row < f.cases.row_count && !interrupted(); f.row++) {
        if (!(f.path = find_map(&f)))
            continue;
        make_folder(folder);
        note("%s with %.0f disks, case %zu of %zu", sheet_text(&f.cases, f.row, INSTANCE),
             number_of(&f, K), f.row + 1, f.cases.row_count);
        run_apart(run_case, &f, tables, COUNT_OF(tables), &t);
        free(f.path);
    }
    if (t.solved == 0)
        fail("%s has none of the field's maps, such as field/NewYork.csv; %s", data_folder(s),
             how_to_get_instances());
    save_text(folder, interrupted() ? "field-interrupted.csv" : "field.csv",
              buffer_close(&results));
    buffer_close(&history);
    if (!interrupted())
        publish(folder, "field-history", history.text, NULL);
    note("%zu of the %zu cases in %.1f s: %zu are proved optimal, %zu are wrong", t.solved,
         f.cases.row_count, t.seconds, t.known, t.wrong);
    free(results.text);
    free(history.text);
    sheet_clear(&f.cases);
    free(in.text);
    return t.wrong > 0 ? EXIT_CHECK_FAILED : t.unfinished > 0 || interrupted() ? EXIT_AT_LIMIT : 0;
}
