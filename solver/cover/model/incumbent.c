#include "cover/model/incumbent.h"
#include "cover/model/choice.h"
#include "ieee/sum.h"

#include <string.h>

/* While the ellipses cover less than this share of the total weight, the best ones seldom
 * overlap. */
#define LITTLE_SHARE 0.1
/* The search aims at this share of the gap that was asked for, so that the gap is still met when a
 * reader computes it from the printed numbers. */
#define AIMED_SHARE (1 - 1e-9)

static void show(const ell_incumbent *best) {
    ell_cover_progress *progress = &best->model->run->progress;
    if (best->shown) {
        progress->value = ell_true_value(best, best->value);
        progress->bound = ell_true_value(best, best->bound);
    }
}

void ell_show(ell_incumbent *best) {
    best->shown = true;
    best->base = best->model->run->extras.base_value;
    show(best);
}

bool ell_incumbent_init(ell_incumbent *best, const ell_model *model, ell_scope *scope) {
    *best = (ell_incumbent){.model = model,
                            .facilities = ELL_NEW(scope, ell_facility, model->k),
                            .stage = "starting",
                            .stage_points = model->point_count};
    ell_choice cheapest;
    if (!best->facilities || !ell_choose_cheapest(&cheapest, model, scope))
        return false;
    best->bound = cheapest.sum + (model->k > 0 ? model->total_weight : 0);
    size_t placed = 0;
    for (uint32_t c = 0; c < model->class_count; c++)
        for (uint32_t copy = 0; copy < cheapest.used[c] && placed < model->k; copy++)
            best->facilities[placed++].class_index = c;
    assert(placed == model->k);
    for (size_t e = 0; e < model->k && model->point_count > 0; e++)
        best->facilities[e].at.centre =
            ell_kd_point(&model->tree, e * model->point_count / model->k);
    for (ell_facility *facility = best->facilities; facility < best->facilities + model->k;
         facility++)
        facility->at.centre = ell_allowed_centre(model, facility->class_index, facility->at.centre);
    best->value = ell_value_of(model, best->facilities);
    return best->value > -INFINITY;
}

/* Whether no class is used more often than it has shapes. */
static bool has_shapes_for(const ell_model *model, const ell_facility *facilities) {
    ell_scope scope = {.run = model->run};
    uint32_t *used = ELL_NEW(&scope, uint32_t, model->class_count);
    bool enough = true;
    for (const ell_facility *facility = facilities; used && facility < facilities + model->k;
         facility++) {
        used[facility->class_index]++;
        enough &= used[facility->class_index] <= model->classes[facility->class_index].count;
    }
    ell_scope_clear(&scope);
    return enough;
}

bool ell_is_allowed(const ell_model *model, const ell_facility *facilities) {
    for (const ell_facility *facility = facilities; facility < facilities + model->k; facility++) {
        if (!isfinite(facility->at.theta + facility->at.centre.x + facility->at.centre.y))
            return false;
        if (facility->at.theta != 0 && !model->original->rotate)
            return false;
        if (model->sites && !ell_is_among(&model->site_tree, facility->at.centre))
            return false;
    }
    return has_shapes_for(model, facilities);
}

bool ell_offer(ell_incumbent *best, const ell_facility *facilities) {
    double value = ell_value_of(best->model, facilities);
    if (!(value > best->value) || !ell_is_allowed(best->model, facilities))
        return false;
    best->value = value;
    /* The tolerance may let a placement pass a bound that is for the exact ellipses. */
    best->bound = fmax(best->bound, value);
    best->stage = best->model->run->progress.stage;
    memmove(best->facilities, facilities, best->model->k * sizeof *facilities);
    show(best);
    return true;
}

void ell_lower_bound_to(ell_incumbent *best, double bound) {
    const ell_model *model = best->model;
    assert(!isnan(bound));
    double gap = fmax(bound - best->value, 0);
    /* Only whole steps above the incumbent are values. The half of the allowed gap keeps a step
     * that the bound misses only by its rounding. */
    if (model->value_step > 0)
        gap = floor((gap + model->allowed_gap / 2) / model->value_step) * model->value_step;
    best->bound = fmin(best->bound, best->value + gap);
    show(best);
}

void ell_take_bound(ell_incumbent *best, const ell_incumbent *other, double loss) {
    const ell_model *model = best->model;
    double bound = other->bound + (model->fixed_cost - other->model->fixed_cost);
    ell_lower_bound_to(best, bound + loss + model->allowed_gap);
}

/* With the true value v and the wanted gap g, a bound B is good enough if B - v <= g |B|. That is
 * B - v <= |v| g / (1 - g) for v > 0, and |v| g / (1 + g) otherwise. If values come in steps, a
 * bound may go on to just below the first step beyond that. With a goal, any bound below it will
 * do. */
double ell_cutoff(const ell_incumbent *best) {
    const ell_model *model = best->model;
    double v = ell_true_value(best, best->value);
    double excess = fabs(v) * best->gap / (v > 0 ? 1 - best->gap : 1 + best->gap);
    if (best->goal > 0 && best->value >= best->goal)
        return best->bound;
    if (best->goal > 0)
        excess = best->goal - best->value;
    excess = fmax(excess * AIMED_SHARE - model->allowed_gap, 0);
    if (model->value_step == 0)
        return best->value + fmax(excess, model->allowed_gap / 2);
    double steps = floor(excess / model->value_step) + 1;
    return best->value + steps * model->value_step - model->allowed_gap;
}

double ell_value_of(const ell_model *model, const ell_facility *facilities) {
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    uint8_t *covered = ELL_NEW(&scope, uint8_t, model->tree.block_count); /* a bit for a point */
    ell_sum value = {0};
    for (size_t e = 0; words && covered && e < model->k; e++) {
        ell_set set = ell_facility_set(words, model, facilities[e]);
        for (size_t i = 0; i < set.count; i++)
            covered[ell_word_block(set.words[i])] |= (uint8_t)ell_word_bits(set.words[i]);
        ell_sum_add(&value, -model->classes[facilities[e].class_index].cost);
    }
    for (size_t i = 0; covered && i < model->point_count; i++)
        if (covered[i / ELL_BLOCK] >> i % ELL_BLOCK & 1)
            ell_sum_add(&value, model->weights[i]);
    ell_scope_clear(&scope);
    return scope.failed ? -INFINITY : ell_sum_value(value);
}

double ell_weight_of(const ell_model *model, const ell_facility *facilities, double value) {
    for (size_t e = 0; e < model->k; e++)
        value += model->classes[facilities[e].class_index].cost;
    return value;
}

double ell_points_per_ellipse(const ell_incumbent *best) {
    const ell_model *model = best->model;
    double share = ell_incumbent_weight(best) / model->total_weight;
    return share * (double)model->point_count / (double)model->k;
}

bool ell_covers_nearly_all(const ell_incumbent *best) {
    double weight = ell_incumbent_weight(best);
    return (best->model->total_weight - weight) * (double)best->model->k < weight;
}

bool ell_covers_little(const ell_incumbent *best) {
    return ell_incumbent_weight(best) < LITTLE_SHARE * best->model->total_weight;
}
