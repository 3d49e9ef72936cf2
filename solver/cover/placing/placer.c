#include "cover/placing/placer.h"
#include "cover/placing/annealing.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/response.h"

#include <stdlib.h>
#include <string.h>

/* The work of a full run, for each ellipse and for each point that one covers. */
enum { PACE = 2500000, PACE_PER_POINT = 25000, MAX_RUN_WORK = 1000000000 };
/* The first runs are this much shorter. */
enum { FIRST_RUN_DIVISOR = 128 };
/* Mean shift has its turn after this much work for each ellipse, and for this many more. */
enum { MEAN_SHIFT_WORK = 4000000, MEAN_SHIFT_ELLIPSES = 15 };
/* Runs of annealing fill the population, two to a step. Later, one replaces the worst member now
 * and then. */
enum { RUNS_PER_STEP = 2, FILLING_STEPS = 3, STEPS_PER_NEWCOMER = 4 };
/* A member's work in a step, and the polish of the best, are a run's over these. */
enum { STEP_DIVISOR = 4, POLISH_DIVISOR = 8, VALUE_WORK = 500 };
/* A region has between these numbers of ellipses. A seam adds the third times the root of that. */
enum { SMALLEST_REGION = 6, LARGEST_REGION = 20, SEAM_WIDTH = 3 };
/* The shares of the variations that insist, where that may help; that transplant; and that are
 * around two places. */
#define INSISTING_SHARE 0.3
#define TRANSPLANTING_SHARE 0.85
#define TWO_PLACES_SHARE 0.4
/* A gain of less than this share of the covered weight is no sign of progress. */
#define PROGRESS_SHARE 2e-4

/* Each number of a recipe is drawn from its range, so that no one setting must suit every map. */
typedef struct {
    double low, high;
} range;

typedef struct {
    range work; /* as a share of the pace */
    range hot;  /* as a share of the weight that one ellipse covers, like `cold` */
    double cold;
} recipe;

static const recipe full_run = {{1, 1}, {0.055, 0.08}, 0.002},
                    region_run = {{0.05, 0.2}, {0.012, 0.05}, 0.001},
                    seam_run = {{0.03, 0.03}, {0.002, 0.015}, 0.0005};
/* Insistence has its temperature in mean weights of a point, and its rate in temperatures. */
static const range insisting_heat = {0.015, 0.4}, insisting_rate = {0.1, 4};

static bool is_full(const ell_placer *p) {
    return p->run_work >= p->pace * p->best->model->k || p->run_work >= MAX_RUN_WORK;
}

bool ell_placer_init(ell_placer *p, ell_incumbent *best) {
    const ell_model *model = best->model;
    *p = (ell_placer){best, .scope.run = model->run, .shifted = best->gap > 0};
    p->donors = ELL_NEW(&p->scope, ell_slot, ELL_POPULATION * model->k);
    for (ell_member *m = p->members; m < p->members + ELL_POPULATION; m++)
        *m = (ell_member){ELL_NEW(&p->scope, ell_slot, model->k),
                          ELL_NEW(&p->scope, ell_slot, model->k), -INFINITY, 0};
    return !p->scope.failed;
}

typedef struct {
    double distance;
    uint32_t slot;
} neighbour;

/* One member's part of a step. */
typedef struct {
    const ell_placer *placer;
    const ell_model *model;
    ell_member *member;
    ell_random random;
    neighbour *neighbours;
    uint32_t *region, *used;
} breeder;

static double draw(breeder *b, range r) {
    return r.low * pow(r.high / r.low, ell_random_uniform(&b->random, 0, 1));
}

static bool by_chance(breeder *b, double share) {
    return ell_random_uniform(&b->random, 0, 1) < share;
}

static void anneal_trial(breeder *b, ell_schedule schedule) {
    b->member->work += ell_anneal(b->member->trial, b->model, schedule,
                                  ell_random_stream(ell_random_bits(&b->random), 0));
}

static void judge_trial(breeder *b) {
    ell_member *m = b->member;
    double value = ell_value_of(b->model, m->trial);
    m->work += b->model->point_count + VALUE_WORK * b->model->k;
    if (value >= m->value) {
        m->value = value;
        memcpy(m->slots, m->trial, b->model->k * sizeof *m->slots);
    }
}

static int nearer_first(const void *left, const void *right) {
    const neighbour *p = left, *q = right;
    return p->distance != q->distance ? (p->distance > q->distance) - (p->distance < q->distance)
                                      : (p->slot > q->slot) - (p->slot < q->slot);
}

