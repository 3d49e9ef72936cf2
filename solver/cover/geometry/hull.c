#include "cover/geometry/hull.h"
#include "cover/model/numbers.h"

#include <assert.h>
#include <ellcover/random.h>
#include <stdlib.h>

/* A point within this relative distance of a circle counts as on it. Otherwise rounding would have
 * circles drawn through points that nearly coincide. */
#define ON_CIRCLE 1e-13

static int by_position(const void *left, const void *right) {
    const ell_point *p = left, *q = right;
    return p->x != q->x ? ell_order(p->x, q->x) : ell_order(p->y, q->y);
}

/* Positive if the point is to the left of the line. */
static double left_of(ell_point from, ell_point to, ell_point p) {
    return ell_cross(ell_minus(to, from), ell_minus(p, from));
}

static ell_point furthest_along(ell_point direction, const ell_point *points, size_t count) {
    const ell_point *furthest = points;
    double most = -INFINITY;
    for (const ell_point *p = points; p < points + count; p++) {
        double reach = ell_dot(*p, direction);
        furthest = reach > most ? p : furthest;
        most = ell_larger(reach, most);
    }
    return *furthest;
}

/* Akl and Toussaint: a point inside the polygon of the extremes in eight directions is no corner of
 * the hull. That leaves a tenth of a disk's points to be sorted. */
static size_t drop_inner_points(ell_point *points, size_t count) {
    enum { CORNERS = 8 };
    static const ell_point directions[CORNERS] = {{1, 0},  {1, 1},   {0, 1},  {-1, 1},
                                                  {-1, 0}, {-1, -1}, {0, -1}, {1, -1}};
    ell_point corners[CORNERS + 1];
    for (int c = 0; c < CORNERS; c++)
        corners[c] = furthest_along(directions[c], points, count);
    corners[CORNERS] = corners[0];
    int sides = 0;
    for (int c = 0; c < CORNERS; c++)
        sides += by_position(&corners[c], &corners[c + 1]) != 0;
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        int behind = 0;
        for (int c = 0; c < CORNERS; c++)
            behind += left_of(corners[c], corners[c + 1], points[i]) > 0;
        points[kept] = points[i];
        kept += sides == 0 || behind < sides;
    }
    return kept;
}

/* Adds a corner to a chain, and drops those that it makes concave, but not the first `kept`. */
static size_t extend_chain(ell_point *hull, size_t size, size_t kept, ell_point p) {
    while (size > kept && left_of(hull[size - 2], hull[size - 1], p) < 0)
        size--;
    hull[size] = p;
    return size + 1;
}

static void shuffle(ell_point *points, size_t count) {
    ell_random random = ell_random_stream(0, 0);
    for (size_t i = 1; i < count; i++) {
        size_t other = ell_random_below(&random, i + 1);
        ell_point held = points[i];
        points[i] = points[other];
        points[other] = held;
    }
}

/* Andrew's monotone chain: the lower side from the left, and then the upper from the right. */
size_t ell_convex_hull(ell_point *hull, ell_point *points, size_t count) {
    assert(count > 0);
    count = drop_inner_points(points, count);
    qsort(points, count, sizeof *points, by_position);
    size_t size = 0;
    for (size_t i = 0; i < count; i++)
        size = extend_chain(hull, size, 1, points[i]);
    size_t lower_size = size;
    for (size_t i = count - 1; i-- > 0;)
        size = extend_chain(hull, size, lower_size, points[i]);
    size = ell_more(size - 1, 1); /* the first corner came again */
    shuffle(hull, size);
    return size;
}

static double squared_distance(ell_point p, ell_point q) {
    ell_point d = ell_minus(p, q);
    return ell_dot(d, d);
}

static bool is_outside(ell_circle c, ell_point p) {
    return squared_distance(c.centre, p) > c.square * (1 + ON_CIRCLE);
}

static ell_circle on_diameter(ell_point p, ell_point q) {
    ell_point centre = ell_point_of((p.x + q.x) / 2, (p.y + q.y) / 2);
    return (ell_circle){.centre = centre,
                        .square = fmax(squared_distance(centre, p), squared_distance(centre, q))};
}

/* From an end of the shortest side, which keeps a thin triangle accurate. */
static ell_circle through(ell_point p, ell_point q, ell_point r) {
    bool from_q = squared_distance(q, r) < fmin(squared_distance(p, q), squared_distance(p, r));
    ell_point origin = from_q ? q : p;
    ell_point v = ell_minus(from_q ? p : q, origin);
    ell_point w = ell_minus(r, origin);
    double v2 = ell_dot(v, v);
    double w2 = ell_dot(w, w);
    double divisor = 2 * ell_cross(v, w);
    ell_point centre = ell_point_of(origin.x + (w.y * v2 - v.y * w2) / divisor,
                                    origin.y + (v.x * w2 - w.x * v2) / divisor);
    return (ell_circle){.centre = centre, .square = squared_distance(centre, origin)};
}

/* Welzl: a point outside the smallest circle of those before it is on the next one. */
ell_circle ell_smallest_circle(const ell_point *p, size_t count) {
    assert(count > 0);
    ell_circle c = {.centre = p[0]};
    for (size_t i = 1; i < count; i++) {
        if (!is_outside(c, p[i]))
            continue;
        c = (ell_circle){.centre = p[i]};
        for (size_t j = 0; j < i; j++) {
            if (!is_outside(c, p[j]))
                continue;
            c = on_diameter(p[i], p[j]);
            for (size_t k = 0; k < j; k++)
                if (is_outside(c, p[k]))
                    c = through(p[i], p[j], p[k]);
        }
    }
    c.square = isfinite(c.centre.x + c.centre.y) ? 0 : INFINITY;
    for (size_t i = 0; i < count; i++)
        c.square = fmax(c.square, squared_distance(c.centre, p[i]));
    return c;
}
