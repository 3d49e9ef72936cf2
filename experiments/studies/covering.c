/* Solves a folder of instances, beside the reference optima and the published values. */
#include "plotting/plot.h"
#include "studies/cases.h"
#include "studies/measure.h"
#include "studies/studies.h"
#include "tables/rows.h"
#include "tables/sheet.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { INSTANCE, ROTATE, N, M, K, OPTIMUM, PUBLISHED, PUBLISHED_SECONDS };

static const field reference_fields[] = {{.names = "instance", .text = true},
                                         {.names = "rotate"},
                                         {.names = "n"},
                                         {.names = "m"},
                                         {.names = "k"},
                                         {.names = "optimum"},
                                         {.names = "published", .text = true},
                                         {.names = "published_seconds", .text = true}};

typedef struct {
    const settings *s;
    const ell_cover_method *method;
    ell_cover_options options;
    sheet reference;
    result_table table;
    tally counts;
    const char *name; /* of the current case */
    const ell_cover_problem *problem;
} benchmark;

static double reference_number(const benchmark *b, size_t row, size_t index) {
    return strtod(sheet_text(&b->reference, row, index), NULL);
}

static size_t reference_row(const benchmark *b, const char *name,
                            const ell_cover_problem *problem) {
    for (size_t row = 0; row < b->reference.row_count; row++)
        if (strcmp(sheet_text(&b->reference, row, INSTANCE), name) == 0 &&
            reference_number(b, row, ROTATE) == problem->rotate &&
            reference_number(b, row, N) == (double)problem->point_count &&
            reference_number(b, row, M) == (double)problem->shape_count &&
            reference_number(b, row, K) == (double)problem->k)
            return row;
    return ABSENT;
}

static void run_case(result_table to[], tally *t, void *context) {
    const benchmark *b = context;
    const ell_cover_problem *problem = b->problem;
    measured_solve run = solve_measured(b->method, problem, &b->options, cover_extras_of(b->s));
    const ell_cover_solution *solution = &run.answer.solution;
    size_t row = reference_row(b, b->name, problem);
    double optimum = row == ABSENT ? NAN : reference_number(b, row, OPTIMUM);
    if (solution->value > optimum + 1e-6 || solution->bound < optimum - 1e-6) {
        note("%s: the reference optimum %.9f is not between the value and the bound", b->name,
             optimum);
        t->wrong++;
    }
    t->solved++;
    t->known += fabs(solution->value - optimum) <= 1e-6;
    t->unfinished += run.status != ELL_OK;
    t->seconds += run.seconds;
    result_add(
        to,
        CELLS(TEXT("instance", b->name), WHOLE("rotate", problem->rotate),
              WHOLE("n", problem->point_count), WHOLE("m", problem->shape_count),
              WHOLE("k", problem->k), TEXT("method", ell_cover_method_name(b->method)),
              TEXT("status", status_of(&run)), EXACT("value", solution->value),
              EXACT("bound", solution->bound), WHOLE("candidates", solution->candidates),
              WHOLE("nodes", solution->nodes), MEASURED("seconds", run.seconds),
              MEASURED("memory_mib", run.peak_mib), EXACT("optimum", optimum),
              TEXT("published", row == ABSENT ? NULL : sheet_text(&b->reference, row, PUBLISHED)),
              TEXT("published_seconds",
                   row == ABSENT ? NULL : sheet_text(&b->reference, row, PUBLISHED_SECONDS))));
    write_proof(to, t, problem, b->s->verify ? &run : NULL, b->options.time_limit);
    result_end(to, CELLS(TEXT("stage", run.answer.stage)));
    ell_cover_solution_clear(&run.answer.solution);
}

int study_covering(const settings *s, const char *folder) {
    benchmark b = {.s = s,
                   .method = cover_method_named(s->method ? s->method : "exact"),
                   .options = cover_options_of(s)};
    b.options.certificate = s->verify && b.method == ell_cover_method_named("exact");
    settings chosen = *s;
    char *published = published_file(s, "instances/CM1.txt");
    chosen.data = published ? data_folder(s) : s->data;
    free(published);
    case_list cases = load_cases(&chosen, 3, 100);
    if (!chosen.data)
        note("generated instances are solved in place of the published ones: %s",
             how_to_get_instances());
    make_folder(folder);
    source in;
    const char *optima = embedded_file("optima.csv");
    if (!source_decode(&in, "optima.csv", optima, strlen(optima)) ||
        !sheet_read(&b.reference, &in, FORM_OF(reference_fields)))
        fail("%s", in.error);
    stop_on_interrupt();
    for (size_t i = 0; i < 2 * cases.count && !interrupted(); i++) {
        named_instance *item = &cases.items[i / 2];
        item->in.problem.rotate = i % 2;
        progress("covering: %.40s, %zu of %zu", item->name, i / 2 + 1, cases.count);
        b.name = item->name;
        b.problem = &item->in.problem;
        if (rotation_wanted(s, i % 2))
            run_apart(run_case, &b, &b.table, 1, &b.counts);
    }
    if (interrupted())
        save_table(folder, "covering-interrupted.csv", &b.table);
    else
        publish(folder, "covering", &b.table, NULL);
    note("%zu cases in %.1f s: %zu reach a reference optimum, %zu are wrong, %zu are unfinished",
         b.counts.solved, b.counts.seconds, b.counts.known, b.counts.wrong, b.counts.unfinished);
    sheet_clear(&b.reference);
    free(in.text);
    case_list_clear(&cases);
    return b.counts.wrong > 0                         ? EXIT_CHECK_FAILED
           : b.counts.unfinished > 0 || interrupted() ? EXIT_AT_LIMIT
                                                      : 0;
}
