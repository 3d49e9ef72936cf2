#include "cover/questions/ends.h"

#include "cover/questions/trial.h"
#include "cover/questions/vertex.h"

#include <ellcover/questions.h>

/* Each turn of a trial takes this much work, plus this share of all the work so far. */
#define LEAST_TURN (2 * ELL_MILLISECOND)
#define TURN_SHARE 0.005
/* The last trial aims at this share of the allowed gap, so that the gap is still met when a reader
 * computes it from the printed numbers. */
#define AIMED_SHARE 0.999
/* The stepping trial lies a share of the way from the lower end to the last trial. That share
 * starts at LONGEST_STEP. It is halved after a failure, and grows by STEP_GROWTH after a proof. */
#define LONGEST_STEP 0.6
#define STEP_GROWTH 1.5
/* A stepping trial has failed once it has taken this much work, plus this share of all the work so
 * far. */
#define STEP_WORK (100 * ELL_MILLISECOND)
#define STEP_WORK_SHARE 0.2
/* No step is shorter than this share of the upper end. */
#define SHORTEST_STEP 0.001
/* A trial's deficit is how far k lies above the number of ellipses that would do if they could be
 * split into fractions. A tree must close that, so one is begun only below a limit on the deficit.
 * If even the shortest step exceeds the limit, it is raised to this much above that step's deficit,
 * which makes a tree several times as large. */
#define DEFICIT_STEP 0.25

/* The last trial may exceed the limit by this many such steps, since its proof would end the
 * search. */
#define LAST_DEFICIT_STEPS 2
/* To guess the scale at which the deficit meets the limit, we take the scale to fall like the
 * number of ellipses to this power. The true power is 0.5 for disks, and up to 2 for needles. A
 * guess that is too low only makes a step shorter. */
#define SCALE_EXPONENT 2.0
/* Such a guess lowers the scale by this share at least, so that few are needed. */
#define LEAST_GUESSED_FALL 0.05
/* A tree that has closed this share of its root's gap will probably end. */
#define PROMISING_SHARE 0.5

/* The upper end is unlikely to fall again once the work is STALE_WORK plus STALE_FACTOR times the
 * work at which it last fell. More of the work then goes to the proofs. */
#define STALE_WORK (4 * ELL_SECOND)
enum { STALE_FACTOR = 3 };

typedef enum { SEEK_LAST, REFUTE_LAST, SEEK_STEP, REFUTE_STEP, JOBS } job;

/* How the work is shared. */
static const double usual_shares[JOBS] = {0.35, 0.3, 0.02, 0.33};
static const double stale_shares[JOBS] = {0.12, 0.5, 0.01, 0.37};
static const double promising_shares[JOBS] = {0.1, 0.8, 0.01, 0.09};

typedef struct {
    ell_question *q;
    double gap;
    ell_trial last, stepping;
    double step;
    bool has_no_step;  /* no step fits between the ends, so none is tried until one moves */
    bool is_shortest;  /* a shorter step would be rounded up to this one again */
    double affordable; /* the highest deficit at which a tree is begun */
    double dues[JOBS]; /* the work of each so far, over its share */
    size_t work, improved_at;
} joiner;

/* The least size whose refutation would end the search. */
static double last_size(const ell_question *q, double gap) {
    if (q->fewest && q->upper > ELL_MAX_SHAPES) /* there is no answer yet */
        return ELL_MAX_SHAPES;
    if (q->fewest)
        return ceil(q->upper * (1 - gap)) - 1;
    return fmin(q->upper * (1 - AIMED_SHARE * gap), ell_just_below(q->upper));
}

bool ell_have_ends_met(const ell_question *q, double gap) {
    return q->lower >= last_size(q, gap);
}

static bool is_useful(const ell_trial *t) {
    return t->size > t->question->lower && t->size < t->question->upper;
}

static double step_size(const joiner *j) {
    const ell_question *q = j->q;
    double size = q->lower + j->step * (j->last.size - q->lower);
    if (q->is_vertex) /* it has at least the need that the lower end lacks */
        return ell_up_to_next_need(q, fmax(size, q->lower * (1 + ELL_DEFAULT_SCALE_GAP)));
    return q->fewest ? ceil(size) : size;
}

static void open_step(joiner *j, double size) {
    const ell_question *q = j->q;
    /* Within a few gaps of the answer, a step would cost as much as the last trial does. */
    double gap = q->is_vertex ? fmax(j->gap, ELL_DEFAULT_SCALE_GAP) : j->gap;
    bool near = !q->fewest && j->last.size - q->lower < gap * q->upper;
    j->stepping.size = 0;
    j->is_shortest = false;
    j->has_no_step = near || !(size > q->lower && size < j->last.size * (1 - ELL_OPTIMALITY_GAP));
    if (!j->has_no_step)
        ell_trial_open(&j->stepping, size);
}

