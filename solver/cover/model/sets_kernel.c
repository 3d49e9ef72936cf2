/* The operations on sets that take a block of points at once. */
#include "cover/model/blocks.h"

/* A node's rectangle is widened by this share of its coordinates, which is far above their
 * rounding. It costs nothing, since a node that is in doubt has its points tested. */
#define NODE_MARGIN 1e-9
/* A node of so few blocks is cheaper to test point by point than to divide. */
enum { FEW_BLOCKS = 4 };

typedef enum { OUTSIDE, ASTRIDE, INSIDE } node_side;

/* The image of a rectangle lies in the box of (u, v) +- (half_u, half_v). That is outside the unit
 * circle if its nearest corner is, and inside if its furthest is. */
LANES_INLINE node_side side_of(ell_rectangle r, const ell_frame *f) {
    ell_point low = ell_minus(ell_minus(r.low, f->origin), f->offset);
    ell_point high = ell_minus(ell_minus(r.high, f->origin), f->offset);
    ell_point middle = ell_point_of((low.x + high.x) / 2, (low.y + high.y) / 2);
    double half_x = (high.x - low.x) / 2 + NODE_MARGIN * (fabs(low.x) + fabs(high.x));
    double half_y = (high.y - low.y) / 2 + NODE_MARGIN * (fabs(low.y) + fabs(high.y));
    double u = fabs(ell_dot(middle, f->along));
    double v = fabs(ell_dot(middle, f->across));
    double half_u = half_x * fabs(f->along.x) + half_y * fabs(f->along.y);
    double half_v = half_x * fabs(f->across.x) + half_y * fabs(f->across.y);
    if (ell_square(ell_larger(u - half_u, 0)) + ell_square(ell_larger(v - half_v, 0)) > 1)
        return OUTSIDE;
    return ell_square(u + half_u) + ell_square(v + half_v) <= 1 ? INSIDE : ASTRIDE;
}

static ell_set covered(uint32_t *words, const ell_kd_tree *tree, const ell_frame *ellipse) {
    const ell_frame f = *ellipse; /* a copy, which the stores below cannot alias */
    size_t count = 0;
    for (size_t at = 0; at < tree->node_count;) {
        const ell_kd_node *node = &tree->nodes[at];
        node_side side = side_of(node->bounds, &f);
        if (side == ASTRIDE && node->blocks > FEW_BLOCKS) {
            at++;
            continue;
        }
        at = ell_kd_skip(tree, at);
        if (side == OUTSIDE)
            continue;
        for (size_t block = node->first_block; block < node->first_block + node->blocks; block++) {
            bool whole = side == INSIDE && block + 1 < tree->block_count; /* the last is padded */
            unsigned bits = whole ? ELL_FULL_BLOCK : block_inside(tree, block, &f);
            words[count] = ell_word_of(block, bits);
            count += bits != 0;
        }
    }
    return (ell_set){.words = words, .count = count};
}

LANES_INLINE double sum_of(ell_set set, const double *values) {
    block_sum sum = {0};
    for (size_t i = 0; i < set.count; i++)
        block_sum_add(&sum, values + ell_word_start(set.words[i]), set.words[i]);
    return block_sum_value(&sum);
}

static double sum(ell_set set, const double *values) {
    return sum_of(set, values);
}

static void add(ell_set set, double *values, double amount) {
    for (size_t i = 0; i < set.count; i++)
        block_add(values + ell_word_start(set.words[i]), set.words[i], amount);
}

static void sum_each(double *sums, const ell_pool *pool, const uint32_t *chosen, size_t first,
                     size_t count, const double *values) {
    for (size_t i = first; i < first + count; i++)
        sums[i] = sum_of(ell_pool_set(pool, chosen ? chosen[i] : i), values);
}

const ell_set_kernels KERNEL(ell_sets) = {
    .covered = covered, .sum = sum, .add = add, .sum_each = sum_each};
