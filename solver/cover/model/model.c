#include "cover/model/model.h"
#include "cover/model/choice.h"
#include "cover/model/maximal.h"
#include "ieee/sum.h"
#include "splitmix.h"

#include <stdlib.h>
#include <string.h>

/* A turned ellipse's equation is rounded by up to 5e-15 for each unit of the ratio of its axes.
 * That must fit in half of the tolerance, so the ratio may be this many times the tolerance. */
#define MAX_ASPECT_PER_TOLERANCE 1e14
/* A shape at that very limit must not be refused for the rounding of its ratio. */
#define ASPECT_LEEWAY 1.02
/* The clock is read after this many words of the sites' sets, which take about a millisecond. */
enum { WORDS_PER_POLL = 1 << 14 };

static ell_kind kind_of(ell_shape shape, const ell_cover_problem *problem) {
    double tolerance = ell_tolerance_of(problem);
    double aspect = problem->rotate ? ell_aspect_of(shape) : 1;
    double rounding = 0.5 / MAX_ASPECT_PER_TOLERANCE * aspect;
    bool too_thin = rounding > ASPECT_LEEWAY * tolerance / 2;
    double kept_back =
        too_thin ? tolerance / 2 : fmax(fmin(tolerance, ELL_DEFAULT_TOLERANCE) / 2, rounding);
    return (ell_kind){.listed = ell_enlarged(shape, tolerance - kept_back),
                      .members = ell_enlarged(shape, tolerance - kept_back / 4),
                      .covering = ell_enlarged(shape, tolerance),
                      .turns = problem->rotate && shape.a != shape.b,
                      .too_thin = too_thin};
}

typedef struct {
    ell_shape shape;
    double cost;
    uint32_t index;
} priced_shape;

static int by_axes_and_cost(const void *left, const void *right) {
    const priced_shape *p = left, *q = right;
    if (p->shape.a != q->shape.a)
        return ell_order(p->shape.a, q->shape.a);
    if (p->shape.b != q->shape.b)
        return ell_order(p->shape.b, q->shape.b);
    return p->cost != q->cost ? ell_order(p->cost, q->cost) : ell_order(p->index, q->index);
}

static bool group_shapes(ell_model *model, ell_scope *scratch) {
    const ell_cover_problem *problem = model->original;
    size_t m = problem->shape_count;
    priced_shape *sorted = ELL_NEW(scratch, priced_shape, m);
    model->kinds = ELL_NEW(&model->scope, ell_kind, m);
    model->classes = ELL_NEW(&model->scope, ell_class, m);
    model->shape_order = ELL_NEW(&model->scope, uint32_t, m);
    model->class_of = ELL_NEW(&model->scope, uint32_t, m);
    if (!sorted || model->scope.failed)
        return false;
    for (uint32_t j = 0; j < m; j++)
        sorted[j] =
            (priced_shape){.shape = problem->shapes[j], .cost = problem->costs[j], .index = j};
    qsort(sorted, m, sizeof *sorted, by_axes_and_cost);
    for (uint32_t j = 0; j < m; j++) {
        const priced_shape *s = &sorted[j];
        bool new_kind = j == 0 || s->shape.a != s[-1].shape.a || s->shape.b != s[-1].shape.b;
        if (new_kind)
            model->kinds[model->kind_count++] = kind_of(s->shape, problem);
        if (new_kind || s->cost != s[-1].cost)
            model->classes[model->class_count++] =
                (ell_class){.kind = (uint32_t)model->kind_count - 1, .first = j, .cost = s->cost};
        model->classes[model->class_count - 1].count++;
        model->shape_order[j] = s->index;
        model->class_of[s->index] = (uint32_t)model->class_count - 1;
    }
    return true;
}

static size_t hash_of(ell_point p) {
    uint64_t bits[2];
    p = ell_plus(p, ell_point_of(0, 0)); /* -0 becomes 0 */
    memcpy(bits, &p, sizeof bits);
    return (size_t)ell_mix(ell_mix(bits[0]) + bits[1]);
}

static bool same_point(ell_point p, ell_point q) {
    return p.x == q.x && p.y == q.y;
}

