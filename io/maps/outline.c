#include "maps/outline.h"
#include "console/memory.h"

#include <assert.h>
#include <math.h>
#include <stdlib.h>

enum { SIDES = 180, MAX_HALVINGS = 12 };
/* A side is straight in degrees, so near a pole it must be short in longitude. */
#define MAX_LONGITUDE_STEP 1
/* As a share of the ellipse's size: how far outside it the middle of a side is. */
#define CLEARANCE 1e-5

ell_point border_point(ell_shape shape, ell_placement at, double t) {
    double u = shape.a * cos(t), v = shape.b * sin(t);
    return (ell_point){at.centre.x + u * cos(at.theta) - v * sin(at.theta),
                       at.centre.y + u * sin(at.theta) + v * cos(at.theta)};
}

double ellipse_radius(ell_shape shape, ell_placement at, ell_point p) {
    double dx = p.x - at.centre.x, dy = p.y - at.centre.y;
    double cosine = cos(at.theta), sine = sin(at.theta);
    return hypot((dx * cosine + dy * sine) / shape.a, (dy * cosine - dx * sine) / shape.b);
}

static void add_vertex(ring *r, ell_point vertex) {
    RESERVE(r->vertices, r->capacity, r->count + 1);
    r->vertices[r->count++] = vertex;
}

typedef struct {
    ell_shape shape; /* on which the vertices lie */
    double growth;   /* of that, from the true one */
    ell_placement at;
    const projection *p;
} border;

/* A side that is straight in degrees is bent in the plane. It strays most at its middle, which must
 * stay between the true ellipse and the vertices' one. */
static bool side_fits(const border *b, ell_point from, ell_point to) {
    if (fabs(to.x - from.x) > MAX_LONGITUDE_STEP)
        return false;
    ell_point middle = to_plane(b->p, (ell_point){(from.x + to.x) / 2, (from.y + to.y) / 2});
    double radius = b->growth * ellipse_radius(b->shape, b->at, middle);
    return !(radius < 1 + CLEARANCE / 2 || radius > b->growth + CLEARANCE);
}

/* Adds the vertices after the last, up to the parameter `to`. Longitudes run on past 180. */
static void follow(ring *r, const border *b, double from, double to, int halvings) {
    ell_point next = border_point(b->shape, b->at, to);
    if (b->p)
        next = to_globe(b->p, next);
    if (b->p && r->count > 0) {
        ell_point last = r->vertices[r->count - 1];
        next.x += 360 * round((last.x - next.x) / 360);
        if (halvings < MAX_HALVINGS && isfinite(last.x + next.x) && !side_fits(b, last, next)) {
            follow(r, b, from, (from + to) / 2, halvings + 1);
            follow(r, b, (from + to) / 2, to, halvings + 1);
            return;
        }
    }
    add_vertex(r, next);
}

/* Keeps the part where side x is at most 180 (Sutherland and Hodgman). */
static void clip(ring *r, double side) {
    ring kept = {0};
    for (size_t i = 0; i < r->count; i++) {
        ell_point u = r->vertices[i], v = r->vertices[(i + 1) % r->count];
        double before = side * u.x - 180, after = side * v.x - 180;
        if (before <= 0)
            add_vertex(&kept, u);
        if (before * after < 0)
            add_vertex(&kept,
                       (ell_point){side * 180, u.y + (v.y - u.y) * before / (before - after)});
    }
    free(r->vertices);
    *r = kept;
}

static double twice_area(const ring *r) {
    double sum = 0;
    for (size_t i = 1; i + 1 < r->count; i++) {
        ell_point o = r->vertices[0], u = r->vertices[i], v = r->vertices[i + 1];
        sum += (u.x - o.x) * (v.y - o.y) - (u.y - o.y) * (v.x - o.x);
    }
    return sum;
}

/* Adds what is between the two sides of the antimeridian once the ring has been moved east. */
static void add_part(outline *o, const ring *whole, double shift) {
    ring part = {0};
    for (size_t i = 0; i < whole->count; i++)
        add_vertex(&part, (ell_point){whole->vertices[i].x + shift, whole->vertices[i].y});
    clip(&part, 1);
    clip(&part, -1);
    double area = twice_area(&part);
    for (size_t i = 0; area < 0 && i < part.count / 2; i++) {
        ell_point first = part.vertices[i];
        part.vertices[i] = part.vertices[part.count - 1 - i];
        part.vertices[part.count - 1 - i] = first;
    }
    if (fabs(area) > 0 && o->count < COUNT_OF(o->parts))
        o->parts[o->count++] = part;
    else
        free(part.vertices);
}

/* A border that goes round a pole is one line across the map. Three turns of it are closed along
 * the pole, so that the middle one is whole wherever it starts. */
static ring closed_at_pole(const ring *line, double turn) {
    assert(line->count > 0);
    ring cap = {0};
    for (int copy = -1; copy <= 1; copy++)
        for (size_t i = 0; i < line->count; i++)
            add_vertex(&cap, (ell_point){line->vertices[i].x + copy * turn, line->vertices[i].y});
    double pole = copysign(90, line->vertices[0].y);
    add_vertex(&cap, (ell_point){line->vertices[line->count - 1].x + turn, pole});
    add_vertex(&cap, (ell_point){line->vertices[0].x - turn, pole});
    return cap;
}

outline outline_of(ell_shape shape, ell_placement at, const projection *p) {
    double step = 2 * ELL_PI / SIDES, growth = (1 + CLEARANCE) / cos(step / 2);
    border b = {.shape = {shape.a * growth, shape.b * growth}, .growth = growth, .at = at, .p = p};
    ring r = {0};
    for (int side = 0; side <= SIDES; side++)
        follow(&r, &b, (side - 1) * step, side * step, 0);
    double turn = 360 * round((r.vertices[--r.count].x - r.vertices[0].x) / 360);
    if (!p)
        return (outline){{r}, 1};
    outline o = {0};
    if (fabs(turn) == 360) {
        ring cap = closed_at_pole(&r, turn);
        add_part(&o, &cap, 0);
        free(cap.vertices);
    }
    for (int shift = -1; shift <= 1 && turn == 0; shift++)
        add_part(&o, &r, 360 * shift);
    free(r.vertices);
    return o;
}

void outline_clear(outline *o) {
    for (size_t i = 0; i < o->count; i++)
        free(o->parts[i].vertices);
}
