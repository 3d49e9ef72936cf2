/* Most steps are visits, in which one ellipse wanders a little. The others are jumps, which take a
 * weak ellipse to an uncovered point or exchange its shape. The temperature falls geometrically. */
#include "cover/placing/annealing.h"
#include "cover/placing/mover.h"
#include "cover/placing/site_annealing.h"
#include "splitmix.h"

#include <string.h>

/* A visit lifts one ellipse off the map, tries this many moves, and puts it down. The moves then
 * cost about as much as the lifting and putting down. */
enum { MOVES_PER_VISIT = 10 };
/* A jump to a distant place is tried once in this many visits. Few are accepted, and each costs
 * several visits. */
enum { VISITS_PER_JUMP = 16 };
/* After a jump, the ellipse gets this many tries to improve its place before the jump is judged. */
enum { JUMP_MOVES = 32 };
/* A jump lands on a random uncovered point of the run's own strip. A strip has a fair share of
 * those, so this many draws nearly always find one. */
enum { MAX_LANDING_DRAWS = 16 };
/* A run cools in this many stages, so the temperature falls by only a few percent at a time. */
enum { STAGES = 64 };
/* Saving a placement of this many ellipses costs about one step. A larger one is saved that much
 * less often. */
enum { MOVERS_PER_STEP = 128 };
/* The clock is read after this much work. */
#define POLL_WORK ELL_MILLISECOND
/* The longest step, in radii. It must be less than ELL_SKIN. */
#define LONGEST_STEP 0.4
/* The lengths of the steps are spread evenly over this many halvings of the longest, so that some
 * suit every temperature. */
#define STEP_OCTAVES 5
/* An ellipse gathers its neighbours again once it has moved by this share of ELL_SKIN, since most
 * further steps would leave them. */
#define STRAYED_SHARE 0.6

typedef struct {
    const ell_model *model;
    const ell_mover_kernels *kernels;
    ell_schedule schedule;
    ell_scope scope;
    ell_ground ground;
    size_t count;
    ell_mover *movers; /* those that may move, and then a spare */
    uint32_t *used;    /* by class */
    uint32_t *words;
    double *raised_weights; /* if points gain weight */
    double value;
    ell_stand *best;
    double best_value;
    size_t work;
} annealer;

static size_t draw_below(annealer *a, size_t limit) {
    return ell_next_below(&a->ground.random, limit);
}

static double cost_of(const annealer *a, const ell_mover *m) {
    return a->model->classes[m->stand.class_index].cost;
}

static ell_facility facility_of(const ell_model *model, ell_stand s) {
    ell_shape shape = ell_kind_of(model, s.class_index)->listed;
    ell_facility facility = {.class_index = s.class_index, .at = s.home};
    facility.at.centre = ell_plus(s.home.centre, ell_unmapped(shape, s.home.theta, s.pose.centre));
    if (s.pose.turn.y != 0)
        facility.at.theta = ell_reduced_angle(s.home.theta + atan2(s.pose.turn.y, s.pose.turn.x));
    return facility;
}

/* Gives a mover that is not on the depths a new home, where it holds nothing yet. */
static void settle(annealer *a, ell_mover *m, ell_facility home) {
    const ell_kind *kind = ell_kind_of(a->model, home.class_index);
    ell_frame with_skin = ell_frame_at(ell_scaled(kind->listed, 1 + ELL_SKIN), home.at);
    ell_set near = a->model->sets->covered(a->words, &a->model->tree, &with_skin);
    bool has_room =
        ELL_RESERVE(&a->scope, m->near, near.count) && ELL_RESERVE(&a->scope, m->held, near.count);
    m->stand = (ell_stand){.class_index = home.class_index, .home = home.at, .pose.turn.x = 1};
    m->frame = ell_frame_at(kind->listed, home.at);
    m->aspect = kind->turns ? kind->listed.a / kind->listed.b : 1;
    m->near_count = has_room ? near.count : 0;
    for (size_t i = 0; i < m->near_count; i++) {
        m->near[i] = near.words[i];
        m->held[i] = 0;
    }
    a->work += ell_work_to_find(near);
}

static void lift(annealer *a, ell_mover *m) {
    a->value -= a->kernels->lift(&a->ground, m);
    a->work += ELL_WORK_VISIT_WORD * m->near_count;
}

static void put(annealer *a, ell_mover *m) {
    m->own = a->kernels->put(&a->ground, m);
    a->value += m->own;
}

static double wander(annealer *a, ell_mover *m, int moves, double temperature) {
    a->work += (size_t)(moves + 1) * (ELL_WORK_MOVE + a->ground.count / ELL_BLOCK);
    return a->kernels->wander(&a->ground, m, moves, temperature);
}