/* Sorts the slots by their distance from the nearer of two places. */
static void sort_around(neighbour *sorted, const ell_slot *slots, size_t k,
                        const ell_point places[2]) {
    for (uint32_t e = 0; e < k; e++) {
        ell_point c = slots[e].at.centre;
        sorted[e] = (neighbour){fmin(hypot(c.x - places[0].x, c.y - places[0].y),
                                     hypot(c.x - places[1].x, c.y - places[1].y)),
                                e};
    }
    qsort(sorted, k, sizeof *sorted, nearer_first);
}

/* With two places, an ellipse can move from one part of the map to another. */
static void draw_places(breeder *b, ell_point places[2]) {
    places[0] = places[1] = b->member->slots[ell_random_below(&b->random, b->model->k)].at.centre;
    if (by_chance(b, TWO_PLACES_SHARE))
        places[1] = b->member->slots[ell_random_below(&b->random, b->model->k)].at.centre;
}

/* Anneals the first of the sorted neighbours. */
static void anneal_nearest(breeder *b, size_t count, const recipe *r) {
    count = count < b->model->k ? count : b->model->k;
    for (size_t i = 0; i < count; i++)
        b->region[i] = b->neighbours[i].slot;
    double work = fmin(draw(b, r->work) * (double)(b->placer->pace * count),
                       (double)MAX_RUN_WORK / STEP_DIVISOR),
           hot = draw(b, r->hot);
    anneal_trial(b, (ell_schedule){(size_t)work, hot, r->cold, 0, b->region, count});
}

static void anneal_region(breeder *b) {
    ell_point places[2];
    draw_places(b, places);
    sort_around(b->neighbours, b->member->slots, b->model->k, places);
    anneal_nearest(b,
                   SMALLEST_REGION + ell_random_below(&b->random, LARGEST_REGION - SMALLEST_REGION),
                   &region_run);
}

/* Takes the ellipses around a place from a donor, in exchange for as many of its own, and anneals
 * the seam. */
static void transplant(breeder *b, const ell_slot *donor) {
    const ell_model *model = b->model;
    size_t k = model->k, size = 1 + ell_random_below(&b->random, (k + 1) / 2);
    ell_slot *trial = b->member->trial;
    neighbour *own = b->neighbours, *given = own + k;
    ell_point places[2];
    draw_places(b, places);
    sort_around(own, trial, k, places);
    sort_around(given, donor, k, places);
    memset(b->used, 0, model->class_count * sizeof *b->used);
    for (size_t i = size; i < k; i++)
        b->used[trial[own[i].slot].class_index]++;
    for (size_t i = 0, free_class = 0; i < size; i++) {
        ell_slot slot = donor[given[i].slot];
        while (b->used[slot.class_index] == model->classes[slot.class_index].count)
            slot = (ell_slot){(uint32_t)(free_class++ % model->class_count), {0, slot.at.centre}};
        b->used[slot.class_index]++;
        trial[own[i].slot] = slot;
    }
    anneal_nearest(b, size + (size_t)(SEAM_WIDTH * sqrt((double)size)), &seam_run);
}

/* Whether the weight that is left bare is too little for annealing to feel. */
static bool nearly_all_covered(const breeder *b) {
    double weight = ell_weight_of(b->model, b->placer->best->slots, b->placer->best->value);
    return (b->model->total_weight - weight) * (double)b->model->k < weight;
}

static void insist(breeder *b, size_t work) {
    double hot = draw(b, insisting_heat) * (double)b->model->k / (double)b->model->point_count;
    anneal_trial(b, (ell_schedule){work, hot, hot / 2, hot * draw(b, insisting_rate), NULL, 0});
}

static void vary(breeder *b, size_t step_work) {
    const ell_placer *p = b->placer;
    size_t donor = ell_random_below(&b->random, ELL_POPULATION);
    memcpy(b->member->trial, b->member->slots, b->model->k * sizeof(ell_slot));
    if (nearly_all_covered(b) && by_chance(b, INSISTING_SHARE))
        insist(b, step_work);
    else if (by_chance(b, TRANSPLANTING_SHARE) && &p->members[donor] != b->member)
        transplant(b, p->donors + donor * b->model->k);
    else
        anneal_region(b);
    judge_trial(b);
}

