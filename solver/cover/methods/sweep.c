/* The method `sweep`: Algorithm 1, for one disk or one axis-parallel ellipse. */
#include "cover/geometry/sweep.h"
#include "cover/geometry/fit.h"
#include "cover/methods/methods.h"
#include "cover/placing/mean_shift.h"

const char *ell_refuse_for_sweep(const ell_model *model) {
    bool turns = false;
    for (size_t kind = 0; kind < model->kind_count; kind++)
        turns |= model->kinds[kind].turns;
    return model->k != 1 || turns ? "sweep places one disk or one axis-parallel ellipse: "
                                    "set k to 1 with no rotation, or use exact"
                                  : NULL;
}

/* Offers the best placement of a class, and returns its value. */
static double sweep_class(ell_incumbent *best, uint32_t class_index, const ell_point *points,
                          uint32_t *words) {
    const ell_model *model = best->model;
    const ell_class *shapes = &model->classes[class_index];
    const ell_kind *kind = &model->kinds[shapes->kind];
    ell_clique clique =
        ell_heaviest_clique(points, model->weights, model->point_count, kind->listed, model->run);
    ell_point anchor = points[clique.anchor];
    ell_frame frame = ell_frame_of(kind->members, anchor, (ell_placement){.centre = clique.offset});
    ell_set set = model->sets->covered(words, &model->tree, &frame);
    ell_placement at = {.centre = ell_plus(anchor, clique.offset)};
    ell_pool pool = {.scope.run = model->run};
    if (set.count > 0 &&
        ell_pool_add(&pool, set, ell_origin_with_pin(at, (uint32_t)clique.anchor))) {
        ell_facility facility = {.class_index = class_index,
                                 .at = ell_fit(model, shapes->kind, &pool, 0)};
        ell_offer(best, &facility);
    }
    ell_pool_clear(&pool);
    return clique.weight - shapes->cost;
}

ell_cover_outcome ell_cover_sweep(ell_incumbent *best, ell_cover_solution *solution) {
    (void)solution;
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    ell_point *points = ell_model_points(model, &scope);
    uint32_t *words = ell_new_words(model, &scope);
    double most = -INFINITY;
    ell_run_stage(model->run, "sweeping", 0, model->kind_count * model->point_count);
    for (uint32_t c = 0; !scope.failed && c < model->class_count; c++)
        if (ell_is_cheapest_of_kind(model, c))
            most = fmax(most, sweep_class(best, c, points, words));
    if (ell_run_goes_on(model->run))
        ell_lower_bound_to(best, most);
    else
        ell_place_greedily(best);
    ell_scope_clear(&scope);
    return ELL_COVER_OPTIMAL;
}
