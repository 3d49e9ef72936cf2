#include "cover/questions/tightening.h"
#include "cover/geometry/fit.h"
#include "ieee/sum.h"

#include <float.h>
#include <stdlib.h>
#include <string.h>

/* Each point needs the ellipse that reaches it at the least scale. An ellipse is first compared
 * only with the points within this many times the expected scale, which the tree finds. */
#define LOOKOUT 1.3
/* Tightening ends after this many rounds that do not lower the scale. The other ellipses still move
 * in such a round, and may then take over the furthest point. */
enum { PATIENCE = 2 };
/* It ends after this many rounds in any case. Each gains less than the last, and the search over
 * sets does better from there. */
enum { MAX_ROUNDS = 40 };
/* A set is fitted with this much more room than it needs, so that doubles can always place it. */
#define FIT_ROOM 1.001
/* A scale counts on only this share of the tolerance. A point that needed all of it might be lost
 * when another program rounds differently. */
#define USED_TOLERANCE 0.999
/* Of the points that a placement misses, at most LEAST_MISSED_POINTS become critical at a time,
 * plus one for this many ellipses. Fewer would need more listings, and more would add many that the
 * next placement covers anyway. */
enum { ELLIPSES_PER_MISSED_POINT = 4, LEAST_MISSED_POINTS = 3 };

/* The lookout is not widened beyond this many comparisons of an ellipse with a point, which take
 * about 50 ms, plus this many for each point. Only ellipses that lie in a heap need more. */
enum { MAX_OFFERS = 10000000, MAX_OFFERS_PER_POINT = 8 };

typedef struct {
    double need; /* squared */
    uint32_t point;
} ranked_point;

typedef struct {
    const ell_question *q;
    const ell_model *model;
    ell_scope scope;
    size_t count;
    ell_frame *frames; /* at the scale 1 */
    double *needs;     /* squared */
    uint32_t *nearest;
    ranked_point *ranked;
    uint32_t *words, *own_words;
    bool is_rough; /* some needs may be too high */
} gauge;

static bool gauge_init(gauge *g, const ell_question *q, size_t count) {
    const ell_model *model = &q->model;
    *g = (gauge){.q = q, .model = model, .scope.run = model->run, .count = count};
    g->frames = ELL_NEW(&g->scope, ell_frame, count);
    g->needs = ELL_NEW(&g->scope, double, model->point_count);
    g->nearest = ELL_NEW(&g->scope, uint32_t, model->point_count);
    g->ranked = ELL_NEW(&g->scope, ranked_point, q->wants_all ? count : model->point_count);
    g->words = ell_new_words(model, &g->scope);
    g->own_words = ell_new_words(model, &g->scope);
    for (size_t i = 0; g->needs && i < model->point_count; i++)
        g->needs[i] = INFINITY;
    return !g->scope.failed;
}

static ell_frame frame_of(const gauge *g, ell_facility facility) {
    return ell_frame_at(ell_shape_of(g->model, facility.class_index), facility.at);
}

static void move_to_nearest_site(const gauge *g, ell_facility *facility) {
    ell_shape shape = ell_shape_of(g->model, facility->class_index);
    facility->at.centre = ell_site_nearest_for(g->model, shape, facility->at.centre);
}

static ell_set points_within(const gauge *g, ell_facility facility, double scale) {
    ell_frame frame =
        ell_frame_at(ell_scaled(ell_shape_of(g->model, facility.class_index), scale), facility.at);
    return g->model->sets->covered(g->words, &g->model->tree, &frame);
}

static void offer_ellipse(gauge *g, size_t point, uint32_t e) {
    double need = ell_left_side(&g->frames[e], ell_kd_point(&g->model->tree, point));
    if (need < g->needs[point]) {
        g->needs[point] = need;
        g->nearest[point] = e;
    }
}

/* Offers each point that has no ellipse yet the one with the nearest centre. */
static void offer_nearest(gauge *g, const ell_facility *facilities) {
    ell_scope scope = {.run = g->model->run};
    ell_point *centres = ELL_NEW(&scope, ell_point, g->count);
    for (size_t e = 0; centres && e < g->count; e++)
        centres[e] = facilities[e].at.centre;
    ell_kd_tree tree;
    bool built = centres && ell_kd_build(&tree, centres, g->count, &scope);
    for (size_t i = 0; built && i < g->model->point_count; i++)
        if (g->needs[i] == INFINITY)
            offer_ellipse(
                g, i, ell_nearest_in(&tree, ell_kd_point(&g->model->tree, i), (ell_shape){1, 1}));
    g->is_rough = true;
    ell_scope_clear(&scope);
}

