#include "cover/bound/core.h"

/* What the branching keeps for each column, beyond its set. */
enum { BYTES_PER_COLUMN = 64 };

/* Reduced-cost fixing. Let the prices prove the bound B, and let a solution put a shape on a set of
 * price P. In the sum of the k largest gains, the shape's gain P - cost then takes the place of one
 * that was at least level - cost. So the solution's value is at most B - (level - P), and that is
 * at most the cutoff if
 *
 *     P <= level - (B - cutoff). */
static void set_thresholds(ell_core *core, const ell_dual *dual, double cutoff) {
    double *levels = core->thresholds;
    double bound = ell_price_bound(levels, core->model, dual->prices, dual->max_prices);
    for (size_t kind = 0; kind < core->model->kind_count; kind++)
        core->thresholds[kind] = levels[kind] - (bound - cutoff);
}

/* It stays above 0, which would mean no limit. */
static size_t what_is_left(size_t limit, size_t used) {
    return used < limit ? limit - used : 1;
}

static bool number_columns(ell_core *core, size_t max_bytes) {
    const ell_model *model = core->model;
    core->starts = ELL_NEW(&core->scope, size_t, model->class_count + 1);
    if (!core->starts)
        return false;
    for (size_t c = 0; c < model->class_count; c++) {
        core->column_count += core->pools[model->classes[c].kind].count;
        core->starts[c + 1] = core->column_count;
    }
    if (core->column_count > max_bytes / BYTES_PER_COLUMN || core->column_count > INT32_MAX)
        return false;
    core->class_of = ELL_NEW(&core->scope, uint32_t, core->column_count);
    for (size_t c = 0; core->class_of && c < model->class_count; c++)
        for (size_t column = core->starts[c]; column < core->starts[c + 1]; column++)
            core->class_of[column] = (uint32_t)c;
    return core->class_of;
}

bool ell_core_list(ell_core *core, const ell_model *model, const ell_dual *dual, double cutoff,
                   size_t max_work, size_t max_bytes) {
    assert(max_work > 0 && max_bytes > 0);
    *core = (ell_core){.model = model, .scope.run = model->run, .unlisted = cutoff};
    core->pools = ell_pools_new(&core->scope, model->kind_count);
    core->thresholds = ELL_NEW(&core->scope, double, model->kind_count);
    ell_priced priced;
    if (!ell_priced_init(&priced, model, dual->prices, &core->scope) || core->scope.failed)
        return false;
    core->prices = priced.prices;
    set_thresholds(core, dual, cutoff);
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        ell_query query = {.kind = kind,
                           .wanted = ELL_EVERY_MAXIMAL,
                           .floor = core->thresholds[kind] - ell_rounding_margin(model),
                           .max_work = what_is_left(max_work, core->work),
                           .max_bytes = max_bytes};
        ell_finding listed = ell_search(&core->pools[kind], &priced, query);
        core->work += listed.work;
        max_bytes = what_is_left(max_bytes, ell_pool_bytes(&core->pools[kind]));
        if (!listed.complete)
            return false;
    }
    return number_columns(core, max_bytes);
}

bool ell_core_borrow(ell_core *core, const ell_lagrangian *l) {
    *core = (ell_core){.model = l->model,
                       .scope.run = l->model->run,
                       .pools = l->pools,
                       .borrowed = true,
                       .prices = l->priced.prices};
    return number_columns(core, ell_run_room(l->model->run));
}

void ell_core_clear(ell_core *core) {
    if (core->pools && !core->borrowed)
        ell_pools_clear(core->pools, core->model->kind_count);
    ell_scope_clear(&core->scope);
    *core = (ell_core){0};
}
