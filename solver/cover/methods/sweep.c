/* The method `sweep`: Algorithm 1, for one disk or one axis-parallel ellipse. */
#include "cover/geometry/sweep.h"
#include "cover/geometry/fit.h"
#include "cover/geometry/search.h"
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
    ell_frame frame = ell_frame_of(kind->members, anchor, (ell_placement){0, clique.offset});
    ell_set set = model->sets->covered(words, &model->tree, &frame);
    ell_set_origin origin = {{0, {anchor.x + clique.offset.x, anchor.y + clique.offset.y}},
                             {(uint32_t)clique.anchor}};
    ell_pool pool = {.scope.run = model->run};
    if (set.count > 0 && ell_pool_add(&pool, set, origin))
        ell_offer(best, &(ell_slot){class_index, ell_fit(model, shapes->kind, &pool, 0)});
    ell_pool_clear(&pool);
    return clique.weight - shapes->cost;
}

ell_cover_outcome ell_cover_sweep(ell_incumbent *best, ell_cover_solution *solution) {
    (void)solution;
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    ell_point *points = ell_model_points(model, &scope);
    uint32_t *words = ELL_NEW(&scope, uint32_t, model->tree.block_count);
    double most = -INFINITY;
    ell_run_stage(model->run, "sweeping", 0, model->kind_count * model->point_count);
    for (uint32_t c = 0; !scope.failed && c < model->class_count; c++)
        if (c == 0 || model->classes[c].kind != model->classes[c - 1].kind) /* a kind's cheapest */
            most = fmax(most, sweep_class(best, c, points, words));
    if (model->run->status == ELL_OK)
        ell_lower_bound_to(best, most);
    else
        ell_place_greedily(best);
    ell_scope_clear(&scope);
    return ELL_COVER_OPTIMAL;
}