/* The lookout is widened until it holds enough weight. */
static void measure(gauge *g, const ell_facility *facilities, double scale) {
    const ell_model *model = g->model;
    for (size_t i = 0; i < model->point_count; i++)
        g->needs[i] = INFINITY;
    for (uint32_t e = 0; e < g->count; e++)
        g->frames[e] = frame_of(g, facilities[e]);
    double lookout = LOOKOUT * scale;
    size_t offers = 0;
    for (bool enough = false; !enough && isfinite(lookout); lookout *= 2) {
        /* Twice the lookout has four times the area. */
        if (4 * offers > MAX_OFFERS + MAX_OFFERS_PER_POINT * model->point_count) {
            offer_nearest(g, facilities);
            return;
        }
        offers = 0;
        for (uint32_t e = 0; e < g->count; e++) {
            ell_set near = points_within(g, facilities[e], lookout);
            offers += ELL_BLOCK * near.count;
            ELL_FOR_MEMBERS(point, near)
                offer_ellipse(g, point, e);
        }
        double missed = 0;
        for (size_t i = 0; i < model->point_count; i++)
            missed += g->needs[i] == INFINITY ? model->weights[i] : 0;
        enough = missed == 0 || model->total_weight - missed >= g->q->goal;
    }
}

static int neediest_first(const void *left, const void *right) {
    const ranked_point *p = left, *q = right;
    return p->need != q->need ? ell_order(q->need, p->need) : ell_order(p->point, q->point);
}

/* The neediest points may be left out, as long as the goal allows. */
static double needed_scale(gauge *g) {
    const ell_model *model = g->model;
    if (g->q->wants_all) {
        double most = 0;
        for (size_t i = 0; i < model->point_count; i++)
            most = ell_larger(most, g->needs[i]);
        return sqrt(most);
    }
    for (uint32_t i = 0; i < model->point_count; i++)
        g->ranked[i] = (ranked_point){.need = g->needs[i], .point = i};
    qsort(g->ranked, model->point_count, sizeof *g->ranked, neediest_first);
    ell_sum covered = {0};
    size_t first = model->point_count;
    while (first > 0 && ell_sum_value(covered) < g->q->goal)
        ell_sum_add(&covered, model->weights[g->ranked[--first].point]);
    return sqrt(g->ranked[first].need);
}

static double highest_need(const gauge *g, ell_facility facility, ell_set set) {
    ell_frame frame = frame_of(g, facility);
    double highest = 0;
    ELL_FOR_MEMBERS(point, set)
        highest = ell_larger(highest, ell_left_side(&frame, ell_kd_point(&g->model->tree, point)));
    return highest;
}

static void centre_ellipse(gauge *g, ell_facility *facility, uint32_t e, double scale) {
    ell_set near = points_within(g, *facility, FIT_ROOM * scale);
    size_t count = 0;
    for (const uint32_t *word = near.words; word < near.words + near.count; word++) {
        unsigned bits = 0;
        ELL_FOR_MEMBERS(point, ((ell_set){.words = word, .count = 1}))
            bits |= (unsigned)(g->nearest[point] == e && sqrt(g->needs[point]) <= scale)
                    << point % ELL_BLOCK;
        g->own_words[count] = ell_word_of(ell_word_block(*word), bits);
        count += bits != 0;
    }
    ell_kind kind = {
        .members = ell_scaled(ell_shape_of(g->model, facility->class_index), FIT_ROOM * scale),
        .turns = ell_kind_of(g->model, facility->class_index)->turns};
    if (count == 0)
        return;
    ell_set own = {.words = g->own_words, .count = count};
    ell_facility moved = {.class_index = facility->class_index,
                          .at = ell_fit_roomiest(g->model, &kind, own, facility->at)};
    if (g->model->sites)
        move_to_nearest_site(g, &moved);
    if (!g->model->sites || highest_need(g, moved, own) < highest_need(g, *facility, own))
        *facility = moved;
}

/* Rounding can make a round worse, so the best is kept. */
static double alternate(gauge *g, ell_facility *facilities, double scale) {
    ell_facility *moved = ELL_COPY(&g->scope, facilities, g->count);
    double least = INFINITY;
    int idle = 0;
    for (int round = 0; moved && round < MAX_ROUNDS && idle < PATIENCE; round++) {
        measure(g, moved, scale);
        scale = needed_scale(g);
        idle = scale < least ? 0 : idle + 1;
        if (scale <= least) {
            least = scale;
            memcpy(facilities, moved, g->count * sizeof *facilities);
        }
        if (!(scale > 0 && isfinite(scale)) || (g->model->sites && g->q->fewest) || g->is_rough ||
            ell_run_stopped(g->model->run))
            break;
        for (uint32_t e = 0; e < g->count; e++)
            centre_ellipse(g, &moved[e], e, scale);
    }
    return least;
}