/* Lists the distinct points of some weight, and numbers the originals by that list. */
static ell_point *merge_points(ell_model *model, ell_scope *scratch) {
    const ell_cover_problem *problem = model->original;
    ell_point *distinct = ELL_NEW(scratch, ell_point, problem->point_count);
    size_t size = 1; /* of a hash table that is at most two thirds full */
    while (size <= problem->point_count + problem->point_count / 2)
        size *= 2;
    ell_scope scope = {.run = model->run};
    uint32_t *table = ELL_NEW(&scope, uint32_t, size); /* a distinct point's number, from 1 */
    for (size_t i = 0; distinct && table && i < problem->point_count; i++) {
        model->merged_into[i] = ELL_NONE;
        if (problem->weights[i] == 0)
            continue;
        ell_point p = problem->points[i];
        size_t at = hash_of(p) & (size - 1);
        while (table[at] && !same_point(distinct[table[at] - 1], p))
            at = (at + 1) & (size - 1);
        if (!table[at]) {
            distinct[model->point_count++] = p;
            table[at] = (uint32_t)model->point_count;
        }
        model->merged_into[i] = table[at] - 1;
    }
    ell_scope_clear(&scope);
    return scope.failed ? NULL : distinct;
}

static bool arrange_points(ell_model *model, ell_scope *scratch) {
    const ell_cover_problem *problem = model->original;
    model->merged_into = ELL_NEW(&model->scope, uint32_t, problem->point_count);
    const ell_point *distinct = model->merged_into ? merge_points(model, scratch) : NULL;
    if (!distinct || !ell_kd_build(&model->tree, distinct, model->point_count, &model->scope))
        return false;
    model->padded_count = model->tree.block_count * ELL_BLOCK;
    model->weights = ELL_NEW(&model->scope, double, model->padded_count);
    uint32_t *place_in_tree = ELL_NEW(scratch, uint32_t, model->point_count);
    if (!model->weights || !place_in_tree)
        return false;
    for (uint32_t i = 0; i < model->point_count; i++)
        place_in_tree[model->tree.given[i]] = i;
    ell_sum total = {0};
    for (size_t i = 0; i < problem->point_count; i++) {
        if (model->merged_into[i] == ELL_NONE)
            continue;
        model->merged_into[i] = place_in_tree[model->merged_into[i]];
        model->weights[model->merged_into[i]] += problem->weights[i];
        ell_sum_add(&total, problem->weights[i]);
    }
    model->total_weight = ell_sum_value(total);
    model->allowed_gap = ELL_OPTIMALITY_GAP * model->total_weight;
    return true;
}

/* Costs are measured from that of the k-th cheapest shape, so that a large one cannot drown the
 * weights. An exchange of two shapes changes the covered weight by at most the total. So a shape
 * whose cost differs from that one's by twice the total is always or never chosen, and may as well
 * differ by just that. */
static bool reduce_costs(ell_model *model, ell_scope *scratch) {
    ell_choice cheapest;
    if (!ell_choose_cheapest(&cheapest, model, scratch))
        return false;
    double kth_cost = -cheapest.last;
    double limit = model->total_weight > 0 ? 2 * model->total_weight : INFINITY;
    ell_sum fixed = {.rounded = -cheapest.sum};
    for (size_t c = 0; c < model->class_count; c++) {
        double reduced = ell_clamp(model->classes[c].cost - kth_cost, -limit, limit);
        model->classes[c].cost = reduced;
        ell_sum_add(&fixed, -reduced * cheapest.used[c]);
    }
    model->fixed_cost = ell_sum_value(fixed);
    return true;
}

/* Euclid's algorithm, which fmod() makes exact. */
static double common_divisor(double x, double y) {
    while (y > 0) {
        double rest = fmod(x, y);
        x = y;
        y = rest;
    }
    return x;
}

/* The greatest common divisor of the weights, and of the costs if the choice of shapes can change
 * their sum. The checker finds the same one, from the problem as it was given. */
static double value_step_of(const ell_model *model) {
    const ell_cover_problem *problem = model->original;
    double negligible = 2 * model->allowed_gap;
    double step = 0;
    for (size_t i = 0; i < problem->point_count && (step == 0 || step > negligible); i++)
        step = common_divisor(problem->weights[i], step);
    bool cost_varies = false;
    for (size_t j = 0; j < problem->shape_count && problem->k < problem->shape_count; j++)
        cost_varies |= problem->costs[j] != problem->costs[0];
    for (size_t j = 0; j < problem->shape_count && cost_varies; j++)
        step = common_divisor(problem->costs[j], step);
    return step > negligible && !model->run->has_rounded_weights ? step : 0;
}

