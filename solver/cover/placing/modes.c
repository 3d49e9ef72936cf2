#include "cover/placing/modes.h"

/* A climb takes at most this many steps. Most have stopped by then, and the rest only creep. */
enum { MAX_SHIFTS = 12 };
/* The centroid of a set of more words is taken from a sample of them. Some hundreds of points fix
 * it to a few percent of a radius. */
enum { SAMPLED_WORDS = 64 };

/* Sums of the price times 1, x, y, x^2, x y and y^2. */
typedef struct {
    double mass, x, y, xx, xy, yy;
} moments;

/* About a centre, in a unit that keeps the squares in range. */
static moments moments_of(ell_set set, const ell_priced *priced, ell_point centre, double unit,
                          size_t *work) {
    const ell_kd_tree *tree = &priced->model->tree;
    moments m = {0};
    for (size_t i = 0; i < set.count; i += 1 + set.count / SAMPLED_WORDS) {
        ell_set word = {.words = set.words + i, .count = 1};
        ELL_FOR_MEMBERS(point, word) {
            double w = priced->prices[point];
            double u = (tree->x[point] - centre.x) / unit;
            double v = (tree->y[point] - centre.y) / unit;
            m.mass += w;
            m.x += w * u;
            m.y += w * v;
            m.xx += w * u * u;
            m.xy += w * u * v;
            m.yy += w * v * v;
            *work += ELL_WORK_SHIFT_POINT;
        }
    }
    return m;
}

/* Returns false if the set has no price. */
static bool shift(ell_response *r, const ell_priced *priced, ell_set set) {
    const ell_kind *kind = ell_kind_of(priced->model, r->facility.class_index);
    ell_placement *at = &r->facility.at;
    double unit = fmax(kind->listed.a, kind->listed.b);
    moments m = moments_of(set, priced, at->centre, unit, &r->work);
    if (!(m.mass > 0))
        return false;
    double x = m.x / m.mass;
    double y = m.y / m.mass;
    at->centre = ell_plus(at->centre, ell_point_of(x * unit, y * unit));
    if (kind->turns) {
        double covariance = m.xy / m.mass - x * y;
        double excess_variance = (m.xx - m.yy) / m.mass - x * x + y * y; /* of x over y */
        double axis = atan2(2 * covariance, excess_variance) / 2;
        at->theta = ell_reduced_angle(axis + ell_turn_to_a(kind));
    }
    return true;
}

/* A step may lose weight, so the best on the way is kept. */
static void climb(ell_response *best, const ell_priced *priced, uint32_t *words,
                  ell_placement from) {
    ell_response now = *best;
    now.facility.at = from;
    now.weight = -1;
    for (int step = 0; step < MAX_SHIFTS; step++) {
        double previous = now.weight;
        ell_set set = ell_weigh(&now, priced, words);
        if (now.weight > best->weight)
            *best = now;
        if (now.weight == previous || !shift(&now, priced, set))
            break;
    }
    best->work = now.work;
}

size_t ell_draw_point_by_price(const ell_priced *priced, ell_random *random) {
    const ell_kd_tree *tree = &priced->model->tree;
    double left = ell_random_uniform(random, 0, ell_total_price(priced));
    size_t at = 0;
    while (!ell_kd_is_leaf(tree, at)) {
        at++;
        if (left >= priced->sums[at]) {
            left -= priced->sums[at];
            at = ell_kd_skip(tree, at);
        }
    }
    size_t point = ell_kd_first(tree, at);
    for (; point + 1 < ell_kd_end(tree, at) && left >= priced->prices[point]; point++)
        left -= priced->prices[point];
    return point;
}

ell_point ell_draw_by_price(const ell_priced *priced, ell_random *random) {
    return ell_kd_point(&priced->model->tree, ell_draw_point_by_price(priced, random));
}

void ell_seek_mode(ell_response *response, const ell_priced *priced, int seeds,
                   ell_random *random) {
    const ell_model *model = priced->model;
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    if (!words)
        return;
    if (model->sites) { /* they are few enough to try all */
        response->facility.at.centre =
            ell_allowed_centre(model, response->facility.class_index, response->facility.at.centre);
        ell_weigh(response, priced, words);
        ell_respond(response, priced, false, 0, 0);
        ell_scope_clear(&scope);
        return;
    }
    response->weight = -1;
    climb(response, priced, words, response->facility.at);
    for (int seed = 0; seed < seeds && (seed == 0 || ell_run_goes_on(model->run)); seed++) {
        ell_placement from = {0};
        if (ell_kind_of(model, response->facility.class_index)->turns)
            from.theta = ell_random_uniform(random, 0, ELL_PI);
        from.centre = ell_draw_by_price(priced, random);
        climb(response, priced, words, from);
    }
    ell_scope_clear(&scope);
}
