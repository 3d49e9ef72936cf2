/* The best value for each k in a range. A pass goes up through the rows that are still open. Each
 * starts from the row before, with one more ellipse, and from its prices. Under a limit the passes
 * are short at first, so that every row has had its turn when the run stops. A row that has
 * had none, or needs none, takes no memory: it is made from the one before as it is handed out. */
#include "cover/geometry/catalogue.h"
#include "cover/methods/conclusion.h"
#include "cover/model/cells.h"
#include "cover/placing/mean_shift.h"
#include "cover/placing/strips.h"
#include "cover/questions/extension.h"
#include "cover/search/anytime.h"
#include "ieee/environment.h"

#include <ellcover/questions.h>
#include <stdlib.h>
#include <string.h>

/* The first pass gives each row this much work. Most rows that allow a gap of a percent end within
 * it. */
#define ROW_WORK (2 * ELL_SECOND)
/* Under a time limit the first pass takes at most this share of it, on one core. */
#define FIRST_PASS_SHARE 0.5
/* Each pass gives a row this many times the work of the last. That is a large factor, since a row
 * starts a new tree in each pass. */
enum { PASS_GROWTH = 4 };
/* When a row gains an ellipse, a short run of annealing lets its neighbours make room. That run has
 * this much work for each ellipse, and is too cold to disturb the rest. */
#define SETTLING_WORK (300 * ELL_MICROSECOND)
#define SETTLING_HOT 0.015
#define SETTLING_COLD 0.001

/* It must not be moved. */
typedef struct {
    ell_cover_problem problem;
    ell_model model; /* it borrows the points of the curve's */
    ell_incumbent best;
    ell_cover_solution solution; /* as of its last turn */
    double weight;               /* that this covers */
} row;

typedef struct {
    ell_model whole; /* with the last k */
    ell_scope scope;
    size_t first_k, row_count;
    row **rows;
    size_t started;          /* the first so many rows */
    uint32_t *by_cost;       /* the shapes, cheapest first */
    double *least_costs;     /* by k: of that many shapes */
    ell_anytime searches[2]; /* in turn; one that is finished has no incumbent */
    size_t search_count;
} curve;

typedef struct {
    double cost;
    uint32_t shape;
} costed_shape;

static int cheaper_first(const void *left, const void *right) {
    const costed_shape *p = left, *q = right;
    return p->cost != q->cost ? ell_order(p->cost, q->cost) : ell_order(p->shape, q->shape);
}

static bool sort_shapes(curve *c) {
    const ell_cover_problem *problem = c->whole.original;
    costed_shape *sorted = ELL_NEW(&c->scope, costed_shape, problem->shape_count);
    c->by_cost = ELL_NEW(&c->scope, uint32_t, problem->shape_count);
    c->least_costs = ELL_NEW(&c->scope, double, problem->shape_count + 1);
    if (c->scope.failed)
        return false;
    for (uint32_t j = 0; j < problem->shape_count; j++)
        sorted[j] = (costed_shape){.cost = problem->costs[j], .shape = j};
    qsort(sorted, problem->shape_count, sizeof *sorted, cheaper_first);
    ell_sum cost = {0};
    for (size_t j = 0; j < problem->shape_count; j++) {
        c->by_cost[j] = sorted[j].shape;
        ell_sum_add(&cost, sorted[j].cost);
        c->least_costs[j + 1] = ell_sum_value(cost);
    }
    return true;
}

/* The value of covering everything with the cheapest shapes. */
static double plain_bound(const curve *c, size_t k) {
    return k > 0 ? c->whole.total_weight - c->least_costs[k] : 0;
}

static bool start_row(curve *c) {
    row *r = ELL_NEW(&c->scope, row, 1);
    if (!r)
        return false;
    r->problem = *c->whole.original;
    r->problem.k = c->first_k + c->started;
    c->rows[c->started++] = r;
    if (!ell_model_with_k(&r->model, &c->whole, &r->problem) ||
        !ell_incumbent_init(&r->best, &r->model, &c->scope))
        return false;
    r->best.gap = c->whole.run->extras.gap;
    r->best.base = c->whole.run->extras.base_value;
    ell_run_charge(c->whole.run, r->problem.k * sizeof(ell_ellipse)); /* for its solution */
    return true;
}