static void visit(annealer *a, double temperature) {
    ell_mover *m = &a->movers[draw_below(a, a->count)];
    lift(a, m);
    wander(a, m, MOVES_PER_VISIT, temperature);
    if (ell_stray(m, m->stand.pose) > ELL_SKIN * STRAYED_SHARE)
        settle(a, m, facility_of(a->model, m->stand));
    put(a, m);
}

/* The first set bit of a block from a random place on, going round. */
static size_t draw_bit(annealer *a, unsigned bits) {
    size_t from = draw_below(a, ELL_BLOCK);
    unsigned twice = bits | bits << ELL_BLOCK;
    return (from + (size_t)__builtin_ctz(twice >> from)) % ELL_BLOCK;
}

/* Any point will do if all are covered. */
static ell_point draw_uncovered_point(annealer *a) {
    const ell_kd_tree *tree = &a->model->tree;
    size_t block = draw_below(a, tree->block_count);
    for (size_t tried = 0; tried < tree->block_count; tried++) {
        unsigned bits = a->kernels->uncovered(&a->ground, block);
        if (bits)
            return ell_kd_point(tree, block * ELL_BLOCK + draw_bit(a, bits));
        block = block + 1 < tree->block_count ? block + 1 : 0;
        a->work++;
    }
    return ell_kd_point(tree, block * ELL_BLOCK);
}

static ell_point draw_landing_point(annealer *a, ell_point fallback) {
    const ell_strip *strip = a->schedule.strip;
    for (int tried = 0; tried < MAX_LANDING_DRAWS; tried++) {
        ell_point point = draw_uncovered_point(a);
        if (!strip || (strip->low <= ell_dot(point, strip->across) &&
                       ell_dot(point, strip->across) <= strip->high))
            return point;
    }
    return fallback;
}

/* The weaker of two. */
static ell_mover *draw_weak_mover(annealer *a) {
    ell_mover *first = &a->movers[draw_below(a, a->count)];
    ell_mover *second = &a->movers[draw_below(a, a->count)];
    return second->own - cost_of(a, second) < first->own - cost_of(a, first) ? second : first;
}

/* The same shape on an uncovered point, or any free shape there or where the mover stands. */
static ell_facility draw_landing(annealer *a, const ell_mover *m) {
    ell_facility to = facility_of(a->model, m->stand);
    uint32_t drawn = (uint32_t)draw_below(a, a->model->class_count);
    if (a->used[drawn] < a->model->classes[drawn].count)
        to.class_index = drawn;
    if (to.class_index == m->stand.class_index || draw_below(a, 2) == 0)
        to.at.centre = draw_landing_point(a, to.at.centre);
    to.at.theta = 0;
    if (ell_kind_of(a->model, to.class_index)->turns)
        to.at.theta = (double)draw_below(a, ELL_MOVE_TABLE) * (ELL_PI / ELL_MOVE_TABLE);
    return to;
}

static void exchange(annealer *a, ell_mover *m, ell_mover *spare) {
    a->used[m->stand.class_index]--;
    a->used[spare->stand.class_index]++;
    a->value += cost_of(a, m) - cost_of(a, spare);
    ell_mover held = *m;
    *m = *spare;
    *spare = held;
}

static void jump(annealer *a, double temperature) {
    ell_mover *m = draw_weak_mover(a);
    ell_mover *spare = &a->movers[a->count];
    ell_facility landing = draw_landing(a, m);
    lift(a, m);
    double before = wander(a, m, 0, 0) - cost_of(a, m);
    settle(a, spare, landing);
    lift(a, spare); /* which only gathers, since it holds nothing */
    double after = wander(a, spare, JUMP_MOVES, 0) - cost_of(a, spare);
    if (after + temperature * a->ground.losses[draw_below(a, ELL_MOVE_TABLE)] >= before)
        exchange(a, m, spare);
    put(a, m);
}

static void keep_if_best(annealer *a) {
    if (!(a->value > a->best_value))
        return;
    a->best_value = a->value + a->model->allowed_gap; /* the running sum drifts a little */
    for (size_t e = 0; e < a->count; e++)
        a->best[e] = a->movers[e].stand;
    a->work += 2 * a->count;
}

static void raise_uncovered(annealer *a, double gain) {
    for (size_t block = 0; block < a->model->tree.block_count; block++)
        for (unsigned bits = a->kernels->uncovered(&a->ground, block); bits; bits &= bits - 1)
            a->raised_weights[block * ELL_BLOCK + (size_t)__builtin_ctz(bits)] += gain;
    a->work += 2 * a->model->tree.block_count;
}