static bool is_too_hard(const joiner *j) {
    const ell_trial *t = &j->stepping;
    double budget = STEP_WORK + STEP_WORK_SHARE * (double)j->work;
    return ell_trial_deficit(t) > j->affordable ||
           ((double)t->work > budget && ell_trial_progress(t) < PROMISING_SHARE);
}

/* A guess at the scale at which the fractions of ellipses that the step needs leave an affordable
 * deficit; or 0. */
static double affordable_size(const joiner *j) {
    double deficit = ell_trial_deficit(&j->stepping);
    if (j->q->fewest || !(deficit > j->affordable))
        return 0;
    double k = (double)j->q->problem.k;
    double ratio = pow((k - deficit) / (k - j->affordable), SCALE_EXPONENT);
    return j->stepping.size * fmin(ratio, 1 - LEAST_GUESSED_FALL);
}

/* Shortens the step, by half at most, or if it cannot be shorter goes on with it. */
static void shorten_step(joiner *j) {
    const ell_question *q = j->q;
    double length = j->stepping.size - q->lower;
    double size = j->stepping.size;
    if (length > (q->fewest ? 1 : 2 * SHORTEST_STEP * q->upper) && !j->is_shortest) {
        j->step = fmax(length / 2, affordable_size(j) - q->lower) / (j->last.size - q->lower);
        size = step_size(j);
        j->is_shortest = size >= j->stepping.size;
    }
    if (size < j->stepping.size)
        open_step(j, size);
    else if (ell_trial_deficit(&j->stepping) > j->affordable)
        j->affordable = ell_trial_deficit(&j->stepping) + DEFICIT_STEP;
}

static void renew_trials(joiner *j) {
    if (!is_useful(&j->last))
        ell_trial_open(&j->last, last_size(j->q, j->gap));
    if (is_useful(&j->stepping) && is_too_hard(j))
        shorten_step(j);
    else if (!is_useful(&j->stepping) && !j->has_no_step)
        open_step(j, step_size(j));
}

static ell_trial *trial_for(joiner *j, job next) {
    bool is_hopeless =
        ell_trial_deficit(&j->last) > j->affordable + LAST_DEFICIT_STEPS * DEFICIT_STEP;
    bool steps = next >= SEEK_STEP || (next == REFUTE_LAST && is_hopeless);
    return steps && j->stepping.size > 0 ? &j->stepping : &j->last;
}

static const double *shares_now(const joiner *j) {
    if (ell_trial_progress(&j->last) >= PROMISING_SHARE)
        return promising_shares;
    return j->work > STALE_WORK + STALE_FACTOR * j->improved_at ? stale_shares : usual_shares;
}

static void take_turn(joiner *j) {
    job next = SEEK_LAST;
    for (job other = REFUTE_LAST; other < JOBS; other++)
        next = j->dues[other] < j->dues[next] ? other : next;
    ell_trial *t = trial_for(j, next);
    size_t turn = LEAST_TURN + (size_t)(TURN_SHARE * (double)j->work);
    double lower = j->q->lower;
    double upper = j->q->upper;
    size_t work = next == SEEK_LAST || next == SEEK_STEP ? ell_trial_seek(t, turn)
                                                         : ell_trial_refute(t, turn);
    j->has_no_step &= j->q->lower == lower && j->q->upper == upper;
    if (j->q->lower > lower)
        j->step = fmin(LONGEST_STEP, STEP_GROWTH * j->step);
    if (j->q->upper < upper)
        j->improved_at = j->work;
    j->dues[next] += (double)work / shares_now(j)[next];
    j->work += work;
}

static void show_ends(const ell_question *q) {
    ell_cover_progress *progress = &q->model.run->progress;
    progress->value = q->upper;
    progress->bound = q->lower + q->fewest;
}

void ell_join_ends(ell_question *q, double gap, size_t max_work) {
    joiner j = {
        .q = q, .gap = gap, .last.question = q, .stepping.question = q, .step = LONGEST_STEP};

    ell_run *run = q->model.run;
    show_ends(q);
    while (!ell_have_ends_met(q, gap) && (max_work == 0 || j.work < max_work) &&
           !ell_run_stopped(run)) {
        renew_trials(&j);
        if (ell_run_goes_on(run))
            take_turn(&j);
        show_ends(q);
    }
    ell_trial_clear(&j.last);
    ell_trial_clear(&j.stepping);
}