/* If the run stops on the way, a list has only some of its sets, and no search claims anything. */
static bool list_sites_of_kind(ell_model *model, size_t kind, uint32_t *words) {
    const ell_cover_extras *extras = &model->run->extras;
    ell_pool *pool = &model->sites[kind].pool;
    pool->scope.run = model->run;
    size_t unpolled = 0;
    for (size_t i = 0; i < extras->site_count; i++) {
        ell_placement at = {.centre = extras->sites[i]};
        ell_frame frame = ell_frame_at(model->kinds[kind].covering, at);
        ell_set set = model->sets->covered(words, &model->tree, &frame);
        if (set.count > 0)
            ell_pool_add(pool, set, ell_origin_with_pin(at, ell_first_member(set)));
        unpolled += 1 + set.count;
        if (unpolled >= WORDS_PER_POLL && ell_run_stopped(model->run))
            break;
        unpolled %= WORDS_PER_POLL;
    }
    if (ell_run_goes_on(model->run))
        ell_keep_maximal(pool);
    if (pool->count == 0 && model->point_count > 0) {
        const uint32_t no_bits = 0;
        ell_pool_add(pool, (ell_set){.words = &no_bits, .count = 1},
                     ell_origin_with_pin((ell_placement){.centre = extras->sites[0]}, 0));
    }
    return ell_index_sites(&model->sites[kind]);
}

static bool list_sites(ell_model *model, ell_scope *scratch) {
    const ell_cover_extras *extras = &model->run->extras;
    if (extras->site_count == 0)
        return true;
    model->sites = ELL_NEW(&model->scope, ell_site_list, model->kind_count);
    uint32_t *words = ell_new_words(model, scratch);
    bool listed = model->sites && words &&
                  ell_kd_build(&model->site_tree, extras->sites, extras->site_count, &model->scope);
    for (size_t kind = 0; listed && kind < model->kind_count; kind++)
        listed = list_sites_of_kind(model, kind, words);
    return listed;
}

bool ell_model_init(ell_model *model, const ell_cover_problem *original, ell_run *run) {
    assert(original->k <= original->shape_count);
    *model = (ell_model){.original = original,
                         .run = run,
                         .scope.run = run,
                         .sets = &ELL_KERNELS_FOR(ell_sets, ell_run_isa(run)),
                         .k = original->k};
    ell_scope scratch = {.run = run};
    bool built = group_shapes(model, &scratch) && arrange_points(model, &scratch) &&
                 reduce_costs(model, &scratch) && list_sites(model, &scratch);
    model->value_step = value_step_of(model);
    ell_scope_clear(&scratch);
    return built;
}

bool ell_model_with_k(ell_model *model, const ell_model *other, const ell_cover_problem *original) {
    *model = *other;
    model->original = original;
    model->k = original->k;
    model->borrows_sites = model->borrows_catalogues = true;
    model->scope = (ell_scope){.run = other->run};
    model->classes = ELL_COPY(&model->scope, other->classes, other->class_count);
    for (ell_class *c = model->classes; c && c < model->classes + model->class_count; c++)
        c->cost = original->costs[model->shape_order[c->first]];
    ell_scope scratch = {.run = model->run};
    bool built = model->classes && reduce_costs(model, &scratch);
    model->value_step = value_step_of(model);
    ell_scope_clear(&scratch);
    return built;
}

void ell_model_clear(ell_model *model) {
    for (size_t kind = 0; model->sites && !model->borrows_sites && kind < model->kind_count; kind++)
        ell_pool_clear(&model->sites[kind].pool);
    model->sites = NULL;
    if (!model->borrows_catalogues)
        ell_pools_clear(model->catalogues, model->kind_count);
    model->catalogues = NULL;
    ell_scope_clear(&model->scope);
}

const char *ell_refuse_thin_shapes(const ell_model *model) {
    static const char reason[] =
        "a shape is too thin to turn in double precision: the ratio of its axes may "
        "be " ELL_TEXT_OF(MAX_ASPECT_PER_TOLERANCE) " times the tolerance at most, so raise the "
                                                    "tolerance";
    for (size_t kind = 0; kind < model->kind_count; kind++)
        if (model->kinds[kind].too_thin)
            return reason;
    return NULL;
}

ell_point ell_allowed_centre(const ell_model *model, size_t class_index, ell_point place) {
    if (!model->sites)
        return place;
    const ell_site_list *list = &model->sites[model->classes[class_index].kind];
    uint32_t set = ell_nearest_site(list, place);
    return set == ELL_NONE ? model->run->extras.sites[0] : list->pool.origins[set].at.centre;
}

ell_point *ell_model_points(const ell_model *model, ell_scope *scope) {
    ell_point *points = ELL_NEW(scope, ell_point, model->point_count);
    for (size_t i = 0; points && i < model->point_count; i++)
        points[i] = ell_kd_point(&model->tree, i);
    return points;
}
