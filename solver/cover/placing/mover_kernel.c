#include "cover/model/blocks.h"
#include "cover/placing/mover.h"

LANES_INLINE unsigned bare_bits(const double *depth) {
    unsigned bits = 0;
    UNROLLED
    for (int i = 0; i < BLOCK_VECTORS; i++)
        bits |= lanes_bits(lanes_less(lanes_load(depth + i * LANES), lanes_all(0.5))) << i * LANES;
    return bits;
}

static unsigned bare(const ell_ground *g, size_t block) {
    size_t left = g->model->point_count - block * ELL_BLOCK;
    return bare_bits(g->depth + block * ELL_BLOCK) & (left < ELL_BLOCK ? (1U << left) - 1 : ~0U);
}

static double lift(ell_ground *g, const ell_mover *m) {
    const ell_frame frame = m->frame;
    const double *xs = g->model->tree.x, *ys = g->model->tree.y, *true_weights = g->model->weights,
                 *weights = g->weights;
    double *depth = g->depth, *u = g->u, *v = g->v, *w = g->w;
    const uint32_t *near = m->near, *held = m->held;
    block_sum own = {0};
    size_t count = 0;
    for (size_t i = 0, words = m->near_count; i < words; i++) {
        size_t start = ell_word_start(near[i]);
        block_add(depth + start, held[i], -1);
        unsigned free = bare_bits(depth + start) & near[i];
        block_sum_add(&own, true_weights + start, free & held[i]);
        UNROLLED
        for (size_t part = 0; part < BLOCK_VECTORS; part++) {
            unsigned bits = free >> part * LANES & ((1U << LANES) - 1);
            lanes x = lanes_load(xs + start + part * LANES),
                  y = lanes_load(ys + start + part * LANES);
            lanes_pack(u + count, ELL_ROW(&frame, along, x, y), bits);
            lanes_pack(v + count, ELL_ROW(&frame, across, x, y), bits);
            lanes_pack(w + count, lanes_load(weights + start + part * LANES), bits);
            count += (size_t)__builtin_popcount(bits);
        }
    }
    memset(w + count, 0, ELL_BLOCK * sizeof *w);
    g->count = count;
    return block_sum_value(&own);
}

/* The frame of a pose, for points that are already in the home's. */
LANES_INLINE ell_frame frame_of(ell_pose pose, double aspect, double inverse) {
    return (ell_frame){pose.centre,
                       {0, 0},
                       {pose.turn.x, pose.turn.y * inverse},
                       {-pose.turn.y * aspect, pose.turn.x}};
}

LANES_INLINE double weight_at(const ell_ground *g, const ell_frame *f, bool turns) {
    block_sum sum = {0};
    for (size_t start = 0; start < g->count; start += ELL_BLOCK) {
        UNROLLED
        for (size_t part = 0; part < BLOCK_VECTORS; part++) {
            size_t at = start + part * LANES;
            lanes u = lanes_load(g->u + at) - f->origin.x, v = lanes_load(g->v + at) - f->origin.y;
            lanes along = turns ? u * f->along.x + v * f->along.y : u,
                  across = turns ? u * f->across.x + v * f->across.y : v;
            sum.parts[part] +=
                lanes_only(lanes_at_most(along * along + across * across, lanes_all(1)),
                           lanes_load(g->w + at));
        }
    }
    return block_sum_value(&sum);
}

LANES_INLINE double wander_as(ell_ground *g, ell_mover *m, int moves, double temperature,
                              bool turns) {
    double aspect = m->aspect, inverse = 1 / aspect,
           turn_unit = turns ? 1 / (0.5 + fabs(aspect - inverse)) : 0;
    ell_pose pose = m->pose;
    ell_frame frame = frame_of(pose, aspect, inverse);
    double weight = weight_at(g, &frame, turns);
    for (int move = 0; move < moves; move++) {
        uint64_t bits = ell_next_bits(g);
        size_t step = bits >> (32 - ELL_MOVE_BITS), loss = bits >> 8 & (ELL_MOVE_TABLE - 1);
        ell_pose next = {{pose.centre.x + g->steps[step].u, pose.centre.y + g->steps[step].v},
                         pose.turn};
        if (turns) { /* by twice the arctangent of t */
            double t = g->steps[step].turn * turn_unit, scale = 1 / (1 + t * t),
                   c = (1 - t * t) * scale, s = 2 * t * scale;
            next.turn =
                (ell_point){pose.turn.x * c - pose.turn.y * s, pose.turn.x * s + pose.turn.y * c};
        }
        if (turns ? ell_stray(m, next) > ELL_SKIN
                  : next.centre.x * next.centre.x + next.centre.y * next.centre.y >
                        ELL_SKIN * ELL_SKIN)
            continue;
        frame = frame_of(next, aspect, inverse);
        double found = weight_at(g, &frame, turns);
        if (found + temperature * g->losses[loss] >= weight) {
            pose = next;
            weight = found;
        }
    }
    m->pose = pose;
    return weight;
}

static double wander(ell_ground *g, ell_mover *m, int moves, double temperature) {
    return m->aspect != 1 ? wander_as(g, m, moves, temperature, true)
                          : wander_as(g, m, moves, temperature, false);
}

static double put(ell_ground *g, ell_mover *m) {
    /* The pose's map after the home's, with the centre moved back into the problem's units. */
    ell_frame home = m->frame, pose = frame_of(m->pose, m->aspect, 1 / m->aspect);
    ell_point c = m->pose.centre, p = home.along, q = home.across;
    double p2 = p.x * p.x + p.y * p.y, q2 = q.x * q.x + q.y * q.y;
    const ell_frame frame = {
        home.origin,
        {c.x * p.x / p2 + c.y * q.x / q2, c.x * p.y / p2 + c.y * q.y / q2},
        {pose.along.x * p.x + pose.along.y * q.x, pose.along.x * p.y + pose.along.y * q.y},
        {pose.across.x * p.x + pose.across.y * q.x, pose.across.x * p.y + pose.across.y * q.y}};
    const double *xs = g->model->tree.x, *ys = g->model->tree.y, *weights = g->model->weights;
    double *depth = g->depth;
    const uint32_t *near = m->near;
    uint32_t *held = m->held;
    block_sum own = {0};
    for (size_t i = 0, words = m->near_count; i < words; i++) {
        size_t start = ell_word_start(near[i]);
        unsigned bits = points_inside(xs + start, ys + start, &frame) & near[i];
        held[i] = bits;
        block_sum_add(&own, weights + start, bits & bare_bits(depth + start));
        block_add(depth + start, bits, 1);
    }
    return block_sum_value(&own);
}

const ell_mover_kernels KERNEL(ell_movers) = {lift, wander, put, bare};