/* Moves the ellipses, and returns the scale that they need; INFINITY if memory runs out. */
static double tighten(ell_facility *facilities, size_t count, const ell_question *q, double scale) {
    assert(count > 0 && scale > 0);
    gauge g;
    double least = gauge_init(&g, q, count) ? alternate(&g, facilities, scale) : INFINITY;
    ell_scope_clear(&g.scope);
    return least;
}

/* The scale at which the points lie that count as covered at a scale of 1. */
static double scale_of_tolerance(const ell_question *q) {
    return sqrt(1 + USED_TOLERANCE * ell_tolerance_of(&q->problem));
}

void ell_offer_to_question(ell_question *q, const ell_facility *facilities, size_t count,
                           double scale) {
    ell_scope scope = {.run = q->model.run};
    ell_facility *tight = ELL_COPY(&scope, facilities, count);
    double needed = tight ? tighten(tight, count, q, scale) : INFINITY;
    double size = !q->fewest ? needed : needed <= scale_of_tolerance(q) ? (double)count : INFINITY;
    if (size < q->upper && ELL_RESERVE(&q->scope, q->facilities, count)) {
        q->upper = size;
        q->facility_count = count;
        memcpy(q->facilities, tight, count * sizeof *tight);
    }
    ell_scope_clear(&scope);
}

bool ell_settle_size(ell_question *q, const ell_facility *facilities, double size) {
    ell_offer_to_question(q, facilities, ell_count_at(q, size), ell_scale_at(q, size));
    return q->upper <= size * (q->fewest ? 1 : sqrt(1 + ell_tolerance_of(&q->problem)));
}

/* Each ellipse's neediest point that is not critical yet. */
static void rank_missed_points(gauge *g, double scale) {
    for (uint32_t i = 0; i < g->model->point_count; i++) {
        ranked_point *own = &g->ranked[g->nearest[i]];
        if (g->needs[i] > fmax(own->need, scale * scale) &&
            g->q->urgencies[g->q->originals[i]] == 0)
            *own = (ranked_point){.need = g->needs[i], .point = i};
    }
    qsort(g->ranked, g->count, sizeof *g->ranked, neediest_first);
}

size_t ell_add_missed_points(ell_question *q, const ell_facility *facilities, double size) {
    assert(q->wants_all);
    size_t count = ell_count_at(q, size);
    double scale = ell_scale_at(q, size) * scale_of_tolerance(q);
    gauge g;
    size_t added = 0;
    if (gauge_init(&g, q, count)) {
        measure(&g, facilities, scale);
        rank_missed_points(&g, scale);
        size_t most = ell_fewer(count, LEAST_MISSED_POINTS + count / ELLIPSES_PER_MISSED_POINT);
        for (; added < most && g.ranked[added].need > 0; added++)
            q->urgencies[q->originals[g.ranked[added].point]] = 1;
    }
    ell_scope_clear(&g.scope);
    return added;
}

/* Only the points within the highest need can come nearer. Each block keeps its own highest. */
static double spread(gauge *g, ell_facility *facilities, double *block_needs) {
    const ell_kd_tree *tree = &g->model->tree;
    size_t farthest = 0;
    for (uint32_t e = 0; e < g->count; e++) {
        facilities[e].at = (ell_placement){.centre = ell_kd_point(tree, farthest)};
        if (g->model->sites)
            move_to_nearest_site(g, &facilities[e]);
        g->frames[e] = frame_of(g, facilities[e]);
        ell_set near =
            points_within(g, facilities[e], fmin(sqrt(g->needs[farthest]), DBL_MAX) + DBL_MIN);
        ELL_FOR_MEMBERS(point, near)
            offer_ellipse(g, point, e);
        for (const uint32_t *word = near.words; word < near.words + near.count; word++) {
            size_t first = ell_word_start(*word);
            block_needs[first / ELL_BLOCK] = 0;
            for (size_t i = first; i < ell_fewer(first + ELL_BLOCK, tree->count); i++)
                block_needs[first / ELL_BLOCK] =
                    ell_larger(block_needs[first / ELL_BLOCK], g->needs[i]);
        }
        size_t block = 0;
        for (size_t other = 1; other < tree->block_count; other++)
            block = block_needs[other] > block_needs[block] ? other : block;
        farthest = block * ELL_BLOCK;
        for (size_t i = farthest; i < ell_fewer((block + 1) * ELL_BLOCK, tree->count); i++)
            farthest = g->needs[i] > g->needs[farthest] ? i : farthest;
    }
    return sqrt(g->needs[farthest]);
}

double ell_spread_out(ell_facility *facilities, size_t count, const ell_question *q) {
    gauge g;
    bool ready = gauge_init(&g, q, count);
    double *block_needs = ELL_NEW(&g.scope, double, q->model.tree.block_count);
    double scale = ready && block_needs ? spread(&g, facilities, block_needs) : INFINITY;
    ell_scope_clear(&g.scope);
    return scale;
}