typedef struct {
    ell_placer *placer;
    size_t newcomers; /* the first tasks, which take the last members' places */
} step;

static void breed(void *context, size_t task) {
    const step *s = context;
    ell_placer *p = s->placer;
    const ell_model *model = p->best->model;
    ell_scope scope = {.run = model->run};
    breeder b = {
        p,
        model,
        &p->members[ELL_POPULATION - 1 - task],
        ell_random_stream(model->run->options.seed, (p->steps + 1) * ELL_POPULATION + task),
        ELL_NEW(&scope, neighbour, 2 * model->k),
        ELL_NEW(&scope, uint32_t, model->k),
        ELL_NEW(&scope, uint32_t, model->class_count)};
    ell_member *m = b.member;
    size_t step_work = p->run_work / STEP_DIVISOR;
    if (task < s->newcomers && !scope.failed) {
        memcpy(m->trial, p->best->slots, model->k * sizeof *m->trial);
        if (task > 0 && nearly_all_covered(&b))
            insist(&b, p->run_work);
        else
            anneal_trial(
                &b, (ell_schedule){.work = p->run_work, draw(&b, full_run.hot), full_run.cold});
        m->value = -INFINITY;
        judge_trial(&b);
    }
    while (!scope.failed && m->work < step_work && m->value < p->best->bound &&
           !ell_run_stopped(model->run))
        vary(&b, step_work);
    ell_scope_clear(&scope);
}

static void sort_members(ell_placer *p) {
    for (size_t i = 1; i < ELL_POPULATION; i++) {
        for (ell_member *m = &p->members[i]; m > p->members && m->value > m[-1].value; m--) {
            ell_member held = *m;
            *m = m[-1];
            m[-1] = held;
        }
    }
}

/* The best member and the incumbent each take the other's placement if it is better. */
static void share_best(ell_placer *p) {
    ell_incumbent *best = p->best;
    ell_member *first = p->members;
    if (first->value > best->value) {
        p->work += ell_polish(first->slots, best->model, p->run_work / POLISH_DIVISOR);
        ell_offer(best, first->slots);
    }
    if (best->value - p->marked_value >
        PROGRESS_SHARE * ell_weight_of(best->model, best->slots, best->value)) {
        p->marked_value = best->value;
        p->marked_work = p->work;
    }
    if (first->value < best->value && is_full(p)) {
        memcpy(first->slots, best->slots, best->model->k * sizeof *best->slots);
        first->value = best->value;
    }
}

static void set_pace(ell_placer *p) {
    const ell_model *model = p->best->model;
    p->pace = PACE + (size_t)(PACE_PER_POINT * ell_points_per_ellipse(p->best));
    p->run_work = (size_t)fmin((double)(p->pace * model->k), MAX_RUN_WORK) / FIRST_RUN_DIVISOR + 1;
}

void ell_placer_step(ell_placer *p) {
    const ell_model *model = p->best->model;
    if (p->steps == 0)
        set_pace(p);
    if (!p->shifted && p->work >= MEAN_SHIFT_WORK * (model->k + MEAN_SHIFT_ELLIPSES)) {
        p->work += ell_mean_shift(p->best);
        p->shifted = true;
        return;
    }
    ell_run_stage(model->run, "annealing", 0, 0);
    size_t full_steps = p->steps - (size_t)fmin((double)p->steps, log2(FIRST_RUN_DIVISOR));
    bool filling = !is_full(p) || full_steps < FILLING_STEPS;
    step s = {p, filling ? RUNS_PER_STEP : full_steps % STEPS_PER_NEWCOMER == 0};
    size_t tasks = filling ? RUNS_PER_STEP : ELL_POPULATION;
    for (size_t i = 0; i < ELL_POPULATION; i++) {
        const ell_member *m = &p->members[i];
        memcpy(p->donors + i * model->k, m->value > -INFINITY ? m->slots : p->best->slots,
               model->k * sizeof *p->donors);
        p->members[i].work = 0;
    }
    ell_for_each(tasks, breed, &s);
    for (size_t i = 0; i < ELL_POPULATION; i++)
        p->work += p->members[i].work;
    sort_members(p);
    share_best(p);
    p->run_work *= is_full(p) ? 1 : 2;
    p->steps++;
}

bool ell_placer_is_stale(const ell_placer *p) {
    return p->shifted && (double)p->steps > 2 * log2(FIRST_RUN_DIVISOR) &&
           p->work > 2 * p->marked_work;
}
