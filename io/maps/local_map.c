#include "maps/local_map.h"
#include "console/console.h"
#include "maps/box.h"

#include <math.h>
#include <stdlib.h>

/* The scale is probed around the points of each cell of a grid with this many on a side. */
enum { CELLS = 40 };
#define PROBE_METRES 50
/* PROJ's inverse projections are good to some micrometres, so a smaller error is not claimed. */
#define LEAST_STATED_ERROR 1e-6
/* With an error below this, no other projection is tried. */
#define GOOD_ENOUGH 1e-4
#define ROUND_TRIP_METRES 1

/* Lengths in the plane over lengths on the ground. */
typedef struct {
    double least, most;
} scale_range;

static const scale_range unusable = {0, INFINITY};

/* Tissot's indicatrix, from the true lengths of a small triangle's sides. Beyond the edge of a map,
 * a point does not come back to itself, and neighbours on the globe would be far apart. */
static scale_range scale_at(const projection *p, ell_point at) {
    ell_point place = to_globe(p, at), back = to_plane(p, place);
    if (!(hypot(back.x - at.x, back.y - at.y) < ROUND_TRIP_METRES))
        return unusable;
    ell_point right = to_globe(p, (ell_point){at.x + PROBE_METRES, at.y});
    ell_point above = to_globe(p, (ell_point){at.x, at.y + PROBE_METRES});
    double e = pow(geodesic_distance(place, right), 2), g = pow(geodesic_distance(place, above), 2);
    double f = (e + g - pow(geodesic_distance(right, above), 2)) / 2;
    double mean = (e + g) / 2, spread = hypot((e - g) / 2, f);
    return mean > spread ? (scale_range){PROBE_METRES / sqrt(mean + spread),
                                         PROBE_METRES / sqrt(mean - spread)}
                         : unusable;
}

/* At the middle of the box, and at eight points on the border of all within reach of it. */
static void probe_box(scale_range *range, const projection *p, box b, double reach) {
    const double xs[] = {b.low.x, (b.low.x + b.high.x) / 2, b.high.x};
    const double ys[] = {b.low.y, (b.low.y + b.high.y) / 2, b.high.y};
    for (int i = 0; i < 3; i++) {
        for (int j = 0; j < 3; j++) {
            /* The octagon through these holds the circle. */
            double step = reach * (i != 1 && j != 1 ? 0.766 : 1.083);
            scale_range here =
                scale_at(p, (ell_point){xs[i] + (i - 1) * step, ys[j] + (j - 1) * step});
            *range = (scale_range){fmin(range->least, here.least), fmax(range->most, here.most)};
        }
    }
}

static size_t cell_of(double x, double low, double high) {
    return high > low ? (size_t)fmin(CELLS * (x - low) / (high - low), CELLS - 1) : 0;
}

static scale_range project_area(ell_point *points, const projection *p, const map_area *a) {
    box all = EMPTY_BOX;
    for (size_t i = 0; i < a->count; i++) {
        points[i] = to_plane(p, a->places[i]);
        include(&all, points[i]);
    }
    if (!isfinite(all.high.x))
        return unusable;
    box *cells = NEW(box, (size_t)CELLS * CELLS), *end = cells + (size_t)CELLS * CELLS;
    for (box *cell = cells; cell < end; cell++)
        *cell = EMPTY_BOX;
    for (const ell_point *q = points; q < points + a->count; q++)
        include(&cells[cell_of(q->x, all.low.x, all.high.x) * CELLS +
                       cell_of(q->y, all.low.y, all.high.y)],
                *q);
    scale_range range = {INFINITY, 0};
    for (const box *cell = cells; cell < end && isfinite(range.most); cell++)
        if (isfinite(cell->low.x))
            probe_box(&range, p, *cell, a->reach);
    free(cells);
    return range;
}

static double middle_latitude(const map_area *a) {
    box all = EMPTY_BOX;
    for (size_t i = 0; i < a->count; i++)
        include(&all, a->places[i]);
    return (all.low.y + all.high.y) / 2;
}

/* Stereographic suits a round area, transverse Mercator a long one from north to south, and
 * Lambert's cone one from east to west. The cone is a cylinder at the equator. */
