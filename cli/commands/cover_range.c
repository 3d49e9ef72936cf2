/* `cover -k FIRST..LAST`. */
#include "commands/commands.h"
#include "commands/cover_questions.h"
#include "plotting/plot.h"
#include "tables/rows.h"

#include <ellcover/questions.h>
#include <stdlib.h>

/* For the caller to free. */
static char *table_of(const ell_cover_solution *solutions, const siting *sited, size_t count) {
    result_table table = {0};
    for (size_t i = 0; i < count; i++)
        result_end(&table, CELLS(WHOLE("k", solutions[i].count),
                                 TEXT("status", ell_cover_outcome_name(solutions[i].outcome)),
                                 EXACT("value", sited[i].value), EXACT("bound", sited[i].bound),
                                 EXACT("share", share_of(&sited[i], sited[i].covered_weight))));
    return result_text(&table);
}

static void draw_curve(FILE *picture, const char *path, const char *table) {
    buffer preamble;
    buffer_open(&preamble);
    plot_table(preamble.stream, "data", table);
    plot_draw(picture, path, "curve", buffer_close(&preamble));
    free(preamble.text);
}

static void write_curve(FILE *files[OUTPUTS], const scene *sc, const ell_cover_solution *solutions,
                        size_t count, const settings *s) {
    siting *sited = NEW(siting, count);
    for (size_t i = 0; i < count; i++) {
        sited[i] = siting_of(sc, &solutions[i]);
        free(sited[i].assignment); /* no row needs it, and it is as large as the input */
        sited[i].assignment = NULL;
    }
    char *table = table_of(solutions, sited, count);
    if (s->json)
        write_curve_json(files[SOLUTION], solutions, sited, count);
    else
        fputs(table, files[SOLUTION]);
    output_close(files[SOLUTION]);
    if (files[PICTURE])
        draw_curve(files[PICTURE], s->plot, table);
    free(table);
    for (size_t i = 0; i < count; i++)
        siting_clear(&sited[i]);
    free(sited);
}

int cover_range(const scene *sc, const settings *s) {
    FILE *files[OUTPUTS];
    open_outputs(files, s);
    search_setup setup;
    set_up_search(&setup, sc, sc->asked, s);
    size_t first = (size_t)s->first_k;
    size_t count = sc->problem.k - first + 1;
    ell_cover_solution *solutions = NEW(ell_cover_solution, count);
    ell_status status =
        ell_cover_curve(solutions, &sc->problem, first, &setup.options, &setup.extras);
    end_search(status, solutions->reason, s);
    write_curve(files, sc, solutions, count, s);
    const char *reason = NULL;
    for (size_t i = 0; i < count; i++) {
        reason = reason ? reason : solutions[i].reason;
        ell_cover_solution_clear(&solutions[i]);
    }
    if (reason)
        note("stopped: %s. Each row has the best value so far, with a true bound", reason);
    free(solutions);
    return status == ELL_OK ? 0 : EXIT_AT_LIMIT;
}
