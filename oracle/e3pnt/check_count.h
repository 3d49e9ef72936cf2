/* Counts the real roots of a homogeneous sextic, by Descartes' rule on halved arcs. Each direction
 * is (1 - |t|, balance t) for one t in (-1, 1], which is called its position. */
#ifndef ELL_CHECK_COUNT_H
#define ELL_CHECK_COUNT_H

#include "e3pnt/check_halving.h"

#include <ellcover/e3pnt.h>

#define ARC_CAPACITY ((ELL_MAX_SOLUTIONS + 1) * LANES)
#include "e3pnt/arcs.h"

typedef struct {
    int max_depth;
    arc_queue *isolated; /* if not NULL, receives an arc for each root, owned by its lane */
    lanes total;         /* the roots, or infinity if they are in doubt */
    lanes doubt;         /* the position where they came into doubt */
} census;

/* Counts the root of an arc that has one at most. Returns the lanes where it must be halved. */
LANES_INLINE lane_mask examine_arc(census *c, const bounded_arc *part, lanes from, lanes width,
                                   lane_mask wanted, int depth) {
    lane_mask start_known = sign_known(part, 0), ends_known = start_known & sign_known(part, 6);
    lane_mask known = ends_known, one = lanes_mask_of(0), several = one;
    UNROLLED
    for (int k = 0; k < 6; k++) {
        lane_mask change = lanes_negative(part->value[k]) ^ lanes_negative(part->value[k + 1]);
        known &= sign_known(part, k);
        several |= one & change;
        one |= change;
    }
    wanted &= lanes_less(c->total, lanes_all(INFINITY));
    lane_mask open = wanted & (several | ~known), found = wanted & ~open & one;
    lane_mask deeper = depth < c->max_depth ? open & ends_known : lanes_mask_of(0);
    if (c->isolated && lanes_bits(found)) {
        lanes fields[ARC_FIELDS] = {[START] = from, width, lanes_index()};
        UNROLLED
        for (int k = 0; k < 7; k++)
            fields[k] = part->value[k];
        push(c->isolated, fields, lanes_bits(found));
    }
    c->total = lanes_select(open & ~deeper, lanes_all(INFINITY),
                            c->total + lanes_only(found, lanes_all(1)));
    c->doubt =
        lanes_select(open & ~deeper, lanes_select(start_known, from + width, from), c->doubt);
    return deeper;
}

static void count_in_fork(census *c, bounded_arc whole, lanes from, lanes width, lane_mask wanted,
                          int depth);

/* Each lane follows its own open half, so the vector stays full. Only a fork recurses. */
LANES_INLINE void count_in_arc(census *c, bounded_arc *whole, lanes from, lanes width,
                               lane_mask wanted, int depth) {
    for (; lanes_bits(wanted); depth++) {
        bounded_arc left;
        halve_arc(&left, whole);
        width *= 0.5;
        lanes middle = from + width;
        lane_mask into_left = examine_arc(c, &left, from, width, wanted, depth);
        lane_mask into_right = examine_arc(c, whole, middle, width, wanted, depth);
        wanted = into_left | into_right;
        if (!lanes_bits(wanted))
            return;
        UNROLLED
        for (int k = 0; k < 7; k++) {
            whole->value[k] = lanes_select(into_right, whole->value[k], left.value[k]);
            whole->radius[k] = lanes_select(into_right, whole->radius[k], left.radius[k]);
        }
        if (lanes_bits(into_left & into_right))
            count_in_fork(c, left, from, width, into_left & into_right, depth + 1);
        from = lanes_select(into_right, middle, from);
    }
}

static void count_in_fork(census *c, bounded_arc whole, lanes from, lanes width, lane_mask wanted,
                          int depth) {
    count_in_arc(c, &whole, from, width, wanted, depth);
}

/* Adds the roots at the positions from 0 to `side`, which is 1 or -1. */
LANES_INLINE void count_half_turn(census *c, const wide p[7], lanes balance, lanes side,
                                  lane_mask wanted) {
    bounded_arc half_turn;
    start_arc(&half_turn, p, balance * side);
    count_in_arc(c, &half_turn, lanes_all(0), side, wanted, 0);
}

static inline void count_roots(census *c, const wide p[7], lanes balance, lane_mask wanted) {
    for (int side = -1; side <= 1; side += 2)
        count_half_turn(c, p, balance, lanes_all(side), wanted);
}

#endif
