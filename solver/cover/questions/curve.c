/* The best value for each k in a range. A pass goes up through the rows that are still open. Each
 * starts from the row before, with one more ellipse, and from its prices. Under a limit the passes
 * are short at first, so that every row has had its turn when the run stops. */
#include "cover/methods/conclusion.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/strips.h"
#include "cover/search/anytime.h"
#include "ieee/environment.h"

#include <ellcover/questions.h>
#include <string.h>

/* For each row in the first pass. Most rows with a gap of a percent end within it. */
#define ROW_WORK (2 * ELL_SECOND)
/* Under a time limit the first pass takes at most this share of it, on one core. */
#define FIRST_PASS_SHARE 0.5
/* A row starts a new tree in each pass, so the passes grow fast. */
enum { PASS_GROWTH = 4 };
/* The neighbours of a new ellipse make room for it in a short run of annealing. Its work is for
 * each ellipse, and it is too cold to melt the rest. */
#define SETTLING_WORK (300 * ELL_MICROSECOND)
#define SETTLING_HOT 0.015
#define SETTLING_COLD 0.001

/* It must not be moved. */
typedef struct {
    ell_cover_problem problem;
    ell_model model; /* it borrows the points of the curve's */
    ell_incumbent best;
} row;

typedef struct {
    ell_model whole; /* with the last k */
    ell_scope scope;
    row *rows;
    size_t row_count;
    ell_cover_solution *solutions;
    ell_anytime searches[2]; /* in turn; one that is finished has no incumbent */
    size_t search_count;
} curve;

static bool start_row(row *r, curve *c, size_t k) {
    r->problem = *c->whole.original;
    r->problem.k = k;
    if (!ell_model_with_k(&r->model, &c->whole, &r->problem) ||
        !ell_incumbent_init(&r->best, &r->model, &c->scope))
        return false;
    r->best.gap = c->whole.run->extras.gap;
    r->best.base = c->whole.run->extras.base_value;
    return true;
}

static void follow_row(row *r, const row *before, bool settles) {
    ell_run *run = r->model.run;
    ell_scope scope = {.run = run};
    ell_slot *slots = ELL_NEW(&scope, ell_slot, r->model.k);
    if (slots) {
        memcpy(slots, before->best.slots, before->model.k * sizeof *slots);
        ell_complete_greedily(slots, before->model.k, &r->model);
    }
    if (slots && ell_has_shapes_for(&r->model, slots) && ell_offer(&r->best, slots) && settles &&
        !ell_run_stopped(run)) {
        ell_schedule schedule = {
            .work = SETTLING_WORK * r->model.k, .hot = SETTLING_HOT, .cold = SETTLING_COLD};
        ell_anneal_in_strips(slots, &r->model, schedule,
                             ell_random_stream(run->options.seed, r->model.k));
        ell_offer(&r->best, slots);
    }
    ell_scope_clear(&scope);
}

static void finish_search(ell_anytime *search) {
    if (search->best)
        ell_anytime_finish(search);
    search->best = NULL;
}

static void search_row(curve *c, size_t place, size_t work) {
    ell_anytime *earlier = &c->searches[c->search_count++ % 2];
    ell_anytime *search = &c->searches[c->search_count % 2];
    ell_incumbent *best = &c->rows[place].best;
    ell_show(best);
    if (earlier->best)
        ell_anytime_start_after(search, earlier, best, &c->solutions[place], false);
    else
        ell_anytime_start(search, best, &c->solutions[place], false);
    finish_search(earlier);
    ell_anytime_advance(search, work);
}

static bool is_open(const row *r) {
    return r->model.k > 0 && r->model.point_count > 0 && !ell_is_settled(&r->best);
}

/* Returns whether some row is still open. */
static bool take_pass(curve *c, size_t work) {
    bool open = false;
    for (size_t place = 0; place < c->row_count; place++) {
        row *r = &c->rows[place];
        if (place > 0 && c->whole.point_count > 0)
            follow_row(r, r - 1, true);
        if (is_open(r) && !ell_run_stopped(c->whole.run))
            search_row(c, place, work);
        open |= is_open(r);
    }
    finish_search(&c->searches[c->search_count % 2]);
    return open;
}

static void take_passes(curve *c) {
    ell_run *run = c->whole.run;
    double affordable =
        FIRST_PASS_SHARE * run->options.time_limit * ELL_SECOND / (double)c->row_count;
    size_t work = affordable > 0 ? (size_t)ell_clamp(affordable, 1, ROW_WORK) : ROW_WORK;
    while (take_pass(c, work) && !ell_run_stopped(run))
        work = ell_fewer(PASS_GROWTH * work, SIZE_MAX / PASS_GROWTH);
}

/* Leaving room can raise a value, so each row follows the finished one before it once more. */
static ell_status conclude_rows(curve *c) {
    ell_status status = ELL_OK;
    for (size_t place = 0; place < c->row_count && status != ELL_NO_MEMORY; place++) {
        row *r = &c->rows[place];
        if (place > 0 && r->model.point_count > 0 &&
            ell_true_value(&r->best, r->best.value) < ell_true_value(&r[-1].best, r[-1].best.value))
            follow_row(r, r - 1, false);
        ell_status own = ell_conclude(&c->solutions[place], &r->best,
                                      r->best.gap > 0 ? ELL_COVER_APPROXIMATE : ELL_COVER_OPTIMAL);
        status = own == ELL_OK ? status : own;
    }
    return status;
}

static ell_status trace(curve *c, size_t first_k) {
    c->rows = ELL_NEW(&c->scope, row, c->row_count);
    bool ready = c->rows;
    for (size_t place = 0; ready && place < c->row_count; place++)
        ready = start_row(&c->rows[place], c, first_k + place);
    if (ready)
        take_passes(c);
    ell_status status = ready ? conclude_rows(c) : ELL_NO_MEMORY;
    for (size_t place = 0; c->rows && place < c->row_count; place++)
        ell_model_clear(&c->rows[place].model);
    return status;
}

ell_status ell_cover_curve(ell_cover_solution *solutions, const ell_cover_problem *problem,
                           size_t first_k, const ell_cover_options *options,
                           const ell_cover_extras *extras) {
    ELL_DEFAULT_ENVIRONMENT;
    if (first_k > problem->k)
        return ELL_INVALID;
    ell_run run;
    curve c = {.scope.run = &run, .row_count = problem->k - first_k + 1, .solutions = solutions};
    memset(solutions, 0, c.row_count * sizeof *solutions);
    solutions->reason = ell_begin_run(&run, problem, options, extras);
    if (!solutions->reason && run.options.certificate)
        solutions->reason = "a range of k has no certificate; solve one k for that";
    if (solutions->reason)
        return ELL_INVALID;
    ell_status status = ELL_NO_MEMORY;
    if (ell_model_init(&c.whole, problem, &run)) {
        solutions->reason =
            c.whole.sites ? ell_refuse_sites(&c.whole) : ell_refuse_thin_shapes(&c.whole);
        status = solutions->reason ? ELL_UNSUPPORTED : trace(&c, first_k);
    }
    ell_model_clear(&c.whole);
    ell_scope_clear(&c.scope);
    return status;
}
