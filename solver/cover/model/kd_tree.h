/* The one spatial index. It puts the points in its own order, so that near points have near
 * numbers, and each leaf is one block of ELL_BLOCK numbers in a row. The nodes are in preorder, so
 * a walk needs no stack: it goes on to node + 1, or skips what lies below. */
#ifndef ELL_KD_TREE_H
#define ELL_KD_TREE_H

#include "cover/model/rectangle.h"
#include "cover/model/scope.h"

/* A block has as many points as the widest vector has doubles. */
enum { ELL_BLOCK = 8 };

typedef struct {
    ell_rectangle bounds;
    uint32_t first_block, blocks;
} ell_kd_node;

typedef struct {
    size_t count, block_count, node_count;
    double *x, *y;   /* NaN fills the last block */
    uint32_t *given; /* by point: its place among those that the tree was built from */
    ell_kd_node *nodes;
} ell_kd_tree;

bool ell_kd_build(ell_kd_tree *tree, const ell_point *points, size_t count, ell_scope *scope);

static inline ell_point ell_kd_point(const ell_kd_tree *tree, size_t i) {
    return ell_point_of(tree->x[i], tree->y[i]);
}

/* The next node that is not below this one, whose subtree has 2 blocks - 1 nodes. After a first
 * child comes the second. */
static inline size_t ell_kd_skip(const ell_kd_tree *tree, size_t node) {
    return node + 2 * (size_t)tree->nodes[node].blocks - 1;
}

/* A node's points are numbered from the first up to the end. */
static inline size_t ell_kd_first(const ell_kd_tree *tree, size_t node) {
    return (size_t)tree->nodes[node].first_block * ELL_BLOCK;
}

static inline size_t ell_kd_end(const ell_kd_tree *tree, size_t node) {
    size_t size = (size_t)tree->nodes[node].blocks * ELL_BLOCK;
    return ell_fewer(ell_kd_first(tree, node) + size, tree->count);
}

static inline bool ell_kd_is_leaf(const ell_kd_tree *tree, size_t node) {
    return tree->nodes[node].blocks == 1;
}

/* Sets the sum of each node, given a value for each point of each block. */
void ell_kd_sum(double *sums, const ell_kd_tree *tree, const double *values);
/* The same from one node down, if only the values in a window have changed. */
void ell_kd_sum_in(double *sums, const ell_kd_tree *tree, const double *values, size_t node,
                   ell_rectangle window);

/* A growing array of a scope. */
typedef struct {
    uint32_t *items;
    size_t count;
} ell_indices;

/* Lists the points in a rectangle, in rising order. */
bool ell_kd_points_in(ell_indices *found, const ell_kd_tree *tree, ell_rectangle window,
                      ell_scope *scope);
/* The leaves that meet a rectangle. */
size_t ell_kd_blocks_in(const ell_kd_tree *tree, ell_rectangle window);

#endif
