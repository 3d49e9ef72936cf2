#include "cover/subdivision.h"
#include "bounded.h"

#include <stdlib.h>

enum { THETA, GAMMA };

/* Below this a box's middle would no longer be exact. */
#define FINEST 0x1p-47
#define COARSE 0x1p-7

typedef struct {
    double middle[2], half[2]; /* dyadic, so that halving is exact */
    int64_t inside;            /* the price of the points that every placement in it covers */
    size_t first, end;         /* the undecided points, on the stack */
    size_t inside_count;       /* the others are the first of `inside_places` */
} box;

typedef struct {
    ell_checker *checker;
    size_t shape, done, total;
    const ell_neighbour *neighbours;
    size_t count;
    bool turns, going;
    double over_a, over_b;
    uint32_t *stack, *inside_places;
    size_t capacity;
    size_t words;
    uint64_t *holders; /* by neighbour: a bit for each listed set that holds it and the anchor */
    uint64_t boxes;
} prover;

/* Sorts the parent's undecided points for `b`, and sums how much each angle adds to their doubt.
 * Returns the price of those that stay undecided.
 *
 * A point at q in the unit frame is covered when g = |q|^2 - 2 q.c <= 0, c = (cos gamma, sin
 * gamma). docs/precision.md derives the bounds on g. A NaN leaves a point undecided. */
static int64_t sort_points(prover *p, box *b, const box *parent, double doubt[2]) {
    lanes sines, cosines;
    bounded_sine_cosine(&sines, &cosines, (lanes){b->middle[THETA], b->middle[GAMMA]});
    double cosine = cosines[THETA], sine = sines[THETA], cx = cosines[GAMMA], cy = sines[GAMMA];
    double tau = b->half[THETA], eta = b->half[GAMMA], over_minor = fmax(p->over_a, p->over_b);
    int64_t undecided = 0;
    for (size_t at = parent->first; at < parent->end; at++) {
        uint32_t place = p->stack[at];
        const ell_neighbour *n = &p->neighbours[place];
        double along = n->x * cosine + n->y * sine, across = n->y * cosine - n->x * sine;
        double qx = along * p->over_a, qy = across * p->over_b, size = fabs(qx) + fabs(qy);
        double vx = across * p->over_a, vy = -along * p->over_b; /* dq / dtheta */
        double zx = qx - cx, zy = qy - cy, towards = qx * cx + qy * cy;
        double move_x = (fabs(vx) + fabs(qx) * tau / 2) * tau,
               move_y = (fabs(vy) + fabs(qy) * tau / 2) * tau;
        double move = move_x + move_y, g = (qx * qx + qy * qy) - 2 * towards;
        double by_theta = (2 * fabs(zx * vx + zy * vy) + fabs(zx * qx + zy * qy) * tau) * tau;
        double by_gamma = (2 * fabs(qy * cx - qx * cy) + fabs(towards) * eta) * eta;
        double error = 0x1p-47 * (p->turns ? (fabs(n->x) + fabs(n->y)) * over_minor : size);
        double slack = 32 * error * (1 + size + move + error) + UNDERFLOW_SLACK;
        double spread = (by_theta + by_gamma + 2 * move * eta + slack) * RADIUS_MARGIN;
        if (g > spread || fabs(qx) > (2 + move_x + slack) * RADIUS_MARGIN ||
            fabs(qy) > (2 + move_y + slack) * RADIUS_MARGIN)
            continue;
        if (-g > spread + move * move * RADIUS_MARGIN || (n->x == 0 && n->y == 0)) {
            b->inside += n->price;
            p->inside_places[b->inside_count++] = place;
            continue;
        }
        undecided += n->price;
        p->stack[b->end++] = place;
        doubt[THETA] += (by_theta + move * (move + eta)) / spread;
        doubt[GAMMA] += (by_gamma + move * eta) / spread;
    }
    return undecided;
}

/* Whether one listed set holds the points surely covered, and those on the stack up to `end`. */
static bool is_listed(const prover *p, const box *b, size_t end) {
    for (size_t w = 0; w < p->words; w++) {
        uint64_t sets = UINT64_MAX;
        for (size_t at = b->first; at < end && sets; at++)
            sets &= p->holders[p->stack[at] * p->words + w];
        for (size_t i = b->inside_count; i-- > 0 && sets;)
            sets &= p->holders[p->inside_places[i] * p->words + w];
        if (sets)
            return true;
    }
    return false;
}

