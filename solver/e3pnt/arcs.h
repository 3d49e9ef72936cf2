/* Queues of arcs of directions, and the search for the one root on an arc. Nothing here is proved:
 * the oracle uses it only for hints. Define ARC_CAPACITY, a multiple of LANES, before including it.
 */
#ifndef ELL_ARCS_H
#define ELL_ARCS_H

#include "ieee/lanes.h"

enum { MAX_SEARCH_STEPS = 100, SEARCHES_IN_FLIGHT = 8 };

/* An arc holds the directions (1 - |t|, stretch t) for t from START to START + WIDTH. Its first
 * seven fields are the Bernstein coefficients of a sextic there. */
enum { START = 7, WIDTH, OWNER, ARC_FIELDS };

typedef struct {
    _Alignas(64) double fields[ARC_FIELDS][ARC_CAPACITY];
    size_t count;
} arc_queue;

LANES_INLINE void push(arc_queue *queue, const lanes arc[ARC_FIELDS], unsigned bits) {
    size_t at = queue->count;
    UNROLLED
    for (int k = 0; k < ARC_FIELDS; k++)
        lanes_pack(&queue->fields[k][at], arc[k], bits);
    queue->count = at + (size_t)__builtin_popcount(bits);
}

LANES_INLINE unsigned live_bits(size_t at, size_t count) {
    return count - at >= LANES ? (1U << LANES) - 1 : (1U << (count - at)) - 1;
}

/* The lanes past the end of the queue are 0. */
LANES_INLINE void load_arc(lanes arc[ARC_FIELDS], const arc_queue *queue, size_t at) {
    UNROLLED
    for (int k = 0; k < ARC_FIELDS; k++)
        arc[k] = lanes_load_only(&queue->fields[k][at], live_bits(at, queue->count));
}

/* The search for one vector of roots, each at a position in [0, 1] along its arc. */
typedef struct {
    lanes
        power[7]; /* the polynomial in powers of the position, scaled so that it rises by about 1 */
    lanes low, high, position;
    lane_mask done;
} search;

LANES_INLINE void start_search(search *s, const lanes arc[7]) {
    static const double binomial[7] = {1, 6, 15, 20, 15, 6, 1};
    lanes scale = lanes_unit_scale(lanes_abs(arc[0]) + lanes_abs(arc[3]) + lanes_abs(arc[6]));
    lanes sign = lanes_select(lanes_negative(arc[0]), scale, -scale), b[7];
    UNROLLED
    for (int k = 0; k < 7; k++)
        b[k] = arc[k] * sign;
    /* Start where the control polygon crosses zero. */
    lanes below = b[0], above = b[1], index = lanes_all(0);
    UNROLLED
    for (int k = 1; k < 6; k++) {
        lane_mask further = lanes_negative(b[k]);
        below = lanes_select(further, b[k], below);
        above = lanes_select(further, b[k + 1], above);
        index = lanes_select(further, lanes_all(k), index);
    }
    lanes start = (index + below / (below - above)) * (1.0 / 6);
    s->low = lanes_all(0);
    s->high = lanes_all(1);
    s->position = lanes_select(lanes_at_most(s->low, start) & lanes_at_most(start, s->high), start,
                               lanes_all(0.5));
    UNROLLED
    for (int k = 0; k < 7; k++) {
        s->power[k] = b[0] * binomial[k];
        UNROLLED
        for (int j = 0; j < 6 - k; j++)
            b[j] = b[j + 1] - b[j];
    }
}

/* One step of Halley's form of Newton's method, or a bisection if that leaves the bracket. A
 * step below `last_step`, as a share of the distance to the arc's ends, is the last: it leaves
 * about the cube of that. */
LANES_INLINE void step_search(search *s, double last_step) {
    const lanes *p = s->power;
    lanes t = s->position, t2 = t * t, t4 = t2 * t2; /* Estrin's scheme has the shortest chain */
    lanes value =
        ((p[0] + p[1] * t) + t2 * (p[2] + p[3] * t)) + t4 * ((p[4] + p[5] * t) + t2 * p[6]);
    lanes slope =
        ((p[1] + 2 * p[2] * t) + t2 * (3 * p[3] + 4 * p[4] * t)) + t4 * (5 * p[5] + 6 * p[6] * t);
    lanes bend = ((p[2] + 3 * p[3] * t) + t2 * (6 * p[4] + 10 * p[5] * t)) + t4 * (15 * p[6]);
    lane_mask left_of_root = lanes_negative(value);
    s->low = lanes_select(left_of_root, t, s->low);
    s->high = lanes_select(left_of_root, s->high, t);
    lanes next = t - value * slope / (slope * slope - value * bend);
    lane_mask inside =
        lanes_at_most(s->low - 0x1p-50, next) & lanes_at_most(next, s->high + 0x1p-50);
    next = lanes_select(inside, next, 0.5 * (s->low + s->high));
    s->position = lanes_select(s->done, t, next);
    s->done |= (inside & lanes_at_most(lanes_abs(value),
                                       (last_step * t * (1 - t) + 0x1p-50) * lanes_abs(slope))) |
               lanes_at_most(s->high - s->low, lanes_all(0x1p-50));
}

/* Finds the roots of up to SEARCHES_IN_FLIGHT vectors of a queue, from arc `first` on. They
 * advance together, which hides the latency of each one's divisions. Returns how many vectors. */
LANES_INLINE size_t search_arcs(search *searches, const arc_queue *queue, size_t first,
                                double last_step) {
    size_t vectors = 0;
    for (; vectors < SEARCHES_IN_FLIGHT && first + vectors * LANES < queue->count; vectors++) {
        lanes arc[ARC_FIELDS];
        load_arc(arc, queue, first + vectors * LANES);
        start_search(&searches[vectors], arc);
        searches[vectors].done = ~lanes_mask_of(live_bits(first + vectors * LANES, queue->count));
    }
    unsigned busy = (1U << vectors) - 1;
    for (int step = 0; busy && step < MAX_SEARCH_STEPS; step++) {
        for (unsigned rest = busy; rest; rest &= rest - 1) {
            int v = __builtin_ctz(rest);
            step_search(&searches[v], last_step);
            busy ^= (unsigned)(lanes_bits(~searches[v].done) == 0) << v;
        }
    }
    return vectors;
}

#endif
