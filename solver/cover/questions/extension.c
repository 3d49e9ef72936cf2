#include "cover/questions/extension.h"
#include "cover/placing/modes.h"

static void add_ellipse(ell_extension *x, ell_ellipse ellipse) {
    const ell_model *model = x->model;
    assert(x->count < model->k && !x->used[ellipse.shape]);
    ell_response added = {
        .facility = {.class_index = model->class_of[ellipse.shape], .at = ellipse.placement}};
    ell_weigh(&added, &x->residual.priced, x->residual.words);
    ell_put_down(&x->residual, added.facility);
    ell_sum_add(&x->weight, added.weight);
    ell_sum_add(&x->cost, model->original->costs[ellipse.shape]);
    x->used[ellipse.shape] = true;
    size_t place = x->count++;
    for (; place > 0 && x->ellipses[place - 1].shape > ellipse.shape; place--)
        x->ellipses[place] = x->ellipses[place - 1];
    x->ellipses[place] = ellipse;
}

bool ell_extension_start(ell_extension *x, const ell_model *model, const uint32_t *by_cost,
                         const ell_ellipse *ellipses, size_t count) {
    *x = (ell_extension){.model = model,
                         .by_cost = by_cost,
                         .random = ell_random_stream(model->run->options.seed, count)};
    if (!ell_residual_init(&x->residual, model))
        return false;
    x->ellipses = ELL_NEW(&x->residual.scope, ell_ellipse, model->k);
    x->used = ELL_NEW(&x->residual.scope, bool, model->original->shape_count);
    if (x->residual.scope.failed)
        return false;
    for (size_t e = 0; e < count; e++)
        add_ellipse(x, ellipses[e]);
    return true;
}

void ell_extend(ell_extension *x) {
    const ell_model *model = x->model;
    while (x->used[x->by_cost[x->cheapest]])
        x->cheapest++;
    size_t shape = x->by_cost[x->cheapest];
    ell_point place = {0, 0};
    if (model->point_count > 0)
        place = ell_draw_by_price(&x->residual.priced, &x->random);
    place = ell_allowed_centre(model, model->class_of[shape], place);
    add_ellipse(x, (ell_ellipse){.shape = shape, .placement.centre = place});
}
