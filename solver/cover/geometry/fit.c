/* From a set of points back to a placement. At a given angle, the map of eq. 2.11 makes the
 * roomiest centre that of the smallest circle around the points. The angle is found by a scan and
 * then by halving steps. */
#include "cover/geometry/fit.h"

#include <ellcover/random.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    ell_point centre;
    double radius2;
} circle;

static double distance2(ell_point p, ell_point q) {
    return (p.x - q.x) * (p.x - q.x) + (p.y - q.y) * (p.y - q.y);
}

static bool outside(circle c, ell_point p) {
    return distance2(c.centre, p) > c.radius2 * (1 + 1e-13);
}

static circle on_diameter(ell_point p, ell_point q) {
    ell_point centre = {(p.x + q.x) / 2, (p.y + q.y) / 2};
    return (circle){centre, fmax(distance2(centre, p), distance2(centre, q))};
}

static circle through(ell_point p, ell_point q, ell_point r) {
    /* From an end of the shortest side, which keeps a thin triangle accurate. */
    ell_point origin = distance2(q, r) < fmin(distance2(p, q), distance2(p, r)) ? q : p;
    ell_point other = origin.x == p.x && origin.y == p.y ? q : p;
    double vx = other.x - origin.x, vy = other.y - origin.y, wx = r.x - origin.x,
           wy = r.y - origin.y;
    double v2 = vx * vx + vy * vy, w2 = wx * wx + wy * wy, divisor = 2 * (vx * wy - vy * wx);
    ell_point centre = {origin.x + (wy * v2 - vy * w2) / divisor,
                        origin.y + (vx * w2 - wx * v2) / divisor};
    return (circle){centre, distance2(centre, origin)};
}

/* Welzl's incremental algorithm, for points in random order. The radius is measured afterwards, so
 * it is right for the centre whatever the rounding did. */
static circle smallest_circle(const ell_point *p, size_t n) {
    circle c = {p[0], 0};
    for (size_t i = 1; i < n; i++) {
        if (!outside(c, p[i]))
            continue;
        c = (circle){p[i], 0};
        for (size_t j = 0; j < i; j++) {
            if (!outside(c, p[j]))
                continue;
            c = on_diameter(p[i], p[j]);
            for (size_t k = 0; k < j; k++)
                if (outside(c, p[k]))
                    c = through(p[i], p[j], p[k]);
        }
    }
    c.radius2 = isfinite(c.centre.x + c.centre.y) ? 0 : INFINITY;
    for (size_t i = 0; i < n; i++)
        c.radius2 = fmax(c.radius2, distance2(c.centre, p[i]));
    return c;
}

typedef struct {
    ell_shape shape;
    size_t count;
    ell_point origin, *offsets, *scaled;
    ell_placement best;
    double least; /* the largest left side of eq. 2.11 at `best` */
} fit;

static bool try_angle(fit *f, double theta) {
    theta = ell_reduced_angle(theta);
    ell_frame frame = ell_frame_at(f->shape, (ell_placement){.theta = theta});
    for (size_t i = 0; i < f->count; i++)
        f->scaled[i] = ell_mapped(&frame, f->offsets[i]);
    circle c = smallest_circle(f->scaled, f->count);
    if (!(c.radius2 < f->least))
        return false;
    double u = c.centre.x * f->shape.a, v = c.centre.y * f->shape.b, cosine = cos(theta),
           sine = sin(theta);
    f->least = c.radius2;
    f->best = (ell_placement){
        theta, {f->origin.x + (u * cosine - v * sine), f->origin.y + (u * sine + v * cosine)}};
    return true;
}

/* The values of t for which the centre `from` + t `along` keeps every point inside. They are none
 * if low > high. */
static void chord_of_centres(double *low, double *high, const fit *f, ell_point from,
                             ell_point along) {
    ell_frame frame = ell_frame_at(f->shape, (ell_placement){.theta = f->best.theta});
    ell_point step = ell_mapped(&frame, along);
    double length = hypot(step.x, step.y);
    frame.offset = (ell_point){from.x - f->origin.x, from.y - f->origin.y};
    *low = -INFINITY;
    *high = INFINITY;
    for (size_t i = 0; i < f->count && *low <= *high; i++) {
        ell_point q = ell_mapped(&frame, f->offsets[i]);
        double ahead = (q.x * step.x + q.y * step.y) / length,
               aside = (q.x * step.y - q.y * step.x) / length;
        double half = aside * aside <= 1 ? sqrt(1 - aside * aside) : -INFINITY;
        *low = fmax(*low, (ahead - half) / length);
        *high = fmin(*high, (ahead + half) / length);
    }
}

/* Far from the origin, the doubles nearest to the best centre may lose a point. The centres that
 * lose none form a thin lens, so this tries the lines of doubles that cross it, from the middle. */
static void snap_to_doubles(fit *f) {
    enum { MAX_LINES = 1 << 16 };
    ell_point best = f->best.centre;
    bool by_rows = fabs(best.y) > fabs(best.x); /* where doubles are further apart */
    double lines[2] = {by_rows ? best.y : best.x, by_rows ? best.y : best.x};
    for (size_t tried = 0; tried < MAX_LINES && tried * f->count < 64 * MAX_LINES; tried++) {
        double *line = &lines[tried % 2], low, high, start = by_rows ? best.x : best.y;
        ell_point from = by_rows ? (ell_point){best.x, *line} : (ell_point){*line, best.y};
        chord_of_centres(&low, &high, f, from, (ell_point){by_rows, !by_rows});
        double found = low <= 0 && 0 <= high ? start : start + (low + high) / 2;
        if (low <= found - start && found - start <= high) {
            f->best.centre = by_rows ? (ell_point){found, *line} : (ell_point){*line, found};
            return;
        }
        *line = nextafter(*line, tried % 2 ? INFINITY : -INFINITY);
    }
}

