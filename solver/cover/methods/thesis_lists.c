/* Algorithm 2 without rotation; with it, the placements by one, two and three points of chapter 5.
 * As section 4.4 advises, only points within 2a of each other are combined. */
#include "cover/methods/thesis_lists.h"
#include "cover/model/maximal.h"

#include <ellcover/e3pnt.h>

/* The clock is read after this many triples, whose eigenvalues take about a millisecond. */
enum { BATCH = 64 };

typedef struct {
    const ell_model *model;
    const ell_kind *kind;
    ell_scope scope;
    ell_pool *pool;
    size_t pruned_count, repairs;
    size_t anchor; /* the point from which placements are measured */
    ell_indices neighbours;
    uint32_t *words;
    ell_e3pnt *triples;
} builder;

static ell_point offset_of(const builder *b, uint32_t point) {
    const ell_kd_tree *tree = &b->model->tree;
    return ell_minus(ell_kd_point(tree, point), ell_kd_point(tree, b->anchor));
}

static double length_of(ell_point v) {
    return hypot(v.x, v.y);
}

static void set_anchor(builder *b, size_t anchor) {
    b->model->run->progress.done += anchor != b->anchor;
    b->anchor = anchor;
}

static void add(builder *b, ell_placement from_anchor) {
    const ell_model *model = b->model;
    ell_point anchor = ell_kd_point(&model->tree, b->anchor);
    ell_frame frame = ell_frame_of(b->kind->members, anchor, from_anchor);
    ell_set set = model->sets->covered(b->words, &model->tree, &frame);
    if (set.count == 0)
        return;
    uint32_t pin = ell_set_holds(set, b->anchor) ? (uint32_t)b->anchor : ell_first_member(set);
    ell_placement at = {.theta = ell_reduced_angle(from_anchor.theta),
                        .centre = ell_plus(anchor, from_anchor.centre)};
    if (ell_pool_add(b->pool, set, ell_origin_with_pin(at, pin)))
        ell_keep_maximal_when_grown(b->pool, &b->pruned_count);
}

static bool add_swept(void *context, size_t anchor, ell_point offset) {
    builder *b = context;
    set_anchor(b, anchor);
    add(b, (ell_placement){.centre = offset});
    return !ell_run_stopped(b->scope.run);
}

/* Section 5.2: the major axis along the pair, with both centres. */
static void add_pair(builder *b, ell_point v) {
    double major = fmax(b->kind->listed.a, b->kind->listed.b);
    double minor = fmin(b->kind->listed.a, b->kind->listed.b);
    double length = length_of(v);
    double half = length / (2 * major);
    double theta = atan2(v.y, v.x) + ell_turn_to_a(b->kind);
    for (int side = -1; side <= 1 && half <= 1; side += 2) {
        double height = side * minor * sqrt(1 - half * half);
        ell_point centre =
            ell_point_of(v.x / 2 - height * (v.y / length), v.y / 2 + height * (v.x / length));
        add(b, (ell_placement){.theta = theta, .centre = centre});
    }
}

/* A lost root would silently lower the optimum. So the eigenvalues are checked against `fast`,
 * which costs under 1% more, and its roots are added where they fall short. */
static void add_roots(builder *b, const ell_e3pnt_result *eigen, const ell_e3pnt_result *fast) {
    double room = b->kind->members.a / b->kind->listed.a - 1;
    bool sound = eigen->count == fast->count;
    for (int r = 0; r < eigen->count; r++) {
        add(b, eigen->roots[r]);
        ell_frame frame = ell_frame_at(b->kind->listed, eigen->roots[r]);
        sound &= fabs(ell_left_side(&frame, ell_point_of(0, 0)) - 1) <= room;
    }
    b->repairs += !sound;
    for (int r = 0; !sound && r < fast->count; r++)
        add(b, fast->roots[r]);
}

static void add_triples(builder *b, size_t count) {
    ell_e3pnt_result eigen[BATCH], fast[BATCH];
    for (size_t first = 0; first < count && !ell_run_stopped(b->scope.run); first += BATCH) {
        size_t size = ell_fewer(count - first, BATCH);
        const ell_e3pnt *triples = b->triples + first;
        ell_e3pnt_solve(ell_e3pnt_method_named("companion"), eigen, triples, size, NULL);
        ell_e3pnt_solve(ell_e3pnt_method_named("fast"), fast, triples, size, NULL);
        for (size_t t = 0; t < size; t++)
            add_roots(b, &eigen[t], &fast[t]);
    }
}

/* The points after the anchor that are within `reach` of it. */
static bool list_neighbours(builder *b, double reach) {
    ell_indices *near = &b->neighbours;
    ell_rectangle anchor = ell_rectangle_at(ell_kd_point(&b->model->tree, b->anchor));
    ell_rectangle square = ell_rectangle_widened(anchor, ell_point_of(reach, reach));
    if (!ell_kd_points_in(near, &b->model->tree, square, &b->scope))
        return false;
    size_t kept = 0;
    for (size_t j = 0; j < near->count; j++)
        if (near->items[j] > b->anchor && length_of(offset_of(b, near->items[j])) <= reach)
            near->items[kept++] = near->items[j];
    near->count = kept;
    return ELL_RESERVE(&b->scope, b->triples, kept);
}

static void add_rotated(builder *b) {
    double reach = 2 * fmax(b->kind->listed.a, b->kind->listed.b);
    if (!list_neighbours(b, reach))
        return;
    const ell_indices *near = &b->neighbours;
    add(b, (ell_placement){0});
    for (size_t j = 0; j < near->count && ell_run_goes_on(b->scope.run); j++) {
        ell_point v = offset_of(b, near->items[j]);
        add_pair(b, v);
        size_t count = 0;
        for (size_t k = j + 1; k < near->count; k++) {
            ell_point w = offset_of(b, near->items[k]);
            if (length_of(ell_minus(v, w)) <= reach)
                b->triples[count++] =
                    (ell_e3pnt){.shape = b->kind->listed, .points = {[1] = v, [2] = w}};
        }
        add_triples(b, count);
    }
}

static void list_rotated(builder *b) {
    for (size_t i = 0; i < b->model->point_count && !ell_run_stopped(b->scope.run); i++) {
        set_anchor(b, i);
        add_rotated(b);
    }
}

static void list_swept(builder *b) {
    const ell_model *model = b->model;
    const ell_point *points = ell_model_points(model, &b->scope);
    if (points && ell_sweep_candidates(points, model->point_count, b->kind->listed, add_swept, b) ==
                      ELL_NO_MEMORY)
        ell_run_stop(model->run, ELL_NO_MEMORY_REASON);
}

bool ell_thesis_list(ell_pool *pool, size_t *repairs, const ell_model *model, size_t kind) {
    builder b = {.model = model,
                 .kind = &model->kinds[kind],
                 .scope.run = model->run,
                 .pool = pool,
                 .anchor = SIZE_MAX};
    b.words = ell_new_words(model, &b.scope);
    if (b.words && b.kind->turns)
        list_rotated(&b);
    else if (b.words)
        list_swept(&b);
    *repairs += b.repairs;
    ell_scope_clear(&b.scope);
    return ell_run_goes_on(model->run) && ell_keep_maximal(pool);
}
