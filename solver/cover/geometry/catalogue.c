#include "cover/geometry/catalogue.h"
#include "cover/geometry/search.h"

/* Only a shape with at least this ratio of its axes gets a catalogue. A rounder one has many
 * maximal sets, and is searched quickly by boxes. */
#define LEAST_ASPECT 3.5
/* A catalogue may take 1 in this many of the free bytes, since the searches make copies from it. */
enum { ROOM_PER_BYTE = 8 };

static bool pays(const ell_model *model, const ell_kind *kind) {
    return kind->turns && !kind->too_thin && ell_aspect_of(kind->listed) >= LEAST_ASPECT &&
           model->point_count > 0 && model->point_count <= ELL_FEW_POINTS;
}

size_t ell_list_catalogues(ell_model *model) {
    ell_scope scope = {.run = model->run};
    size_t work = 0;
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        if (!pays(model, &model->kinds[kind]))
            continue;
        if (!model->catalogues)
            model->catalogues = ell_pools_new(&model->scope, model->kind_count);
        ell_priced priced;
        if (!model->catalogues || !ell_priced_over(&priced, model, model->weights, &scope))
            break;
        ell_pool listed = {.scope.run = model->run};
        ell_query query = {.kind = kind,
                           .wanted = ELL_EVERY_MAXIMAL,
                           .floor = -1,
                           .max_bytes = ell_run_room(model->run) / ROOM_PER_BYTE + 1};
        ell_finding finding = ell_search(&listed, &priced, query);
        work += finding.work;
        if (finding.complete)
            model->catalogues[kind] = listed;
        else
            ell_pool_clear(&listed);
    }
    ell_scope_clear(&scope);
    return work;
}

void ell_borrow_catalogues(ell_model *model, const ell_model *other) {
    assert(model->kind_count == other->kind_count);
    bool same = other->catalogues && model->point_count == other->point_count;
    for (size_t i = 0; same && i < model->point_count; i++)
        same = model->tree.x[i] == other->tree.x[i] && model->tree.y[i] == other->tree.y[i];
    if (same) {
        model->catalogues = other->catalogues;
        model->borrows_catalogues = true;
    }
}
