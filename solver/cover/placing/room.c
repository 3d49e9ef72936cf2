/* A search leaves points on the borders, where the least change to the data or the map loses them.
 * Each ellipse answers only for the points that no other covers, so it can be centred on those.
 * That may hand a shared point to a neighbour, or take one in, so the neighbours are centred again.
 */
#include "cover/placing/room.h"
#include "cover/geometry/fit.h"

#include <string.h>

/* Rounds over all ellipses. Few move after the third, and the end must come even if some cycle. */
enum { MAX_ROUNDS = 12 };

typedef struct {
    const ell_model *model;
    ell_slot *slots;
    uint32_t *depths; /* by point: the ellipses that cover it */
    uint32_t
        *words[3]; /* for what an ellipse covers, what only it covers, and what it would cover */
    uint64_t *fitted_to; /* by ellipse: a hash of the points on which it was last centred */
} roomer;

static void count_set(uint32_t *depths, ell_set set, bool added) {
    ELL_FOR_MEMBERS(point, set)
        depths[point] = added ? depths[point] + 1 : depths[point] - 1;
}

static ell_set covered_once(uint32_t *words, ell_set set, const uint32_t *depths) {
    size_t count = 0;
    for (const uint32_t *word = set.words; word < set.words + set.count; word++) {
        words[count] = *word;
        for (size_t bit = 0; bit < ELL_BLOCK; bit++)
            if (depths[ell_word_start(*word) + bit] != 1)
                words[count] &= ~(1U << bit);
        count += ell_word_bits(words[count]) != 0;
    }
    return (ell_set){words, count};
}

/* Returns whether it moved. */
static bool centre(roomer *r, size_t e) {
    ell_slot moved = r->slots[e];
    ell_set held = ell_slot_set(r->words[0], r->model, moved);
    ell_set own = covered_once(r->words[1], held, r->depths);
    if (own.count == 0 || ell_set_hash(own) == r->fitted_to[e])
        return false;
    r->fitted_to[e] = ell_set_hash(own);
    moved.at = ell_fit_roomiest(r->model, ell_kind_of(r->model, moved.class_index), own, moved.at);
    ell_set now_held = ell_slot_set(r->words[2], r->model, moved);
    if (!ell_set_includes(now_held, own))
        return false;
    count_set(r->depths, held, false);
    count_set(r->depths, now_held, true);
    r->slots[e] = moved;
    return true;
}

void ell_leave_room(ell_incumbent *best) {
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    roomer r = {.model = model,
                .slots = best->slots,
                .depths = ELL_NEW(&scope, uint32_t, model->padded_count),
                .fitted_to = ELL_NEW(&scope, uint64_t, model->k)};
    for (size_t i = 0; i < 3; i++)
        r.words[i] = ELL_NEW(&scope, uint32_t, model->tree.block_count);
    bool moved = !scope.failed;
    for (size_t e = 0; e < model->k && moved; e++)
        count_set(r.depths, ell_slot_set(r.words[0], model, r.slots[e]), true);
    for (int round = 0; round < MAX_ROUNDS && moved; round++) {
        moved = false;
        for (size_t e = 0; e < model->k; e++)
            moved |= centre(&r, e);
    }
    ell_scope_clear(&scope);
    best->value = fmax(best->value, ell_value_of(model, best->slots));
    best->bound = fmax(best->bound, best->value);
}
