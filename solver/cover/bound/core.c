#include "cover/bound/core.h"

/* The memory that branching needs for each column, apart from the column's set. */
enum { BYTES_PER_COLUMN = 64 };
/* ell_core_hold_level() may make a bound too high. It keeps that to this share of the step between
 * two values, so that it cannot hide a proof. */
#define STEP_SHARE 0.25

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

static bool start_core(ell_core *core, const ell_model *model, const double *prices,
                       double unlisted) {
    *core = (ell_core){.model = model, .scope.run = model->run, .unlisted = unlisted};
    core->pools = ell_pools_new(&core->scope, model->kind_count);
    core->thresholds = ELL_NEW(&core->scope, double, model->kind_count);
    core->prices = prices ? ELL_COPY(&core->scope, prices, model->padded_count)
                          : ELL_NEW(&core->scope, double, model->padded_count);
    return !core->scope.failed;
}

static bool list_above_thresholds(ell_core *core, size_t max_work, size_t max_bytes) {
    assert(max_work > 0 && max_bytes > 0);
    const ell_model *model = core->model;
    ell_priced priced;
    if (!ell_priced_over(&priced, model, core->prices, &core->scope))
        return false;
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        ell_query query = {.kind = kind,
                           .wanted = ELL_EVERY_MAXIMAL,
                           .floor = core->thresholds[kind] - ell_rounding_margin(model),
                           .max_work = what_is_left(max_work, core->work),
                           .max_bytes = max_bytes};
        ell_finding listed = ell_search(&core->pools[kind], &priced, query);
        core->work += listed.work;
        core->seen += listed.complete ? core->pools[kind].count : listed.seen;
        max_bytes = what_is_left(max_bytes, ell_pool_bytes(&core->pools[kind]));
        if (!listed.complete)
            return false;
    }
    return number_columns(core, max_bytes);
}

bool ell_core_list(ell_core *core, const ell_model *model, const ell_dual *dual, double cutoff,
                   size_t max_work, size_t max_bytes) {
    if (!start_core(core, model, dual->prices, cutoff))
        return false;
    set_thresholds(core, dual, cutoff);
    if (dual->bound >= model->total_weight - model->allowed_gap)
        ell_core_hold_level(core, cutoff);
    return list_above_thresholds(core, max_work, max_bytes);
}

bool ell_core_list_all(ell_core *core, const ell_model *model, size_t max_work, size_t max_bytes) {
    if (!start_core(core, model, NULL, -INFINITY))
        return false;
    for (size_t kind = 0; kind < model->kind_count; kind++)
        core->thresholds[kind] = -1;
    return list_above_thresholds(core, max_work, max_bytes);
}

/* Suppose that fractions of z <= k ellipses can cover every point. Then the best prices are 0, and
 * their bound is the total weight W at every node, which guides neither the branching nor the
 * fixing. If the level of the k-th gain must be at least a small L, the master problem becomes set
 * covering: it finds the least z, and its bound is W + L (k - z). That falls as branches raise z.
 * Where the level would have been lower, the bound is too high by k L at most, so that must be well
 * within the step from the cutoff down to the next value. Equal shapes have no cost here, and one
 * level. */
void ell_core_hold_level(ell_core *core, double cutoff) {
    const ell_model *model = core->model;
    double lightest = INFINITY;
    for (size_t i = 0; i < model->point_count; i++)
        lightest = fmin(lightest, model->weights[i]);
    bool only_all_counts = cutoff > model->total_weight - lightest / 2;
    double step = only_all_counts ? lightest : model->value_step;
    if (model->class_count == 1)
        core->least_level = STEP_SHARE * step / (double)model->k;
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
