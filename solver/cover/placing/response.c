#include "cover/placing/response.h"
#include "cover/geometry/fit.h"

/* "Nearby" is within this many radii. */
#define NEARBY 0.35
enum { FIT_WORK = 3000, MEMBER_FIT_WORK = 100, MAX_POLISHES = 4, LEAST_POLISH_WORK = 500000 };

bool ell_residual_init(ell_residual *r, const ell_model *model) {
    *r = (ell_residual){.scope.run = model->run};
    r->depths = ELL_NEW(&r->scope, uint32_t, model->point_count);
    r->words = ELL_NEW(&r->scope, uint32_t, model->tree.block_count);
    return ell_priced_init(&r->priced, model, &r->scope) && !r->scope.failed;
}

void ell_residual_change(ell_residual *r, ell_slot slot, bool put) {
    const ell_model *model = r->priced.model;
    ell_set set = ell_slot_set(r->words, model, slot);
    ell_cover_set(r->priced.prices, r->depths, model->weights, set, put);
}

ell_set ell_weigh(ell_response *response, const ell_priced *priced, uint32_t *words) {
    const ell_model *model = priced->model;
    ell_set set = ell_slot_set(words, model, response->slot);
    response->weight = model->sets->sum(set, priced->prices);
    response->work += ell_covered_work(set);
    return set;
}

void ell_respond(ell_response *response, const ell_priced *priced, bool nearby, double slack,
                 size_t max_work) {
    const ell_model *model = priced->model;
    size_t kind = model->classes[response->slot.class_index].kind;
    ell_point centre = response->slot.at.centre, unit = ell_unit_of(&model->kinds[kind]);
    ell_rectangle window = ell_rectangle_widened((ell_rectangle){centre, centre},
                                                 (ell_point){NEARBY * unit.x, NEARBY * unit.y});
    slack = fmax(slack, model->allowed_gap);
    ell_pool found = {.scope.run = model->run};
    ell_query query = {
        kind,    ELL_DEAREST, response->weight + slack, slack, .window = nearby ? &window : NULL,
        max_work};
    response->work += ell_search(&found, priced, query).work;
    uint32_t *words =
        found.count > 0 ? ELL_NEW(&found.scope, uint32_t, model->tree.block_count) : NULL;
    if (words) {
        ell_response moved = {
            {response->slot.class_index, ell_fit(model, kind, &found, found.count - 1)},
            .work = response->work};
        moved.work += FIT_WORK + MEMBER_FIT_WORK * ell_set_size(ell_weigh(&moved, priced, words));
        response->work = moved.work;
        *response = moved.weight > response->weight ? moved : *response;
    }
    ell_pool_clear(&found);
}

size_t ell_polish(ell_slot *slots, const ell_model *model, size_t max_work) {
    ell_residual r;
    size_t work = 0, k = ell_residual_init(&r, model) ? model->k : 0;
    for (size_t e = 0; e < k; e++)
        ell_residual_change(&r, slots[e], true);
    for (size_t step = 0, unmoved = 0;
         unmoved < k && step < MAX_POLISHES * k && work < max_work && !ell_run_stopped(model->run);
         step++) {
        ell_response response = {.slot = slots[step % k]};
        ell_residual_change(&r, response.slot, false);
        ell_priced_resum(&r.priced);
        ell_weigh(&response, &r.priced, r.words);
        double held = response.weight;
        ell_respond(&response, &r.priced, true, 0, LEAST_POLISH_WORK + max_work / k);
        unmoved = response.weight > held ? 1 : unmoved + 1;
        ell_residual_change(&r, slots[step % k] = response.slot, true);
        work += response.work + model->point_count;
    }
    ell_scope_clear(&r.scope);
    return work;
}
