/* The method `monte-carlo`, after Aronov and Har-Peled (2008): sample the points at a rate at which
 * the best k ellipses hold about k log(n) / epsilon^2 of them, and solve the sample. */
#include "cover/methods/methods.h"
#include "cover/methods/sampling.h"

const char *ell_refuse_for_monte_carlo(const ell_model *model) {
    bool has_choice = model->k < model->original->shape_count;
    for (size_t c = 0; c < model->class_count && has_choice; c++)
        if (model->classes[c].cost != model->classes[0].cost)
            return "monte-carlo's guarantee is for the covered weight, so all shapes must cost the "
                   "same, or all be used: use approx";
    return ell_refuse_thin_shapes(model);
}

ell_cover_outcome ell_cover_monte_carlo(ell_incumbent *best, ell_cover_solution *solution) {
    const ell_model *model = best->model;
    ell_sampling how = {.stage = "sample", .points = (double)model->point_count};
    /* Every solution pays the same. With that as its base, a true value is a covered weight. */
    ell_incumbent by_weight = *best;
    by_weight.base = model->fixed_cost + ell_weight_of(model, best->facilities, 0);
    by_weight.shown = false;
    ell_solve_by_sampling(&by_weight, solution, how);
    by_weight.gap = 0;
    *best = by_weight;
    ell_show(best);
    return ELL_COVER_APPROXIMATE;
}
