#include "cover/candidates.h"
#include "e3pnt/fast.h"

#include <ellcover/random.h>
#include <math.h>
#include <stdlib.h>

/* How far a triangle may be from acute, or a radius from rising, and still be taken. */
#define LENIENCE 1e-6

ell_fingerprint ell_toggle(ell_fingerprint print, uint32_t point) {
    ell_random keys = {2 * UINT64_C(0x9e3779b97f4a7c15) * point};
    print.word[0] ^= ell_random_bits(&keys);
    print.word[1] ^= ell_random_bits(&keys);
    return print;
}

ell_surveyor *ell_surveyor_new(const ell_model *model, size_t kind, ell_run *run) {
    ell_surveyor *s = ELL_NEW(run, ell_surveyor, 1);
    if (!s)
        return NULL;
    double tolerance = model->problem.tolerance, slack = ell_model_slack(model, model->kinds[kind]);
    ell_shape shape = ell_enlarged(model->kinds[kind], tolerance - slack);
    double longer = fmax(shape.a, shape.b);
    s->model = model;
    s->run = run;
    s->turns = model->problem.rotate && shape.a != shape.b;
    s->turn_offset = s->turns && shape.a < shape.b ? ELL_PI / 2 : 0;
    s->unit = s->turns ? (ell_point){longer, longer} : (ell_point){shape.a, shape.b};
    s->ratio = s->turns ? fmin(shape.a, shape.b) / longer : 1;
    s->fixed_radius = sqrt((1 + tolerance - slack / 2) / (1 + tolerance - slack));
    s->covered_scale = sqrt((1 + tolerance - slack) / (1 + tolerance - slack / 4));
    s->scan_inside = ELL_KERNEL_FOR(ell_scan_inside, ell_isa_resolve(ELL_ISA_BEST));
    s->scan_triples = ELL_KERNEL_FOR(ell_scan_triples, ell_isa_resolve(ELL_ISA_BEST));
    return s;
}

static void free_arrays(ell_surveyor *s) {
    free(s->near.x);
    free(s->near.keys[0]);
    free(s->places);
}

void ell_surveyor_free(ell_surveyor *s) {
    if (s) {
        free_arrays(s);
        free(s->neighbours.items);
    }
    free(s);
}

static bool make_room(ell_surveyor *s, size_t needed) {
    if (needed <= s->capacity)
        return true;
    free_arrays(s);
    s->near.x = ELL_NEW(s->run, double, 4 * needed);
    s->near.keys[0] = ELL_NEW(s->run, uint64_t, 4 * needed);
    s->places = ELL_NEW(s->run, uint32_t, 2 * needed);
    s->capacity = s->near.x && s->near.keys[0] && s->places ? 2 * needed : 0;
    if (s->capacity == 0)
        return false;
    s->near.y = s->near.x + s->capacity;
    s->near.keys[1] = s->near.keys[0] + s->capacity;
    return true;
}

bool ell_surveyor_visit(ell_surveyor *s, uint32_t anchor) {
    const ell_point *points = s->model->problem.points;
    double reach = 2 * (1 + 1e-12) / s->covered_scale;
    s->anchor = anchor;
    if (!ell_model_neighbours(&s->neighbours, s->model, anchor, reach * fmax(s->unit.x, s->unit.y),
                              s->run) ||
        !make_room(s, s->neighbours.count + ELL_SCAN_PADDING))
        return false;
    size_t count = 0;
    for (size_t i = 0; i < s->neighbours.count; i++) {
        uint32_t point = s->neighbours.items[i];
        double x = (points[point].x - points[anchor].x) / s->unit.x;
        double y = (points[point].y - points[anchor].y) / s->unit.y;
        if (x * x + y * y > reach * reach)
            continue;
        ell_fingerprint key = ell_toggle((ell_fingerprint){{0, 0}}, point);
        s->near.x[count] = x;
        s->near.y[count] = y;
        s->near.keys[0][count] = key.word[0];
        s->near.keys[1][count] = key.word[1];
        s->neighbours.items[count++] = point;
    }
    s->neighbours.count = s->near.count = count;
    for (size_t i = count; i < count + ELL_SCAN_PADDING; i++)
        s->near.x[i] = s->near.y[i] = 100;
    return true;
}

static ell_unit_map unit_map(const ell_surveyor *s, ell_placement at) {
    double cosine = cos(at.theta) * s->covered_scale, sine = sin(at.theta) * s->covered_scale;
    ell_unit_map map = {.ux = cosine, .uy = sine, .vx = -sine / s->ratio, .vy = cosine / s->ratio};
    map.u0 = -(map.ux * at.centre.x + map.uy * at.centre.y);
    map.v0 = -(map.vx * at.centre.x + map.vy * at.centre.y);
    return map;
}

static ell_point mapped(const ell_unit_map *map, ell_point p) {
    return (ell_point){map->ux * p.x + map->uy * p.y + map->u0,
                       map->vx * p.x + map->vy * p.y + map->v0};
}

ell_indices ell_surveyor_members(ell_surveyor *s, const ell_candidate *candidate) {
    ell_unit_map map = unit_map(s, candidate->at);
    ell_indices members = {s->places, 0, 0};
    s->scan_inside(&s->near, &map, members.items, &members.count);
    for (size_t i = 0; i < members.count; i++)
        members.items[i] = s->neighbours.items[members.items[i]];
    return members;
}

