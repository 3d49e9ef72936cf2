#include "cover/search/set_search.h"
#include "cover/proving/rounding.h"
#include "splitmix.h"

#include <string.h>

/* The clock is read after this much work. */
#define POLL_WORK ELL_MILLISECOND
/* The two walkers' data lie this many bytes apart: two cache lines, which a processor fetches
 * together. */
enum { CACHE_LINES = 128 };
/* The walkers' streams of random numbers lie above those of the population. */
#define FIRST_STREAM (UINT64_C(1) << 40)

typedef struct ell_walker {
    char apart[CACHE_LINES]; /* from what the other walker writes */
    const ell_set_search *search;
    const ell_model *model;
    ell_random random;
    uint32_t *picks;   /* columns */
    size_t *picked_at; /* by pick: the step at which it came */
    double *urgencies;
    uint32_t *depths; /* by point: how many picks hold it */
    uint32_t *mixes;  /* by point: the exclusive or of those picks */
    uint32_t *owners; /* by point: its one pick; or k if it has none, and k + 1 if it has several */
    double *losses;   /* by owner: the urgency of its points */
    double *reliefs;  /* by owner: the part of that in the set that is being tried */
    uint32_t *uncovered, *places; /* a list of points, and each point's place in it */
    size_t uncovered_count;
    uint32_t *used;   /* by class */
    uint32_t dropped; /* the column that the last step gave up */
    size_t steps, work, budget;
    double least_missed; /* weight, by the best picks */
    uint32_t *best_picks;
    bool improved;
} walker;

static uint32_t nobody(const walker *w) {
    return (uint32_t)w->model->k;
}

static void change_depth(walker *w, size_t point, uint32_t pick, int change) {
    uint32_t before = w->owners[point];
    w->depths[point] += (uint32_t)change;
    w->mixes[point] ^= pick;
    uint32_t depth = w->depths[point];
    uint32_t owner = depth == 1 ? w->mixes[point] : nobody(w) + (depth > 1);
    w->owners[point] = owner;
    w->losses[before] -= w->urgencies[point];
    w->losses[owner] += w->urgencies[point];
    if (owner == nobody(w)) {
        w->places[point] = (uint32_t)w->uncovered_count;
        w->uncovered[w->uncovered_count++] = (uint32_t)point;
    } else if (before == nobody(w)) {
        uint32_t last = w->uncovered[--w->uncovered_count];
        w->uncovered[w->places[point]] = last;
        w->places[last] = w->places[point];
    }
}

static void change_pick(walker *w, uint32_t pick, int change) {
    const ell_core *core = &w->search->core;
    ell_set set = ell_column_set(core, w->picks[pick]);
    ELL_FOR_MEMBERS(point, set)
        change_depth(w, point, pick, change);
    w->used[core->class_of[w->picks[pick]]] += (uint32_t)change;
}

/* The costs stay as they are, so the best picks are those that miss the least weight. */
static bool may_replace(const walker *w, uint32_t pick, uint32_t class_index) {
    const ell_class *classes = w->model->classes;
    uint32_t own = w->search->core.class_of[w->picks[pick]];
    bool just_came = w->picked_at[pick] == w->steps && w->model->k > 1;
    return !just_came &&
           (own == class_index || (w->used[class_index] < classes[class_index].count &&
                                   classes[class_index].cost == classes[own].cost));
}

/* Of those that the class may replace, or nobody. Of equals it is the oldest. */
static uint32_t weakest_pick(const walker *w, uint32_t class_index) {
    uint32_t weakest = nobody(w);
    for (uint32_t pick = 0; pick < nobody(w); pick++) {
        bool weaker =
            weakest == nobody(w) || w->losses[pick] < w->losses[weakest] ||
            (w->losses[pick] == w->losses[weakest] && w->picked_at[pick] < w->picked_at[weakest]);
        if (weaker && may_replace(w, pick, class_index))
            weakest = pick;
    }
    return weakest;
}

typedef struct {
    uint32_t column, pick;
    double gain; /* in urgency */
    size_t ties;
} exchange;

static void consider(exchange *best, walker *w, uint32_t column, uint32_t pick, double gain) {
    if (gain < best->gain)
        return;
    best->ties = gain > best->gain ? 1 : best->ties + 1;
    if (best->ties == 1 || ell_next_below(&w->random, best->ties) == 0)
        *best = (exchange){.column = column, .pick = pick, .gain = gain, .ties = best->ties};
}

/* It gains its uncovered points. The pick that goes loses its own, but for those in the new set. So
 * that pick is either the weakest, or one that shares some of its own points. */
