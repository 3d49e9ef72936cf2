#include "cover/proving/rounding.h"
#include "cover/geometry/fit.h"
#include "ieee/sum.h"

#include <string.h>

enum { MAX_PASSES = 3, COLUMN_WORK = 10 };
/* In temperatures. */
#define LIKELY_DEPTH 10

typedef struct {
    const ell_core *core;
    const ell_relaxation *r;
    double *bare;     /* by point */
    uint32_t *depths; /* by point */
    uint32_t *used;   /* by class */
    size_t work;
} rounder;

static void change(rounder *s, uint32_t column, bool added) {
    ell_cover_set(s->bare, s->depths, s->core->model->weights, ell_column_set(s->core, column),
                  added);
    s->used[s->core->class_of[column]] += added ? 1 : UINT32_MAX;
}

static double added_weight(rounder *s, uint32_t column) {
    ell_set set = ell_column_set(s->core, column);
    s->work += COLUMN_WORK + set.count;
    return s->core->model->sets->sum(set, s->bare);
}

static const ell_class *free_class(const rounder *s, uint32_t column) {
    const ell_class *c = &s->core->model->classes[s->core->class_of[column]];
    return s->used[s->core->class_of[column]] < c->count ? c : NULL;
}

/* An amount counts less once part of its set is covered. */
static uint32_t likeliest(rounder *s, double *amounts) {
    const ell_model *model = s->core->model;
    size_t best = SIZE_MAX;
    double most = -1;
    for (size_t i = 0; i < s->r->column_count; i++) {
        uint32_t column = s->r->columns[i];
        if (amounts[i] <= most || !free_class(s, column))
            continue;
        double share = added_weight(s, column) /
                       model->sets->sum(ell_column_set(s->core, column), model->weights);
        if (amounts[i] * share > most) {
            most = amounts[i] * share;
            best = i;
        }
    }
    if (best == SIZE_MAX)
        return ELL_NONE;
    amounts[best] = fmax(amounts[best] - 1, 0);
    return s->r->columns[best];
}

static bool swap(rounder *s, uint32_t *pick) {
    const ell_model *model = s->core->model;
    uint32_t old = *pick;
    change(s, old, false);
    double most = added_weight(s, old) - free_class(s, old)->cost + model->allowed_gap / 4;
    for (const uint32_t *column = s->r->columns; column < s->r->columns + s->r->column_count;
         column++) {
        const ell_class *c = free_class(s, *column);
        double gain = c ? added_weight(s, *column) - c->cost : -INFINITY;
        if (gain > most) {
            most = gain;
            *pick = *column;
        }
    }
    change(s, *pick, true);
    return *pick != old;
}

static double choose(uint32_t *picks, rounder *s, double *amounts) {
    const ell_model *model = s->core->model;
    for (size_t e = 0; e < model->k; e++) {
        if ((picks[e] = likeliest(s, amounts)) == ELL_NONE || ell_run_stopped(model->run))
            return -INFINITY;
        change(s, picks[e], true);
    }
    for (size_t step = 0, kept = 0;
         step < MAX_PASSES * model->k && kept < model->k && !ell_run_stopped(model->run); step++)
        kept = swap(s, &picks[step % model->k]) ? 1 : kept + 1;
    ell_sum value = {0};
    for (size_t i = 0; i < model->point_count; i++)
        ell_sum_add(&value, s->depths[i] > 0 ? model->weights[i] : 0);
    for (size_t e = 0; e < model->k; e++)
        ell_sum_add(&value, -model->classes[s->core->class_of[picks[e]]].cost);
    return ell_sum_value(value);
}

double ell_round(uint32_t *picks, size_t *work, const ell_core *core, const ell_relaxation *r) {
    const ell_model *model = core->model;
    ell_scope scope = {.run = model->run};
    rounder s = {core,
                 r,
                 ELL_NEW(&scope, double, model->padded_count),
                 ELL_NEW(&scope, uint32_t, model->point_count),
                 ELL_NEW(&scope, uint32_t, model->class_count),
                 0};
    double *amounts = ELL_NEW(&scope, double, r->column_count), value = -INFINITY;
    if (!scope.failed) {
        memcpy(s.bare, model->weights, model->padded_count * sizeof *s.bare);
        value = choose(picks, &s, memcpy(amounts, r->amounts, r->column_count * sizeof *amounts));
    }
    *work += s.work;
    ell_scope_clear(&scope);
    return value;
}

void ell_offer_picks(ell_incumbent *best, const ell_core *core, const uint32_t *picks) {
    ell_scope scope = {.run = core->model->run};
    ell_slot *slots = ELL_NEW(&scope, ell_slot, core->model->k);
    for (size_t e = 0; slots && e < core->model->k; e++) {
        size_t kind = ell_column_kind(core, picks[e]);
        slots[e] =
            (ell_slot){core->class_of[picks[e]], ell_fit(core->model, kind, &core->pools[kind],
                                                         ell_column_place(core, picks[e]))};
    }
    if (slots)
        ell_offer(best, slots);
    ell_scope_clear(&scope);
}

/* A column's amount falls with its gain's distance from the best, as in the smoothed bound. */
static bool imagine_relaxation(ell_relaxation *r, const ell_core *core, double temperature) {
    const ell_model *model = core->model;
    double *gains = ELL_NEW(&r->scope, double, model->class_count), last;
    uint32_t *used = ELL_NEW(&r->scope, uint32_t, 2 * model->class_count);
    r->columns = ELL_NEW(&r->scope, uint32_t, core->column_count);
    r->amounts = ELL_NEW(&r->scope, double, core->column_count);
    if (r->scope.failed)
        return false;
    for (size_t c = 0; c < model->class_count; c++) {
        gains[c] = -INFINITY;
        for (size_t column = core->starts[c]; column < core->starts[c + 1]; column++) {
            r->amounts[column] = model->sets->sum(ell_column_set(core, column), core->prices) -
                                 model->classes[c].cost;
            gains[c] = fmax(gains[c], r->amounts[column]);
        }
    }
    ell_best_choice(used, &last, model, gains, used + model->class_count);
    for (uint32_t column = 0; column < core->column_count; column++) {
        double depth =
            (fmax(gains[core->class_of[column]], last) - r->amounts[column]) / temperature;
        r->columns[r->column_count] = column;
        r->amounts[r->column_count] = exp(-depth);
        r->column_count += depth < LIKELY_DEPTH;
    }
    return true;
}

size_t ell_round_prices(ell_incumbent *best, const ell_lagrangian *l) {
    const ell_model *model = best->model;
    ell_core core;
    ell_relaxation r = {.scope.run = model->run};
    uint32_t *picks = ELL_NEW(&r.scope, uint32_t, model->k);
    size_t work = 0;
    double unit = ell_weight_of(model, best->slots, best->value) / (double)model->k;
    if (ell_core_borrow(&core, l) && picks &&
        imagine_relaxation(&r, &core, l->temperature * unit + model->allowed_gap) &&
        ell_round(picks, &work, &core, &r) > best->value)
        ell_offer_picks(best, &core, picks);
    ell_core_clear(&core);
    ell_scope_clear(&r.scope);
    return work;
}
