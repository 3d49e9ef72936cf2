#include "cover/model/sets.h"

#include <string.h>

bool ell_set_holds(ell_set set, size_t point) {
    uint32_t key = (uint32_t)(point / ELL_BLOCK) << ELL_BLOCK;
    size_t first = 0;
    if (set.count == 0 || key > set.words[set.count - 1] || key + (1U << ELL_BLOCK) <= set.words[0])
        return false;
    for (size_t left = set.count; left > 1; left -= left / 2)
        first += set.words[first + left / 2 - 1] < key ? left / 2 : 0;
    uint32_t word = set.words[first];
    return word >> ELL_BLOCK == key >> ELL_BLOCK && (word >> point % ELL_BLOCK & 1);
}

size_t ell_set_size(ell_set set) {
    size_t size = 0;
    for (size_t i = 0; i < set.count; i++)
        size += (size_t)__builtin_popcount(ell_word_bits(set.words[i]));
    return size;
}

static bool make_room(ell_pool *pool, size_t sets, size_t words) {
    return ELL_RESERVE(&pool->scope, pool->ends, pool->capacities[0], pool->count + sets) &&
           ELL_RESERVE(&pool->scope, pool->origins, pool->capacities[1], pool->count + sets) &&
           ELL_RESERVE(&pool->scope, pool->words, pool->capacities[2], pool->word_count + words);
}

void ell_cover_set(double *bare, uint32_t *depths, const double *weights, ell_set set, bool added) {
    ELL_FOR_MEMBERS(point, set) {
        depths[point] += added ? 1 : UINT32_MAX;
        bare[point] = depths[point] > 0 ? 0 : weights[point];
    }
}

bool ell_pool_add(ell_pool *pool, ell_set set, ell_set_origin origin) {
    if (!make_room(pool, 1, set.count))
        return false;
    memmove(pool->words + pool->word_count, set.words, set.count * sizeof *set.words);
    pool->ends[pool->count] = pool->word_count += set.count;
    pool->origins[pool->count++] = origin;
    return true;
}

bool ell_pool_absorb(ell_pool *pool, ell_pool *more) {
    bool added = more->count == 0 || make_room(pool, more->count, more->word_count);
    for (size_t s = 0; added && s < more->count; s++)
        ell_pool_add(pool, ell_pool_set(more, s), more->origins[s]);
    ell_pool_clear(more);
    return added;
}

void ell_pool_remove(ell_pool *pool, const bool *removed) {
    size_t count = pool->count;
    pool->count = pool->word_count = 0;
    for (size_t s = 0, start = 0; s < count; s++) {
        size_t end = pool->ends[s];
        if (!removed[s])
            ell_pool_add(pool, (ell_set){pool->words + start, end - start}, pool->origins[s]);
        start = end;
    }
}

uint64_t ell_set_hash(ell_set set) {
    uint64_t hash = 1;
    for (size_t i = 0; i < set.count; i++)
        hash = (hash + set.words[i]) * UINT64_C(0x9e3779b97f4a7c15);
    return hash ^ hash >> 32;
}

bool ell_set_includes(ell_set set, ell_set part) {
    const uint32_t *word = set.words, *end = set.words + set.count;
    for (const uint32_t *wanted = part.words; wanted < part.words + part.count; wanted++) {
        while (word < end && ell_word_start(*word) < ell_word_start(*wanted))
            word++;
        if (word == end || ell_word_start(*word) != ell_word_start(*wanted) || (*wanted & ~*word))
            return false;
    }
    return true;
}

static bool same_set(ell_set p, ell_set q) {
    return p.count == q.count && memcmp(p.words, q.words, p.count * sizeof *p.words) == 0;
}

bool ell_pool_remove_repeats(ell_pool *pool) {
    ell_scope scope = {.run = pool->scope.run};
    size_t size = 4;
    while (size < 2 * pool->count)
        size *= 2;
    uint32_t *slots = ELL_NEW(&scope, uint32_t, size); /* a set's number, from 1 */
    bool *repeated = ELL_NEW(&scope, bool, pool->count);
    for (uint32_t s = 0; slots && repeated && s < pool->count; s++) {
        ell_set set = ell_pool_set(pool, s);
        size_t at = (size_t)ell_set_hash(set) & (size - 1);
        while (slots[at] && !same_set(ell_pool_set(pool, slots[at] - 1), set))
            at = (at + 1) & (size - 1);
        repeated[s] = slots[at] != 0;
        slots[at] = repeated[s] ? slots[at] : s + 1;
    }
    if (slots && repeated)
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
