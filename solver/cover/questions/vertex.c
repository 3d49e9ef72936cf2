#include "cover/questions/vertex.h"
#include "cover/proving/certificate.h"

#include <stdlib.h>

/* The search for the next need gives up after this many words of the sites' sets, which take about
 * 20 ms. With more, the needs lie so close together that skipping to the next gains nothing. */
enum { MAX_WORDS = 1000000 };
/* The clock is read after this many points. */
enum { POINTS_PER_POLL = 1024 };

double ell_up_to_next_need(const ell_question *q, double size) {
    const ell_model *model = &q->model;
    const ell_cover_extras *extras = &model->run->extras;
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    double reached = size * size * (1 + ell_tolerance_of(&q->problem));
    double next = q->upper * q->upper;
    size_t seen = 0;
    for (size_t c = 0; words && c < model->class_count; c++) {
        ell_shape shape = ell_shape_of(model, c);
        for (size_t site = 0; site < extras->site_count && seen <= MAX_WORDS; site++) {
            ell_placement at = {.centre = extras->sites[site]};
            ell_frame unit = ell_frame_at(shape, at);
            ell_frame widest = ell_frame_at(ell_scaled(shape, sqrt(next)), at);
            ell_set near = model->sets->covered(words, &model->tree, &widest);
            seen += 1 + near.count;
            ELL_FOR_MEMBERS(point, near) {
                double need = ell_left_side(&unit, ell_kd_point(&model->tree, point));
                next = need > reached && need < next ? need : next;
            }
        }
    }
    ell_scope_clear(&scope);
    bool is_known = words && seen <= MAX_WORDS && isnormal(next);
    return is_known ? fmax(size, ell_just_below(sqrt(next))) : size;
}

static double least_need(const ell_model *model, ell_point point) {
    double least = INFINITY;
    for (size_t c = 0; c < model->class_count; c++) {
        ell_shape shape = ell_shape_of(model, c);
        ell_placement at = {.centre = ell_site_nearest_for(model, shape, point)};
        ell_frame unit = ell_frame_at(shape, at);
        least = fmin(least, ell_left_side(&unit, point));
    }
    return sqrt(least);
}

/* The point has the price 1, and no ellipse gains any of it. */
static bool certify_out_of_reach(ell_certificate *to, const ell_question *q, uint32_t point) {
    ell_certificate made = {
        .prices = {.points = malloc(sizeof point), .prices = malloc(sizeof(double))},
        .shapes = calloc(q->problem.shape_count, sizeof *made.shapes),
        .nodes = calloc(1, sizeof *made.nodes)};
    if (!made.prices.points || !made.prices.prices || !made.shapes || !made.nodes) {
        ell_certificate_clear(&made);
        return false;
    }
    made.prices.count = made.node_count = 1;
    made.prices.points[0] = point;
    made.prices.prices[0] = 1;
    made.shape_count = q->problem.shape_count;
    *to = made;
    return true;
}

void ell_bound_by_remotest_point(ell_question *q) {
    const ell_model *model = &q->model;
    double highest = 0;
    size_t remotest = 0;
    for (size_t i = 0; i < model->point_count; i++) {
        if (i % ell_divide_up(POINTS_PER_POLL, model->class_count) == 0 &&
            ell_run_stopped(model->run))
            break;
        double need = least_need(model, ell_kd_point(&model->tree, i));
        remotest = need > highest ? i : remotest;
        highest = fmax(highest, need);
    }
    if (!(highest > 0))
        return;
    if (!model->run->options.certificate ||
        certify_out_of_reach(&q->certificate, q, q->originals[remotest]))
        q->lower = ell_just_below(highest);
}
