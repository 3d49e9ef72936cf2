#include "cover/questions/set_covering.h"
#include "cover/bound/fractional.h"
#include "cover/geometry/search.h"
#include "cover/placing/room.h"
#include "cover/proving/certificate.h"
#include "cover/questions/tightening.h"

/* A proof is tried once the search for a cover has taken this many times the work of listing the
 * sets. Most covers are found by then, and the proof's first linear program costs about as much. */
enum { SEEKING_PER_LISTING = 10 };
/* On few points that linear program costs only about one listing. */
enum { SEEKING_ON_FEW_POINTS = 1 };
/* It may take this much work, plus all that the trial has taken so far. If it needs more, it is
 * given up and tried again later. */
#define ROOT_WORK ELL_SECOND
/* Dropping the implied points means listing the sets again. That pays if they are this share of
 * all. */
#define WORTH_DROPPING 0.01
/* A point's urgency grows while it is hard to cover. This share of it passes to the next attempt.
 */
#define KEPT_URGENCY 0.5

static void start_sets(ell_trial *t) {
    const ell_question *q = t->question;
    ell_attempt *a = ell_attempt_of(t);
    ell_run *run = q->model.run;
    double *urgencies = ELL_NEW(&a->scope, double, a->model.point_count);
    for (size_t i = 0; urgencies && i < q->problem.point_count; i++)
        if (a->model.merged_into[i] != ELL_NONE)
            urgencies[a->model.merged_into[i]] = q->urgencies[i];
    if (!urgencies || !ell_set_search_init(&a->sets, &a->best, urgencies, SIZE_MAX / 2,
                                           ell_run_room(run) / 2 + 1))
        ell_run_stop(run, ELL_MEMORY_REASON);
    size_t seeking =
        q->model.point_count <= ELL_FEW_POINTS ? SEEKING_ON_FEW_POINTS : SEEKING_PER_LISTING;
    a->next_root = (1 + seeking) * a->sets.work;
    t->work += a->sets.work;
}

static void keep_urgencies(ell_question *q, const ell_attempt *a) {
    const double *urgencies = a->sets.walkers ? ell_urgencies(&a->sets) : NULL;
    for (size_t i = 0; urgencies && i < q->problem.point_count; i++)
        if (a->model.merged_into[i] != ELL_NONE)
            q->urgencies[i] = 1 + KEPT_URGENCY * (urgencies[a->model.merged_into[i]] - 1);
}

static void begin_with(ell_trial *t, const ell_facility *start, const bool *kept) {
    if (ell_next_attempt(t, start, kept))
        start_sets(t);
    ell_attempt_clear(ell_attempt_before(t));
}

static void begin(ell_trial *t, const ell_facility *start) {
    const ell_question *q = t->question;
    ell_scope scope = {.run = q->model.run};
    bool *critical = ELL_NEW(&scope, bool, q->problem.point_count);
    for (size_t i = 0; critical && i < q->problem.point_count; i++)
        critical[i] = q->urgencies[i] > 0;
    if (critical)
        begin_with(t, start, critical);
    ell_scope_clear(&scope);
}

/* A turn takes no more than the search has so far. So the first ones are short, when success is
 * likely. */
static void seek(ell_trial *t, size_t work) {
    ell_set_search *sets = &ell_attempt_of(t)->sets;
    if (!sets->walkers)
        return;
    size_t before = sets->work;
    ell_set_search_step(sets, ell_fewer(work, before));
    t->work += sets->work - before;
}

/* Fewer points have fewer maximal sets, which may imply more points. Returns whether it began an
 * attempt without them, which goes straight on to its proof. */
