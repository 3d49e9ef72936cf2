/* An easy problem should not wait for a long run, so the runs start short and double. Once they are
 * full they fill the population. From then on each step varies every member. */
#include "cover/placing/placer.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/response.h"

#include <string.h>

/* A full run of annealing gets this much work for each ellipse. That is thousands of visits, after
 * which a longer run gains little. */
#define PACE (2500 * ELL_MICROSECOND)
/* It gets this much more for each point that an ellipse covers, since its visits then cost more. */
#define PACE_PER_POINT (25 * ELL_MICROSECOND)
/* No run is longer than this, so that the work on the bound gets its turns. */
#define MAX_RUN_WORK ELL_SECOND
/* The first runs are short, and double in length this many times until they are full. */
enum { DOUBLINGS = 7 };
/* Until the population is full, each step makes this many new runs, one for each of two threads. */
enum { RUNS_PER_STEP = 2 };
/* This many steps of full runs fill the population. The last short runs keep the other places. */
enum { FILLING_STEPS = 3 };
/* The members grow alike, so once in this many steps a new run replaces the worst. */
enum { STEPS_PER_NEWCOMER = 4 };
/* After that, a step improves each member with a run's work divided by this. So it costs as much as
 * a step of new runs did. */
enum { STEP_DIVISOR = ELL_POPULATION / RUNS_PER_STEP };
/* A new best placement is polished with a run's work divided by this. */
enum { POLISH_DIVISOR = 8 };
/* Mean shift finds placements that fit too tightly for annealing to find. It takes about this much
 * work for each ellipse, counting MEAN_SHIFT_ELLIPSES more than there are. It is run once annealing
 * has had as much. */
#define MEAN_SHIFT_WORK (4 * ELL_MILLISECOND)
enum { MEAN_SHIFT_ELLIPSES = 15 };
/* A gain of less than this share of the covered weight is no sign of progress. */
#define PROGRESS_SHARE 2e-4

bool ell_placer_init(ell_placer *p, ell_incumbent *best) {
    const ell_model *model = best->model;
    *p = (ell_placer){.best = best, .scope.run = model->run, .shifted = best->gap > 0};
    p->donors = ELL_NEW(&p->scope, ell_facility, ELL_POPULATION * model->k);
    for (ell_member *m = p->members; m < p->members + ELL_POPULATION; m++)
        *m = (ell_member){.facilities = ELL_NEW(&p->scope, ell_facility, model->k),
                          .proposal = ELL_NEW(&p->scope, ell_facility, model->k),
                          .value = -INFINITY};
    return !p->scope.failed;
}

/* Takes the proposal if it is allowed and no worse. */
static void take_proposal(ell_member *m, ell_variation_context *c) {
    const ell_model *model = c->model;

    double value = ell_value_of(model, m->proposal);
    c->work += model->point_count + ELL_WORK_VALUE_ELLIPSE * model->k;
    if (value >= m->value && ell_is_allowed(model, m->proposal)) {
        m->value = value;
        memcpy(m->facilities, m->proposal, model->k * sizeof *m->facilities);
    }
}

static void renew(ell_member *m, const ell_placer *p, ell_variation_context *c, bool weighting) {
    memcpy(m->proposal, p->best->facilities, c->model->k * sizeof *m->proposal);
    c->max_work = p->run_work;
    if (weighting)
        ell_anneal_with_weighting(c);
    else
        ell_anneal_afresh(c);
    m->value = -INFINITY;
    m->born = p->steps;
    take_proposal(m, c);
}

static void vary(ell_member *m, const ell_placer *p, ell_variation_context *c) {
    size_t k = c->model->k;
    size_t own = (size_t)(m - p->members);
    size_t donor = (own + 1 + ell_random_below(&c->random, ELL_POPULATION - 1)) % ELL_POPULATION;
    memcpy(m->proposal, m->facilities, k * sizeof *m->proposal);
    c->donor = p->donors + donor * k;
    c->max_work = p->run_work / STEP_DIVISOR;
    ell_variation_at(ell_draw_variation(c))->apply(c);
    ell_scope_clear(&c->scope);
    take_proposal(m, c);
}