/* A step is as likely as its reverse, as Metropolis requires. */
static void fill_tables(ell_ground *g) {
    for (size_t i = 0; i < ELL_MOVE_TABLE; i += 2) {
        double length = LONGEST_STEP * exp2(-STEP_OCTAVES * ell_random_uniform(&g->random, 0, 1));
        ell_move *move = &g->moves[i];
        move->u = ell_random_uniform(&g->random, -length, length);
        move->v = ell_random_uniform(&g->random, -length, length);
        move->turn = ell_random_uniform(&g->random, -length, length);
        move[1] = (ell_move){.u = -move->u, .v = -move->v, .turn = -move->turn};
    }
    for (size_t i = 0; i < ELL_MOVE_TABLE; i++)
        g->losses[i] = -log(((double)i + 0.5) / ELL_MOVE_TABLE);
}

static bool allocate(annealer *a) {
    const ell_model *model = a->model;
    ell_scope *scope = &a->scope;
    ell_ground *g = &a->ground;
    a->movers = ELL_NEW(scope, ell_mover, a->count + 1);
    a->best = ELL_NEW(scope, ell_stand, a->count);
    a->used = ELL_NEW(scope, uint32_t, model->class_count);
    a->words = ell_new_words(model, scope);
    if (a->schedule.weighting_rate > 0)
        a->raised_weights = ELL_COPY(scope, model->weights, model->padded_count);
    g->weights = a->raised_weights ? a->raised_weights : model->weights;
    g->depths = ELL_NEW(scope, double, model->padded_count);
    g->u = ELL_NEW(scope, double, model->padded_count + ELL_BLOCK);
    g->v = ELL_NEW(scope, double, model->padded_count + ELL_BLOCK);
    g->w = ELL_NEW(scope, double, model->padded_count + ELL_BLOCK);
    return !scope->failed;
}

/* An ellipse that may not move is put down by the spare, and stays on the depths. */
static bool put_all(annealer *a, const ell_facility *facilities) {
    const ell_model *model = a->model;
    bool *moves = ELL_NEW(&a->scope, bool, model->k);
    if (!moves)
        return false;
    for (size_t e = 0; e < a->count; e++)
        moves[ell_movable_facility(&a->schedule, e)] = true;
    for (size_t place = 0; place < model->k; place++) {
        a->used[facilities[place].class_index]++;
        a->value -= model->classes[facilities[place].class_index].cost;
        if (!moves[place]) {
            settle(a, &a->movers[a->count], facilities[place]);
            put(a, &a->movers[a->count]);
        }
    }
    for (size_t e = 0; e < a->count; e++) {
        settle(a, &a->movers[e], facilities[ell_movable_facility(&a->schedule, e)]);
        put(a, &a->movers[e]);
    }
    return !a->scope.failed;
}

static void run_stage(annealer *a, size_t end, double temperature, double gain, bool keeping) {
    size_t next_poll = a->work;
    for (size_t steps = 0; a->work < end; steps++) {
        if (a->work >= next_poll) {
            if (ell_run_stopped(a->model->run))
                return;
            next_poll = a->work + POLL_WORK;
        }
        if (draw_below(a, VISITS_PER_JUMP) == 0)
            jump(a, temperature);
        else
            visit(a, temperature);
        if (keeping && steps % (1 + a->count / MOVERS_PER_STEP) == 0)
            keep_if_best(a);
        if (gain > 0 && steps % a->count == 0)
            raise_uncovered(a, gain);
    }
}

/* The first half must be free to leave the start behind, so its placements are not kept. */
static void cool(annealer *a, double ellipse_weight) {
    const ell_schedule *s = &a->schedule;
    size_t start = a->work;
    for (size_t stage = 0; stage < STAGES; stage++) {
        double share = ((double)stage + 0.5) / STAGES;
        double temperature = ellipse_weight * ell_temperature_after(s, share);
        bool keeping = 2 * stage >= STAGES || s->weighting_rate > 0;
        run_stage(a, start + s->work * (stage + 1) / STAGES, temperature,
                  ellipse_weight * s->weighting_rate, keeping);
    }
    keep_if_best(a);
}

size_t ell_anneal(ell_facility *facilities, const ell_model *model, ell_schedule schedule,
                  ell_random random) {
    if (model->sites)
        return ell_anneal_on_sites(facilities, model, schedule, random);
    annealer a = {.model = model,
                  .kernels = &ELL_KERNELS_FOR(ell_movers, ell_run_isa(model->run)),
                  .schedule = schedule,
                  .scope.run = model->run,
                  .ground = {.model = model, .random = random},
                  .count = schedule.movable ? schedule.movable_count : model->k,
                  .best_value = -INFINITY};
    assert(a.count > 0 && schedule.hot > 0 && schedule.cold > 0);
    fill_tables(&a.ground);
    if (allocate(&a) && put_all(&a, facilities)) {
        cool(&a, ell_weight_of(model, facilities, a.value) / (double)model->k);
        for (size_t e = 0; e < a.count; e++)
            facilities[ell_movable_facility(&schedule, e)] = facility_of(model, a.best[e]);
    }
    ell_scope_clear(&a.scope);
    return a.work + ELL_WORK_ANNEAL_START + model->padded_count;
}
