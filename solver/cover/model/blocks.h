/* Vector operations on one block of points, for the kernels. Each keeps 8 separate sums, so every
 * instruction set gives the same bits. */
#ifndef ELL_BLOCKS_H
#define ELL_BLOCKS_H

#include "cover/model/sets.h"
#include "ieee/lanes.h"

enum { BLOCK_VECTORS = ELL_BLOCK / LANES };

typedef struct {
    lanes parts[BLOCK_VECTORS];
} block_sum;

/* Adds the values whose bits are set, among the lowest 8. */
LANES_INLINE void block_sum_add(block_sum *sum, const double *values, unsigned bits) {
    UNROLLED
    for (int i = 0; i < BLOCK_VECTORS; i++)
        sum->parts[i] +=
            lanes_only(lanes_mask_of(bits >> i * LANES), lanes_load(values + i * LANES));
}

/* Adds the upper half of the 8 sums to the lower, until one is left. */
LANES_INLINE double block_sum_value(const block_sum *sum) {
    lanes total = sum->parts[0];
    if (BLOCK_VECTORS == 2)
        total += sum->parts[BLOCK_VECTORS - 1];
    if (BLOCK_VECTORS == 4)
        total = (total + sum->parts[BLOCK_VECTORS / 2]) +
                (sum->parts[BLOCK_VECTORS / 4] + sum->parts[BLOCK_VECTORS - 1]);
    return lanes_total(total);
}

/* Adds an amount to the values whose bits are set. */
LANES_INLINE void block_add(double *values, unsigned bits, double amount) {
    UNROLLED
    for (int i = 0; i < BLOCK_VECTORS; i++)
        lanes_store(values + i * LANES,
                    lanes_load(values + i * LANES) +
                        lanes_only(lanes_mask_of(bits >> i * LANES), lanes_all(amount)));
}

/* A bit for each of 8 points that the ellipse covers. */
LANES_INLINE unsigned points_inside(const double *xs, const double *ys, const ell_frame *f) {
    unsigned bits = 0;
    UNROLLED
    for (int i = 0; i < BLOCK_VECTORS; i++) {
        lanes x = lanes_load(xs + i * LANES);
        lanes y = lanes_load(ys + i * LANES);
        bits |= lanes_bits(lanes_at_most(ELL_LEFT_SIDE(f, x, y), lanes_all(1))) << i * LANES;
    }
    return bits;
}

LANES_INLINE unsigned block_inside(const ell_kd_tree *tree, size_t block, const ell_frame *f) {
    return points_inside(tree->x + block * ELL_BLOCK, tree->y + block * ELL_BLOCK, f);
}

#endif
