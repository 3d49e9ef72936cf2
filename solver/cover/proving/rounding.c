/* The columns are picked one at a time, so that two halves of one ellipse do not both get in. */
#include "cover/proving/rounding.h"
#include "cover/geometry/fit.h"
#include "cover/model/choice.h"
#include "cover/model/depths.h"
#include "ieee/sum.h"

/* Each chosen column is offered a swap at most this many times. Later passes seldom find
 * anything. */
enum { MAX_PASSES = 3 };
/* A column that is more than this many temperatures below the best has an amount under 1e-4, and is
 * not considered. */
#define LIKELY_DEPTH 10

typedef struct {
    const ell_core *core;
    const ell_relaxation *r;
    ell_depths depths;
    uint32_t *used;  /* by class */
    double *amounts; /* that are left, by working column */
    size_t work;
} rounder;

static void pick(rounder *s, uint32_t column) {
    ell_depths_add(&s->depths, ell_column_set(s->core, column));
    s->used[s->core->class_of[column]]++;
}

static void unpick(rounder *s, uint32_t column) {
    ell_depths_remove(&s->depths, ell_column_set(s->core, column));
    s->used[s->core->class_of[column]]--;
}

static bool is_free(const rounder *s, uint32_t column) {
    return s->used[s->core->class_of[column]] < ell_column_class(s->core, column)->count;
}

static double added_weight(rounder *s, uint32_t column) {
    ell_set set = ell_column_set(s->core, column);
    s->work += ell_work_to_sum(set);
    return ell_added_weight(&s->depths, set);
}

static double gain_of(rounder *s, uint32_t column) {
    return added_weight(s, column) - ell_column_class(s->core, column)->cost;
}

/* An amount counts less once part of its set is covered. Returns ELL_NONE if no column is free. */
static uint32_t likeliest(rounder *s) {
    const ell_model *model = s->core->model;
    size_t best = SIZE_MAX;
    double most = -1;
    for (size_t i = 0; i < s->r->column_count; i++) {
        uint32_t column = s->r->columns[i];
        if (s->amounts[i] <= most || !is_free(s, column))
            continue;
        double weight = model->sets->sum(ell_column_set(s->core, column), model->weights);
        double likelihood = s->amounts[i] * (weight > 0 ? added_weight(s, column) / weight : 1);
        if (likelihood > most) {
            most = likelihood;
            best = i;
        }
    }
    if (best == SIZE_MAX)
        return ELL_NONE;
    s->amounts[best] = fmax(s->amounts[best] - 1, 0);
    return s->r->columns[best];
}

/* Returns the working column that does best in the place of a pick, and picks it. */
static uint32_t swap(rounder *s, uint32_t old) {
    unpick(s, old);
    uint32_t best = old;
    double most = gain_of(s, old) + 2 * ell_rounding_margin(s->core->model); /* no ties */
    for (size_t i = 0; i < s->r->column_count; i++) {
        uint32_t column = s->r->columns[i];
        double gain = is_free(s, column) ? gain_of(s, column) : -INFINITY;
        if (gain > most) {
            most = gain;
            best = column;
        }
    }
    pick(s, best);
    return best;
}

static void improve_by_swaps(uint32_t *picks, rounder *s) {
    const ell_model *model = s->core->model;
    size_t unchanged = 0;
    for (size_t step = 0; step < MAX_PASSES * model->k && unchanged < model->k; step++) {
        if (ell_run_stopped(model->run))
            return;
        uint32_t old = picks[step % model->k];
        picks[step % model->k] = swap(s, old);
        unchanged = picks[step % model->k] == old ? unchanged + 1 : 1;
    }
}

