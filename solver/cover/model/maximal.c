/* Removes the sets that lie inside others. The sets are taken in groups, with a row of bits for
 * each point that says which of the group's sets hold it. A set lies inside those whose bits
 * survive the rows of all its members. Its pins are far apart, so they rule out nearly all at once.
 */
#include "cover/model/maximal.h"

/* The sets are compared a group at a time. A point's row has a bit for each set of the group, and
 * fills one cache line. */
enum { GROUP_WORDS = 8, GROUP = 64 * GROUP_WORDS };
/* Each task makes a table of all points, so it takes this many groups to repay that. */
enum { GROUPS_PER_TASK = 8 };
/* A pool that is being filled is pruned when it has doubled, and gained this many sets more. Fewer
 * take too little memory to matter. */
enum { LEAST_GROWTH = 20000 };

typedef struct {
    uint64_t words[GROUP_WORDS];
} row;

typedef struct {
    const ell_pool *pool;
    size_t low, high; /* the points that the sets have lie between these */
    /* The sets whose first pin is point low + i are by_pin[starts[i]] up to by_pin[starts[i + 1]].
     */
    uint32_t *starts, *by_pin;
    _Atomic bool *inside;
} pruning;

typedef struct {
    ell_scope scope;
    size_t low;
    size_t first_set;
    uint32_t *row_numbers; /* by point, from `low`; row 0 is empty */
    uint32_t *points;      /* by row */
    row *rows;
    size_t row_count;
} group_table;

static const row *row_of(const group_table *t, size_t point) {
    return &t->rows[t->row_numbers[point - t->low]];
}

static bool fill_table(group_table *t, const ell_pool *pool, size_t first, size_t end) {
    for (size_t r = 1; r < t->row_count; r++)
        t->row_numbers[t->points[r] - t->low] = 0;
    t->row_count = 1;
    t->first_set = first;
    for (size_t s = first; s < end; s++) {
        ell_set set = ell_pool_set(pool, s);
        size_t most = t->row_count + set.count * ELL_BLOCK;
        if (!ELL_RESERVE(&t->scope, t->rows, most) || !ELL_RESERVE(&t->scope, t->points, most))
            return false;
        t->rows[0] = (row){{0}};
        ELL_FOR_MEMBERS(point, set) {
            uint32_t *number = &t->row_numbers[point - t->low];
            if (*number == 0) {
                *number = (uint32_t)t->row_count++;
                t->rows[*number] = (row){{0}};
                t->points[*number] = (uint32_t)point;
            }
            t->rows[*number].words[(s - first) / 64] |= UINT64_C(1) << (s - first) % 64;
        }
    }
    return true;
}

/* Keeps the holders that have this point too. Returns whether any is left. */
static bool narrow(row *holders, const group_table *t, size_t point) {
    const row *by = row_of(t, point);
    uint64_t any = 0;
    for (int w = 0; w < GROUP_WORDS; w++) {
        holders->words[w] &= by->words[w];
        any |= holders->words[w];
    }
    return any != 0;
}

/* The same for the members in the set's full blocks, or in its others. */
static bool narrow_by_blocks(row *holders, const group_table *t, ell_set set, bool full) {
    for (const uint32_t *word = set.words; word < set.words + set.count; word++) {
        if ((ell_word_bits(*word) == ELL_FULL_BLOCK) != full)
            continue;
        ell_set block = {.words = word, .count = 1};
        ELL_FOR_MEMBERS(point, block)
            if (!narrow(holders, t, point))
                return false;
    }
    return true;
}

static bool lies_inside(const group_table *t, const ell_pool *pool, size_t s) {
    const uint32_t *pins = pool->origins[s].pins;
    if (row_of(t, pins[1]) == t->rows || row_of(t, pins[2]) == t->rows)
        return false;
    row holders = *row_of(t, pins[0]);
    size_t own = s - t->first_set;
    if (own < GROUP)
        holders.words[own / 64] &= ~(UINT64_C(1) << own % 64);
    ell_set set = ell_pool_set(pool, s);
    /* The blocks that the border cuts tell most, so they go first. */
    return narrow(&holders, t, pins[1]) && narrow(&holders, t, pins[2]) &&
           narrow_by_blocks(&holders, t, set, false) && narrow_by_blocks(&holders, t, set, true);
}

