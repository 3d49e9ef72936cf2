/* A covering problem as the methods see it: repeated points merged, those of no weight dropped, the
 * rest in the order of the k-d tree, and identical shapes stored once. Shapes with the same axes
 * are a kind, which has one geometry. Those of a kind with the same cost are a class, whose members
 * are interchangeable. */
#ifndef ELL_MODEL_H
#define ELL_MODEL_H

#include "cover/model/sites.h"

/* The tolerance is shared out so. Sets are listed for an ellipse that is enlarged by the first part
 * of it, which turns each tangency of the exact ones into a crossing. The rest is kept back for
 * rounding. */
typedef struct {
    ell_shape listed;   /* its border passes through a witness's points */
    ell_shape members;  /* what a listed set holds */
    ell_shape covering; /* what counts as covered: the whole tolerance */
    bool turns;
    bool too_thin; /* to be turned in double precision */
} ell_kind;

/* How far it can reach from its centre, along x and y. */
static inline ell_point ell_unit_of(const ell_kind *kind) {
    double longer = fmax(kind->listed.a, kind->listed.b);
    return kind->turns ? ell_point_of(longer, longer)
                       : ell_point_of(kind->listed.a, kind->listed.b);
}

/* The angle from its longer axis to its `a` axis. */
static inline double ell_turn_to_a(const ell_kind *kind) {
    return kind->turns && kind->listed.a < kind->listed.b ? ELL_PI / 2 : 0;
}

/* Its shapes are shape_order[first] onwards. */
typedef struct {
    uint32_t kind, first, count;
    double cost; /* less that of the k-th cheapest shape */
} ell_class;

typedef struct {
    const ell_cover_problem *original;
    ell_run *run;
    ell_scope scope;
    const ell_set_kernels *sets;
    size_t k;

    ell_kd_tree tree;
    size_t point_count;
    size_t padded_count; /* fills the last block */
    double *weights;
    uint32_t *merged_into; /* by original point; ELL_NONE if it was dropped */
    double total_weight;

    size_t kind_count, class_count;
    ell_kind *kinds;
    ell_class *classes;    /* by kind, and then by cost */
    uint32_t *shape_order; /* the shapes, class by class */
    uint32_t *class_of;    /* by shape */

    ell_site_list *sites;  /* by kind; NULL if the centres are free */
    ell_kd_tree site_tree; /* of all the sites, if there are any */
    bool borrows_sites;

    ell_pool *catalogues; /* by kind, or NULL; empty for a kind that has none. See catalogue.h */
    bool borrows_catalogues;

    double fixed_cost;  /* a value here is the true one plus this, which every solution pays */
    double allowed_gap; /* for "optimal" */
    double value_step;  /* any two values differ by a multiple of this; 0 if it is too small */
} ell_model;

/* `original` must be valid and outlive the model. Clear the model even if this fails. */
bool ell_model_init(ell_model *model, const ell_cover_problem *original, ell_run *run);
/* The same for a problem that differs from another model's only in k. It borrows that one's points.
 */
bool ell_model_with_k(ell_model *model, const ell_model *other, const ell_cover_problem *original);
void ell_model_clear(ell_model *model);

/* NULL unless some shape is too thin, and then the reason. */
const char *ell_refuse_thin_shapes(const ell_model *model);
/* The same place if the centres are free, and otherwise a site near it. */
ell_point ell_allowed_centre(const ell_model *model, size_t class_index, ell_point place);
/* Its points as one array, or NULL. */
ell_point *ell_model_points(const ell_model *model, ell_scope *scope);

static inline double ell_tolerance_of(const ell_cover_problem *problem) {
    return problem->tolerance > 0 ? problem->tolerance : ELL_DEFAULT_TOLERANCE;
}

static inline const ell_kind *ell_kind_of(const ell_model *model, size_t class_index) {
    return &model->kinds[model->classes[class_index].kind];
}

/* As it was given, with no tolerance. */
static inline ell_shape ell_shape_of(const ell_model *model, size_t class_index) {
    return model->original->shapes[model->shape_order[model->classes[class_index].first]];
}

/* Of all the sites, the one from which the shape needs the least scale to reach a place. */
static inline ell_point ell_site_nearest_for(const ell_model *model, ell_shape shape,
                                             ell_point place) {
    return model->run->extras.sites[ell_nearest_in(&model->site_tree, place, shape)];
}

static inline bool ell_is_cheapest_of_kind(const ell_model *model, size_t class_index) {
    return class_index == 0 ||
           model->classes[class_index].kind != model->classes[class_index - 1].kind;
}

/* Room for any set, or NULL. */
static inline uint32_t *ell_new_words(const ell_model *model, ell_scope *scope) {
    return ELL_NEW(scope, uint32_t, model->tree.block_count);
}

/* The checker's sums are exact, and ours are not. What a certificate claims keeps this much to the
 * safe side of what we computed. It is far above our rounding, and a few such margins still fit in
 * the gap that "optimal" allows. */
static inline double ell_rounding_margin(const ell_model *model) {
    return model->allowed_gap / 8;
}

#endif
