/* Shares the tiles between the threads. The tasks, their limits and their floors depend on no
 * timing, so neither does the result. */
#include "cover/geometry/subdivision.h"
#include "cover/geometry/tiles.h"
#include "cover/geometry/witnesses.h"
#include "cover/model/maximal.h"

#include <stdlib.h>

/* The tiles are shared out into at most this many tasks. That is enough to balance a few dozen
 * threads, and few enough that starting them costs little. */
enum { MAX_TASKS = 256 };
/* At most this many tasks run side by side with the same price to beat. More would suit more
 * threads, but would learn of better prices later, and so drop fewer boxes. */
enum { MAX_BATCH = 32 };
/* Tiles differ in cost, so a task may take this many times its even share of a limit. */
enum { UNEVENNESS = 4 };
/* Trying all triples is cut into this many tasks. They take the first points of the triples in
 * turn, so that each gets a like amount of work. */
enum { TRIPLE_TASKS = 4 };

typedef struct {
    size_t first, end; /* tiles */
    ell_pool found;
    ell_finding finding;
} task;

typedef struct {
    const ell_priced *priced;
    ell_query query;
    ell_task *explore; /* explore_tiles(), or try_triples(), which needs no tiles */
    ell_tiles tiles;
    task *tasks;
    size_t task_count;
    size_t first_task; /* of those that are running */
    ell_spending spending;
    ell_finding finding;
} search;

/* A listing's tasks share its limits. Any other has its own part of them. */
static ell_query query_of_task(const search *s) {
    ell_query query = s->query;
    if (query.wanted == ELL_EVERY_MAXIMAL)
        return query;
    if (query.max_work > 0 && query.wanted == ELL_BEST_SET) /* a few tiles take nearly all */
        query.max_work = 1 + query.max_work / UNEVENNESS;
    else if (query.max_work > 0)
        query.max_work = 1 + UNEVENNESS * query.max_work / s->task_count;
    if (query.max_bytes > 0)
        query.max_bytes = 1 + UNEVENNESS * query.max_bytes / s->task_count;
    return query;
}

static task *start_task(ell_explorer *x, search *s, size_t index) {
    task *t = &s->tasks[s->first_task + index];
    ell_query query = query_of_task(s);
    double floor = query.wanted == ELL_BEST_SET ? s->finding.best : query.floor;
    ell_spending *shared = query.wanted == ELL_EVERY_MAXIMAL ? &s->spending : NULL;
    ell_explorer_init(x, &t->found, s->priced, &query, floor, shared);
    return t;
}

static void try_triples(void *context, size_t index) {
    ell_explorer x;
    task *t = start_task(&x, context, index);
    for (size_t point = index; point < x.model->point_count; point += TRIPLE_TASKS)
        ell_find_witnesses_from(&x, (uint32_t)point);
    x.finding.complete &= !x.exhausted;
    t->finding = ell_explorer_finish(&x);
}

static void explore_tiles(void *context, size_t index) {
    search *s = context;
    ell_explorer x;
    task *t = start_task(&x, s, index);
    x.finding.complete &= !x.exhausted; /* its memory may have run out at the start */
    for (size_t i = t->first; i < t->end; i++) {
        const ell_tile *tile = &s->tiles.items[i];
        if (tile->bound > ell_target(&x) && !x.exhausted)
            ell_explore_tile(&x, tile->centres);
        else
            ell_give_up(&x, tile->bound);
    }
    t->finding = ell_explorer_finish(&x);
}

static void run_tasks(search *s, size_t first, size_t end) {
    s->first_task = first;
    ell_for_each(end - first, s->explore, s);
    for (size_t i = first; i < end; i++) {
        const ell_finding *part = &s->tasks[i].finding;
        s->finding.best = fmax(s->finding.best, part->best);
        s->finding.bound = fmax(s->finding.bound, part->bound);
        s->finding.complete &= part->complete;
        s->finding.work += part->work;
    }
}

static int higher_bound_first(const void *left, const void *right) {
    const ell_tile *p = left, *q = right;
    if (p->bound != q->bound)
        return ell_order(q->bound, p->bound);
    if (p->centres.low.x != q->centres.low.x)
        return ell_order(p->centres.low.x, q->centres.low.x);
    return ell_order(p->centres.low.y, q->centres.low.y);
}

/* The most promising tiles go first. Each batch starts from the best price of the earlier ones, and
 * the batches double, since that price soon stops rising. */
static void find_best_set(search *s, ell_pool *found) {
    qsort(s->tiles.items, s->tiles.count, sizeof *s->tiles.items, higher_bound_first);
    size_t batch = 1;
    for (size_t first = 0; first < s->task_count;) {
        double rest = s->tiles.items[s->tasks[first].first].bound;
        bool beaten = s->finding.best > s->query.floor && rest <= s->finding.best + s->query.slack;
        bool spent = s->query.max_work > 0 && s->finding.work > s->query.max_work;
        if (beaten || spent) {
            s->finding.bound = fmax(s->finding.bound, rest);
            s->finding.complete &= beaten;
            break;
        }
        run_tasks(s, first, ell_fewer(first + batch, s->task_count));
        first += batch;
        batch = ell_fewer(2 * batch, MAX_BATCH);
    }
    for (task *t = s->tasks; t < s->tasks + s->task_count; t++) {
        if (t->found.count > 0 && t->finding.best == s->finding.best) {
            ell_pool_absorb(found, &t->found);
            return;
        }
    }
}

