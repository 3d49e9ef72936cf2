/* Neighbouring columns differ by a point or two, so a solution that is denied one takes the next at
 * no loss. A good family therefore holds all the columns of a region. */
#include "cover/proving/families.h"

#include <float.h>

/* The disc of a family has a radius between these two, in radii of the ellipse. An ellipse can
 * leave a smaller disc by a short move, which would hardly lower the bound. */
#define SMALLEST_DISC 0.3
/* A larger disc holds so many ellipses that one more or less hardly matters. */
#define LARGEST_DISC 2.0

static void draw_disc(ell_family *f, const ell_core *core, size_t column, ell_random *random) {
    ell_facility near = ell_column_facility(core, column);
    f->unit = ell_unit_of(ell_kind_of(core->model, near.class_index));
    f->centre.x = near.at.centre.x + f->unit.x * ell_random_uniform(random, -1, 1);
    f->centre.y = near.at.centre.y + f->unit.y * ell_random_uniform(random, -1, 1);
    f->radius = ell_random_uniform(random, SMALLEST_DISC, LARGEST_DISC);
}

static double distance_from_disc(const ell_family *f, const ell_core *core, size_t column) {
    ell_point offset = ell_minus(ell_column_facility(core, column).at.centre, f->centre);
    offset = ell_point_of(offset.x / f->unit.x, offset.y / f->unit.y);
    return sqrt(ell_dot(offset, offset)) - f->radius;
}

/* Each is drawn equally often. */
static const ell_branching_rule rules[] = {
    {.draw = draw_disc, .distance = distance_from_disc}, /* the columns centred in a disc */
};

ell_family ell_draw_family(const ell_core *core, size_t column, ell_random *random) {
    ell_family f = {.rule = &rules[ell_random_below(random, sizeof rules / sizeof *rules)]};
    bool one_class = core->model->class_count > 1 && ell_random_below(random, 2);
    f.class_index = one_class ? core->class_of[column] : ELL_NONE;
    f.rule->draw(&f, core, column, random);
    return f;
}

/* The next column is no distance away. */
static double distance_from_column(const ell_family *f, const ell_core *core, size_t column) {
    (void)core;
    return column == f->index ? -DBL_MIN : 0;
}

ell_family ell_family_of_column(size_t column) {
    static const ell_branching_rule one_column = {.distance = distance_from_column};
    return (ell_family){.rule = &one_column, .class_index = ELL_NONE, .index = (uint32_t)column};
}

double ell_distance_from(const ell_family *f, const ell_core *core, size_t column) {
    if (f->class_index != ELL_NONE && core->class_of[column] != f->class_index)
        return INFINITY;
    return f->rule->distance(f, core, column);
}