/* `second` and `third` are places in the neighbourhood, or ELL_NONE. */
static void add_mapped(ell_surveyor *s, ell_candidates *found, ell_placement at,
                       const ell_unit_map *map, uint32_t second, uint32_t third) {
    ell_candidate candidate = {
        s->scan_inside(&s->near, map, NULL, NULL), at, {s->anchor, second, third}, false};
    for (int i = 0; i < 3 && candidate.border[i] != ELL_NONE; i++) {
        ell_point p = {0, 0};
        if (i > 0) {
            p = (ell_point){s->near.x[candidate.border[i]], s->near.y[candidate.border[i]]};
            candidate.border[i] = s->neighbours.items[candidate.border[i]];
        }
        ell_point q = mapped(map, p);
        if (!(q.x * q.x + q.y * q.y <= 1))
            ell_run_stop(
                s->run, "rounding spoiled a candidate, so optimality is open; raise the tolerance");
    }
    if (ELL_RESERVE(s->run, found->items, found->capacity, found->count + 1))
        found->items[found->count++] = candidate;
}

static void add(ell_surveyor *s, ell_candidates *found, ell_placement at, uint32_t second) {
    ell_unit_map map = unit_map(s, at);
    add_mapped(s, found, at, &map, second, ELL_NONE);
}

/* Appendix A, with the ellipse scaled to a circle. */
static void add_fixed_pair(ell_surveyor *s, ell_candidates *found, uint32_t second) {
    double x = s->near.x[second], y = s->near.y[second] / s->ratio, length = hypot(x, y);
    double height2 = s->fixed_radius * s->fixed_radius - length * length / 4;
    if (height2 < 0 || length < 1e-200)
        return;
    for (int side = -1; side <= 1; side += 2) {
        double step = side * sqrt(height2) / length;
        add(s, found, (ell_placement){0, {x / 2 - step * y, (y / 2 + step * x) * s->ratio}},
            second);
    }
}

/* The angle at which the pair, turning away from the long axis, becomes a diameter. */
static void add_diameter(ell_surveyor *s, ell_candidates *found, uint32_t second) {
    double x = s->near.x[second], y = s->near.y[second], half2 = (x * x + y * y) / 4;
    double r2 = s->ratio * s->ratio;
    if (half2 >= 1 || half2 <= r2)
        return;
    double along = sqrt(half2 - r2), across = s->ratio * sqrt(1 - half2);
    double theta = atan2(y * along + x * across, x * along - y * across);
    add(s, found, (ell_placement){theta, {x / 2, y / 2}}, second);
}

static bool acute_and_rising(const ell_unit_map *map, const ell_point points[3]) {
    ell_point q[3] = {mapped(map, points[0]), mapped(map, points[1]), mapped(map, points[2])};
    double weights[3], total = 0, fall = 0;
    for (int i = 0; i < 3; i++) { /* the centre's barycentric weights */
        ell_point next = q[(i + 1) % 3], last = q[(i + 2) % 3];
        total += weights[i] = next.x * last.y - next.y * last.x;
        fall += weights[i] * q[i].x * q[i].y;
    }
    double sign = total < 0 ? -1 : 1;
    return sign * weights[0] >= -LENIENCE && sign * weights[1] >= -LENIENCE &&
           sign * weights[2] >= -LENIENCE && sign * fall <= LENIENCE;
}

static void solve_pending(ell_surveyor *s, ell_candidates *found) {
    ELL_KERNEL_FOR(ell_fast_kernel, ell_isa_resolve(ELL_ISA_BEST))
    (s->results, s->triples, s->pending);
    for (size_t t = 0; t < s->pending; t++) {
        for (int r = 0; r < s->results[t].count; r++) {
            ell_placement at = s->results[t].roots[r];
            ell_unit_map map = unit_map(s, at);
            if (acute_and_rising(&map, s->triples[t].points))
                add_mapped(s, found, at, &map, s->pending_places[t][0], s->pending_places[t][1]);
        }
    }
    s->pending = 0;
}

static void add_triples(ell_surveyor *s, ell_candidates *found, uint32_t second) {
    const double *x = s->near.x, *y = s->near.y;
    size_t count = s->scan_triples(s->places, &s->near, second, s->ratio);
    for (size_t i = 0; i < count; i++) {
        uint32_t third = s->places[i];
        s->pending_places[s->pending][0] = second;
        s->pending_places[s->pending][1] = third;
        s->triples[s->pending++] =
            (ell_e3pnt){{1, s->ratio}, {{0, 0}, {x[second], y[second]}, {x[third], y[third]}}};
        if (s->pending == ELL_SURVEY_BATCH)
            solve_pending(s, found);
    }
}

void ell_surveyor_candidates(ell_surveyor *s, ell_candidates *found) {
    size_t charged = found->count;
    add(s, found, (ell_placement){0, {0, 0}}, ELL_NONE);
    for (uint32_t second = 0; second < s->near.count; second++) {
        if (s->neighbours.items[second] <= s->anchor)
            continue;
        add_fixed_pair(s, found, second);
        if (s->turns) {
            add_diameter(s, found, second);
            add_triples(s, found, second);
        }
        if (found->count - charged < 256)
            continue;
        ell_run_charge(s->run, (found->count - charged) * sizeof *found->items);
        charged = found->count;
        if (ell_run_stopped(s->run))
            break;
    }
    solve_pending(s, found);
    ell_run_charge(s->run, (found->count - charged) * sizeof *found->items);
}