static void follow_row(row *r, const row *before) {
    ell_run *run = r->model.run;
    ell_scope scope = {.run = run};
    ell_facility *facilities = ELL_NEW(&scope, ell_facility, r->model.k);
    if (facilities) {
        memcpy(facilities, before->best.facilities, before->model.k * sizeof *facilities);
        ell_complete_greedily(facilities, before->model.k, &r->model);
    }
    if (facilities && ell_offer(&r->best, facilities) && !ell_run_stopped(run)) {
        ell_schedule schedule = {
            .work = SETTLING_WORK * r->model.k, .hot = SETTLING_HOT, .cold = SETTLING_COLD};
        ell_anneal_in_strips(facilities, &r->model, schedule,
                             ell_random_stream(run->options.seed, r->model.k));
        ell_offer(&r->best, facilities);
    }
    ell_scope_clear(&scope);
}

static void finish_search(ell_anytime *search) {
    if (search->best)
        ell_anytime_finish(search);
    search->best = NULL;
}

static void search_row(curve *c, row *r, size_t work) {
    ell_anytime *earlier = &c->searches[c->search_count++ % 2];
    ell_anytime *search = &c->searches[c->search_count % 2];
    ell_incumbent *best = &r->best;
    ell_show(best);
    if (earlier->best)
        ell_anytime_start_after(search, earlier, best, &r->solution, false);
    else
        ell_anytime_start(search, best, &r->solution, false);
    finish_search(earlier);
    ell_anytime_advance(search, work);
}

static bool is_open(const row *r) {
    return r->model.k > 0 && r->model.point_count > 0 && !ell_is_settled(&r->best);
}

/* An open row is called feasible here, since it may get another turn. */
static bool conclude_row(row *r) {
    ell_cover_outcome claim = r->best.gap > 0 ? ELL_COVER_APPROXIMATE : ELL_COVER_OPTIMAL;
    free(r->solution.ellipses);
    if (ell_conclude(&r->solution, &r->best, is_open(r) ? ELL_COVER_FEASIBLE : claim) ==
        ELL_NO_MEMORY)
        return false;
    r->weight = r->solution.value;
    for (size_t e = 0; e < r->solution.count; e++)
        r->weight += r->problem.costs[r->solution.ellipses[e].shape];
    return true;
}

/* Then any more of the cheapest shapes make the later rows, and those are optimal. */
static bool ends_the_rise(const curve *c, const row *r) {
    return r->model.k > 0 && r->solution.value >= plain_bound(c, r->model.k) - c->whole.allowed_gap;
}

/* Returns false if memory runs out. */
static bool take_turn(curve *c, size_t place, size_t work) {
    bool is_new = place == c->started;
    if (is_new && !start_row(c))
        return false;
    row *r = c->rows[place];
    if (!is_new && !is_open(r) && r->best.gap == 0)
        return true;
    if (place > 0 && c->whole.point_count > 0)
        follow_row(r, c->rows[place - 1]);
    if (is_open(r) && !ell_run_stopped(c->whole.run))
        search_row(c, r, work);
    return conclude_row(r);
}

static bool take_passes(curve *c) {
    ell_run *run = c->whole.run;
    double affordable =
        FIRST_PASS_SHARE * run->options.time_limit * ELL_SECOND / (double)c->row_count;
    size_t work = affordable > 0 ? (size_t)ell_clamp(affordable, 1, ROW_WORK) : ROW_WORK;
    bool sound = true;
    for (bool open = true; sound && open && !ell_run_stopped(run);) {
        open = false;
        for (size_t place = 0; place < c->row_count && !ell_run_stopped(run); place++) {
            sound = take_turn(c, place, work);
            if (!sound || ends_the_rise(c, c->rows[place]))
                break;
            open |= is_open(c->rows[place]);
        }
        finish_search(&c->searches[c->search_count % 2]);
        work = ell_fewer(PASS_GROWTH * work, SIZE_MAX / PASS_GROWTH);
    }
    return sound;
}

/* `own` is the row's own solution, which this one replaces, or NULL. */
static ell_cover_solution extended_row(const curve *c, const ell_extension *x,
                                       const ell_cover_solution *own) {
    const ell_cover_extras *extras = &c->whole.run->extras;
    ell_cover_solution made = {.value = ell_sum_value(x->weight) - ell_sum_value(x->cost),
                               .bound = own ? own->bound : plain_bound(c, x->count),
                               .count = x->count,
                               .ellipses = x->ellipses};
    double gap = made.bound - made.value;
    if (gap <= c->whole.allowed_gap)
        made.bound = made.value;
    else if (gap <= extras->gap * fabs(made.bound + extras->base_value))
        made.outcome = ELL_COVER_APPROXIMATE;
    else
        made.outcome = ELL_COVER_FEASIBLE;
    return made;
}

