/* The angular sweep of chapter 3. A deepest point of the disks around the points lies on the border
 * of one of them. So each border is walked once, through the angles at which the others open and
 * close. Dividing x by a and y by b turns the ellipses of chapter 4 into unit disks, which also
 * avoids the division by h in appendix A. */
#include "cover/geometry/sweep.h"
#include "ieee/environment.h"
#include "ieee/sum.h"

#include <stdlib.h>

/* Scaled coordinates are cut off here, so that the tree can still add a few of them. */
#define FAR 1e305

typedef struct {
    double angle;
    size_t point;
    bool opening;
} event;

/* Openings come first at equal angles, since the disks are closed. */
static int by_angle(const void *left, const void *right) {
    const event *p = left, *q = right;
    if (p->angle != q->angle)
        return ell_order(p->angle, q->angle);
    if (p->opening != q->opening)
        return p->opening ? -1 : 1;
    return ell_order((double)p->point, (double)q->point);
}

typedef struct {
    const ell_point *points;
    ell_shape shape;
    ell_scope scope;
    ell_kd_tree tree; /* of the points over the axes, in which a disk's neighbours fill a square */
    ell_indices near;
    event *events;
} sweeper;

static ell_point over_axes(const sweeper *s, ell_point p) {
    return ell_point_of(p.x / s->shape.a, p.y / s->shape.b);
}

static ell_point scaled(const sweeper *s, size_t i) {
    ell_point p = over_axes(s, s->points[i]);
    return ell_point_of(fmax(-FAR, fmin(p.x, FAR)), fmax(-FAR, fmin(p.y, FAR)));
}

static bool sweeper_init(sweeper *s, const ell_point *points, size_t n, ell_shape shape,
                         ell_run *run) {
    *s = (sweeper){.points = points, .shape = shape, .scope.run = run};
    ell_point *all = ELL_NEW(&s->scope, ell_point, n);
    for (size_t i = 0; all && i < n; i++)
        all[i] = scaled(s, i);
    return all && ell_kd_build(&s->tree, all, n, &s->scope);
}

/* The list A_i of eq. 3.5, with the angles of definition 2. A disk that coincides with disk i is
 * open all the way round. The squares around the disks hold O(n + K) points in all. */
static size_t list_events(sweeper *s, size_t i) {
    ell_rectangle square =
        ell_rectangle_widened(ell_rectangle_at(scaled(s, i)), ell_point_of(2, 2));
    if (!ell_kd_points_in(&s->near, &s->tree, square, &s->scope) ||
        !ELL_RESERVE(&s->scope, s->events, 2 * s->near.count))
        return 0;
    size_t count = 0;
    for (size_t at = 0; at < s->near.count; at++) {
        size_t j = s->tree.given[s->near.items[at]];
        ell_point d = over_axes(s, ell_minus(s->points[j], s->points[i]));
        if (!(ell_dot(d, d) <= 4))
            continue;
        double distance = hypot(d.x, d.y);
        double opens = 0;
        double closes = 2 * ELL_PI;
        if (distance > 0) {
            double towards = atan2(d.y, d.x) + 2 * ELL_PI;
            double spread = acos(fmin(distance / 2, 1));
            opens = fmod(towards - spread, 2 * ELL_PI);
            closes = fmod(towards + spread, 2 * ELL_PI);
        }
        s->events[count++] = (event){.angle = opens, .point = j, .opening = true};
        s->events[count++] = (event){.angle = closes, .point = j, .opening = false};
    }
    qsort(s->events, count, sizeof *s->events, by_angle);
    return count;
}

static ell_point offset_at(ell_shape shape, double angle) {
    return ell_point_of(shape.a * cos(angle), shape.b * sin(angle));
}

static bool valid_shape(ell_shape shape) {
    return shape.a > 0 && shape.b > 0 && isfinite(shape.a) && isfinite(shape.b);
}

/* Twice round the border of one disk, as in B_i of eq. 3.6. No disk is active before or after. */
static void walk_border(ell_clique *best, sweeper *s, size_t anchor, const double *weights,
                        bool *active) {
    size_t count = list_events(s, anchor);
    ell_sum depth = {0};
    for (size_t step = 0; step < 2 * count; step++) {
        event e = s->events[step % count];
        if (active[e.point] != e.opening)
            ell_sum_add(&depth, e.opening ? weights[e.point] : -weights[e.point]);
        active[e.point] = e.opening;
        if (e.opening && ell_sum_value(depth) > best->weight) {
            /* Halfway to the next event, where only the anchor is on the border. */
            double angle = (e.angle + s->events[(step + 1) % count].angle) / 2;
            *best = (ell_clique){.anchor = anchor,
                                 .offset = offset_at(s->shape, angle),
                                 .weight = ell_sum_value(depth)};
        }
    }
    for (size_t step = 0; step < count; step++)
        active[s->events[step].point] = false;
}

ell_clique ell_heaviest_clique(const ell_point *points, const double *weights, size_t n,
                               ell_shape shape, ell_run *run) {
    sweeper s;
    bool *active = sweeper_init(&s, points, n, shape, run) ? ELL_NEW(&s.scope, bool, n) : NULL;
    ell_clique best = {0};
    for (size_t i = 0; active && i < n && !ell_run_stopped(run); i++) {
        walk_border(&best, &s, i, weights, active);
        run->progress.done++;
    }
    ell_scope_clear(&s.scope);
    return best;
}

ell_status ell_sweep_best(ell_point *centre, double *weight, const ell_point *points,
                          const double *weights, size_t n, ell_shape shape) {
    ELL_DEFAULT_ENVIRONMENT;
    if (n == 0 || !valid_shape(shape))
        return ELL_INVALID;
    ell_run run;
    ell_run_init(&run, &(ell_cover_options){.memory_limit = SIZE_MAX});
    ell_clique best = ell_heaviest_clique(points, weights, n, shape, &run);
    *centre = ell_plus(points[best.anchor], best.offset);
    *weight = best.weight;
    return ell_run_goes_on(&run) ? ELL_OK : ELL_NO_MEMORY;
}

ell_status ell_sweep_candidates(const ell_point *points, size_t n, ell_shape shape,
                                ell_sweep_visitor *visit, void *context) {
    ELL_DEFAULT_ENVIRONMENT;
    if (!valid_shape(shape))
        return ELL_INVALID;
    ell_run run;
    ell_run_init(&run, &(ell_cover_options){.memory_limit = SIZE_MAX});
    sweeper s;
    ell_status status = sweeper_init(&s, points, n, shape, &run) ? ELL_OK : ELL_NO_MEMORY;
    for (size_t i = 0; i < n && status == ELL_OK; i++) {
        size_t count = list_events(&s, i);
        status = s.scope.failed ? ELL_NO_MEMORY : ELL_OK;
        for (size_t e = 0; e < count && status == ELL_OK; e++)
            if (!visit(context, i, offset_at(shape, s.events[e].angle)))
                status = ELL_STOPPED;
    }
    ell_scope_clear(&s.scope);
    return status;
}