static bool drop_implied_points(ell_trial *t) {
    ell_question *q = t->question;
    ell_attempt *a = ell_attempt_of(t);
    ell_scope scope = {.run = q->model.run};
    bool *implied = ELL_NEW(&scope, bool, a->model.point_count);
    bool *kept = ELL_NEW(&scope, bool, q->problem.point_count);
    bool drops = !scope.failed && (double)ell_flag_implied_points(implied, &a->sets) >
                                      WORTH_DROPPING * (double)a->model.point_count;
    for (size_t i = 0; drops && i < q->problem.point_count; i++)
        kept[i] = a->model.merged_into[i] != ELL_NONE && !implied[a->model.merged_into[i]];
    if (drops) {
        keep_urgencies(q, a);
        begin_with(t, a->best.facilities, kept);
        ell_attempt_of(t)->next_root = 0;
        ell_attempt_of(t)->lacks_implied = true;
    }
    ell_scope_clear(&scope);
    return drops;
}

/* Finds prices under which no set costs more than 1. If they add up to more than k, that is the
 * proof. Otherwise the tree starts from them. */
static void price_points(ell_trial *t) {
    ell_attempt *a = ell_attempt_of(t);
    ell_core *core = &a->sets.core;
    a->priced = true;
    ell_core_hold_level(core, ell_cutoff(&a->best));
    if (core->least_level == 0)
        return;
    a->deficit =
        (double)a->problem.k - ell_price_for_all(core->prices, &t->work, &a->model, core->pools);
    for (size_t i = 0; i < a->model.point_count; i++)
        core->prices[i] *= core->least_level;
}

static void begin_tree(ell_trial *t) {
    ell_attempt *a = ell_attempt_of(t);
    bool certified = a->model.run->options.certificate;
    bool rooted = ell_tree_init(&a->tree, &a->sets.core, &a->best, certified, ROOT_WORK + t->work);
    t->work += a->tree.work;
    a->root_bound = a->tree.bound;
    if (!rooted && a->tree.open_count > 0) {
        a->next_root = a->sets.work + 2 * a->tree.work;
        ell_tree_clear(&a->tree);
    }
}

static void grow_tree(ell_trial *t) {
    ell_tree *tree = &ell_attempt_of(t)->tree;
    size_t before = tree->work;
    ell_tree_step(tree);
    t->work += tree->work - before;
}

static void refute(ell_trial *t, size_t work) {
    ell_attempt *a = ell_attempt_of(t);
    if (a->tree.core)
        grow_tree(t);
    else if (!a->sets.walkers || a->sets.work < a->next_root)
        seek(t, work);
    else if (a->priced)
        begin_tree(t);
    else if (t->keeps_implied || !drop_implied_points(t))
        price_points(t);
    a = ell_attempt_of(t);
    if (!a->tree.core)
        return;
    ell_lower_bound_to(&a->best, a->tree.bound);
    if (a->tree.open_count == 0 && !ell_is_settled(&a->best))
        ell_run_stop(a->model.run, ELL_ROUNDING_REASON);
}

static size_t count_critical(const ell_question *q) {
    size_t count = 0;
    for (size_t i = 0; i < q->problem.point_count; i++)
        count += q->urgencies[i] > 0;
    return count;
}

static void follow_success(ell_trial *t) {
    ell_question *q = t->question;
    ell_attempt *a = ell_attempt_of(t);
    ell_leave_room(&a->best);
    bool covers_all = ell_settle_size(q, a->best.facilities, t->size);
    keep_urgencies(q, a);
    if (covers_all) {
        t->size = 0;
        return;
    }
    size_t added = ell_add_missed_points(q, a->best.facilities, t->size);
    t->keeps_implied |= added == 0 && a->lacks_implied;
    /* It may have lacked points that were implied, or that the other trial has made critical. */
    if (added > 0 || count_critical(q) > a->model.point_count)
        begin(t, a->best.facilities);
    else
        ell_run_stop(q->model.run, ELL_ROUNDING_REASON);
}

static bool finish_proof(ell_trial *t) {
    ell_attempt *a = ell_attempt_of(t);
    if (a->model.run->options.certificate)
        ell_certify_tree(&a->solution.certificate, &a->sets.core, a->tree.root, a->tree.bound);
    return true;
}

const ell_trial_method ell_covering_all = {.begin = begin,
                                           .seek = seek,
                                           .refute = refute,
                                           .follow_success = follow_success,
                                           .finish_proof = finish_proof};
