/* Time and memory against the number of points. */
#include "plotting/plot.h"
#include "studies/cases.h"
#include "studies/measure.h"
#include "studies/studies.h"
#include "tables/rows.h"

#include <math.h>
#include <stdlib.h>

enum { SHAPES = 5, SIZES = 5 };
#define LARGE_SIZES                                                                                \
    { 10000, 30000, 100000, 300000, 1000000 }

/* The last two have an epsilon at which even the smaller inputs are sampled. */
static const struct series {
    const char *name, *method, *layout;
    size_t k, sizes[SIZES];
    double epsilon;
} all_series[] = {
    {"exact", "exact", "uniform", SHAPES, {1000, 2000, 3000, 5000, 10000}, NAN},
    {"approx", "approx", "clustered", SHAPES, LARGE_SIZES, NAN},
    {"monte-carlo", "monte-carlo", "clustered", 1, LARGE_SIZES, NAN},
    {"mean-shift", "mean-shift", "clustered", SHAPES, LARGE_SIZES, NAN},
    {"approx-summary", "approx", "clustered", SHAPES, LARGE_SIZES, 0.3},
    {"monte-carlo-sample", "monte-carlo", "clustered", 1, LARGE_SIZES, 0.3},
};

typedef struct {
    settings s;
    const struct series *series;
    size_t points;
    bool rotate;
} growth_run;

static void write_size(result_table to[], tally *t, void *context) {
    growth_run *g = context;
    const struct series *series = g->series;
    layout_request request = layout_request_of(&g->s, g->points);
    request.points = g->points;
    request.shapes = SHAPES;
    request.k = series->k;
    instance made;
    generate_instance(&made, layout_named(series->layout), request);
    made.problem.rotate = g->rotate;
    g->s.epsilon = or_default(g->s.epsilon, series->epsilon);
    ell_cover_options options = cover_options_of(&g->s);
    measured_solve run = solve_measured(cover_method_named(series->method), &made.problem, &options,
                                        cover_extras_of(&g->s));
    const ell_cover_solution *solution = &run.answer.solution;
    result_end(to, CELLS(TEXT("method", series->method), TEXT("family", series->layout),
                         WHOLE("rotate", g->rotate), WHOLE("n", g->points), WHOLE("k", series->k),
                         TEXT("status", status_of(&run)), EXACT("value", solution->value),
                         EXACT("bound", solution->bound), WHOLE("candidates", solution->candidates),
                         MEASURED("seconds", run.seconds), MEASURED("memory_mib", run.peak_mib),
                         TEXT("series", series->name), TEXT("stage", run.answer.stage),
                         WHOLE("stage_points", run.answer.stage_points)));
    t->solved++;
    t->unfinished += run.status != ELL_OK;
    ell_cover_solution_clear(&run.answer.solution);
    instance_clear(&made);
}

int study_growth(const settings *s, const char *folder) {
    result_table listed = {0};
    tally t = {0};
    make_folder(folder);
    for (const struct series *series = all_series; series < all_series + COUNT_OF(all_series);
         series++) {
        if (s->method && cover_method_named(s->method) != cover_method_named(series->method))
            continue;
        for (int i = 0; i < 2 * SIZES; i++) {
            growth_run g = {*s, series, series->sizes[i % SIZES], i >= SIZES};
            if (!((double)g.points > s->points))
                run_apart(write_size, &g, &listed, 1, &t);
        }
    }
    if (t.solved == 0)
        fail("--method and --points leave nothing to time");
    publish(folder, "growth", &listed, NULL);
    return t.unfinished == 0 ? 0 : EXIT_AT_LIMIT;
}
