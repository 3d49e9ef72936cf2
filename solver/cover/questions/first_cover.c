#include "cover/questions/first_cover.h"
#include "cover/placing/modes.h"

/* Each ellipse of a first placement is the best of this many climbs of mean shift. So few will do,
 * since the trials soon improve the placement. */
enum { SEEDS = 4 };

#define OUT_OF_REACH_REASON "the share cannot be reached from these sites"

typedef struct {
    const ell_model *model;
    ell_residual residual;
    ell_random random;
    double lost; /* the weight of the points that no site reaches */
} greedy_cover;

/* No later ellipse is drawn to a point that has no price. */
static void give_up_point(greedy_cover *g, size_t point) {
    ell_priced *priced = &g->residual.priced;
    g->lost += priced->prices[point];
    priced->prices[point] = 0;
    ell_kd_sum_in(priced->sums, &g->model->tree, priced->prices, 0,
                  ell_rectangle_at(ell_kd_point(&g->model->tree, point)));
}

/* Once the run has stopped, an ellipse just stands on a point that is left, or on the site that is
 * nearest to it. If that site does not reach the point, none does. */
static ell_response place_hurriedly(greedy_cover *g) {
    const ell_model *model = g->model;
    size_t point = ell_draw_point_by_price(&g->residual.priced, &g->random);
    ell_point place = ell_kd_point(&model->tree, point);
    ell_response response = {.facility.at.centre = place};
    if (model->sites)
        response.facility.at.centre = ell_site_nearest_for(model, model->kinds->covering, place);
    if (!ell_set_holds(ell_weigh(&response, &g->residual.priced, g->residual.words), point)) {
        give_up_point(g, point);
        response.weight = 0;
    }
    return response;
}

static ell_response place_with_care(greedy_cover *g) {
    ell_response response = {.facility.at.centre =
                                 ell_draw_by_price(&g->residual.priced, &g->random)};
    ell_seek_mode(&response, &g->residual.priced, SEEDS, &g->random);
    return response;
}

static const char *place_until_reached(ell_question *q, greedy_cover *g) {
    const ell_model *model = g->model;
    double spare = q->wants_all ? 0 : fmax(model->total_weight - q->goal - model->allowed_gap, 0);
    while (ell_total_price(&g->residual.priced) + g->lost > spare) {
        if (g->lost > spare)
            return OUT_OF_REACH_REASON;
        if (q->facility_count == ELL_MAX_SHAPES) {
            q->upper = ELL_MAX_SHAPES + 1;
            return NULL;
        }
        if (!ELL_RESERVE(&q->scope, q->facilities, q->facility_count + 1))
            return ELL_NO_MEMORY_REASON;
        ell_response response =
            ell_run_stopped(model->run) ? place_hurriedly(g) : place_with_care(g);
        if (response.weight > 0) {
            q->facilities[q->facility_count++] = response.facility;
            ell_put_down(&g->residual, response.facility);
        } else if (model->sites && ell_run_goes_on(model->run)) {
            return OUT_OF_REACH_REASON;
        }
    }
    q->upper = (double)q->facility_count;
    return NULL;
}

const char *ell_find_first_cover(ell_question *q) {
    greedy_cover g = {.model = &q->model,
                      .random = ell_random_stream(q->model.run->options.seed, 0)};
    bool ready = ell_residual_init(&g.residual, &q->model);
    const char *error = ready ? place_until_reached(q, &g) : ELL_NO_MEMORY_REASON;
    ell_scope_clear(&g.residual.scope);
    return error;
}