static void find_best_by_cell(search *s, ell_pool *found) {
    run_tasks(s, 0, s->task_count);
    for (size_t i = 0; i < s->task_count; i++)
        ell_pool_absorb(found, &s->tasks[i].found);
}

/* What is known if some of the centres may not have been seen. */
static void claim_nothing(search *s) {
    s->finding.bound = fmax(ell_total_price(s->priced), s->query.floor);
    s->finding.complete = false;
}

static void find_every_maximal(search *s, ell_pool *found) {
    run_tasks(s, 0, s->task_count);
    if (!s->finding.complete || ell_is_overspent(&s->spending, &s->query)) {
        /* How far the threads had got is a matter of timing, so it must not show. */
        s->finding = (ell_finding){.best = s->query.floor, .work = s->query.max_work};
        for (size_t i = 0; i < s->task_count; i++) /* only a message shows this */
            s->finding.seen += s->tasks[i].found.count;
        claim_nothing(s);
    }
    for (size_t i = 0; i < s->task_count && s->finding.complete; i++)
        s->finding.complete = ell_pool_absorb(found, &s->tasks[i].found);
    if (s->finding.complete && s->task_count > 1)
        s->finding.complete = ell_keep_maximal(found);
}

static size_t count_tile_tasks(const search *s) {
    const ell_model *model = s->priced->model;
    bool large = model->point_count > ELL_POINTS_WORTH_SHARING || model->kinds[s->query.kind].turns;
    return ell_fewer(s->tiles.count, large && !s->query.window ? MAX_TASKS : 1);
}

static bool make_tasks(search *s, ell_scope *scope) {
    const ell_model *model = s->priced->model;
    s->tasks = ELL_NEW(scope, task, s->task_count);
    for (size_t i = 0; s->tasks && i < s->task_count; i++)
        s->tasks[i] = (task){.first = s->tiles.count * i / s->task_count,
                             .end = s->tiles.count * (i + 1) / s->task_count,
                             .found.scope.run = model->run};
    return s->tasks;
}

/* Each listed set is a cell of its own, and is maximal already. */
static ell_finding search_list(ell_pool *found, const ell_pool *list, const ell_priced *priced,
                               ell_query query) {
    const ell_model *model = priced->model;
    search s = {
        .priced = priced, .query = query, .finding = {.best = query.floor, .complete = true}};
    size_t best = SIZE_MAX;
    size_t bytes_before = ell_pool_bytes(found);
    for (size_t i = 0; i < list->count; i++) {
        s.finding.work++;
        if (query.window &&
            !ell_rectangle_holds(*query.window, ell_rectangle_at(list->origins[i].at.centre)))
            continue;
        ell_set set = ell_pool_set(list, i);
        double price = model->sets->sum(set, priced->prices);
        s.finding.work += ell_work_to_sum(set);
        best = price > s.finding.best ? i : best;
        s.finding.best = fmax(s.finding.best, price);
        if (query.wanted != ELL_BEST_SET && price > query.floor)
            ell_pool_add(found, set, list->origins[i]);
    }
    if (query.wanted == ELL_BEST_SET && best != SIZE_MAX)
        ell_pool_add(found, ell_pool_set(list, best), list->origins[best]);
    bool lists = query.wanted == ELL_EVERY_MAXIMAL;
    s.finding.bound = lists ? query.floor : fmax(s.finding.best, 0);
    s.finding.seen = found->count;
    bool too_many =
        lists && query.max_bytes > 0 && ell_pool_bytes(found) - bytes_before > query.max_bytes;
    if (too_many || !ell_run_goes_on(model->run))
        claim_nothing(&s);
    return s.finding;
}

static bool lists_all_of_few(const ell_model *model, const ell_query *query) {
    const ell_kind *kind = &model->kinds[query->kind];
    return query->wanted == ELL_EVERY_MAXIMAL && query->floor < 0 && !query->window &&
           kind->turns && !kind->too_thin && model->point_count <= ELL_FEW_POINTS;
}

ell_finding ell_search(ell_pool *found, const ell_priced *priced, ell_query query) {
    assert(query.kind < priced->model->kind_count && query.slack >= 0 && !isnan(query.floor));
    if (priced->model->sites)
        return search_list(found, &priced->model->sites[query.kind].pool, priced, query);
    /* A set that fits in a window may lie only in listed ones whose centres do not. */
    const ell_pool *catalogues = priced->model->catalogues;
    if (catalogues && catalogues[query.kind].count > 0 && !query.window)
        return search_list(found, &catalogues[query.kind], priced, query);
    ell_scope scope = {.run = priced->model->run};
    search s = {.priced = priced, .query = query};
    if (lists_all_of_few(priced->model, &query)) {
        s.explore = try_triples;
        s.task_count = TRIPLE_TASKS;
    } else {
        s.tiles = ell_list_tiles(priced, &query, &scope);
        s.explore = explore_tiles;
        s.task_count = count_tile_tasks(&s);
    }
    s.finding = (ell_finding){
        .best = query.floor, .bound = query.floor, .complete = true, .work = s.tiles.work};
    if (s.task_count > 0 && make_tasks(&s, &scope)) {
        if (query.wanted == ELL_BEST_SET)
            find_best_set(&s, found);
        else if (query.wanted == ELL_BEST_BY_CELL)
            find_best_by_cell(&s, found);
        else
            find_every_maximal(&s, found);
        for (size_t i = 0; i < s.task_count; i++)
            ell_pool_clear(&s.tasks[i].found);
    }
    if (!ell_run_goes_on(scope.run))
        claim_nothing(&s);
    ell_scope_clear(&scope);
    return s.finding;
}
