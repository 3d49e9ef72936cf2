/* Clp sees only a working set of the columns. After each solve all active columns are priced, and
 * the best of those that would improve it are added (sifting). */
#include "cover/bound/master.h"
#include "cover/bound/simplex.h"
#include "cover/model/choice.h"
#include "ieee/sum.h"

#include <float.h>
#include <string.h>

/* The linear program of the root starts with at most this many columns, which is a few times as
 * many as a large solution uses. */
enum { FIRST_COLUMNS = 1000 };
/* A round of column generation adds at most this many columns. Fewer would need more rounds, and
 * more would slow each pivot. */
enum { COLUMNS_PER_ROUND = 200 };
/* This limit on the rounds guards against cycling. No relaxation that converges comes near it. */
enum { MAX_ROUNDS = 500 };
/* A column whose reduced cost is within this share of the gap is likely to be needed. The root
 * starts with those columns, and a child node inherits them. */
#define NEAR_SHARE 0.1
/* Columns are ruled out by their reduced cost only if that removes more than this share of them,
 * since each such step lengthens the certificate. */
#define WORTH_FIXING 0.1

typedef struct {
    const ell_core *core;
    ell_relaxation *r;
    ell_scope scope;

    size_t active_count;
    uint32_t *active;     /* the columns, in order */
    uint32_t *places;     /* of their sets, in their pools */
    double *gains;        /* likewise */
    size_t *class_starts; /* among them */
    double rounding;      /* that the multipliers may have added to a gain */
    ell_choice choice;    /* from each class's best gain */

    double *levels; /* by class: the gain above which a column should join the working set */
    ell_indices working;
    uint64_t *is_working;
} master;

static bool list_active(master *m) {
    const ell_core *core = m->core;
    size_t classes = core->model->class_count;
    size_t count = ell_count_bits(m->r->active, core->column_count);
    m->active = ELL_NEW(&m->scope, uint32_t, count);
    m->places = ELL_NEW(&m->scope, uint32_t, count);
    m->gains = ELL_NEW(&m->scope, double, count);
    m->class_starts = ELL_NEW(&m->scope, size_t, classes + 1);
    m->levels = ELL_NEW(&m->scope, double, classes);
    m->is_working = ell_new_bits(&m->scope, core->column_count);
    if (!ell_choice_init(&m->choice, core->model, &m->scope) || m->scope.failed)
        return false;
    ELL_FOR_BITS(column, m->r->active, core->column_count) {
        m->class_starts[core->class_of[column] + 1]++;
        m->places[m->active_count] = (uint32_t)ell_column_place(core, column);
        m->active[m->active_count] = (uint32_t)column;
        m->active_count++;
    }
    for (size_t c = 0; c < classes; c++)
        m->class_starts[c + 1] += m->class_starts[c];
    return true;
}

static void sum_prices(master *m) {
    const ell_model *model = m->core->model;
    for (size_t c = 0; c < model->class_count; c++) {
        const ell_pool *pool = &m->core->pools[model->classes[c].kind];
        size_t first = m->class_starts[c];
        size_t count = m->class_starts[c + 1] - first;
        model->sets->sum_each(m->gains, pool, m->places, first, count, m->r->prices);
        m->r->work += count * (ELL_WORK_SUM_SET + pool->word_count / (pool->count + 1));
    }
}

/* Multipliers can be far above the weights, so their rounding is tracked. Each subtraction is
 * rounded by at most epsilon times the sum of the sizes so far. */
static void apply_multipliers(master *m, ell_sum *bound) {
    double size = 0;
    m->rounding = 0;
    for (const ell_decision *d = m->r->decision; d; d = d->earlier) {
        double multiplier = m->r->multipliers[d->depth];
        assert(multiplier >= 0);
        if (multiplier == 0)
            continue;
        size += multiplier;
        m->rounding += DBL_EPSILON * size;
        ell_sum_add(bound, multiplier * ell_decision_right_side(d));
        double charge = multiplier * ell_decision_sign(d);
        for (size_t i = 0; i < m->active_count; i++)
            m->gains[i] -= charge * ell_has_bit(d->family, m->active[i]);
    }
}

