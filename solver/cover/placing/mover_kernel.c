/* The inner loops of annealing. Each copies what it reads into locals first, since the compiler
 * must assume that a store of vectors changes anything. */
#include "cover/model/blocks.h"
#include "cover/placing/mover.h"
#include "splitmix.h"

/* A step of the angle is sized to move the border as far as a step of the centre does. We count a
 * radian as moving it this many radii further than it does, so that a near-circle turns by no more
 * than a radian or so. */
#define LEAST_LEVERAGE 0.5

LANES_INLINE unsigned uncovered_bits(const double *depths) {
    unsigned bits = 0;
    UNROLLED
    for (int i = 0; i < BLOCK_VECTORS; i++)
        bits |= lanes_bits(lanes_less(lanes_load(depths + i * LANES), lanes_all(0.5))) << i * LANES;
    return bits;
}

static unsigned uncovered(const ell_ground *g, size_t block) {
    size_t left = g->model->point_count - block * ELL_BLOCK;
    unsigned present = left < ELL_BLOCK ? (1U << left) - 1 : ELL_FULL_BLOCK;
    return uncovered_bits(g->depths + block * ELL_BLOCK) & present;
}

static double lift(ell_ground *g, const ell_mover *m) {
    const ell_frame frame = m->frame;
    const double *xs = g->model->tree.x, *ys = g->model->tree.y;
    const double *true_weights = g->model->weights, *weights = g->weights;
    const uint32_t *near = m->near, *held = m->held;
    double *depths = g->depths, *u = g->u, *v = g->v, *w = g->w;
    block_sum own = {0};
    size_t count = 0;
    for (size_t i = 0, words = m->near_count; i < words; i++) {
        size_t start = ell_word_start(near[i]);
        block_add(depths + start, held[i], -1);
        unsigned free = uncovered_bits(depths + start) & near[i];
        block_sum_add(&own, true_weights + start, free & held[i]);
        UNROLLED
        for (size_t part = 0; part < BLOCK_VECTORS; part++) {
            size_t at = start + part * LANES;
            unsigned bits = free >> part * LANES & ((1U << LANES) - 1);
            lanes x = lanes_load(xs + at);
            lanes y = lanes_load(ys + at);
            lanes_pack(u + count, ELL_ROW(&frame, along, x, y), bits);
            lanes_pack(v + count, ELL_ROW(&frame, across, x, y), bits);
            lanes_pack(w + count, lanes_load(weights + at), bits);
            count += (size_t)__builtin_popcount(bits);
        }
    }
    memset(w + count, 0, ELL_BLOCK * sizeof *w); /* so that the last block may be read whole */
    g->count = count;
    return block_sum_value(&own);
}

/* The frame of a pose, for points that are already in the home's. */
LANES_INLINE ell_frame frame_of(ell_pose pose, double aspect, double inverse) {
    return (ell_frame){.origin = pose.centre,
                       .along = ell_point_of(pose.turn.x, pose.turn.y * inverse),
                       .across = ell_point_of(-pose.turn.y * aspect, pose.turn.x)};
}

LANES_INLINE double weight_at(const ell_ground *g, const ell_frame *f, bool turns) {
    block_sum sum = {0};
    for (size_t start = 0; start < g->count; start += ELL_BLOCK) {
        UNROLLED
        for (size_t part = 0; part < BLOCK_VECTORS; part++) {
            size_t at = start + part * LANES;
            lanes u = lanes_load(g->u + at) - f->origin.x;
            lanes v = lanes_load(g->v + at) - f->origin.y;
            lanes along = turns ? u * f->along.x + v * f->along.y : u;
            lanes across = turns ? u * f->across.x + v * f->across.y : v;
            lane_mask inside = lanes_at_most(along * along + across * across, lanes_all(1));
            sum.parts[part] += lanes_only(inside, lanes_load(g->w + at));
        }
    }
    return block_sum_value(&sum);
}

