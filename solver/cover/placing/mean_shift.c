#include "cover/placing/mean_shift.h"
#include "cover/placing/response.h"

#include <ellcover/random.h>

enum {
    SEEDS = 24,
    QUICK_SEEDS = 6,
    SHIFTS = 12,
    SWAP_CANDIDATES = 6,
    MAX_SWEEPS = 8,
    SAMPLED_WORDS = 64,
    MEMBER_WORK = 4
};
/* Small inputs get more starts, and many ellipses fewer. */
enum { MAX_STARTS = 6, SMALL_INPUT = 2000, MANY_ELLIPSES = 30 };
/* The work of a geometric search. It covers the whole map unless k times n is above the last. */
enum {
    SEARCH_WORK = 200000,
    SEARCH_WORK_PER_POINT = 20,
    MAX_SEARCH_WORK = 4000000,
    WHOLE_MAP_LIMIT = 10000000
};
/* On a small input, a shape that turns gets this many times that. */
enum { TURNING_FACTOR = 10 };
/* Shares of an ellipse's weight: what that search may overlook, and what counts as progress. */
#define SEARCH_SLACK 0.002
#define PROGRESS_SHARE 0.001

typedef struct {
    const ell_model *model;
    bool quick;
    ell_random random;
    ell_residual residual;
    ell_slot *slots;
    uint32_t *used;       /* by class */
    ell_response *offers; /* by class: the best placement found for one more of its shapes */
    uint32_t *asked;      /* classes */
    uint64_t asking_seed;
    size_t work;
} shifter;

/* Returns false if the set has no weight. A large set is sampled. */
static bool shift(ell_response *r, const ell_priced *priced, ell_set set) {
    const ell_model *model = priced->model;
    const ell_kind *kind = ell_kind_of(model, r->slot.class_index);
    ell_placement *at = &r->slot.at;
    double unit = fmax(kind->listed.a, kind->listed.b), mass = 0, x = 0, y = 0, xx = 0, xy = 0,
           yy = 0;
    for (size_t i = 0; i < set.count; i += 1 + set.count / SAMPLED_WORDS) {
        ell_set word = {set.words + i, 1};
        ELL_FOR_MEMBERS(point, word) {
            double w = priced->prices[point], u = (model->tree.x[point] - at->centre.x) / unit,
                   v = (model->tree.y[point] - at->centre.y) / unit;
            mass += w;
            x += w * u;
            y += w * v;
            xx += w * u * u;
            xy += w * u * v;
            yy += w * v * v;
            r->work += MEMBER_WORK;
        }
    }
    if (!(mass > 0))
        return false;
    x /= mass;
    y /= mass;
    at->centre = (ell_point){at->centre.x + x * unit, at->centre.y + y * unit};
    if (kind->turns) {
        double axis = atan2(2 * (xy / mass - x * y), (xx - yy) / mass - x * x + y * y) / 2;
        at->theta = ell_reduced_angle(axis + (kind->listed.a < kind->listed.b ? ELL_PI / 2 : 0));
    }
    return true;
}

static void climb(ell_response *best, const ell_priced *priced, uint32_t *words,
                  ell_placement from) {
    ell_response now = {{best->slot.class_index, from}, -1, best->work};
    for (int step = 0; step < SHIFTS; step++) {
        double previous = now.weight;
        ell_set set = ell_weigh(&now, priced, words);
        *best = now.weight > best->weight ? now : *best;
        if (now.weight == previous || !shift(&now, priced, set))
            break;
    }
    best->work = now.work;
}

/* A point drawn in proportion to its price. */
static ell_point draw_point(const ell_priced *priced, ell_random *random) {
    const ell_kd_tree *tree = &priced->model->tree;
    double left = ell_random_uniform(random, 0, priced->sums[0]);
    size_t at = 0;
    while (tree->nodes[at++].blocks > 1) {
        if (left >= priced->sums[at]) {
            left -= priced->sums[at];
            at = ell_kd_skip(tree, at);
        }
    }
    size_t point = (size_t)tree->nodes[at - 1].first_block * ELL_BLOCK;
    while ((left -= priced->prices[point]) >= 0 && (point + 1) % ELL_BLOCK != 0 &&
           point + 1 < tree->count)
        point++;
    return ell_kd_point(tree, point);
}

static void renew_offer(void *context, size_t index) {
    const shifter *s = context;
    const ell_model *model = s->model;
    const ell_priced *priced = &s->residual.priced;
    ell_response *offer = &s->offers[s->asked[index]];
    ell_random random = ell_random_stream(s->asking_seed, index);
    ell_scope scope = {.run = model->run};
    uint32_t *words = ELL_NEW(&scope, uint32_t, model->tree.block_count);
    *offer = (ell_response){offer->slot, -1, 0};
    for (int seed = 0; words && seed <= (s->quick ? QUICK_SEEDS : SEEDS); seed++) {
        double theta =
            ell_kind_of(model, s->asked[index])->turns ? ell_random_uniform(&random, 0, ELL_PI) : 0;
        climb(offer, priced, words,
              seed == 0 ? offer->slot.at : (ell_placement){theta, draw_point(priced, &random)});
        if (seed > 0 && model->run->status != ELL_OK)
            break;
    }
    ell_scope_clear(&scope);
    if (s->quick)
        return;
    size_t effort = SEARCH_WORK + SEARCH_WORK_PER_POINT * model->point_count;
    effort *= ell_kind_of(model, s->asked[index])->turns && model->point_count <= SMALL_INPUT
                  ? TURNING_FACTOR
                  : 1;
    for (int nearby = model->k * model->point_count > WHOLE_MAP_LIMIT; nearby < 2; nearby++)
        ell_respond(offer, priced, nearby, SEARCH_SLACK * offer->weight,
                    effort < MAX_SEARCH_WORK ? effort : MAX_SEARCH_WORK);
}