typedef struct {
    ell_placer *placer;
    size_t newcomers; /* the first tasks, which take the last members' places */
} step;

static void improve_member(void *context, size_t task) {
    const step *s = context;
    const ell_placer *p = s->placer;
    const ell_model *model = p->best->model;
    ell_member *m = &s->placer->members[ELL_POPULATION - 1 - task];
    uint64_t stream = (p->steps + 1) * ELL_POPULATION + task;
    ell_variation_context c = {.best = p->best,
                               .model = model,
                               .proposal = m->proposal,
                               .pace = p->pace,
                               .random = ell_random_stream(model->run->options.seed, stream),
                               .scope.run = model->run};
    /* A cover of all ends the search, so the second of two runs tries for one from the start. */
    if (task < s->newcomers)
        renew(m, p, &c, task > 0 && ell_weighting_may_help(p->best));
    while (c.work < p->run_work / STEP_DIVISOR && m->value < p->best->bound &&
           !ell_run_stopped(model->run))
        vary(m, p, &c);
    m->work = c.work;
}

/* A member that has no placement yet lends the incumbent's. */
static void list_donors(ell_placer *p) {
    size_t k = p->best->model->k;
    for (size_t i = 0; i < ELL_POPULATION; i++) {
        const ell_member *m = &p->members[i];
        const ell_facility *facilities = m->value > -INFINITY ? m->facilities : p->best->facilities;
        memcpy(p->donors + i * k, facilities, k * sizeof *p->donors);
    }
}

static void collect_work(ell_placer *p) {
    for (ell_member *m = p->members; m < p->members + ELL_POPULATION; m++) {
        p->work += m->work;
        m->work = 0;
    }
}

/* An insertion sort, which keeps the order of equals. */
static void sort_members(ell_placer *p) {
    for (size_t i = 1; i < ELL_POPULATION; i++) {
        for (ell_member *m = &p->members[i]; m > p->members && m->value > m[-1].value; m--) {
            ell_member held = *m;
            *m = m[-1];
            m[-1] = held;
        }
    }
}

static void offer_best_member(ell_placer *p) {
    ell_incumbent *best = p->best;
    ell_member *first = p->members;
    if (first->value > best->value) {
        p->work += ell_polish(first->facilities, best->model, p->run_work / POLISH_DIVISOR);
        ell_offer(best, first->facilities);
        first->value = best->value;
    }
    if (best->value - p->marked_value > PROGRESS_SHARE * ell_incumbent_weight(best)) {
        p->marked_value = best->value;
        p->marked_work = p->work;
    }
}

static void set_pace(ell_placer *p) {
    p->pace = PACE + (size_t)((double)PACE_PER_POINT * ell_points_per_ellipse(p->best));
    p->run_work = (ell_fewer(p->pace * p->best->model->k, MAX_RUN_WORK) >> DOUBLINGS) + 1;
}

static void improve_population(ell_placer *p) {
    ell_run_stage(p->best->model->run, "annealing", 0, 0);
    if (p->steps == 0)
        set_pace(p);
    bool filling = p->steps < DOUBLINGS + FILLING_STEPS;
    step s = {.placer = p, .newcomers = RUNS_PER_STEP};
    if (!filling)
        s.newcomers = (p->steps - DOUBLINGS) % STEPS_PER_NEWCOMER == 0;
    list_donors(p);
    ell_for_each(filling ? RUNS_PER_STEP : ELL_POPULATION, improve_member, &s);
    collect_work(p);
    sort_members(p);
    offer_best_member(p);
    if (p->steps < DOUBLINGS)
        p->run_work *= 2;
    p->steps++;
}

void ell_placer_step(ell_placer *p) {
    if (!p->shifted && p->work >= MEAN_SHIFT_WORK * (p->best->model->k + MEAN_SHIFT_ELLIPSES)) {
        p->work += ell_mean_shift(p->best);
        p->shifted = true;
    } else {
        improve_population(p);
    }
}

bool ell_placer_is_stale(const ell_placer *p) {
    return p->shifted && p->steps > 2 * DOUBLINGS && p->work > 2 * p->marked_work;
}
