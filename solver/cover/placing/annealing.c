#include "cover/placing/annealing.h"
#include "cover/placing/mover.h"

#include <string.h>

enum {
    MOVES_PER_VISIT = 10,
    VISITS_PER_JUMP = 16,
    JUMP_MOVES = 32,
    STAGES = 64,
    POLL_WORK = 1 << 20
};
enum {
    START_WORK = 25000,
    HOME_WORK = 300,
    HOME_WORD_WORK = 12,
    VISIT_WORD_WORK = 6,
    MOVE_WORK = 14
};
/* A step is up to this many radii, and as likely to be in any of this many octaves below. */
#define LONGEST_STEP 0.4
#define STEP_OCTAVES 5
/* An ellipse gets a new home once it has used this share of its skin. */
#define STRAYED_SHARE 0.6
/* The gains of insistence shrink by this factor, once in so many passes. */
#define FADING 0.99
enum { PASSES_PER_FADING = 16 };
/* The last part of a run takes no losses. */
#define QUENCH_SHARE 0.03

typedef struct {
    const ell_model *model;
    const ell_mover_kernels *kernels;
    ell_scope scope;
    ell_ground ground;
    ell_mover *movers; /* those that may move, and then a spare */
    size_t count, work, passes;
    uint32_t *words, *used; /* the latter by class */
    double *pull;           /* the weights with their gains, if there are any */
    double value, best_value;
    struct snapshot {
        uint32_t class_index;
        ell_placement home;
        ell_pose pose;
    } * best;
} annealer;

static size_t draw_below(annealer *a, size_t limit) {
    return (size_t)(ell_next_bits(&a->ground) * limit >> 32);
}

static double cost_of(const annealer *a, const ell_mover *m) {
    return a->model->classes[m->class_index].cost;
}

static ell_placement placement_of(const ell_model *model, struct snapshot s) {
    ell_shape shape = ell_kind_of(model, s.class_index)->listed;
    double u = s.pose.centre.x * shape.a, v = s.pose.centre.y * shape.b, cosine = cos(s.home.theta),
           sine = sin(s.home.theta);
    return (ell_placement){
        s.pose.turn.y == 0 ? s.home.theta
                           : ell_reduced_angle(s.home.theta + atan2(s.pose.turn.y, s.pose.turn.x)),
        {s.home.centre.x + (u * cosine - v * sine), s.home.centre.y + (u * sine + v * cosine)}};
}

static struct snapshot snapshot_of(const ell_mover *m) {
    return (struct snapshot){m->class_index, m->home, m->pose};
}

/* Gives a mover that is not on the depths a new home, where it holds nothing yet. */
static void settle(annealer *a, ell_mover *m, uint32_t class_index, ell_placement home) {
    const ell_kind *kind = ell_kind_of(a->model, class_index);
    ell_frame wide = ell_frame_at(
        (ell_shape){kind->listed.a * (1 + ELL_SKIN), kind->listed.b * (1 + ELL_SKIN)}, home);
    ell_set near = a->model->sets->covered(a->words, &a->model->tree, &wide);
    bool room = ELL_RESERVE(&a->scope, m->near, m->capacities[0], near.count) &&
                ELL_RESERVE(&a->scope, m->held, m->capacities[1], near.count);
    m->class_index = class_index;
    m->home = home;
    m->frame = ell_frame_at(kind->listed, home);
    m->aspect = kind->turns ? kind->listed.a / kind->listed.b : 1;
    m->pose = (ell_pose){{0, 0}, {1, 0}};
    m->near_count = room ? near.count : 0;
    for (size_t i = 0; i < m->near_count; i++) {
        m->near[i] = near.words[i];
        m->held[i] = 0;
    }
    a->work += HOME_WORK + HOME_WORD_WORK * near.count;
}

static void lift(annealer *a, ell_mover *m) {
    a->value -= a->kernels->lift(&a->ground, m);
    a->work += VISIT_WORD_WORK * m->near_count;
}

static void put(annealer *a, ell_mover *m) {
    a->value += m->own = a->kernels->put(&a->ground, m);
}

static double wander(annealer *a, ell_mover *m, int moves, double temperature) {
    a->work += (size_t)(moves + 1) * (MOVE_WORK + a->ground.count / ELL_BLOCK);
    return a->kernels->wander(&a->ground, m, moves, temperature);
}

