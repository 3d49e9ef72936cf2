#include "cover/bound/levelling.h"

/* The bisection for log L takes this many steps, which is ample for what is only an estimate. */
enum { BISECTIONS = 24 };

static double area_of(const ell_model *model, size_t class_index) {
    ell_shape shape = ell_kind_of(model, class_index)->listed;
    return shape.a * shape.b;
}

static uint32_t smallest_class(const ell_model *model) {
    uint32_t smallest = 0;
    for (uint32_t c = 1; c < model->class_count; c++)
        smallest = area_of(model, c) < area_of(model, smallest) ? c : smallest;
    return smallest;
}

/* In ellipses. A point is the share w / D of the ellipse around it. */
static double area_above(double level, const double *around, const ell_model *model) {
    double area = 0;
    for (size_t i = 0; i < model->point_count; i++)
        area += around[i] > level ? model->weights[i] / around[i] : 0;
    return area;
}

static double level_for(double area, const double *around, const ell_model *model) {
    double low = INFINITY;
    double high = 0;
    for (size_t i = 0; i < model->point_count; i++) {
        low = ell_smaller(low, around[i]);
        high = ell_larger(high, around[i]);
    }
    for (int step = 0; step < BISECTIONS; step++) {
        double middle = sqrt(low) * sqrt(high);
        if (area_above(middle, around, model) > area)
            low = middle;
        else
            high = middle;
    }
    return high;
}

double ell_level_prices(double *prices, const ell_incumbent *best) {
    const ell_model *model = best->model;
    ell_scope scope = {.run = model->run};
    uint32_t *words = ell_new_words(model, &scope);
    if (!words)
        return 0;
    ell_facility probe = {.class_index = smallest_class(model)};
    double *around = prices;
    for (size_t i = 0; i < model->point_count; i++) {
        probe.at.centre = ell_kd_point(&model->tree, i);
        around[i] = model->sets->sum(ell_facility_set(words, model, probe), model->weights);
        assert(around[i] >= model->weights[i]);
    }
    double area = 0;
    for (const ell_facility *facility = best->facilities; facility < best->facilities + model->k;
         facility++)
        area += area_of(model, facility->class_index) / area_of(model, probe.class_index);
    double level = level_for(area, around, model);
    for (size_t i = 0; i < model->point_count; i++)
        prices[i] = model->weights[i] * fmin(1, level / around[i]);
    ell_scope_clear(&scope);
    return level;
}