static void poll_limits(prover *p) {
#pragma omp atomic
    p->checker->result->boxes += p->boxes;
    p->boxes = 0;
    p->going = ell_proof_goes_on(p->checker, p->done, p->total);
}

/* Whether the placement at the middle of the box surely breaks the claim. */
static bool middle_refutes(prover *p, const box *b) {
    box middle = *b;
    middle.half[THETA] = middle.half[GAMMA] = 0;
    middle.first = b->end;
    sort_points(p, &middle, b, (double[2]){0, 0});
    return middle.inside > p->checker->thresholds[p->shape] && !is_listed(p, &middle, middle.first);
}

/* Returns false if some part of this half of the parent is too fine to decide. */
static bool prove_box(prover *p, const box *parent, int side, double direction) {
    if (++p->boxes == 4096)
        poll_limits(p);
    if (!p->going)
        return true; /* the verdict is already recorded */
    box b = *parent;
    b.middle[side] += direction * b.half[side] / 2;
    b.half[side] /= 2;
    b.first = b.end = parent->end;
    if (b.first + 2 * p->count > p->capacity) {
        p->capacity = 2 * (b.first + 2 * p->count);
        p->stack = flint_realloc(p->stack, p->capacity * sizeof *p->stack);
    }
    double doubt[2] = {0, 0};
    int64_t undecided = sort_points(p, &b, parent, doubt);
    if (b.inside + undecided <= p->checker->thresholds[p->shape] || is_listed(p, &b, b.end))
        return true;
    side = doubt[THETA] > doubt[GAMMA] ? THETA : GAMMA;
    bool fine = b.half[side] < COARSE;
    if (fine && middle_refutes(p, &b)) {
        ell_proof_end(p->checker, ELL_PROOF_FAILS,
                      "shape %zu can cover points that are priced above its threshold and are in "
                      "none of its sets",
                      p->shape + 1);
        p->going = false;
        return true;
    }
    if (b.half[side] < FINEST)
        return false;
    /* After a doubt, the coarse boxes are still searched, since one may hold a refutation. */
    bool first = prove_box(p, &b, side, -1);
    return (first || !fine) && prove_box(p, &b, side, 1) && first;
}

static int by_point(const void *key, const void *item) {
    uint32_t x = *(const uint32_t *)key, y = ((const ell_neighbour *)item)->point;
    return (x > y) - (x < y);
}

static void index_sets(prover *p, uint32_t anchor) {
    const ell_shape_claim *claim = &p->checker->certificate->shapes[p->shape];
    size_t *sets = flint_calloc(claim->set_count + 1, sizeof *sets), count = 0;
    for (size_t s = 0; s < claim->set_count; s++)
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1]; at++)
            if (claim->members[at] == anchor)
                sets[count++] = s;
    p->words = (count + 63) / 64;
    p->holders = flint_calloc(p->count * p->words + 1, sizeof *p->holders);
    for (size_t i = 0; i < count; i++) {
        for (size_t at = claim->starts[sets[i]]; at < claim->starts[sets[i] + 1]; at++) {
            const ell_neighbour *n =
                bsearch(&claim->members[at], p->neighbours, p->count, sizeof *n, by_point);
            if (n)
                p->holders[(size_t)(n - p->neighbours) * p->words + i / 64] |= UINT64_C(1)
                                                                               << i % 64;
        }
    }
    flint_free(sets);
}

bool ell_subdivide(ell_checker *checker, size_t shape, const ell_neighbour *neighbours,
                   size_t count, uint32_t anchor, size_t done, size_t total) {
    ell_shape axes = checker->problem->shapes[shape];
    prover p = {checker,
                shape,
                done,
                total,
                neighbours,
                count,
                checker->problem->rotate && axes.a != axes.b,
                true,
                1 / axes.a,
                1 / axes.b,
                flint_calloc(count, sizeof(uint32_t)),
                flint_calloc(count, sizeof(uint32_t)),
                .capacity = count};
    index_sets(&p, anchor);
    for (uint32_t place = 0; place < count; place++)
        p.stack[place] = place;
    /* Each range is a little over pi. */
    box whole = {.half = {p.turns ? SINE_RANGE : 0, SINE_RANGE}, .end = count};
    bool decided = prove_box(&p, &whole, GAMMA, -1);
    decided &= prove_box(&p, &whole, GAMMA, 1);
    poll_limits(&p);
    flint_free(p.stack);
    flint_free(p.inside_places);
    flint_free(p.holders);
    return decided;
}