/* Whether it is no worse than the row before with one more shape, which covers nothing new. */
static bool keeps_up(const curve *c, const row *r, const ell_cover_solution *before) {
    size_t k = r->model.k;
    double added_cost = k > 0 ? c->least_costs[k] - c->least_costs[k - 1] : 0;
    return !before->ellipses ||
           r->solution.value >= before->value - added_cost - c->whole.allowed_gap;
}

static ell_status hand_out_rows(curve *c, ell_curve_visitor *visit, void *context) {
    const ell_run *run = c->whole.run;
    ell_extension x = {0};
    ell_cover_solution shown = {0};
    ell_status status = ELL_OK;
    for (size_t place = 0; place < c->row_count && status != ELL_NO_MEMORY; place++) {
        const row *r = place < c->started ? c->rows[place] : NULL;
        bool is_own = r && keeps_up(c, r, &shown);
        if (!is_own && (!x.ellipses || shown.ellipses != x.ellipses)) {
            ell_scope_clear(&x.residual.scope);
            if (!ell_extension_start(&x, &c->whole, c->by_cost, shown.ellipses, shown.count)) {
                status = ELL_NO_MEMORY;
                break;
            }
        }
        while (!is_own && x.count < c->first_k + place)
            ell_extend(&x);
        shown = is_own ? r->solution : extended_row(c, &x, r ? &r->solution : NULL);
        if (shown.outcome == ELL_COVER_FEASIBLE || shown.outcome == ELL_COVER_STOPPED) {
            shown.outcome = ELL_COVER_STOPPED;
            shown.reason = run->reason ? run->reason : ELL_ROUNDING_REASON;
            status = ELL_STOPPED;
        }
        if (!visit(context, &shown, is_own ? r->weight : ell_sum_value(x.weight)))
            status = ELL_NO_MEMORY;
    }
    ell_scope_clear(&x.residual.scope);
    return status;
}

static ell_status trace(curve *c, ell_curve_visitor *visit, void *context) {
    c->rows = ELL_NEW(&c->scope, row *, c->row_count);
    bool sound = c->rows && sort_shapes(c) && take_passes(c);
    ell_status status = sound ? hand_out_rows(c, visit, context) : ELL_NO_MEMORY;
    for (size_t place = 0; place < c->started; place++) {
        ell_cover_solution_clear(&c->rows[place]->solution);
        ell_model_clear(&c->rows[place]->model);
    }
    return status;
}

ell_status ell_cover_curve_each(const char **reason, const ell_cover_problem *problem,
                                size_t first_k, const ell_cover_options *options,
                                const ell_cover_extras *extras, ell_curve_visitor *visit,
                                void *context) {
    ELL_DEFAULT_ENVIRONMENT;
    ell_run run;
    *reason = ell_begin_run(&run, problem, options, extras);
    if (!*reason && first_k > problem->k)
        *reason = "the range of k is empty";
    if (!*reason && run.options.certificate)
        *reason = "a range of k has no certificate; solve one k for that";
    if (*reason)
        return ELL_INVALID;
    curve c = {.scope.run = &run, .first_k = first_k, .row_count = problem->k - first_k + 1};
    ell_status status = ELL_NO_MEMORY;
    ell_cells cells;
    ell_cells_init(&cells, problem, &run, false);
    if (ell_model_init(&c.whole, &cells.problem, &run)) {
        ell_list_catalogues(&c.whole);
        *reason = ell_refuse_thin_shapes(&c.whole);
        status = *reason ? ELL_UNSUPPORTED : trace(&c, visit, context);
    }
    ell_model_clear(&c.whole);
    ell_cells_clear(&cells);
    ell_scope_clear(&c.scope);
    return status;
}

/* The context is where the next copy goes. */
static bool copy_row(void *context, const ell_cover_solution *solution, double weight) {
    (void)weight;
    ell_cover_solution **next = context;
    ell_cover_solution *copy = (*next)++;
    *copy = *solution;
    copy->ellipses = calloc(solution->count + 1, sizeof *copy->ellipses);
    if (copy->ellipses)
        memcpy(copy->ellipses, solution->ellipses, solution->count * sizeof *copy->ellipses);
    return copy->ellipses;
}

ell_status ell_cover_curve(ell_cover_solution *solutions, const ell_cover_problem *problem,
                           size_t first_k, const ell_cover_options *options,
                           const ell_cover_extras *extras) {
    if (first_k > problem->k)
        return ELL_INVALID;
    memset(solutions, 0, (problem->k - first_k + 1) * sizeof *solutions);
    ell_cover_solution *next = solutions;
    const char *reason;
    ell_status status =
        ell_cover_curve_each(&reason, problem, first_k, options, extras, copy_row, &next);
    if (reason)
        solutions->reason = reason;
    return status;
}
