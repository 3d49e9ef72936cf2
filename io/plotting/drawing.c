#include "plotting/drawing.h"
#include "maps/box.h"
#include "maps/outline.h"
#include "plotting/plot.h"
#include "tables/rows.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

/* A square that holds everything drawn. */
static void write_window(FILE *to, size_t panel, box w) {
    double x = w.low.x / 2 + w.high.x / 2, y = w.low.y / 2 + w.high.y / 2;
    double half = 0.55 * fmax(w.high.x - w.low.x, w.high.y - w.low.y);
    half = fmax(half > 0 ? half : 1, 1e-11 * fmax(fabs(x), fabs(y)));
    if (!isfinite(fabs(x) + fabs(y) + half) || half > 1e300)
        fail("the coordinates are too large to draw");
    fprintf(to, "middle_x[%zu] = %.17e\nmiddle_y[%zu] = %.17e\nhalf[%zu] = %.17e\n", panel, x,
            panel, y, panel, half);
}

static void write_outline(FILE *to, box *w, size_t panel, size_t number, ell_shape shape,
                          ell_placement at) {
    for (int step = 0; step <= OUTLINE_STEPS; step++) {
        ell_point p = border_point(shape, at, 2 * ELL_PI * step / OUTLINE_STEPS);
        include(w, p);
        write_row(to, CELLS(WHOLE("panel", panel), WHOLE("ellipse", number), EXACT("x", p.x),
                            EXACT("y", p.y)));
    }
    fputc('\n', to);
}

typedef struct {
    buffer preamble, points, outlines;
} drawing;

static void start_drawing(drawing *d, size_t panels) {
    fprintf(buffer_open(&d->preamble),
            "panels = %zu\narray middle_x[panels]\narray middle_y[panels]\n"
            "array half[panels]\narray titles[panels]\n",
            panels);
    fputs("panel,x,y,weight,covered\n", buffer_open(&d->points));
    fputs("panel,ellipse,x,y\n0,0,0,0\n\n", buffer_open(&d->outlines));
}

static void set_title(drawing *d, size_t panel, char *title) {
    char *variable = formatted("titles[%zu]", panel);
    plot_text(d->preamble.stream, variable, title);
    free(variable);
    free(title);
}

static void finish_drawing(drawing *d, FILE *picture, const char *path, const char *script) {
    plot_table(d->preamble.stream, "points", buffer_close(&d->points));
    plot_table(d->preamble.stream, "outlines", buffer_close(&d->outlines));
    plot_draw(picture, path, script, buffer_close(&d->preamble));
    free(d->preamble.text);
    free(d->points.text);
    free(d->outlines.text);
}

void draw_roots(FILE *picture, const char *path, const drawn_problem *first, uint64_t total) {
    size_t panels = total < MAX_DRAWN_PROBLEMS ? (size_t)total : MAX_DRAWN_PROBLEMS;
    if (panels < total)
        note("the plot shows the first %zu of %" PRIu64 " problems", panels, total);
    drawing d;
    start_drawing(&d, panels);
    for (size_t i = 0; i < panels; i++) {
        const ell_e3pnt_result *result = &first[i].result;
        box w = EMPTY_BOX;
        for (int p = 0; p < 3; p++) {
            ell_point point = first[i].problem.points[p];
            include(&w, point);
            write_row(d.points.stream,
                      CELLS(WHOLE("panel", i + 1), EXACT("x", point.x), EXACT("y", point.y),
                            WHOLE("weight", 1), WHOLE("covered", 1)));
        }
        for (int r = 0; r < result->count; r++)
            write_outline(d.outlines.stream, &w, i + 1, (size_t)r + 1, first[i].problem.shape,
                          result->roots[r]);
        write_window(d.preamble.stream, i + 1, w);
        const char *id = first[i].id;
        set_title(&d, i + 1,
                  result->status != ELL_OK ? formatted("%.60s: undecided", id)
                  : result->count < 0      ? formatted("%.60s: infinitely many", id)
                                           : formatted("%.60s: %d solution%s", id, result->count,
                                                  result->count == 1 ? "" : "s"));
    }
    finish_drawing(&d, picture, path, "roots");
}