static double choose(uint32_t *picks, rounder *s) {
    const ell_model *model = s->core->model;
    for (size_t e = 0; e < model->k; e++) {
        picks[e] = likeliest(s);
        if (picks[e] == ELL_NONE || ell_run_stopped(model->run))
            return -INFINITY;
        pick(s, picks[e]);
    }
    improve_by_swaps(picks, s);
    ell_sum value = {0};
    for (size_t i = 0; i < model->point_count; i++)
        ell_sum_add(&value, s->depths.counts[i] > 0 ? model->weights[i] : 0);
    for (size_t e = 0; e < model->k; e++)
        ell_sum_add(&value, -ell_column_class(s->core, picks[e])->cost);
    return ell_sum_value(value);
}

double ell_round(uint32_t *picks, size_t *work, const ell_core *core, const ell_relaxation *r) {
    const ell_model *model = core->model;
    ell_scope scope = {.run = model->run};
    rounder s = {.core = core,
                 .r = r,
                 .used = ELL_NEW(&scope, uint32_t, model->class_count),
                 .amounts = ELL_COPY(&scope, r->amounts, r->column_count)};
    bool ready = ell_depths_init(&s.depths, model, &scope) && !scope.failed;
    double value = ready ? choose(picks, &s) : -INFINITY;
    *work += s.work;
    ell_scope_clear(&scope);
    return value;
}

void ell_offer_picks(ell_incumbent *best, const ell_core *core, const uint32_t *picks) {
    const ell_model *model = core->model;
    ell_scope scope = {.run = model->run};
    ell_facility *facilities = ELL_NEW(&scope, ell_facility, model->k);
    for (size_t e = 0; facilities && e < model->k; e++) {
        facilities[e].class_index = core->class_of[picks[e]];
        facilities[e].at =
            ell_fit(model, ell_column_class(core, picks[e])->kind, ell_column_pool(core, picks[e]),
                    ell_column_place(core, picks[e]));
    }
    if (facilities)
        ell_offer(best, facilities);
    ell_scope_clear(&scope);
}

/* A column's amount falls with its gain's distance from the best, as in the smoothed bound. */
static bool imagine_relaxation(ell_relaxation *r, const ell_core *core, double temperature) {
    const ell_model *model = core->model;
    double *gains = ELL_NEW(&r->scope, double, core->column_count);
    r->columns = ELL_NEW(&r->scope, uint32_t, core->column_count);
    r->amounts = ELL_NEW(&r->scope, double, core->column_count);
    ell_choice choice;
    if (!ell_choice_init(&choice, model, &r->scope) || r->scope.failed)
        return false;
    for (size_t c = 0; c < model->class_count; c++) {
        choice.gains[c] = -INFINITY;
        for (size_t column = core->starts[c]; column < core->starts[c + 1]; column++) {
            double price = model->sets->sum(ell_column_set(core, column), core->prices);
            gains[column] = price - model->classes[c].cost;
            choice.gains[c] = fmax(choice.gains[c], gains[column]);
        }
    }
    ell_choose(&choice, model);
    for (uint32_t column = 0; column < core->column_count; column++) {
        double shortfall = ell_displaced_gain(&choice, core->class_of[column]) - gains[column];
        double depth = shortfall / temperature;
        if (depth < LIKELY_DEPTH) {
            r->columns[r->column_count] = column;
            r->amounts[r->column_count] = exp(-depth);
            r->column_count++;
        }
    }
    return true;
}

size_t ell_round_prices(ell_incumbent *best, const ell_lagrangian *l) {
    const ell_model *model = best->model;
    double ellipse_weight = ell_incumbent_weight(best) / (double)model->k;
    double temperature = l->temperature * ellipse_weight + model->allowed_gap;
    ell_core core;
    ell_relaxation r = {.scope.run = model->run};
    uint32_t *picks = ELL_NEW(&r.scope, uint32_t, model->k);
    size_t work = 0;
    if (ell_core_borrow(&core, l) && picks && imagine_relaxation(&r, &core, temperature)) {
        double value = ell_round(picks, &work, &core, &r);
        if (value > best->value)
            ell_offer_picks(best, &core, picks);
    }
    ell_core_clear(&core);
    ell_scope_clear(&r.scope);
    return work;
}
