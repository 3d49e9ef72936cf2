#include "cover/model/sets.h"
#include "splitmix.h"

#include <string.h>

bool ell_set_holds(ell_set set, size_t point) {
    size_t block = point / ELL_BLOCK;
    if (set.count == 0 || block < ell_word_block(set.words[0]) ||
        block > ell_word_block(set.words[set.count - 1]))
        return false;
    size_t first = 0; /* a binary search, with no branch to mispredict */
    for (size_t left = set.count; left > 1; left -= left / 2)
        first += ell_word_block(set.words[first + left / 2 - 1]) < block ? left / 2 : 0;
    uint32_t word = set.words[first];
    return ell_word_block(word) == block && (word >> point % ELL_BLOCK & 1);
}

size_t ell_set_size(ell_set set) {
    size_t size = 0;
    for (size_t i = 0; i < set.count; i++)
        size += (size_t)__builtin_popcount(ell_word_bits(set.words[i]));
    return size;
}

bool ell_set_includes(ell_set set, ell_set part) {
    const uint32_t *word = set.words;
    const uint32_t *end = set.words + set.count;
    for (const uint32_t *wanted = part.words; wanted < part.words + part.count; wanted++) {
        while (word < end && ell_word_block(*word) < ell_word_block(*wanted))
            word++;
        if (word == end || ell_word_block(*word) != ell_word_block(*wanted) || (*wanted & ~*word))
            return false;
    }
    return true;
}

uint64_t ell_set_hash(ell_set set) {
    uint64_t hash = 1;
    for (size_t i = 0; i < set.count; i++)
        hash = (hash + set.words[i]) * ELL_GOLDEN;
    return ell_mix(hash);
}

static bool make_room(ell_pool *pool, size_t sets, size_t words) {
    return ELL_RESERVE(&pool->scope, pool->ends, pool->count + sets) &&
           ELL_RESERVE(&pool->scope, pool->origins, pool->count + sets) &&
           ELL_RESERVE(&pool->scope, pool->words, pool->word_count + words);
}

bool ell_pool_add(ell_pool *pool, ell_set set, ell_set_origin origin) {
    assert(set.count > 0);
    if (!make_room(pool, 1, set.count))
        return false;
    memmove(pool->words + pool->word_count, set.words, set.count * sizeof *set.words);
    pool->word_count += set.count;
    pool->ends[pool->count] = pool->word_count;
    pool->origins[pool->count] = origin;
    pool->count++;
    return true;
}

bool ell_pool_absorb(ell_pool *pool, ell_pool *more) {
    bool has_room = more->count == 0 || make_room(pool, more->count, more->word_count);
    for (size_t s = 0; has_room && s < more->count; s++)
        ell_pool_add(pool, ell_pool_set(more, s), more->origins[s]);
    ell_pool_clear(more);
    return has_room;
}

/* The sets that stay are added again, over those that have been read. */
void ell_pool_remove(ell_pool *pool, const bool *removed) {
    size_t count = pool->count;
    size_t start = 0;
    pool->count = 0;
    pool->word_count = 0;
    for (size_t s = 0; s < count; s++) {
        ell_set set = {.words = pool->words + start, .count = pool->ends[s] - start};
        start += set.count;
        if (!removed[s])
            ell_pool_add(pool, set, pool->origins[s]);
    }
}

static bool same_set(ell_set p, ell_set q) {
    return p.count == q.count && memcmp(p.words, q.words, p.count * sizeof *p.words) == 0;
}

bool ell_pool_remove_repeats(ell_pool *pool) {
    ell_scope scope = {.run = pool->scope.run};
    size_t size = 1; /* of a hash table that is at most half full */
    while (size < 2 * pool->count)
        size *= 2;
    uint32_t *table = ELL_NEW(&scope, uint32_t, size); /* a set's number, from 1 */
    bool *repeated = ELL_NEW(&scope, bool, pool->count);
    for (uint32_t s = 0; table && repeated && s < pool->count; s++) {
        ell_set set = ell_pool_set(pool, s);
        size_t at = (size_t)ell_set_hash(set) & (size - 1);
        while (table[at] && !same_set(ell_pool_set(pool, table[at] - 1), set))
            at = (at + 1) & (size - 1);
        repeated[s] = table[at] != 0;
        if (!repeated[s])
            table[at] = s + 1;
    }
    if (table && repeated)
        ell_pool_remove(pool, repeated);
    ell_scope_clear(&scope);
    return !scope.failed;
}

size_t ell_pool_bytes(const ell_pool *pool) {
    return pool->count * (sizeof *pool->ends + sizeof *pool->origins) +
           pool->word_count * sizeof *pool->words;
}

void ell_pool_clear(ell_pool *pool) {
    ell_scope_clear(&pool->scope);
    *pool = (ell_pool){.scope.run = pool->scope.run};
}

ell_pool *ell_pools_new(ell_scope *scope, size_t count) {
    ell_pool *pools = ELL_NEW(scope, ell_pool, count);
    for (size_t i = 0; pools && i < count; i++)
        pools[i].scope.run = scope->run;
    return pools;
}

void ell_pools_clear(ell_pool *pools, size_t count) {
    for (size_t i = 0; pools && i < count; i++)
        ell_pool_clear(&pools[i]);
}