static void try_column(exchange *best, walker *w, uint32_t column, uint32_t weakest) {
    const ell_core *core = &w->search->core;
    ell_set set = ell_column_set(core, column);
    const uint32_t *owners = w->owners;
    double *reliefs = w->reliefs;
    size_t size = 0;
    ELL_FOR_MEMBERS(point, set) {
        reliefs[owners[point]] += w->urgencies[point];
        size++;
    }
    double gained = reliefs[nobody(w)];
    reliefs[nobody(w)] = reliefs[nobody(w) + 1] = 0;
    if (reliefs[weakest] == 0)
        consider(best, w, column, weakest, gained - w->losses[weakest]);
    ELL_FOR_MEMBERS(point, set) {
        uint32_t pick = owners[point];
        if (reliefs[pick] == 0)
            continue;
        double gain = gained + reliefs[pick] - w->losses[pick];
        reliefs[pick] = 0;
        if (gain >= best->gain && may_replace(w, pick, core->class_of[column]))
            consider(best, w, column, pick, gain);
    }
    w->work += ELL_WORK_SWAP_POINT * size;
}

static exchange best_exchange(walker *w, size_t point) {
    const ell_set_search *s = w->search;
    exchange best = {.column = ELL_NONE, .gain = -INFINITY};
    uint32_t class_index = ELL_NONE;
    uint32_t weakest = nobody(w);
    for (size_t at = s->starts[point]; at < s->starts[point + 1]; at++) {
        uint32_t column = s->holders[at];
        if (s->core.class_of[column] != class_index) {
            class_index = s->core.class_of[column];
            weakest = weakest_pick(w, class_index);
            w->work += w->model->k;
        }
        if (weakest != nobody(w) && column != w->dropped)
            try_column(&best, w, column, weakest);
    }
    return best;
}

static void keep_if_best(walker *w) {
    double missed = 0;
    for (size_t i = 0; i < w->uncovered_count && missed < w->least_missed; i++)
        missed += w->model->weights[w->uncovered[i]];
    if (!(missed < w->least_missed))
        return;
    w->least_missed = missed;
    memcpy(w->best_picks, w->picks, w->model->k * sizeof *w->picks);
    w->improved = true;
}

static void raise_urgencies(walker *w) {
    for (size_t i = 0; i < w->uncovered_count; i++)
        w->urgencies[w->uncovered[i]] += w->model->weights[w->uncovered[i]];
}

static void take_step(walker *w) {
    exchange best = best_exchange(w, w->uncovered[ell_next_below(&w->random, w->uncovered_count)]);
    w->steps++;
    w->work += ELL_WORK_SWAP;
    w->dropped = ELL_NONE;
    if (best.column != ELL_NONE) {
        change_pick(w, best.pick, -1);
        w->dropped = w->picks[best.pick];
        w->picks[best.pick] = best.column;
        w->picked_at[best.pick] = w->steps;
        change_pick(w, best.pick, 1);
        keep_if_best(w);
    }
    if (!(best.gain > 0))
        raise_urgencies(w);
}

static void walk(void *context, size_t index) {
    walker *w = (walker *)context + index;
    size_t next_poll = 0;
    for (w->work = 0; w->work < w->budget && w->uncovered_count > 0;) {
        if (w->work >= next_poll && ell_run_stopped(w->model->run))
            return;
        next_poll = w->work >= next_poll ? w->work + POLL_WORK : next_poll;
        take_step(w);
    }
}

void ell_set_search_step(ell_set_search *s, size_t work) {
    for (walker *w = s->walkers; w < s->walkers + ELL_WALKERS; w++)
        w->budget = work / ELL_WALKERS;
    ell_for_each(ELL_WALKERS, walk, s->walkers);
    for (walker *w = s->walkers; w < s->walkers + ELL_WALKERS; w++) {
        s->work += w->work + ELL_WORK_SWAP;
        if (w->improved &&
            s->best->model->total_weight - w->least_missed > ell_incumbent_weight(s->best))
            ell_offer_picks(s->best, &s->core, w->best_picks);
        w->improved = false;
    }
}

const double *ell_urgencies(const ell_set_search *s) {
    const walker *best = s->walkers;
    for (const walker *w = s->walkers; w < s->walkers + ELL_WALKERS; w++)
        best = w->least_missed < best->least_missed ? w : best;
    return best->urgencies;
}

size_t ell_flag_implied_points(bool *implied, ell_set_search *s) {
    size_t count = 0;
    for (size_t point = 0; point < s->core.model->point_count; point++) {
        const uint32_t *first = s->holders + s->starts[point],
                       *end = s->holders + s->starts[point + 1];
        if (implied[point] || first == end)
            continue;
        ell_set candidates = ell_column_set(&s->core, *first);
        ELL_FOR_MEMBERS(other, candidates) {
            bool follows = other != point && !implied[other];
            for (const uint32_t *column = end; follows && column-- > first;
                 s->work += ELL_WORK_SUM_SET)
                follows = ell_set_holds(ell_column_set(&s->core, *column), other);
            implied[other] |= follows;
            count += follows;
        }
    }
    return count;
}