/* Sets the gains and the bound from the relaxation's prices and multipliers. */
static void price_columns(master *m) {
    const ell_model *model = m->core->model;
    ell_sum bound = {0};
    sum_prices(m);
    apply_multipliers(m, &bound);
    for (size_t c = 0; c < model->class_count; c++) {
        double best = -INFINITY;
        for (size_t i = m->class_starts[c]; i < m->class_starts[c + 1]; i++) {
            m->gains[i] -= model->classes[c].cost;
            best = ell_larger(m->gains[i], best);
        }
        m->choice.gains[c] = best;
    }
    for (size_t i = 0; i < model->point_count; i++)
        ell_sum_add(&bound, model->weights[i] - m->r->prices[i]);
    ell_choose(&m->choice, model);
    /* Each of the k gains, and its part of the right sides, may be out by the rounding. */
    double allowance = 2 * (double)model->k * m->rounding;
    bool enough_columns = m->choice.last > -INFINITY;
    m->r->bound = enough_columns ? ell_sum_value(bound) + m->choice.sum + allowance : -INFINITY;
}

static void make_working(master *m, uint32_t column) {
    assert(!ell_has_bit(m->is_working, column));
    m->working.items[m->working.count++] = column;
    ell_set_bit(m->is_working, column);
}

/* The column of a stretch that is furthest above its level and not yet working, or ELL_NONE. */
static uint32_t best_column(const master *m, size_t first, size_t end) {
    double most = 0;
    uint32_t best = ELL_NONE;
    for (size_t i = first; i < end; i++) {
        uint32_t column = m->active[i];
        double excess = m->gains[i] - m->levels[m->core->class_of[column]];
        if (excess > most && !ell_has_bit(m->is_working, column)) {
            most = excess;
            best = column;
        }
    }
    return best;
}

/* Takes the best column of each stretch of the active ones. Those lie in the order of the map, so
 * the new columns are spread over it. Returns how many it took. */
static size_t take_columns(master *m, size_t stretches) {
    size_t before = m->working.count;
    stretches = ell_fewer(stretches, m->active_count);
    if (!ELL_RESERVE(&m->scope, m->working.items, before + stretches))
        return 0;
    for (size_t part = 0; part < stretches; part++) {
        uint32_t best = best_column(m, m->active_count * part / stretches,
                                    m->active_count * (part + 1) / stretches);
        if (best != ELL_NONE)
            make_working(m, best);
    }
    return m->working.count - before;
}

static bool start_root(ell_simplex *s, master *m, double cutoff) {
    const ell_model *model = m->core->model;
    double near = NEAR_SHARE * (m->r->bound - cutoff);
    for (size_t c = 0; c < model->class_count; c++)
        m->levels[c] = ell_displaced_gain(&m->choice, c) - near - model->allowed_gap;
    take_columns(m, FIRST_COLUMNS);
    ell_relaxation start = {.column_count = m->working.count, .columns = m->working.items};
    return ell_simplex_load(s, m->core, &start, NULL);
}

static bool start_child(ell_simplex *s, master *m, const ell_relaxation *parent) {
    if (!ELL_RESERVE(&m->scope, m->working.items, parent->column_count))
        return false;
    for (size_t i = 0; i < parent->column_count; i++)
        make_working(m, parent->columns[i]);
    return ell_simplex_load(s, m->core, parent, m->r->decision);
}

static void generate_columns(ell_simplex *s, master *m, double cutoff, size_t max_work) {
    for (int round = 1;; round++) {
        ell_simplex_status status = ell_simplex_solve(s, max_work);
        if (status == ELL_SIMPLEX_FAILED) /* the prices from before still give a bound */
            return;
        ell_simplex_read(s, m->r, m->levels);
        price_columns(m);
        bool spent = status == ELL_SIMPLEX_CUT_SHORT || s->work >= max_work || round == MAX_ROUNDS;
        if (m->r->bound <= cutoff || spent)
            return;
        size_t added = take_columns(m, COLUMNS_PER_ROUND + m->core->model->class_count);
        const uint32_t *newest = m->working.items + m->working.count - added;
        bool changed = added > 0 ? ell_simplex_add(s, newest, added) : ell_simplex_widen(s);
        if (!changed)
            return;
    }
}

