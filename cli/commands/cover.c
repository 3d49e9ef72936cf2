#include "commands/commands.h"
#include "formats/solution.h"
#include "plotting/drawing.h"
#include "plotting/plot.h"
#include "reports/reports.h"
#include "tables/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Rounded up to two digits. */
static double sufficient_gap(const siting *sited) {
    double gap = fmax(gap_to_ask(sited->value, sited->bound), ELL_OPTIMALITY_GAP);
    double step = pow(10, floor(log10(gap)) - 1);
    return isinf(gap) ? gap : ceil(gap / step + 1e-3) * step;
}

static void write_notes(const cover_answer *answer, const siting *sited, const char *method,
                        const settings *s) {
    const ell_cover_solution *solution = &answer->solution;
    if (strcmp(method, "approx") == 0 || strcmp(method, "monte-carlo") == 0)
        note("the answer is from the stage `%s`, which had %zu distinct points", answer->stage,
             answer->stage_points);
    if (solution->repairs > 0)
        note("the eigenvalues failed on %zu triples, where the roots of `fast` were added",
             solution->repairs);
    if (solution->outcome == ELL_COVER_APPROXIMATE && strcmp(method, "monte-carlo") == 0)
        note("the covered weight is within a factor %g of the best, unless by a chance of %g at "
             "most",
             1 - or_default(s->epsilon, ELL_DEFAULT_EPSILON),
             or_default(s->failure_probability, ELL_DEFAULT_FAILURE_PROBABILITY));
    if (solution->outcome == ELL_COVER_APPROXIMATE && strcmp(answer->stage, "summary") == 0)
        note("the value is within a share %g of the best, unless by a chance of %g at most. The "
             "bound always holds",
             or_default(s->epsilon, ELL_DEFAULT_EPSILON),
             or_default(s->failure_probability, ELL_DEFAULT_FAILURE_PROBABILITY));
    if (solution->outcome != ELL_COVER_OPTIMAL && solution->certificate.node_count > 0)
        note("the certificate proves the bound: check it with `verify --gap %g`",
             sufficient_gap(sited));
    if (solution->outcome != ELL_COVER_STOPPED)
        return;
    note("stopped: %s. This is the best placement so far, with a true bound%s", solution->reason,
         s->certificate && solution->certificate.node_count == 0 ? "; no certificate was written"
                                                                 : "");
    if (strcmp(method, "thesis") == 0 || strcmp(method, "sweep") == 0)
        note("for large inputs try --method exact, with --gap or --time-limit");
}

enum { SOLUTION, CERTIFICATE, FEATURES, ASSIGNMENTS, PICTURE, OUTPUTS };

/* All are opened before the search, so that a bad path costs no time. */
static void open_outputs(FILE *files[OUTPUTS], const settings *s) {
    static const char *const names[] = {"the solution", "the certificate", "the GeoJSON",
                                        "the assignments", "the plot"};
    const char *paths[] = {s->output, s->certificate, s->geojson, s->assignments, s->plot};
    if (s->plot)
        plot_check(s->plot);
    for (size_t i = 0; i < OUTPUTS; i++) {
        files[i] = i == SOLUTION || paths[i] ? output_open(paths[i]) : NULL;
        for (size_t earlier = 0; files[i] && earlier < i; earlier++)
            if (files[earlier] == files[i])
                fail("%s and %s cannot both go to standard output", names[earlier], names[i]);
    }
}

static void write_outputs(FILE *files[OUTPUTS], const cover_answer *answer, const siting *sited,
                          const settings *s) {
    const ell_cover_solution *solution = &answer->solution;
    if (s->json)
        write_solution(files[SOLUTION], answer, sited, s);
    else
        write_summary(files[SOLUTION], sited, solution->outcome);
    if (files[CERTIFICATE] && solution->certificate.node_count == 0) {
        output_discard(files[CERTIFICATE]);
        files[CERTIFICATE] = NULL;
    }
    if (files[CERTIFICATE])
        write_certificate(files[CERTIFICATE], &solution->certificate,
                          scene_fingerprint(sited->scene));
    if (files[FEATURES])
        write_features(files[FEATURES], sited);
    if (files[FEATURES] && !sited->scene->map.projection && !sited->scene->input.instance.system)
        note("the GeoJSON is in the points' own coordinates, which other programs may take for "
             "degrees");
    if (files[ASSIGNMENTS])
        write_assignments(files[ASSIGNMENTS], sited);
    for (size_t i = 0; i < PICTURE; i++)
        if (files[i])
            output_close(files[i]);
    if (files[PICTURE])
        draw_cover(files[PICTURE], s->plot, sited, solution->outcome);
}

/* A search with no limit may never end, so after a while it says how to end it. */
static bool report_endless_search(void *context, const ell_cover_progress *state) {
    double *remind_at = context;
    if (seconds_now() > *remind_at) {
        note("closing the gap may take very long. Ctrl-C writes the best placement so far; "
             "--time-limit or --gap would end the search by itself");
        *remind_at = INFINITY;
    }
    return report_search(NULL, state);
}

int run_cover(const settings *s) {
    enum { PATIENCE_SECONDS = 10 };
    if (s->words.count != 1)
        fail("`cover` takes one file; see `ellcover cover --help`");
    const char *path = s->words.items[0], *name = s->method ? s->method : "exact";
    const ell_cover_method *method = cover_method_named(name);
    if (!isnan(s->gap) && strcmp(name, "exact") != 0 && strcmp(name, "annealing") != 0)
        fail("--gap applies to the methods exact and annealing; approx and monte-carlo take "
             "--epsilon");
    scene sc = {0};
    load_problem(&sc.input, path, s);
    load_existing(&sc, s);
    settle_scene(&sc, s);
    FILE *files[OUTPUTS];
    open_outputs(files, s);

    ell_cover_options options = cover_options_of(s);
    ell_cover_extras extras = cover_extras_of(s);
    options.certificate = s->certificate != NULL;
    extras.base_value = sc.served_weight;
    double remind_at = seconds_now() + PATIENCE_SECONDS;
    if (isnan(s->gap) && isnan(s->time_limit) && strcmp(name, "exact") == 0) {
        options.report = report_endless_search;
        options.context = &remind_at;
    }
    stop_on_interrupt();
    cover_answer answer;
    ell_status status = solve_cover(&answer, method, &sc.problem, &options, extras);
    if (status != ELL_OK && status != ELL_STOPPED)
        fail("%s: %s", path,
             answer.solution.reason ? answer.solution.reason : ell_status_text(status));
    progress_clear();

    siting sited = siting_of(&sc, &answer.solution);
    write_outputs(files, &answer, &sited, s);
    write_notes(&answer, &sited, name, s);
    siting_clear(&sited);
    ell_cover_solution_clear(&answer.solution);
    scene_clear(&sc);
    return status == ELL_OK ? 0 : EXIT_AT_LIMIT;
}