static int by_position(const void *left, const void *right) {
    const ell_point *p = left, *q = right;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x) : (p->y > q->y) - (p->y < q->y);
}

static double left_of(ell_point from, ell_point to, ell_point p) {
    return (to.x - from.x) * (p.y - from.y) - (to.y - from.y) * (p.x - from.x);
}

/* Akl and Toussaint: a point inside the polygon of the extremes in eight directions is no corner of
 * the hull. That leaves a tenth of a disk's points to be sorted. */
static size_t drop_inner_points(ell_point *points, size_t count) {
    enum { CORNERS = 8 };
    static const ell_point directions[CORNERS] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                  {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    ell_point corners[CORNERS + 1];
    for (int c = 0; c < CORNERS; c++) {
        double furthest = -INFINITY;
        for (const ell_point *p = points; p < points + count; p++) {
            double reach = p->x * directions[c].x + p->y * directions[c].y;
            corners[c] = reach > furthest ? *p : corners[c];
            furthest = reach > furthest ? reach : furthest;
        }
    }
    corners[CORNERS] = corners[0];
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        int sides = 0, behind = 0;
        for (int c = 0; c < CORNERS; c++) {
            sides += corners[c].x != corners[c + 1].x || corners[c].y != corners[c + 1].y;
            behind += left_of(corners[c], corners[c + 1], points[i]) > 0;
        }
        points[kept] = points[i];
        kept += sides == 0 || behind < sides;
    }
    return kept;
}

/* Andrew's monotone chain. An ellipse that covers the hull covers the set. */
static size_t convex_hull(ell_point *hull, ell_point *points, size_t count) {
    count = drop_inner_points(points, count);
    qsort(points, count, sizeof *points, by_position);
    size_t size = 0;
    for (size_t step = 0, floor = 1; step + 1 < 2 * count; step++) {
        ell_point p = points[step < count ? step : 2 * count - 2 - step];
        floor = step == count ? size : floor;
        while (size > floor && left_of(hull[size - 2], hull[size - 1], p) < 0)
            size--;
        hull[size++] = p;
    }
    return size > 1 ? size - 1 : 1;
}

static void shuffle(ell_point *points, size_t count) {
    ell_random random = ell_random_stream(0, 0);
    for (size_t i = 1; i < count; i++) {
        size_t at = ell_random_below(&random, i + 1);
        ell_point held = points[i];
        points[i] = points[at];
        points[at] = held;
    }
}

static void improve_angle(fit *f, double enough) {
    /* The steps halve from 1/2 radian to the last bit, with so many moves of each length at most.
     */
    enum { HALVINGS = 56, MOVES = 4 };
    /* The size that a set needs has up to three dips in a half turn. This many angles see each. */
    enum { SCANNED_ANGLES = 24 };
    for (int i = 0; i < SCANNED_ANGLES && enough == 0; i++)
        try_angle(f, ELL_PI * i / SCANNED_ANGLES);
    for (int halving = 1; halving < HALVINGS && f->least > enough; halving++) {
        double step = ldexp(1, -halving);
        for (int moves = 0; moves < MOVES; moves++)
            if (!try_angle(f, f->best.theta - step) && !try_angle(f, f->best.theta + step))
                break;
    }
}

/* `origin` is a member. The search for the angle ends once the left side of eq. 2.11 is `enough`.
 */
static ell_placement fit_set(const ell_model *model, const ell_kind *kind, ell_set members,
                             uint32_t origin, ell_placement start, double enough) {
    ell_scope scope = {.run = model->run};
    size_t count = ell_set_size(members), listed = 0;
    fit f = {.shape = kind->members,
             .origin = ell_kd_point(&model->tree, origin),
             .offsets = ELL_NEW(&scope, ell_point, 2 * count),
             .scaled = ELL_NEW(&scope, ell_point, 2 * count),
             .best = start,
             .least = INFINITY};
    if (f.offsets && f.scaled) {
        ELL_FOR_MEMBERS(point, members)
            f.scaled[listed++] =
                (ell_point){model->tree.x[point] - f.origin.x, model->tree.y[point] - f.origin.y};
        f.count = convex_hull(f.offsets, f.scaled, count);
        shuffle(f.offsets, f.count);
        try_angle(&f, start.theta);
        if (kind->turns)
            improve_angle(&f, enough);
        snap_to_doubles(&f);
    }
    ell_scope_clear(&scope);
    return f.best;
}

ell_placement ell_fit(const ell_model *model, size_t kind, const ell_pool *pool, size_t set) {
    const double inside = 1 - 1e-6; /* far enough that no rounding loses a point */
    const ell_set_origin *origin = &pool->origins[set];
    return fit_set(model, &model->kinds[kind], ell_pool_set(pool, set), origin->pins[0], origin->at,
                   inside);
}

ell_placement ell_fit_roomiest(const ell_model *model, const ell_kind *kind, ell_set set,
                               ell_placement start) {
    return fit_set(model, kind, set, ell_first_member(set), start, 0);
}