/* Reduced-cost fixing. If a solution takes a column, its gain g replaces the displaced gain D of
 * its class among the k largest. So that solution's value is at most bound - (D - g), which is at
 * most the cutoff if
 *
 *     D - g >= loss = bound - cutoff.
 *
 * A certificate shows this by adding the loss to the gain of every such column, which must then
 * raise no maximum. The margins keep that true of the exact D and g. */
static bool can_fix(const master *m, size_t i, double loss) {
    double displaced = ell_displaced_gain(&m->choice, m->core->class_of[m->active[i]]);
    return displaced - m->gains[i] > loss + ell_rounding_margin(m->core->model) + 2 * m->rounding;
}

static void fix_columns(master *m, double loss) {
    ell_relaxation *r = m->r;
    size_t count = 0;
    for (size_t i = 0; i < m->active_count; i++)
        count += can_fix(m, i, loss);
    if ((double)count <= WORTH_FIXING * (double)m->active_count)
        return;
    r->fixed = ell_new_bits(&r->scope, m->core->column_count);
    r->loss = loss;
    for (size_t i = 0; r->fixed && i < m->active_count; i++) {
        if (can_fix(m, i, loss)) {
            ell_clear_bit(r->active, m->active[i]);
            ell_set_bit(r->fixed, m->active[i]);
        }
    }
}

/* The parent's prices and active columns, or the core's. */
static bool inherit(ell_relaxation *r, const ell_core *core, const ell_relaxation *parent) {
    const double *prices = parent ? parent->prices : core->prices;
    r->prices = ELL_COPY(&r->scope, prices, core->model->padded_count);
    r->multipliers = ELL_NEW(&r->scope, double, ell_decision_count(r->decision));
    r->active = ell_new_bits(&r->scope, core->column_count);
    if (r->scope.failed)
        return false;
    if (!parent) {
        for (size_t column = 0; column < core->column_count; column++)
            ell_set_bit(r->active, column);
        return true;
    }
    assert(r->decision->earlier == parent->decision);
    memcpy(r->multipliers, parent->multipliers, r->decision->depth * sizeof *r->multipliers);
    for (size_t i = 0; i < ell_bit_words(core->column_count); i++) {
        uint64_t barred = ell_bars_family(r->decision) ? r->decision->family[i] : 0;
        r->active[i] = parent->active[i] & ~barred;
    }
    return true;
}

static bool is_open(const ell_relaxation *r, double cutoff) {
    return ell_run_goes_on(r->scope.run) && r->bound > cutoff;
}

static void solve(master *m, const ell_relaxation *parent, double cutoff, size_t max_work) {
    ell_relaxation *r = m->r;
    ell_simplex s = {0};
    if (parent ? start_child(&s, m, parent) : start_root(&s, m, cutoff)) {
        generate_columns(&s, m, cutoff, max_work);
        if (is_open(r, cutoff)) {
            fix_columns(m, r->bound - cutoff);
            ell_simplex_save(&s, r, m->working.items, NEAR_SHARE * (r->bound - cutoff));
        }
    }
    r->work += s.work;
    ell_simplex_clear(&s);
}

bool ell_relax(ell_relaxation *r, const ell_core *core, const ell_relaxation *parent,
               const ell_decision *decision, double cutoff, size_t max_work) {
    assert(!parent == !decision);
    ell_run *run = core->model->run;
    *r = (ell_relaxation){.scope.run = run, .decision = decision, .bound = INFINITY};
    master m = {.core = core, .r = r, .scope.run = run};
    if (inherit(r, core, parent) && list_active(&m)) {
        price_columns(&m);
        if (is_open(r, cutoff))
            solve(&m, parent, cutoff, max_work);
    }
    ell_scope_clear(&m.scope);
    return ell_run_goes_on(run);
}

double ell_try_decision(size_t *work, const ell_core *core, const ell_relaxation *parent,
                        const ell_decision *decision, int steps) {
    ell_simplex s;
    bool loaded = ell_simplex_load(&s, core, parent, decision);
    double bound = loaded ? ell_simplex_descend(&s, steps) : INFINITY;
    *work = s.work;
    ell_simplex_clear(&s);
    return fmin(bound, parent->bound);
}
