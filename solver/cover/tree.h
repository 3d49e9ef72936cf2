/* A k-d tree over the model's points, with a value for each point that can be changed and summed.
 * The methods for large inputs see the points through it. */
#ifndef ELL_TREE_H
#define ELL_TREE_H

#include "cover/model.h"

/* Node i's first child is node i + 1. A node with one point is a leaf. */
typedef struct {
    ell_point centre;
    double radius; /* a disc that holds its points */
    double sum;    /* of their values */
    uint32_t first, count, second_child;
} ell_tree_node;

typedef struct {
    const ell_model *model;
    size_t count;
    ell_point *points; /* in the tree's order, like the next two */
    double *weights, *values;
    ell_tree_node *nodes;
    ell_point low, high;
} ell_tree;

/* Each value starts as the point's weight. Clear the tree even if this fails. */
bool ell_tree_init(ell_tree *tree, const ell_model *model, ell_run *run);
void ell_tree_clear(ell_tree *tree);
/* Call this after changing values. */
void ell_tree_resum(ell_tree *tree);

/* Returns the value inside an ellipse. If `visit` is not NULL, it gets each range of points there.
 */
typedef void ell_range_visitor(void *context, uint32_t first, uint32_t end);
double ell_tree_inside(const ell_tree *tree, ell_shape shape, ell_placement at,
                       ell_range_visitor *visit, void *context);
size_t ell_tree_count_near(const ell_tree *tree, ell_point centre, double radius);
/* Adds `step` to depth[i] for each point i inside. */
void ell_tree_add_depth(const ell_tree *tree, ell_shape shape, ell_placement at, int *depth,
                        int step);

/* The search for the placement of one shape that holds the most value. */
typedef struct {
    ell_shape shape;
    double slack;       /* it may end once the bound is within this of the best value */
    double enough;      /* or is no higher than this */
    double resolution;  /* or its boxes are this fine, relative to the shorter axis */
    size_t effort;      /* or it has looked at this many nodes */
    bool local;         /* only centres near the starting one; the bound is for those */
    ell_placement best; /* in: where to start */
    double value, bound;
} ell_deepest;

/* A bound this low ends the search. */
double ell_deepest_target(const ell_deepest *query);
void ell_find_deepest(ell_deepest *query, const ell_tree *tree, ell_run *run);

#endif