static void visit(annealer *a, ell_mover *m, double temperature) {
    lift(a, m);
    wander(a, m, MOVES_PER_VISIT, temperature);
    if (ell_stray(m, m->pose) > ELL_SKIN * STRAYED_SHARE)
        settle(a, m, m->class_index, placement_of(a->model, snapshot_of(m)));
    put(a, m);
}

/* A point that nothing covers, or any if there is none. */
static ell_point draw_bare_point(annealer *a) {
    size_t blocks = a->model->tree.block_count, block = draw_below(a, blocks);
    for (size_t tried = 0; tried < blocks;
         tried++, block = block + 1 < blocks ? block + 1 : 0, a->work++) {
        unsigned bits = a->kernels->bare(&a->ground, block),
                 turn = (unsigned)draw_below(a, ELL_BLOCK);
        if (bits)
            return ell_kd_point(
                &a->model->tree,
                block * ELL_BLOCK +
                    ((unsigned)__builtin_ctz((bits | bits << ELL_BLOCK) >> turn) + turn) %
                        ELL_BLOCK);
    }
    return ell_kd_point(&a->model->tree, block * ELL_BLOCK);
}

/* Replaces an ellipse by one of any free shape, on a bare point or where it stands. */
static void jump(annealer *a, double temperature) {
    ell_mover *m = &a->movers[draw_below(a, a->count)],
              *other = &a->movers[draw_below(a, a->count)], *spare = &a->movers[a->count];
    m = other->own - cost_of(a, other) < m->own - cost_of(a, m) ? other : m;
    uint32_t own_class = m->class_index,
             class_index = (uint32_t)draw_below(a, a->model->class_count);
    class_index =
        a->used[class_index] < a->model->classes[class_index].count ? class_index : own_class;
    ell_placement to = placement_of(a->model, snapshot_of(m));
    if (class_index == own_class || draw_below(a, 2) == 0)
        to.centre = draw_bare_point(a);
    to.theta = ell_kind_of(a->model, class_index)->turns
                   ? (double)draw_below(a, ELL_MOVE_TABLE) * (ELL_PI / ELL_MOVE_TABLE)
                   : 0;
    lift(a, m);
    double before = wander(a, m, 0, 0) - cost_of(a, m);
    settle(a, spare, class_index, to);
    lift(a, spare);
    double after = wander(a, spare, JUMP_MOVES, 0) - cost_of(a, spare);
    if (after + temperature * a->ground.losses[draw_below(a, ELL_MOVE_TABLE)] >= before) {
        ell_mover held = *m;
        *m = *spare;
        *spare = held;
        a->used[own_class]--;
        a->used[class_index]++;
        a->value += cost_of(a, spare) - cost_of(a, m);
    }
    put(a, m);
}

static void keep_if_best(annealer *a) {
    if (!(a->value > a->best_value))
        return;
    a->best_value = a->value + a->model->allowed_gap; /* the running sum drifts a little */
    for (size_t e = 0; e < a->count; e++)
        a->best[e] = snapshot_of(&a->movers[e]);
    a->work += 2 * a->count;
}

/* The gains fade, so that a point that is not worth covering is let go again. */
static void insist(annealer *a, double gain) {
    const double *weights = a->model->weights;
    for (size_t block = 0; block < a->model->tree.block_count; block++)
        for (unsigned bits = a->kernels->bare(&a->ground, block); bits; bits &= bits - 1)
            a->pull[block * ELL_BLOCK + (size_t)__builtin_ctz(bits)] += gain;
    if (++a->passes % PASSES_PER_FADING == 0)
        for (size_t i = 0; i < a->model->padded_count; i++)
            a->pull[i] = weights[i] + FADING * (a->pull[i] - weights[i]);
    a->work += 2 * a->model->tree.block_count;
}

static void fill_tables(ell_ground *g, ell_random *random) {
    for (size_t i = 0; i < ELL_MOVE_TABLE; i += 2) {
        double length = LONGEST_STEP * exp2(-STEP_OCTAVES * ell_random_uniform(random, 0, 1));
        double u = ell_random_uniform(random, -length, length),
               v = ell_random_uniform(random, -length, length);
        double turn = ell_random_uniform(random, -length, length);
        for (int sign = 0; sign < 2; sign++) { /* a step is as likely as its reverse */
            g->steps[i + (size_t)sign].u = sign ? -u : u;
            g->steps[i + (size_t)sign].v = sign ? -v : v;
            g->steps[i + (size_t)sign].turn = sign ? -turn : turn;
        }
    }
    for (size_t i = 0; i < ELL_MOVE_TABLE; i++)
        g->losses[i] = -log(((double)i + 0.5) / ELL_MOVE_TABLE);
    g->random = ell_random_bits(random);
}

