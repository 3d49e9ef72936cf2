/* A search leaves points on the borders, where the least change to the data or the map loses them.
 * Each ellipse answers only for the points that no other covers, so it can be centred on those.
 * That may hand a shared point to a neighbour, or take one in, so the neighbours are centred again.
 */
#include "cover/placing/room.h"
#include "cover/geometry/fit.h"
#include "cover/model/depths.h"

/* All ellipses are moved in turn at most this many times. Few move after the third round, but some
 * may go in circles. */
enum { MAX_ROUNDS = 12 };

typedef struct {
    const ell_model *model;
    ell_facility *facilities;
    ell_depths depths;
    uint32_t *held_words, *own_words, *moved_words;
    uint64_t *fitted_to; /* by ellipse: a hash of the points on which it was last centred */
} roomer;

/* Returns whether it moved. */
static bool centre(roomer *r, size_t e) {
    ell_facility moved = r->facilities[e];
    ell_set held = ell_facility_set(r->held_words, r->model, moved);
    ell_set own = ell_held_once(r->own_words, &r->depths, held);
    if (own.count == 0 || ell_set_hash(own) == r->fitted_to[e])
        return false;
    r->fitted_to[e] = ell_set_hash(own);
    moved.at = ell_fit_roomiest(r->model, ell_kind_of(r->model, moved.class_index), own, moved.at);
    ell_set now_held = ell_facility_set(r->moved_words, r->model, moved);
    if (!ell_set_includes(now_held, own))
        return false;
    ell_depths_remove(&r->depths, held);
    ell_depths_add(&r->depths, now_held);
    r->facilities[e] = moved;
    return true;
}

void ell_leave_room(ell_incumbent *best) {
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    roomer r = {.model = model,
                .facilities = best->facilities,
                .held_words = ell_new_words(model, &scope),
                .own_words = ell_new_words(model, &scope),
                .moved_words = ell_new_words(model, &scope),
                .fitted_to = ELL_NEW(&scope, uint64_t, model->k)};
    bool moved = ell_depths_init(&r.depths, model, &scope) && !scope.failed;
    for (size_t e = 0; e < model->k && moved; e++)
        ell_depths_add(&r.depths, ell_facility_set(r.held_words, model, r.facilities[e]));
    for (int round = 0; round < MAX_ROUNDS && moved; round++) {
        moved = false;
        for (size_t e = 0; e < model->k; e++)
            moved |= centre(&r, e);
    }
    ell_scope_clear(&scope);
    best->value = fmax(best->value, ell_value_of(model, best->facilities));
    best->bound = fmax(best->bound, best->value);
}