static double gain_of(const shifter *s, uint32_t class_index) {
    return s->offers[class_index].weight - s->model->classes[class_index].cost;
}

/* Renews the offers of the first `count` asked classes, and returns the best of them. */
static uint32_t ask(shifter *s, size_t count) {
    ell_priced_resum(&s->residual.priced);
    s->asking_seed = ell_random_bits(&s->random);
    for (size_t i = 0; s->quick && s->model->point_count <= SMALL_INPUT && i < count; i++)
        renew_offer(s, i); /* too little work to share */
    if (!s->quick || s->model->point_count > SMALL_INPUT)
        ell_for_each(count, renew_offer, s);
    uint32_t best = s->asked[0];
    for (size_t i = 0; i < count; i++) {
        best = gain_of(s, s->asked[i]) > gain_of(s, best) ? s->asked[i] : best;
        s->work += s->offers[s->asked[i]].work;
    }
    s->work += s->model->point_count;
    return best;
}

/* Lists the free classes whose last offers were best, after the `count` already listed. */
static size_t list_free_classes(shifter *s, size_t count) {
    for (; count < SWAP_CANDIDATES; count++) {
        uint32_t next = ELL_NONE;
        for (uint32_t c = 0; c < s->model->class_count; c++) {
            bool eligible = s->used[c] < s->model->classes[c].count;
            for (size_t i = 0; i < count; i++)
                eligible &= s->asked[i] != c;
            if (eligible && (next == ELL_NONE || gain_of(s, c) > gain_of(s, next)))
                next = c;
        }
        if (next == ELL_NONE)
            break;
        s->asked[count] = next;
    }
    return count;
}

static void put(shifter *s, size_t slot, ell_slot placed) {
    s->slots[slot] = placed;
    s->used[placed.class_index]++;
    ell_residual_change(&s->residual, placed, true);
}

/* With `shuffled`, each ellipse is of a random free class, which gives another start. Once the run
 * has stopped, the remaining ellipses go on random points. */
static void fill(shifter *s, bool shuffled) {
    for (size_t slot = 0; slot < s->model->k; slot++) {
        size_t count = list_free_classes(s, 0);
        if (slot == 0 && !shuffled)
            for (count = 0; count < s->model->class_count; count++)
                s->asked[count] = (uint32_t)count;
        if (shuffled) {
            s->asked[0] = s->asked[ell_random_below(&s->random, count)];
            count = 1;
        }
        bool hurried = slot > 0 && ell_run_stopped(s->model->run);
        ell_slot placed = s->offers[hurried ? s->asked[0] : ask(s, count)].slot;
        if (hurried || (shuffled && ell_random_below(&s->random, 3) == 0))
            placed.at.centre = draw_point(&s->residual.priced, &s->random);
        put(s, slot, placed);
    }
}

/* Lifts each ellipse in turn, and puts down the best one that fits the rest. */
static void improve(shifter *s) {
    size_t k = s->model->k;
    for (size_t step = 0, unchanged = k == 1;
         step < MAX_SWEEPS * k && unchanged < k && !ell_run_stopped(s->model->run); step++) {
        ell_response old = {.slot = s->slots[step % k]};
        uint32_t own = s->asked[0] = old.slot.class_index;
        s->used[own]--;
        ell_residual_change(&s->residual, old.slot, false);
        ell_weigh(&old, &s->residual.priced, s->residual.words);
        s->offers[own] = old;
        uint32_t best = ask(s, list_free_classes(s, 1));
        bool better = gain_of(s, best) - (old.weight - s->model->classes[own].cost) >
                      PROGRESS_SHARE * old.weight;
        unchanged = better ? 1 : unchanged + 1;
        put(s, step % k, s->offers[best].slot);
    }
}

static void run_start(void *context, size_t start) {
    shifter *s = (shifter *)context + start;
    const ell_model *model = s->model;
    ell_scope *scope = &s->residual.scope;
    bool ready = ell_residual_init(&s->residual, model);
    s->random = ell_random_stream(model->run->options.seed, start);
    s->slots = ELL_NEW(scope, ell_slot, model->k);
    s->used = ELL_NEW(scope, uint32_t, model->class_count);
    s->offers = ELL_NEW(scope, ell_response, model->class_count);
    s->asked = ELL_NEW(scope, uint32_t, model->class_count);
    if (!ready || scope->failed)
        return;
    for (uint32_t c = 0; c < model->class_count; c++)
        s->offers[c].slot = (ell_slot){c, {0, ell_kd_point(&model->tree, 0)}};
    fill(s, start > 0);
    if (!s->quick)
        improve(s);
}

static size_t run_starts(ell_incumbent *best, size_t count, bool quick) {
    shifter starts[MAX_STARTS];
    size_t work = 0;
    ell_run_stage(best->model->run, quick ? "placing" : "mean shift", 0, 0);
    for (size_t i = 0; i < count; i++)
        starts[i] = (shifter){.model = best->model, quick};
    ell_for_each(count, run_start, starts);
    for (shifter *s = starts; s < starts + count; s++) {
        if (!s->residual.scope.failed)
            ell_offer(best, s->slots);
        work += s->work;
        ell_scope_clear(&s->residual.scope);
    }
    return work;
}

size_t ell_place_greedily(ell_incumbent *best) {
    return run_starts(best, 1, true);
}

size_t ell_mean_shift(ell_incumbent *best) {
    const ell_model *model = best->model;
    return run_starts(best,
                      model->k == 1 || model->k > MANY_ELLIPSES ? 1
                      : model->point_count <= SMALL_INPUT       ? MAX_STARTS
                                                                : 2,
                      false);
}
