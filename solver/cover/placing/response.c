#include "cover/placing/response.h"
#include "cover/geometry/fit.h"

/* An ellipse's best place nearby is sought within this many radii. Annealing leaves it about that
 * far from there. */
#define NEARBY 0.35
/* A polish goes over all ellipses at most this many times. Nearly every placement has stopped
 * changing by then. */
enum { MAX_SWEEPS = 8 };
/* Each search of a polish gets at least this much work, which is enough for a few hundred
 * points. */
#define LEAST_POLISH_WORK (500 * ELL_MICROSECOND)

bool ell_residual_init(ell_residual *r, const ell_model *model) {
    *r = (ell_residual){.scope.run = model->run};
    r->words = ell_new_words(model, &r->scope);
    return r->words && ell_depths_init(&r->depths, model, &r->scope) &&
           ell_priced_over(&r->priced, model, r->depths.uncovered, &r->scope);
}

static void resum_around(ell_residual *r, ell_facility facility) {
    const ell_model *model = r->priced.model;
    ell_rectangle window =
        ell_rectangle_of_ellipse(ell_kind_of(model, facility.class_index)->covering, facility.at);
    ell_kd_sum_in(r->priced.sums, &model->tree, r->priced.prices, 0, window);
}

size_t ell_put_down(ell_residual *r, ell_facility facility) {
    ell_set set = ell_facility_set(r->words, r->priced.model, facility);
    ell_depths_add(&r->depths, set);
    resum_around(r, facility);
    return ell_work_to_find(set) + ELL_WORK_RESUM_WORD * set.count;
}

static size_t lift(ell_residual *r, ell_facility facility) {
    ell_set set = ell_facility_set(r->words, r->priced.model, facility);
    ell_depths_remove(&r->depths, set);
    resum_around(r, facility);
    return ell_work_to_find(set) + ELL_WORK_RESUM_WORD * set.count;
}

ell_set ell_weigh(ell_response *response, const ell_priced *priced, uint32_t *words) {
    const ell_model *model = priced->model;
    ell_set set = ell_facility_set(words, model, response->facility);
    response->weight = model->sets->sum(set, priced->prices);
    response->work += ell_work_to_find(set);
    return set;
}

/* Moves the response onto the pool's last set, unless rounding would make it worse. */
static void move_onto(ell_response *response, const ell_priced *priced, ell_pool *pool) {
    const ell_model *model = priced->model;
    uint32_t *words = ell_new_words(model, &pool->scope);
    if (!words)
        return;
    ell_response moved = *response;
    size_t kind = model->classes[response->facility.class_index].kind;
    moved.facility.at = ell_fit(model, kind, pool, pool->count - 1);
    ell_set set = ell_weigh(&moved, priced, words);
    moved.work += ELL_WORK_FIT + ELL_WORK_FIT_POINT * ell_set_size(set);
    response->work = moved.work;
    if (moved.weight > response->weight)
        *response = moved;
}

void ell_respond(ell_response *response, const ell_priced *priced, bool nearby, double slack,
                 size_t max_work) {
    const ell_model *model = priced->model;
    size_t kind = model->classes[response->facility.class_index].kind;
    ell_point unit = ell_unit_of(&model->kinds[kind]);
    ell_rectangle window = ell_rectangle_widened(ell_rectangle_at(response->facility.at.centre),
                                                 ell_point_of(NEARBY * unit.x, NEARBY * unit.y));
    slack = model->sites ? 0 : fmax(slack, model->allowed_gap); /* a list of sites needs none */
    ell_query query = {.kind = kind,
                       .wanted = ELL_BEST_SET,
                       .floor = response->weight + slack,
                       .slack = slack,
                       .window = nearby ? &window : NULL,
                       .max_work = max_work};
    ell_pool found = {.scope.run = model->run};
    response->work += ell_search(&found, priced, query).work;
    if (found.count > 0)
        move_onto(response, priced, &found);
    ell_pool_clear(&found);
}

size_t ell_lift_and_replace(ell_facility *facilities, ell_residual *r, ell_replacer *replace,
                            void *context, size_t max_work) {
    const ell_model *model = r->priced.model;
    size_t work = 0;
    size_t settled = 0; /* ellipses in a row that are at their best, given the others */
    for (size_t step = 0; step < MAX_SWEEPS * model->k && settled < model->k; step++) {
        if (work >= max_work || ell_run_stopped(model->run))
            break;
        ell_facility *facility = &facilities[step % model->k];
        work += lift(r, *facility);
        ell_response response = {.facility = *facility};
        ell_weigh(&response, &r->priced, r->words);
        settled = replace(context, &response) ? 1 : settled + 1;
        *facility = response.facility;
        work += response.work + ell_put_down(r, *facility);
    }
    return work;
}

typedef struct {
    ell_residual residual;
    size_t search_work;
} polisher;

static bool respond_nearby(void *context, ell_response *lifted) {
    const polisher *p = context;
    double before = lifted->weight;
    ell_respond(lifted, &p->residual.priced, true, 0, p->search_work);
    return lifted->weight > before;
}

size_t ell_polish(ell_facility *facilities, const ell_model *model, size_t max_work) {
    polisher p = {.search_work = LEAST_POLISH_WORK + max_work / model->k};
    size_t work = 0;
    if (ell_residual_init(&p.residual, model)) {
        for (size_t e = 0; e < model->k; e++)
            ell_put_down(&p.residual, facilities[e]);
        work = ell_lift_and_replace(facilities, &p.residual, respond_nearby, &p, max_work);
    }
    ell_scope_clear(&p.residual.scope);
    return work;
}
