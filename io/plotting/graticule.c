#include "plotting/graticule.h"
#include "console/memory.h"
#include "plotting/plot.h"
#include "tables/rows.h"

#include <stdlib.h>

/* Samples along a side of the frame, or along a line. */
enum { STEPS = 100 };
/* About the most lines across the longer side, so that their labels do not meet. */
#define MOST_LINES 8
/* The least distance between two labels, as a share of the longer side. */
#define LABEL_ROOM 0.07

typedef struct {
    const projection *p;
    box frame;
    double middle; /* a longitude. Others are taken within 180 degrees of it */
    box degrees;   /* of the whole frame */
} map_page;

static double part(ell_point p, bool latitude) {
    return latitude ? p.y : p.x;
}

static ell_point between(box b, double along_x, double along_y) {
    return (ell_point){b.low.x + along_x * (b.high.x - b.low.x),
                       b.low.y + along_y * (b.high.y - b.low.y)};
}

static ell_point place_at(const map_page *on, double along_x, double along_y) {
    ell_point place = to_globe(on->p, between(on->frame, along_x, along_y));
    return (ell_point){on->middle + remainder(place.x - on->middle, 360), place.y};
}

static double longer_side(box b) {
    return fmax(b.high.x - b.low.x, b.high.y - b.low.y);
}

/* 1, 2 or 5 times a power of ten. */
static double spacing_of(const map_page *on, bool latitude) {
    double side = part(on->frame.high, latitude) - part(on->frame.low, latitude);
    double span = part(on->degrees.high, latitude) - part(on->degrees.low, latitude);
    double least = span / (MOST_LINES * side / longer_side(on->frame)),
           power = pow(10, floor(log10(least)));
    return power * (least <= 2 * power ? 2 : least <= 5 * power ? 5 : 10);
}

static void write_lines(FILE *to, const map_page *on, bool latitude) {
    double spacing = spacing_of(on, latitude),
           first = ceil(part(on->degrees.low, latitude) / spacing);
    for (int line = 0; (first + line) * spacing <= part(on->degrees.high, latitude); line++) {
        for (int step = 0; step <= STEPS; step++) {
            ell_point place = between(on->degrees, (double)step / STEPS, (double)step / STEPS);
            *(latitude ? &place.y : &place.x) = (first + line) * spacing;
            ell_point p = to_plane(on->p, place);
            if (isfinite(p.x))
                write_row(to, CELLS(EXACT("x", p.x), EXACT("y", p.y)));
        }
        fputc('\n', to);
    }
}

static void write_label(FILE *to, double degrees, double spacing, bool latitude) {
    degrees = remainder(degrees, 360);
    bool has_side = fabs(degrees) > spacing / 2 && fabs(degrees) < 180 - spacing / 2;
    const char *side = !has_side  ? ""
                       : latitude ? (degrees < 0 ? "S" : "N")
                                  : (degrees < 0 ? "W" : "E");
    fprintf(to, "'%.*f\u00b0%s'", (int)fmax(0, -floor(log10(spacing))), fabs(degrees), side);
}

static void define_tics(FILE *to, const map_page *on, bool latitude) {
    double spacing = spacing_of(on, latitude), last_label = -INFINITY;
    fprintf(to, "set_%s = \"set %ctics (", latitude ? "latitudes" : "longitudes",
            latitude ? 'y' : 'x');
    double before = part(place_at(on, 0, 0), latitude);
    for (int step = 1; step <= STEPS; step++) {
        double along = (double)step / STEPS;
        double here = part(latitude ? place_at(on, 0, along) : place_at(on, along, 0), latitude);
        double line = spacing * floor(fmax(before, here) / spacing);
        double crossing = along - (here - line) / (here - before) / STEPS;
        double at = part(between(on->frame, crossing, crossing), latitude);
        bool crosses = line > fmin(before, here) && fabs(here - before) < 180;
        if (crosses && at - last_label > LABEL_ROOM * longer_side(on->frame)) {
            write_label(to, line, spacing, latitude);
            fprintf(to, " %.17e, ", at);
            last_label = at;
        }
        before = here;
    }
    fprintf(to, "'' %.17e 1)\"\n", part(on->frame.low, latitude)); /* the list may not be empty */
}

void define_graticule(FILE *to, const projection *p, box frame) {
    map_page on = {.p = p,
                   .frame = frame,
                   .middle = to_globe(p, between(frame, 0.5, 0.5)).x,
                   .degrees = EMPTY_BOX};
    for (int i = 0; i <= STEPS; i++) {
        for (int j = 0; j <= STEPS; j++) {
            ell_point place = place_at(&on, (double)i / STEPS, (double)j / STEPS);
            if (isfinite(place.x + place.y))
                include(&on.degrees, place);
        }
    }
    buffer lines;
    buffer_open(&lines);
    /* gnuplot refuses an empty table. */
    write_row(lines.stream, CELLS(EXACT("x", frame.low.x), EXACT("y", frame.low.y)));
    fputc('\n', lines.stream);
    for (int latitude = 0; latitude < 2; latitude++) {
        write_lines(lines.stream, &on, latitude);
        define_tics(to, &on, latitude);
    }
    plot_table(to, "graticule", buffer_close(&lines));
    free(lines.text);
}