/* Only a set whose first pin has a row can lie inside one of the group's. */
static void mark_sets_inside(const pruning *p, const group_table *t) {
    for (size_t r = 1; r < t->row_count; r++) {
        const uint32_t *range = p->starts + (t->points[r] - p->low);
        for (const uint32_t *s = p->by_pin + range[0]; s < p->by_pin + range[1]; s++)
            if (!atomic_load_explicit(&p->inside[*s], memory_order_relaxed) &&
                lies_inside(t, p->pool, *s))
                atomic_store_explicit(&p->inside[*s], true, memory_order_relaxed);
    }
}

static void prune_against_groups(void *context, size_t task) {
    const pruning *p = context;
    group_table t = {.scope.run = p->pool->scope.run, .low = p->low};
    t.row_numbers = ELL_NEW(&t.scope, uint32_t, p->high - p->low);
    size_t end = ell_fewer((task + 1) * GROUPS_PER_TASK * GROUP, p->pool->count);
    for (size_t first = task * GROUPS_PER_TASK * GROUP; first < end; first += GROUP) {
        if (!t.row_numbers || ell_run_stopped(t.scope.run) ||
            !fill_table(&t, p->pool, first, ell_fewer(first + GROUP, end)))
            break;
        mark_sets_inside(p, &t);
    }
    ell_scope_clear(&t.scope);
}

/* A counting sort by the first pin. */
static bool index_by_pin(pruning *p, ell_scope *scope) {
    const ell_pool *pool = p->pool;
    p->low = SIZE_MAX;
    for (size_t s = 0; s < pool->count; s++) {
        ell_set set = ell_pool_set(pool, s);
        p->low = ell_fewer(p->low, ell_word_start(set.words[0]));
        p->high = ell_more(p->high, ell_word_start(set.words[set.count - 1]) + ELL_BLOCK);
    }
    p->starts = ELL_NEW(scope, uint32_t, p->high - p->low + 1);
    p->by_pin = ELL_NEW(scope, uint32_t, pool->count);
    if (!p->starts || !p->by_pin)
        return false;
    for (size_t s = 0; s < pool->count; s++)
        p->starts[pool->origins[s].pins[0] - p->low]++;
    for (size_t i = 0; i < p->high - p->low; i++)
        p->starts[i + 1] += p->starts[i];
    for (size_t s = pool->count; s-- > 0;)
        p->by_pin[--p->starts[pool->origins[s].pins[0] - p->low]] = (uint32_t)s;
    return true;
}

bool ell_keep_maximal(ell_pool *pool) {
    if (pool->count < 2)
        return true;
    if (!ell_pool_remove_repeats(pool)) /* or each of two equal sets would remove the other */
        return false;
    ell_scope scope = {.run = pool->scope.run};
    pruning p = {.pool = pool, .inside = ELL_NEW(&scope, _Atomic bool, pool->count)};
    bool *removed = ELL_NEW(&scope, bool, pool->count);
    if (p.inside && removed && index_by_pin(&p, &scope)) {
        ell_for_each(ell_divide_up(pool->count, (size_t)GROUP * GROUPS_PER_TASK),
                     prune_against_groups, &p);
        for (size_t s = 0; s < pool->count; s++)
            removed[s] = p.inside[s];
        ell_pool_remove(pool, removed);
        assert(pool->count > 0);
    }
    ell_scope_clear(&scope);
    return ell_run_goes_on(scope.run);
}

/* Waiting until the pool has doubled keeps the cost of all prunings near to that of the last. */
void ell_keep_maximal_when_grown(ell_pool *pool, size_t *pruned_count) {
    if (pool->count < 2 * *pruned_count + LEAST_GROWTH)
        return;
    ell_keep_maximal(pool);
    *pruned_count = pool->count;
}
