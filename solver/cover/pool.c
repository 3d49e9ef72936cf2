#include "cover/pool.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool ell_pool_add(ell_pool *pool, const ell_indices *members, double theta, ell_run *run) {
    size_t size = members->count;
    if (size == 0)
        return true;
    if (!ELL_RESERVE(run, pool->sets, pool->capacity, pool->count + 1) ||
        !ELL_RESERVE(run, pool->members, pool->member_capacity, pool->member_count + size) ||
        !ell_run_charge(run, sizeof(ell_set) + size * sizeof(uint32_t)))
        return false;
    const uint32_t *items = members->items;
    pool->sets[pool->count++] = (ell_set){pool->member_count,
                                          (uint32_t)size,
                                          {items[size / 2], items[size / 3], items[2 * size / 3]},
                                          theta};
    memcpy(pool->members + pool->member_count, items, size * sizeof *items);
    pool->member_count += size;
    return true;
}

bool ell_pool_holds(const ell_pool *pool, size_t set, uint32_t point) {
    const uint32_t *members = ell_members(pool, set);
    uint32_t low = 0, high = pool->sets[set].size;
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (members[middle] < point)
            low = middle + 1;
        else
            high = middle;
    }
    return low < pool->sets[set].size && members[low] == point;
}

double ell_pool_sum(const ell_pool *pool, size_t set, const double *values) {
    const uint32_t *members = ell_members(pool, set), *end = members + pool->sets[set].size;
    double sums[4] = {0};
    for (; end - members >= 4; members += 4)
        for (int i = 0; i < 4; i++)
            sums[i] += values[members[i]];
    for (; members < end; members++)
        sums[0] += values[*members];
    return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

void ell_pool_cover(const ell_pool *pool, size_t set, bool add, const double *weights,
                    uint32_t *depth, double *residual) {
    const uint32_t *members = ell_members(pool, set);
    for (uint32_t i = 0; i < pool->sets[set].size; i++) {
        uint32_t point = members[i];
        depth[point] += add ? 1 : UINT32_MAX;
        residual[point] = depth[point] ? 0 : weights[point];
    }
}

void ell_pools_free(ell_pool *pools, size_t count) {
    for (size_t i = 0; pools && i < count; i++) {
        free(pools[i].sets);
        free(pools[i].members);
    }
    free(pools);
}

/* Keeps the sets that are not marked, with their members packed in the same order. */
static bool drop_marked(ell_pool *pool, const bool *marked, ell_run *run) {
    size_t total = 0, kept = 0;
    for (size_t s = 0; s < pool->count; s++)
        total += marked[s] ? 0 : pool->sets[s].size;
    if (total == pool->member_count)
        return true;
    uint32_t *members = ELL_NEW(run, uint32_t, total);
    if (!members)
        return false;
    total = 0;
    for (size_t s = 0; s < pool->count; s++) {
        if (marked[s])
            continue;
        memcpy(members + total, ell_members(pool, s), pool->sets[s].size * sizeof *members);
        pool->sets[kept] = pool->sets[s];
        pool->sets[kept].start = total;
        total += pool->sets[kept++].size;
    }
    run->bytes -=
        (pool->count - kept) * sizeof(ell_set) + (pool->member_count - total) * sizeof *members;
    free(pool->members);
    *pool = (ell_pool){pool->sets, members, kept, pool->capacity, total, total};
    return true;
}

static bool order_by_first_member(ell_pool *pool, size_t point_count, ell_run *run) {
    size_t *next = ELL_NEW(run, size_t, point_count + 1);
    ell_set *sorted = ELL_NEW(run, ell_set, pool->count);
    bool ready = next && sorted;
    if (ready) {
        for (size_t s = 0; s < pool->count; s++)
            next[*ell_members(pool, s) + 1]++;
        for (size_t i = 1; i < point_count; i++)
            next[i] += next[i - 1];
        for (size_t s = 0; s < pool->count; s++)
            sorted[next[*ell_members(pool, s)]++] = pool->sets[s];
        memcpy(pool->sets, sorted, pool->count * sizeof *sorted);
    }
    free(next);
    free(sorted);
    return ready;
}

enum { WORDS = 8, BLOCK_BITS = 64 * WORDS };
typedef uint64_t bit_block[WORDS];

/* For one point, a bit for each set that holds it. Only blocks `first` to `end` are stored. */
typedef struct {
    size_t first, end;
    bit_block *blocks;
} column;

static bool intersect(uint64_t *sets, const column *c, size_t block) {
    if (block < c->first || block >= c->end)
        return false;
    uint64_t any = 0;
    for (int w = 0; w < WORDS; w++)
        any |= sets[w] &= c->blocks[block - c->first][w];
    return any != 0;
}

/* The sets that hold every member of `set` are its supersets. Of equal sets, the first stays. */
static bool has_superset(const ell_pool *pool, const column *columns, size_t set) {
    const uint32_t *members = ell_members(pool, set), *border = pool->sets[set].border;
    size_t size = pool->sets[set].size;
    for (size_t block = columns[members[0]].end; block-- > columns[members[size - 1]].first;) {
        bit_block sets;
        memset(sets, 0xff, sizeof sets);
        if (block == set / BLOCK_BITS)
            sets[set / 64 % WORDS] ^= UINT64_C(1) << set % 64;
        bool any = true;
        for (int i = 0; i < 3 && any; i++)
            any = intersect(sets, &columns[border[i]], block);
        for (size_t i = 0; i < size && any; i++) /* from both ends: the outermost points first */
            any = intersect(sets, &columns[members[i % 2 ? size - 1 - i / 2 : i / 2]], block);
        for (size_t w = 0; w < WORDS && any; w++) {
            for (uint64_t bits = sets[w]; bits; bits &= bits - 1) {
                size_t other = block * BLOCK_BITS + w * 64 + (size_t)__builtin_ctzll(bits);
                if (other < set || pool->sets[other].size > size)
                    return true;
            }
        }
    }
    return false;
}

/* Returns the storage of the columns. */
static bit_block *fill_columns(column *columns, size_t point_count, const ell_pool *pool,
                               ell_run *run) {
    for (size_t s = 0; s < pool->count; s++) {
        const uint32_t *members = ell_members(pool, s);
        for (uint32_t i = 0; i < pool->sets[s].size; i++) {
            column *c = &columns[members[i]];
            c->first = c->end == 0 ? s / BLOCK_BITS : c->first;
            c->end = s / BLOCK_BITS + 1;
        }
    }
    size_t total = 0;
    for (size_t i = 0; i < point_count; i++)
        total += columns[i].end - columns[i].first;
    bool fits = ell_run_charge(run, total * sizeof(bit_block));
    run->bytes -= total * sizeof(bit_block);
    bit_block *storage = fits ? ELL_NEW(run, bit_block, total) : NULL;
    if (!storage)
        return NULL;
    total = 0;
    for (size_t i = 0; i < point_count; i++) {
        columns[i].blocks = storage + total;
        total += columns[i].end - columns[i].first;
    }
    for (size_t s = 0; s < pool->count; s++) {
        const uint32_t *members = ell_members(pool, s);
        for (uint32_t i = 0; i < pool->sets[s].size; i++) {
            column *c = &columns[members[i]];
            c->blocks[s / BLOCK_BITS - c->first][s / 64 % WORDS] |= UINT64_C(1) << s % 64;
        }
    }
    return storage;
}

bool ell_pool_keep_maximal(ell_pool *pool, size_t point_count, ell_run *run) {
    column *columns = ELL_NEW(run, column, point_count);
    bool *dominated = ELL_NEW(run, bool, pool->count);
    bit_block *storage = NULL;
    if (columns && dominated && pool->count > 0 && order_by_first_member(pool, point_count, run))
        storage = fill_columns(columns, point_count, pool, run);
    if (storage) {
#pragma omp parallel for schedule(dynamic, 256)
        for (size_t s = 0; s < pool->count; s++)
            if (s % 256 == 0 ? !ell_run_stopped(run) : run->status == ELL_OK)
                dominated[s] = has_superset(pool, columns, s);
        if (run->status == ELL_OK)
            drop_marked(pool, dominated, run);
    }
    free(storage);
    free(columns);
    free(dominated);
    return run->status == ELL_OK;
}

/* Take k sets greedily by weight, so far apart that no ellipse meets two of them. In any solution
 * the other k - 1 ellipses leave one of these untouched, and moving to it is no loss for an
 * ellipse that covers no more than the lightest of them. */
bool ell_pool_keep_heavy(ell_pool *pool, const ell_model *model, ell_run *run) {
    double apart = 7 * model->longest_axis, lightest = 0;
    double *weights = ELL_NEW(run, double, pool->count);
    bool *near = ELL_NEW(run, bool, pool->count), *dropped = ELL_NEW(run, bool, pool->count);
    if (weights && near && dropped) {
        for (size_t s = 0; s < pool->count; s++) {
            weights[s] = ell_pool_sum(pool, s, model->problem.weights);
            dropped[s] = true;
        }
        for (size_t taken = 0; taken < model->problem.k; taken++) {
            size_t best = pool->count;
            for (size_t s = 0; s < pool->count; s++)
                if (!near[s] && (best == pool->count || weights[s] > weights[best]))
                    best = s;
            lightest = best < pool->count ? weights[best] : 0;
            if (best == pool->count)
                break;
            dropped[best] = false;
            ell_point p = model->problem.points[*ell_members(pool, best)];
            for (size_t s = 0; s < pool->count; s++) {
                ell_point q = model->problem.points[*ell_members(pool, s)];
                near[s] |= fabs(p.x - q.x) <= apart && fabs(p.y - q.y) <= apart;
            }
        }
        for (size_t s = 0; s < pool->count; s++)
            dropped[s] &= weights[s] <= lightest;
        drop_marked(pool, dropped, run);
    }
    free(weights);
    free(near);
    free(dropped);
    return run->status == ELL_OK;
}
