/* From a set of points back to a placement. An ellipse that covers the hull covers the set. At a
 * given angle, the map of eq. 2.11 makes the roomiest centre that of the smallest circle around the
 * corners. The angle is found by a scan and then by halving steps. */
#include "cover/geometry/fit.h"
#include "cover/geometry/hull.h"

/* The size that an ellipse needs to hold a set has up to three local minima in a half turn. Trying
 * this many angles finds a start near each. */
enum { SCANNED_ANGLES = 24 };
/* The best angle is then refined by steps that halve from 1/2 radian down to its last bit. */
enum { HALVINGS = 56 };
/* At most this many steps of each length are taken. Two go as far as one of the length before, and
 * the others follow a long valley. */
enum { MOVES = 4 };
/* Refining may stop once the left side of eq. 2.11 is this low for every point, since no rounding
 * can lose one then. */
#define SAFELY_INSIDE (1 - 1e-6)
/* The search among neighbouring doubles tries at most this many lines of centres, and tests at most
 * this many points in all. That takes some tens of milliseconds. */
enum { MAX_LINES = 1 << 16, MAX_LINE_POINTS = 1 << 22 };

typedef struct {
    ell_shape shape;
    ell_point origin;
    size_t count;
    ell_point *corners; /* from the origin */
    ell_point *images;
    ell_placement best;
    double least; /* the largest left side of eq. 2.11 at `best` */
} fit;

/* Returns whether it is the best so far. */
static bool try_angle(fit *f, double theta) {
    theta = ell_reduced_angle(theta);
    ell_frame frame = ell_frame_at(f->shape, (ell_placement){.theta = theta});
    for (size_t i = 0; i < f->count; i++)
        f->images[i] = ell_mapped(&frame, f->corners[i]);
    ell_circle c = ell_smallest_circle(f->images, f->count);
    if (!(c.square < f->least))
        return false;
    f->least = c.square;
    f->best.theta = theta;
    f->best.centre = ell_plus(f->origin, ell_unmapped(f->shape, theta, c.centre));
    return true;
}

static void improve_angle(fit *f, double enough) {
    for (int i = 0; i < SCANNED_ANGLES && enough == 0; i++)
        try_angle(f, ELL_PI * i / SCANNED_ANGLES);
    for (int halving = 1; halving < HALVINGS && f->least > enough; halving++) {
        double step = ldexp(1, -halving);
        for (int moves = 0; moves < MOVES; moves++)
            if (!try_angle(f, f->best.theta - step) && !try_angle(f, f->best.theta + step))
                break;
    }
}

/* It is empty if low > high. */
typedef struct {
    double low, high;
} interval;

/* The values of t for which the centre `from` + t `along` keeps every point inside. */
static interval chord_of_centres(const fit *f, ell_point from, ell_point along) {
    ell_frame frame = ell_frame_at(f->shape, (ell_placement){.theta = f->best.theta});
    ell_point step = ell_mapped(&frame, along);
    double length = hypot(step.x, step.y);
    frame.offset = ell_minus(from, f->origin);
    interval chord = {.low = -INFINITY, .high = INFINITY};
    for (size_t i = 0; i < f->count && chord.low <= chord.high; i++) {
        ell_point q = ell_mapped(&frame, f->corners[i]);
        double ahead = ell_dot(q, step) / length;
        double aside = ell_cross(q, step) / length;
        double half = aside * aside <= 1 ? sqrt(1 - aside * aside) : -INFINITY;
        chord.low = fmax(chord.low, (ahead - half) / length);
        chord.high = fmin(chord.high, (ahead + half) / length);
    }
    return chord;
}

/* Moves the centre to a double on this row or column, if one keeps every point. */
static bool snap_to_line(fit *f, bool is_row, double line) {
    ell_point centre = f->best.centre;
    double *along = is_row ? &centre.x : &centre.y;
    double *across = is_row ? &centre.y : &centre.x;
    double start = *along;
    *across = line;
    interval chord = chord_of_centres(f, centre, ell_point_of(is_row, !is_row));
    if (!(chord.low <= 0 && 0 <= chord.high))
        *along = start + (chord.low + chord.high) / 2;
    bool keeps_all = chord.low <= *along - start && *along - start <= chord.high;
    if (keeps_all)
        f->best.centre = centre;
    return keeps_all;
}

/* Far from the origin, the doubles nearest to the best centre may lose a point. The centres that
 * lose none form a thin lens, so this tries the lines of doubles that cross it, from the middle. */
static void snap_to_doubles(fit *f) {
    ell_point best = f->best.centre;
    bool by_rows = fabs(best.y) > fabs(best.x); /* where doubles are further apart */
    double below = by_rows ? best.y : best.x;
    double above = below;
    for (size_t tried = 0; tried < MAX_LINES && tried * f->count < MAX_LINE_POINTS; tried += 2) {
        if (snap_to_line(f, by_rows, below) || snap_to_line(f, by_rows, above))
            return;
        below = nextafter(below, -INFINITY);
        above = nextafter(above, INFINITY);
    }
}

/* `origin` is a member. The search for the angle ends once the left side of eq. 2.11 is `enough`.
 */
static ell_placement fit_set(const ell_model *model, const ell_kind *kind, ell_set members,
                             uint32_t origin, ell_placement start, double enough) {
    if (model->sites) /* it stands where it must */
        return start;
    ell_scope scope = {.run = model->run};
    size_t size = ell_set_size(members);
    fit f = {.shape = kind->members,
             .origin = ell_kd_point(&model->tree, origin),
             .corners = ELL_NEW(&scope, ell_point, 2 * size),
             .images = ELL_NEW(&scope, ell_point, 2 * size),
             .best = start,
             .least = INFINITY};
    if (f.corners && f.images) {
        ell_point *offsets = f.images;
        size_t listed = 0;
        ELL_FOR_MEMBERS(point, members)
            offsets[listed++] = ell_minus(ell_kd_point(&model->tree, point), f.origin);
        f.count = ell_convex_hull(f.corners, offsets, size);
        try_angle(&f, start.theta);
        if (kind->turns)
            improve_angle(&f, enough);
        snap_to_doubles(&f);
    }
    ell_scope_clear(&scope);
    return f.best;
}

ell_placement ell_fit(const ell_model *model, size_t kind, const ell_pool *pool, size_t set) {
    const ell_set_origin *origin = &pool->origins[set];
    return fit_set(model, &model->kinds[kind], ell_pool_set(pool, set), origin->pins[0], origin->at,
                   SAFELY_INSIDE);
}

ell_placement ell_fit_roomiest(const ell_model *model, const ell_kind *kind, ell_set set,
                               ell_placement start) {
    return fit_set(model, kind, set, ell_first_member(set), start, 0);
}