/* By twice the arctangent of t, whose cosine and sine are rational in t. */
LANES_INLINE ell_point turned_by(ell_point turn, double t) {
    double scale = 1 / (1 + t * t);
    return ell_turned(turn, (1 - t * t) * scale, 2 * t * scale);
}

LANES_INLINE bool leaves_skin(const ell_mover *m, ell_pose pose, bool turns) {
    return turns ? ell_stray(m, pose) > ELL_SKIN
                 : ell_dot(pose.centre, pose.centre) > ELL_SKIN * ELL_SKIN;
}

/* Metropolis takes a loss L with the probability exp(-L / T): that is, if L <= -T log(uniform). */
LANES_INLINE double wander_as(ell_ground *g, ell_mover *m, int moves, double temperature,
                              bool turns) {
    double aspect = m->aspect;
    double inverse = 1 / aspect;
    double turn_unit = turns ? 1 / (LEAST_LEVERAGE + fabs(aspect - inverse)) : 0;
    ell_random random = g->random;
    ell_pose pose = m->stand.pose;
    ell_frame frame = frame_of(pose, aspect, inverse);
    double weight = weight_at(g, &frame, turns);
    for (int tried = 0; tried < moves; tried++) {
        uint64_t bits = ell_next_bits(&random);
        const ell_move *move = &g->moves[bits % ELL_MOVE_TABLE];
        double loss = g->losses[(bits >> ELL_MOVE_BITS) % ELL_MOVE_TABLE];
        ell_pose next = {.centre = ell_plus(pose.centre, ell_point_of(move->u, move->v)),
                         .turn = turns ? turned_by(pose.turn, move->turn * turn_unit) : pose.turn};
        if (leaves_skin(m, next, turns))
            continue;
        frame = frame_of(next, aspect, inverse);
        double found = weight_at(g, &frame, turns);
        if (found + temperature * loss >= weight) {
            pose = next;
            weight = found;
        }
    }
    g->random = random;
    m->stand.pose = pose;
    return weight;
}

static double wander(ell_ground *g, ell_mover *m, int moves, double temperature) {
    return m->aspect != 1 ? wander_as(g, m, moves, temperature, true)
                          : wander_as(g, m, moves, temperature, false);
}

/* The combination of the home's two rows that a row of the pose's map asks for. */
LANES_INLINE ell_point row_after(const ell_frame *home, ell_point row) {
    return ell_point_of(row.x * home->along.x + row.y * home->across.x,
                        row.x * home->along.y + row.y * home->across.y);
}

/* The pose's map after the home's. The home's rows are orthogonal, so dividing each by its squared
 * length inverts it, which takes the centre back to the problem's units. */
LANES_INLINE ell_frame whole_frame_of(const ell_mover *m) {
    const ell_frame *home = &m->frame;
    ell_frame pose = frame_of(m->stand.pose, m->aspect, 1 / m->aspect);
    ell_point centre = ell_point_of(pose.origin.x / ell_dot(home->along, home->along),
                                    pose.origin.y / ell_dot(home->across, home->across));
    return (ell_frame){.origin = home->origin,
                       .offset = row_after(home, centre),
                       .along = row_after(home, pose.along),
                       .across = row_after(home, pose.across)};
}

static double put(ell_ground *g, ell_mover *m) {
    const ell_frame frame = whole_frame_of(m);
    const double *xs = g->model->tree.x, *ys = g->model->tree.y, *weights = g->model->weights;
    const uint32_t *near = m->near;
    uint32_t *held = m->held;
    double *depths = g->depths;
    block_sum own = {0};
    for (size_t i = 0, words = m->near_count; i < words; i++) {
        size_t start = ell_word_start(near[i]);
        unsigned bits = points_inside(xs + start, ys + start, &frame) & near[i];
        held[i] = bits;
        block_sum_add(&own, weights + start, bits & uncovered_bits(depths + start));
        block_add(depths + start, bits, 1);
    }
    return block_sum_value(&own);
}

const ell_mover_kernels KERNEL(ell_movers) = {
    .lift = lift, .wander = wander, .put = put, .uncovered = uncovered};