static size_t slot_of(const ell_schedule *schedule, size_t mover) {
    return schedule->movable ? schedule->movable[mover] : mover;
}

static bool annealer_init(annealer *a, const ell_slot *slots, const ell_schedule *schedule,
                          ell_random *random) {
    const ell_model *model = a->model;
    ell_scope *scope = &a->scope;
    ell_ground *g = &a->ground;
    a->count = schedule->movable ? schedule->movable_count : model->k;
    a->movers = ELL_NEW(scope, ell_mover, a->count + 1);
    a->best = ELL_NEW(scope, struct snapshot, a->count);
    a->words = ELL_NEW(scope, uint32_t, model->tree.block_count);
    a->used = ELL_NEW(scope, uint32_t, model->class_count);
    a->pull = ELL_NEW(scope, double, schedule->insistence > 0 ? model->padded_count : 0);
    bool *moves = ELL_NEW(scope, bool, model->k);
    g->model = model;
    g->depth = ELL_NEW(scope, double, model->padded_count);
    g->u = ELL_NEW(scope, double, model->padded_count + ELL_BLOCK);
    g->v = ELL_NEW(scope, double, model->padded_count + ELL_BLOCK);
    g->w = ELL_NEW(scope, double, model->padded_count + ELL_BLOCK);
    if (scope->failed)
        return false;
    g->weights = schedule->insistence > 0
                     ? memcpy(a->pull, model->weights, model->padded_count * sizeof *a->pull)
                     : model->weights;
    fill_tables(g, random);
    for (size_t e = 0; e < a->count; e++)
        moves[slot_of(schedule, e)] = true;
    for (size_t slot = 0; slot < model->k; slot++) {
        ell_mover *m = &a->movers[a->count];
        a->used[slots[slot].class_index]++;
        a->value -= model->classes[slots[slot].class_index].cost;
        if (moves[slot])
            continue;
        settle(a, m, slots[slot].class_index, slots[slot].at);
        put(a, m);
    }
    for (size_t e = 0; e < a->count; e++) {
        settle(a, &a->movers[e], slots[slot_of(schedule, e)].class_index,
               slots[slot_of(schedule, e)].at);
        put(a, &a->movers[e]);
    }
    return !scope->failed;
}

static void run_stage(annealer *a, size_t end, double temperature, double gain, bool keeping) {
    for (size_t visits = 0, next_poll = a->work; a->work < end; visits++) {
        if (a->work >= next_poll && ell_run_stopped(a->model->run))
            return;
        next_poll = a->work >= next_poll ? a->work + POLL_WORK : next_poll;
        if (draw_below(a, VISITS_PER_JUMP) == 0)
            jump(a, temperature);
        else
            visit(a, &a->movers[draw_below(a, a->count)], temperature);
        if (keeping)
            keep_if_best(a);
        if (gain > 0 && visits % a->count == 0)
            insist(a, gain);
    }
}

size_t ell_anneal(ell_slot *slots, const ell_model *model, ell_schedule schedule,
                  ell_random random) {
    annealer a = {model,
                  &ELL_KERNELS_FOR(ell_movers, ell_isa_resolve(model->run->extras.isa)),
                  {.run = model->run},
                  .best_value = -INFINITY};
    if (annealer_init(&a, slots, &schedule, &random)) {
        double unit = ell_weight_of(model, slots, a.value) / (double)model->k,
               start = (double)a.work;
        for (int stage = 0; stage < STAGES; stage++) {
            double share = (stage + 0.5) / STAGES;
            double temperature =
                share > 1 - QUENCH_SHARE
                    ? 0
                    : unit * schedule.hot * pow(schedule.cold / schedule.hot, share);
            run_stage(&a, (size_t)(start + (double)schedule.work * (stage + 1) / STAGES),
                      temperature, unit * schedule.insistence,
                      2 * stage >= STAGES || schedule.insistence > 0);
        }
        keep_if_best(&a);
        for (size_t e = 0; e < a.count; e++)
            slots[slot_of(&schedule, e)] =
                (ell_slot){a.best[e].class_index, placement_of(model, a.best[e])};
    }
    ell_scope_clear(&a.scope);
    return a.work + START_WORK + model->padded_count;
}
