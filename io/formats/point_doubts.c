/* Ordinary tables of points that can be read, but may not mean what they are taken to mean. */
#include "formats/point_readers.h"
#include "maps/systems.h"
#include "tables/names.h"

#include <math.h>
#include <stdlib.h>

/* How near, in degrees, points must come to both ends of a turn to be said to wrap. */
#define WRAP_REACH 2

/* Whole numbers, all different, that are in order or stand beside fractions. */
static bool x_may_be_ids(const instance *read) {
    size_t n = read->problem.point_count;
    bool whole = n >= 3, rising = n >= 4, falling = n >= 4, fractions = false;
    double *ids = NEW(double, n);
    for (size_t i = 0; i < n; i++) {
        ids[i] = read->points[i].x;
        whole &= ids[i] >= 0 && ids[i] == floor(ids[i]);
        rising &= i == 0 || ids[i] > ids[i - 1];
        falling &= i == 0 || ids[i] < ids[i - 1];
        fractions |= read->points[i].y != floor(read->points[i].y);
    }
    bool suspect = whole && (rising || falling || fractions);
    qsort(ids, suspect ? n : 0, sizeof *ids, ascending);
    for (size_t i = 1; i < n && suspect; i++)
        suspect = ids[i] != ids[i - 1];
    free(ids);
    return suspect;
}

/* A column of numbers that is not used, and is no label and no coordinate. */
static size_t unused_quantity(const sheet *s, size_t id_column) {
    for (size_t column = 0; s->titles && column < s->most; column++) {
        const char *title = s->titles[column];
        if (sheet_ignores(s, column) && column != id_column && *title &&
            sheet_has_numbers(s, column) && axis_in_title(title) == NEITHER_AXIS &&
            !name_among(title, LABEL_NAMES "|x|y") &&
            !(column == 0 && sheet_counts_rows(s, column)))
            return column;
    }
    return ABSENT;
}

bool doubt_point_columns(const instance *read, sheet *s, size_t id_column) {
    source *in = s->cells.in;
    bool weighted = s->columns[FIELD_WEIGHT] != ABSENT;
    if (!s->titles && weighted && s->columns[FIELD_X] == 0) {
        if (s->row_count >= 4 && sheet_counts_rows(s, 0))
            return refuse(in, sheet_line(s, 0),
                          "the first column may be x or a row number; give --columns 1,2,3 or "
                          "--columns 2,3");
        if (x_may_be_ids(read))
            warn("%s: the first column is taken as x, but it may hold ids; --columns 1,2,3 or "
                 "--columns 2,3 settles it",
                 in->name);
    }
    size_t unused = weighted ? ABSENT : unused_quantity(s, id_column);
    if (unused != ABSENT)
        warn("%s has no column named weight, so every point weighs 1 and '%.40s' is not used; "
             "--weight NAME takes a column, and --columns X,Y leaves it out",
             in->name, s->titles[unused]);
    return true;
}

/* Whether the points come near both ends of a turn, where angles would be neighbours. */
static bool wraps(const instance *read, ell_point low, ell_point high) {
    bool turn = (low.x >= 0 && high.x <= 360) || (low.x >= -180 && high.x <= 180);
    if (!turn || low.y < -90 || high.y > 90 || low.x + 360 - high.x > WRAP_REACH)
        return false;
    bool fractions = false;
    for (size_t i = 0; i < read->problem.point_count; i++)
        fractions |= read->points[i].x != floor(read->points[i].x);
    return fractions;
}

static void doubt_system(const instance *read, const char *name) {
    char *doubt = doubt_lengths(read->points, read->problem.point_count, read->system);
    if (doubt)
        warn("%s has the crs %.100s, %s, but the model is planar; give --lonlat to convert the "
             "points, or --planar to take them as they are",
             name, read->system, doubt);
    free(doubt);
}

void doubt_plane(const instance *read, const char *name) {
    if (read->system && !names_wgs84(read->system)) {
        doubt_system(read, name);
        return;
    }
    ell_point low = read->points[0], high = low;
    bool fine = false; /* places on the globe are given to three decimals or more */
    for (const ell_point *p = read->points; p < read->points + read->problem.point_count; p++) {
        low = (ell_point){fmin(low.x, p->x), fmin(low.y, p->y)};
        high = (ell_point){fmax(high.x, p->x), fmax(high.y, p->y)};
        fine |= fabs(100 * p->x - round(100 * p->x)) > 1e-6;
    }
    double spread = fmax(high.x - low.x, high.y - low.y);
    double larger = fmax(fabs(low.x), fabs(low.y)), smaller = fmin(fabs(low.x), fabs(low.y));
    bool patch = fine && larger <= 180 && smaller <= 90 && spread < 3 && larger > 15;
    bool wrapping = wraps(read, low, high);
    if (wrapping || patch || read->coordinates != UNDECLARED)
        warn("the coordinates of %s look like %s, but the model is planar; give --lonlat to "
             "project degrees, or --planar to take them as they are",
             name,
             wrapping                            ? "angles that wrap round"
             : read->coordinates == OTHER_ANGLES ? "angles"
                                                 : "longitude and latitude");
}
