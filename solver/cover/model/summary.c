#include "cover/model/summary.h"

#include <ellcover/random.h>

typedef struct {
    ell_summary *summary;
    ell_resolution resolution;
    ell_random random;
    double ellipse_area; /* of the smallest shape */
    ell_point *points;
    double *weights;
    size_t count;
} sampler;

static uint32_t add_point(sampler *s, size_t point, double weight) {
    ell_scope *scope = &s->summary->scope;
    if (!ELL_RESERVE(scope, s->points, s->count + 1) ||
        !ELL_RESERVE(scope, s->weights, s->count + 1))
        return 0;
    s->points[s->count] = ell_kd_point(&s->summary->input->tree, point);
    s->weights[s->count] = weight;
    return (uint32_t)s->count++;
}

/* The stratum that is being filled. Each part that joins it replaces its point with a chance of
 * that part's share of the weight so far, so in the end every part has had the chance of its own
 * share. */
typedef struct {
    uint32_t point; /* of the summary */
    double weight;
} stratum;

static void join(sampler *s, stratum *t, size_t point, double part) {
    if (t->weight == 0)
        t->point = add_point(s, point, part);
    t->weight += part;
    if (s->summary->scope.failed)
        return;
    assert(s->weights && t->point < s->count);
    s->weights[t->point] = t->weight;
    if (ell_random_uniform(&s->random, 0, t->weight) < part)
        s->points[t->point] = ell_kd_point(&s->summary->input->tree, point);
}

static void sample_range(sampler *s, size_t first, size_t end, double unit) {
    const double *weights = s->summary->input->weights;
    uint32_t *stand_ins = s->summary->stand_ins;
    stratum t = {0};
    for (size_t i = first; i < end; i++) {
        if (weights[i] >= unit) {
            stand_ins[i] = add_point(s, i, weights[i]);
            continue;
        }
        double room = unit - t.weight;
        join(s, &t, i, fmin(weights[i], room));
        stand_ins[i] = t.point;
        if (weights[i] >= room || t.weight >= unit)
            t = (stratum){0};
        if (weights[i] > room) /* the rest of the point begins the next stratum */
            join(s, &t, i, weights[i] - room);
    }
}

/* The area of a square around the node, in smallest ellipses. */
static double ellipses_in(const sampler *s, const ell_kd_node *node) {
    ell_point size = ell_minus(node->bounds.high, node->bounds.low);
    return ell_square(fmax(size.x, size.y)) / s->ellipse_area;
}

/* A cell is a largest node of about one ellipse's area, or else a leaf. */
static void sample_cells(sampler *s) {
    const ell_model *input = s->summary->input;
    const ell_kd_tree *tree = &input->tree;
    for (size_t at = 0; at < tree->node_count;) {
        double ellipses = ellipses_in(s, &tree->nodes[at]);
        if (ellipses > 1 && !ell_kd_is_leaf(tree, at)) {
            at++;
            continue;
        }
        size_t first = ell_kd_first(tree, at);
        size_t end = ell_kd_end(tree, at);
        double weight = 0;
        for (size_t i = first; i < end; i++)
            weight += input->weights[i];
        double strata = fmax(1, ellipses * s->resolution.points_per_ellipse);
        sample_range(s, first, end, fmax(weight / strata, s->resolution.unit));
        at = ell_kd_skip(tree, at);
    }
}

static void sample_clumps(sampler *s) {
    const ell_kd_tree *tree = &s->summary->input->tree;
    for (size_t at = 0; at < tree->node_count;) {
        ell_point size = ell_minus(tree->nodes[at].bounds.high, tree->nodes[at].bounds.low);
        bool is_clump = hypot(size.x, size.y) <= s->resolution.clump;
        if (is_clump || ell_kd_is_leaf(tree, at))
            sample_range(s, ell_kd_first(tree, at), ell_kd_end(tree, at),
                         is_clump ? INFINITY : s->resolution.unit);
        at = is_clump ? ell_kd_skip(tree, at) : at + 1;
    }
}

static double least_area(const ell_model *model) {
    double least = INFINITY;
    for (const ell_kind *kind = model->kinds; kind < model->kinds + model->kind_count; kind++)
        least = fmin(least, ELL_PI * kind->listed.a * kind->listed.b);
    return least;
}

bool ell_summary_draw(ell_summary *summary, const ell_model *input, ell_resolution resolution) {
    assert(input->point_count > 0 && resolution.unit >= 0);
    *summary = (ell_summary){.input = input, .scope.run = input->run, .problem = *input->original};
    summary->stand_ins = ELL_NEW(&summary->scope, uint32_t, input->point_count);
    if (!summary->stand_ins)
        return false;
    sampler s = {.summary = summary,
                 .resolution = resolution,
                 .random = ell_random_stream(input->run->options.seed, resolution.stream),
                 .ellipse_area = least_area(input)};
    if (resolution.points_per_ellipse > 0)
        sample_cells(&s);
    else if (resolution.clump > 0)
        sample_clumps(&s);
    else
        sample_range(&s, 0, input->point_count, resolution.unit);
    summary->problem.point_count = s.count;
    summary->problem.points = s.points;
    summary->problem.weights = s.weights;
    return !summary->scope.failed;
}

bool ell_summary_open(ell_summary *s, const ell_facility *start) {
    if (!ell_model_init(&s->model, &s->problem, s->input->run) ||
        !ell_incumbent_init(&s->best, &s->model, &s->scope))
        return false;
    if (s->model.class_count != s->input->class_count) /* scaling has rounded two shapes alike */
        return false;
    ell_offer(&s->best, start);
    return true;
}

void ell_summary_clear(ell_summary *s) {
    ell_model_clear(&s->model);
    ell_scope_clear(&s->scope);
}

static uint32_t stand_in_of(const ell_summary *s, size_t point) {
    uint32_t stand_in = s->model.merged_into[s->stand_ins[point]];
    assert(stand_in != ELL_NONE);
    return stand_in;
}

void ell_prices_to_input(double *input_prices, const ell_summary *s, const double *prices) {
    for (size_t i = 0; i < s->input->point_count; i++) {
        uint32_t stand_in = stand_in_of(s, i);
        double share = fmin(1, prices[stand_in] / s->model.weights[stand_in]);
        input_prices[i] = share * s->input->weights[i];
    }
}

/* A point that stands for no whole point of the input, but only for the rest of one, takes the
 * share of its neighbour in the tree. */
bool ell_prices_from_input(double *prices, const ell_summary *s, const double *input_prices) {
    ell_scope scope = {.run = s->input->run};
    double *priced = ELL_NEW(&scope, double, s->model.point_count);
    double *weighed = ELL_NEW(&scope, double, s->model.point_count);
    for (size_t i = 0; !scope.failed && i < s->input->point_count; i++) {
        priced[stand_in_of(s, i)] += input_prices[i];
        weighed[stand_in_of(s, i)] += s->input->weights[i];
    }
    double share = 1;
    for (size_t p = 0; !scope.failed && p < s->model.point_count; p++) {
        share = weighed[p] > 0 ? fmin(1, priced[p] / weighed[p]) : share;
        prices[p] = share * s->model.weights[p];
    }
    ell_scope_clear(&scope);
    return !scope.failed;
}
