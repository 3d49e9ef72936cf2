/* Algorithm 2 without rotation; with it, the placements by one, two and three points of chapter 5.
 * As section 4.4 advises, only points within 2a of each other are combined. */
#include "cover/thesis_lists.h"

#include <ellcover/e3pnt.h>
#include <math.h>
#include <stdlib.h>

typedef struct {
    const ell_model *model;
    ell_run *run;
    ell_pool *pool;
    ell_shape shape; /* enlarged, as in the exact method */
    double limit;    /* of the left side of eq. 2.11 for that shape */
    size_t anchor, next_pruning, repairs;
    ell_indices neighbours, members;
} builder;

static ell_point offset_of(const builder *b, uint32_t point) {
    const ell_point *points = b->model->problem.points;
    return (ell_point){points[point].x - points[b->anchor].x,
                       points[point].y - points[b->anchor].y};
}

static double left_side(const builder *b, ell_point p, ell_point centre, double cosine,
                        double sine) {
    double dx = p.x - centre.x, dy = p.y - centre.y;
    double u = (dx * cosine + dy * sine) / b->shape.a, v = (dx * sine - dy * cosine) / b->shape.b;
    return u * u + v * v;
}

static bool set_anchor(builder *b, size_t anchor) {
    b->anchor = anchor;
    b->run->done++;
    double reach = 2 * b->limit * fmax(b->shape.a, b->shape.b);
    return ell_model_neighbours(&b->neighbours, b->model, anchor, reach, b->run) &&
           ELL_RESERVE(b->run, b->members.items, b->members.capacity, b->neighbours.count);
}

static void add(builder *b, ell_placement at) {
    double cosine = cos(at.theta), sine = sin(at.theta);
    b->members.count = 0;
    for (size_t i = 0; i < b->neighbours.count; i++)
        if (left_side(b, offset_of(b, b->neighbours.items[i]), at.centre, cosine, sine) <= b->limit)
            b->members.items[b->members.count++] = b->neighbours.items[i];
    if (ell_pool_add(b->pool, &b->members, at.theta, b->run) && b->pool->count >= b->next_pruning) {
        ell_pool_keep_maximal(b->pool, b->model->problem.point_count, b->run);
        b->next_pruning = 2 * b->pool->count + 20000;
    }
}

static bool add_swept(void *context, size_t anchor, ell_point offset) {
    builder *b = context;
    if (anchor == b->anchor || set_anchor(b, anchor))
        add(b, (ell_placement){0, offset});
    return !ell_run_stopped(b->run);
}

/* Section 5.2: the major axis along the pair, with both centres. */
static void add_pair(builder *b, ell_point v) {
    double major = fmax(b->shape.a, b->shape.b), minor = fmin(b->shape.a, b->shape.b);
    double length = hypot(v.x, v.y), half = length / (2 * major);
    double theta = atan2(v.y, v.x) + (b->shape.a < b->shape.b ? ELL_PI / 2 : 0);
    for (int side = -1; side <= 1 && half <= 1; side += 2) {
        double height = side * minor * sqrt(1 - half * half);
        add(b, (ell_placement){
                   theta, {v.x / 2 - height * (v.y / length), v.y / 2 + height * (v.x / length)}});
    }
}

/* A lost root would silently lower the optimum. So the eigenvalues are checked against `fast`,
 * which costs under 1% more, and its roots are added where they fall short. */
static void add_triples(builder *b, const ell_e3pnt *triples, size_t count) {
    enum { BATCH = 64 };
    ell_e3pnt_result eigen[BATCH], fast[BATCH];
    for (size_t first = 0; first < count && !ell_run_stopped(b->run); first += BATCH) {
        size_t size = count - first < BATCH ? count - first : BATCH;
        ell_e3pnt_solve(ell_e3pnt_method_named("companion"), eigen, triples + first, size, NULL);
        ell_e3pnt_solve(ell_e3pnt_method_named("fast"), fast, triples + first, size, NULL);
        for (size_t t = 0; t < size; t++) {
            bool sound = eigen[t].count == fast[t].count;
            for (int r = 0; r < eigen[t].count; r++) {
                ell_placement at = eigen[t].roots[r];
                add(b, at);
                double side =
                    left_side(b, (ell_point){0, 0}, at.centre, cos(at.theta), sin(at.theta));
                sound = sound && fabs(side - 1) <= (b->limit - 1) / 2;
            }
            b->repairs += !sound;
            for (int r = 0; !sound && r < fast[t].count; r++)
                add(b, fast[t].roots[r]);
        }
    }
}

static void add_rotated(builder *b) {
    ell_e3pnt *triples = ELL_NEW(b->run, ell_e3pnt, b->neighbours.count);
    add(b, (ell_placement){0, {0, 0}});
    for (size_t j = 0; triples && j < b->neighbours.count && b->run->status == ELL_OK; j++) {
        if (b->neighbours.items[j] <= b->anchor)
            continue;
        ell_point v = offset_of(b, b->neighbours.items[j]);
        add_pair(b, v);
        size_t count = 0;
        for (size_t k = j + 1; k < b->neighbours.count; k++) {
            ell_point w = offset_of(b, b->neighbours.items[k]);
            if (hypot(v.x - w.x, v.y - w.y) <= 2 * fmax(b->shape.a, b->shape.b))
                triples[count++] = (ell_e3pnt){b->shape, {{0, 0}, v, w}};
        }
        add_triples(b, triples, count);
    }
    free(triples);
}

bool ell_thesis_list(ell_pool *pool, size_t *repairs, const ell_model *model, size_t kind,
                     ell_run *run) {
    const ell_cover_problem *problem = &model->problem;
    double slack = ell_model_slack(model, model->kinds[kind]);
    builder b = {model,
                 run,
                 pool,
                 ell_enlarged(model->kinds[kind], problem->tolerance - slack),
                 1 + 0.75 * slack / (1 + problem->tolerance),
                 .anchor = SIZE_MAX};
    if (problem->rotate && b.shape.a != b.shape.b) {
        for (size_t i = 0; i < problem->point_count && !ell_run_stopped(run); i++)
            if (set_anchor(&b, i))
                add_rotated(&b);
    } else if (ell_sweep_candidates(problem->points, problem->point_count, b.shape, add_swept,
                                    &b) == ELL_NO_MEMORY) {
        ell_run_stop(run, "memory ran out");
    }
    *repairs += b.repairs;
    free(b.neighbours.items);
    free(b.members.items);
    return run->status == ELL_OK && ell_pool_keep_maximal(pool, problem->point_count, run);
}