enum { STEREOGRAPHIC, TRANSVERSE, CONIC, KINDS };

static char *definition_of(int kind, const map_area *a, ell_point middle, double scale) {
    double parallel = kind == CONIC ? middle_latitude(a) : 0;
    char *start =
        kind != CONIC
            ? formatted("%s +lat_0=%.4f", kind == TRANSVERSE ? "tmerc" : "stere", middle.y)
        : fabs(parallel) < 0.01 ? formatted("merc")
                                : formatted("lcc +lat_0=%.4f +lat_1=%.4f", parallel, parallel);
    char *definition =
        formatted("+proj=%s +lon_0=%.4f +k_0=%.7f +datum=WGS84", start, middle.x, scale);
    free(start);
    return definition;
}

/* The kind with the narrowest range of scales, with that range put evenly around 1. */
char *choose_projection(map_area area) {
    const map_area *a = &area;
    ell_point middle = middle_place(a->places, a->count), *points = NEW(ell_point, a->count);
    int best = STEREOGRAPHIC;
    double least_ratio = INFINITY, scale = 1;
    for (int kind = 0; kind < KINDS && least_ratio > 1 + 2 * GOOD_ENOUGH; kind++) {
        char *definition = definition_of(kind, a, middle, 1), *error = NULL;
        projection *p = projection_open(definition, middle, &error);
        scale_range range = p ? project_area(points, p, a) : unusable;
        if (range.most / range.least < least_ratio) {
            best = kind;
            least_ratio = range.most / range.least;
            scale = fmax(2 / (range.least + range.most), 0.5);
        }
        projection_close(p);
        free(definition);
        free(error);
    }
    free(points);
    return definition_of(best, a, middle, scale);
}

/* Upwards, to two digits. */
static double stated(double error) {
    double per_step = pow(10, 1 - floor(log10(error)));
    return isfinite(error) ? ceil(error * per_step) / per_step : error;
}

double scale_error_of(ell_point *points, const projection *p, map_area area) {
    scale_range range = project_area(points, p, &area);
    return stated(fmax(fmax(range.most - 1, 1 / range.least - 1), LEAST_STATED_ERROR));
}

_Noreturn static void refuse_map(double error, map_area area, const char *definition,
                                 double allowed, const char *name) {
    char *fault = isfinite(error) ? formatted("has a scale error of %g%%", 100 * error)
                                  : formatted("has an edge, or no scale at all,");
    char *option = error <= MAX_SCALE_ERROR
                       ? formatted("give --max-scale-error %g to accept that, or ", error)
                       : formatted("%s", "");
    if (definition)
        fail("%s: the projection '%.200s' %s among these points, but %g%% is the most allowed; "
             "%sleave out --projection to have one chosen",
             name, definition, fault, 100 * allowed, option);
    fail("%s: the area is too large for one flat map. The best projection %s within %.10g m of "
         "these "
         "points, but %g%% is the most allowed; %ssplit the area, or look for a stray point",
         name, fault, area.reach, 100 * allowed, option);
}

local_map map_places(ell_point *points, map_area area, const char *definition, double allowed,
                     const char *name) {
    char *chosen = definition ? NULL : choose_projection(area), *error = NULL;
    const char *used = definition ? definition : chosen;
    local_map map = {.projection =
                         projection_open(used, central_place(area.places, area.count), &error)};
    if (!map.projection)
        fail("the projection '%.200s' cannot be used: %s", used, error);
    free(chosen);
    map.scale_error = scale_error_of(points, map.projection, area);
    if (!(map.scale_error <= allowed))
        refuse_map(map.scale_error, area, definition, allowed, name);
    return map;
}

double turn_between(const projection *p, const projection *other, map_area area) {
    enum { SAMPLE = 1000 };
    double most = 0;
    for (size_t i = 0; i < area.count; i += area.count / SAMPLE + 1) {
        ell_placement east = {.theta = 0, .centre = area.places[i]};
        double turn = placement_to_plane(p, east).theta - placement_to_plane(other, east).theta;
        most = isfinite(turn) ? fmax(most, fabs(sin(turn))) : 1;
    }
    return most;
}