/* A counting sort. The columns of each point rise, and so come class by class. */
static bool list_holders(ell_set_search *s) {
    ell_core *core = &s->core;
    size_t n = core->model->point_count;
    s->starts = ELL_NEW(&core->scope, uint32_t, n + 2);
    size_t total = 0;
    for (size_t column = 0; s->starts && column < core->column_count; column++) {
        ell_set set = ell_column_set(core, column);
        total += ell_set_size(set);
        ELL_FOR_MEMBERS(point, set)
            s->starts[point + 2]++;
    }
    s->holders = s->starts && total < UINT32_MAX ? ELL_NEW(&core->scope, uint32_t, total) : NULL;
    if (!s->holders)
        return false;
    for (size_t point = 0; point < n; point++)
        s->starts[point + 2] += s->starts[point + 1];
    for (uint32_t column = 0; column < core->column_count; column++) {
        ell_set set = ell_column_set(core, column);
        ELL_FOR_MEMBERS(point, set)
            s->holders[s->starts[point + 1]++] = column;
    }
    s->work += ELL_WORK_SWAP_POINT * total;
    return true;
}

/* A column of the facility's class that holds what the facility covers. Rounding may leave only
 * part. */
static uint32_t column_for(const ell_set_search *s, ell_facility facility, uint32_t *words) {
    const ell_core *core = &s->core;
    ell_set set = ell_facility_set(words, core->model, facility);
    uint32_t found = (uint32_t)core->starts[facility.class_index];
    size_t point = set.count > 0 ? ell_first_member(set) : 0;
    for (size_t at = s->starts[point]; set.count > 0 && at < s->starts[point + 1]; at++) {
        if (core->class_of[s->holders[at]] != facility.class_index)
            continue;
        found = s->holders[at];
        if (ell_set_includes(ell_column_set(core, found), set))
            break;
    }
    return found;
}

static bool start_walker(walker *w, ell_set_search *s, const uint32_t *picks,
                         const double *urgencies) {
    const ell_model *model = s->best->model;
    ell_scope *scope = &s->core.scope;
    size_t n = model->point_count;
    *w = (walker){.search = s,
                  .model = model,
                  .random = ell_random_stream(model->run->options.seed,
                                              FIRST_STREAM + s->work + (size_t)(w - s->walkers)),
                  .picks = ELL_COPY(scope, picks, model->k),
                  .picked_at = ELL_NEW(scope, size_t, model->k),
                  .urgencies = ELL_COPY(scope, urgencies, n),
                  .depths = ELL_NEW(scope, uint32_t, n),
                  .mixes = ELL_NEW(scope, uint32_t, n),
                  .owners = ELL_NEW(scope, uint32_t, n),
                  .losses = ELL_NEW(scope, double, model->k + 2),
                  .reliefs = ELL_NEW(scope, double, model->k + 2),
                  .uncovered = ELL_NEW(scope, uint32_t, n),
                  .places = ELL_NEW(scope, uint32_t, n),
                  .uncovered_count = n,
                  .used = ELL_NEW(scope, uint32_t, model->class_count),
                  .dropped = ELL_NONE,
                  .steps = 1,
                  .least_missed = INFINITY,
                  .best_picks = ELL_NEW(scope, uint32_t, model->k)};
    if (scope->failed)
        return false;
    for (uint32_t point = 0; point < n; point++) {
        w->owners[point] = nobody(w);
        w->uncovered[point] = w->places[point] = point;
    }
    for (uint32_t pick = 0; pick < model->k; pick++)
        change_pick(w, pick, 1);
    keep_if_best(w);
    return true;
}

/* At coordinates too large for doubles, a shape may have no set at all. */
static bool has_columns_for_all(const ell_core *core) {
    for (size_t c = 0; c < core->model->class_count; c++)
        if (core->starts[c] == core->starts[c + 1])
            return false;
    return true;
}

bool ell_set_search_init(ell_set_search *s, ell_incumbent *best, const double *urgencies,
                         size_t max_work, size_t max_bytes) {
    const ell_model *model = best->model;
    *s = (ell_set_search){.best = best};
    bool ready = ell_core_list_all(&s->core, model, max_work, max_bytes);
    s->work = ell_fewer(s->core.work, max_work);
    if (!ready || !has_columns_for_all(&s->core) || !list_holders(s))
        return false;
    ell_scope *scope = &s->core.scope;
    uint32_t *words = ell_new_words(model, scope);
    uint32_t *picks = ELL_NEW(scope, uint32_t, model->k);
    s->walkers = ELL_NEW(scope, walker, ELL_WALKERS);
    ready = !scope->failed;
    for (size_t e = 0; ready && e < model->k; e++)
        picks[e] = column_for(s, best->facilities[e], words);
    for (size_t i = 0; ready && i < ELL_WALKERS; i++)
        ready = start_walker(&s->walkers[i], s, picks, urgencies ? urgencies : model->weights);
    return ready;
}

void ell_set_search_clear(ell_set_search *s) {
    ell_core_clear(&s->core);
    s->walkers = NULL;
}
