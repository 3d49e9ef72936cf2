/* Column generation on the linear relaxation of a node:
 *
 *     maximise    sum w_i y_i - sum cost_S x_S
 *     subject to  y_i <= sum of x_S over the sets that hold i,  0 <= y_i <= 1,
 *                 each group's x within its size,  all x summing to k.
 *
 * A point gets its row when a column first holds it, so the program stays small on a large map. */
#include "cover/choice.h"

#include <Clp_C_Interface.h>
#include <float.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The heaviest weight in the objective. Clp's tolerances are absolute, so large is precise. */
#define OBJECTIVE_SCALE 1e5
/* Pricing at a mix of the best prices so far and the latest damps their swings. */
#define SMOOTHING 0.6

typedef struct {
    ell_choice *choice;
    ell_node node;
    ell_relaxation *result;
    Clp_Simplex *lp;
    double scale, typical_cost;
    int *row_of;   /* by point; 0 while it has none */
    size_t loaded; /* how many of the result's columns Clp has */
    double *duals, *trial, *dearest;
    size_t parts;
    uint32_t *part_sets;
    double *part_prices;
} master;

/* A cost this far from the k-th cheapest settles a shape's use, and would only spoil the scaling.
 */
static double cost_in_lp(const master *m, uint32_t group) {
    double limit = 2 * m->choice->model->total_weight;
    return fmax(-limit, fmin(limit, m->node.groups[group].shapes.cost - m->typical_cost));
}

static const ell_pool *pool_of(const master *m, uint32_t group) {
    return &m->choice->pools[m->node.groups[group].shapes.kind];
}

static void add_column(master *m, uint32_t group, uint32_t set) {
    ell_relaxation *r = m->result;
    for (size_t c = 0; c < r->column_count; c++)
        if (r->columns[c].set == set && r->columns[c].group == group)
            return;
    if (ELL_RESERVE(m->choice->run, r->columns, r->column_capacity, r->column_count + 1))
        r->columns[r->column_count++] = (ell_column){group, set, .amount = 0};
}

/* Columns on their way into Clp. */
typedef struct {
    int count;
    CoinBigIndex *starts;
    int *rows;
    double *entries, *lower, *upper, *objective;
} batch;

static void add_entry(batch *b, int row, double value) {
    b->rows[b->starts[b->count + 1]] = row;
    b->entries[b->starts[b->count + 1]++] = value;
}

static void end_column(batch *b, double upper, double gain) {
    b->upper[b->count] = upper;
    b->objective[b->count++] = -gain;
    b->starts[b->count + 1] = b->starts[b->count];
}

static void fill_batch(master *m, batch *b) {
    const ell_relaxation *r = m->result;
    int first_new_row = Clp_numberRows(m->lp), rows = first_new_row;
    for (size_t c = m->loaded; c < r->column_count; c++) {
        ell_column column = r->columns[c];
        const uint32_t *members = ell_members(pool_of(m, column.group), column.set);
        uint32_t size = pool_of(m, column.group)->sets[column.set].size;
        for (uint32_t i = 0; i < size; i++) {
            if (m->row_of[members[i]] != 0)
                continue;
            m->row_of[members[i]] = rows++;
            add_entry(b, rows - 1, 1);
            end_column(b, 1,
                       m->choice->model->problem.weights[members[i]] / m->scale * OBJECTIVE_SCALE);
        }
        add_entry(b, 0, 1);
        add_entry(b, 1 + (int)column.group, 1);
        for (uint32_t i = 0; i < size; i++)
            add_entry(b, m->row_of[members[i]], -1);
        r->columns[c].place = Clp_numberColumns(m->lp) + b->count;
        end_column(b, DBL_MAX, -cost_in_lp(m, column.group) / m->scale * OBJECTIVE_SCALE);
    }
    Clp_resize(m->lp, rows, Clp_numberColumns(m->lp));
    for (int row = first_new_row; row < rows; row++)
        Clp_rowUpper(m->lp)[row] = 0;
}

static void load_columns(master *m) {
    ell_run *run = m->choice->run;
    size_t size = 2;
    for (size_t c = m->loaded; c < m->result->column_count; c++) {
        ell_column column = m->result->columns[c];
        size += 2 * (size_t)pool_of(m, column.group)->sets[column.set].size + 2;
    }
    double *numbers = ELL_NEW(run, double, 4 * size);
    batch b = {.starts = ELL_NEW(run, CoinBigIndex, size), .rows = ELL_NEW(run, int, size)};
    if (numbers && b.starts && b.rows) {
        b = (batch){
            0, b.starts, b.rows, numbers, numbers + size, numbers + 2 * size, numbers + 3 * size};
        fill_batch(m, &b);
        Clp_addColumns(m->lp, b.count, b.lower, b.upper, b.objective, b.starts, b.rows, b.entries);
        m->loaded = m->result->column_count;
    }
    free(numbers);
    free(b.starts);
    free(b.rows);
}

static void start_program(master *m) {
    const ell_cover_problem *problem = &m->choice->model->problem;
    for (size_t i = 0; i < problem->point_count; i++)
        m->scale = fmax(m->scale, problem->weights[i]);
    for (size_t j = 0; j < problem->shape_count; j++)
        m->choice->scratch[j] = -problem->costs[j];
    ell_sum_of_largest(m->choice->scratch, problem->shape_count, 0);
    m->typical_cost = -m->choice->scratch[problem->k - 1];
    m->lp = Clp_newModel();
    Clp_setLogLevel(m->lp, 0);
    Clp_scaling(m->lp, 0);
    Clp_setPerturbation(m->lp, 50);
    Clp_setMaximumIterations(m->lp, 2000); /* at a time, so that a stop is noticed */
    Clp_resize(m->lp, 1 + (int)m->node.count, 0);
    Clp_rowLower(m->lp)[0] = Clp_rowUpper(m->lp)[0] = (double)problem->k;
    for (size_t g = 0; g < m->node.count; g++) {
        Clp_rowLower(m->lp)[1 + g] = m->node.groups[g].forced ? 1 : -DBL_MAX;
        Clp_rowUpper(m->lp)[1 + g] = m->node.groups[g].shapes.count;
    }
}

static double dual_of_row(const master *m, size_t row) {
    return -Clp_dualRowSolution(m->lp)[row] / OBJECTIVE_SCALE * m->scale;
}

static bool solve_program(master *m) {
    const ell_cover_problem *problem = &m->choice->model->problem;
    load_columns(m);
    for (int slice = 0; slice < 1000 && !ell_run_stopped(m->choice->run); slice++) {
        Clp_primal(m->lp, 0);
        if (!Clp_isIterationLimitReached(m->lp))
            break;
    }
    if (m->choice->run->status != ELL_OK)
        return false;
    for (size_t i = 0; i < problem->point_count; i++) {
        double price = m->row_of[i] ? dual_of_row(m, (size_t)m->row_of[i]) : INFINITY;
        m->duals[i] = price > 0 ? fmin(price, problem->weights[i]) : 0;
    }
    for (size_t c = 0; c < m->result->column_count; c++)
        m->result->columns[c].amount = Clp_primalColumnSolution(m->lp)[m->result->columns[c].place];
    return true;
}

/* Bounds the node at the prices in `trial`, and adds the sets found that would improve the program.
 */
static void price(master *m) {
    ell_relaxation *r = m->result;
    for (uint32_t g = 0; g < m->node.count; g++) {
        m->dearest[g] = ell_dearest_sets(m->choice, &m->node.groups[g], m->trial, m->parts,
                                         m->part_sets, m->part_prices);
        double needed = -INFINITY;
        if (m->loaded > 0)
            needed = cost_in_lp(m, g) + dual_of_row(m, 0) + dual_of_row(m, 1 + (size_t)g) +
                     1e-13 * m->scale;
        for (size_t part = 0; part < m->parts; part++)
            if (m->part_prices[part] > -INFINITY &&
                ell_pool_sum(pool_of(m, g), m->part_sets[part], m->duals) > needed)
                add_column(m, g, m->part_sets[part]);
    }
    double bound = ell_price_bound(m->choice, m->node, m->trial, m->dearest);
    if (bound < r->bound) {
        r->bound = bound;
        memcpy(r->prices, m->trial, m->choice->model->problem.point_count * sizeof *r->prices);
    }
}

static bool is_open(const master *m) {
    return m->result->bound > ell_cutoff(m->choice);
}

static void generate_columns(master *m, double *published) {
    ell_relaxation *r = m->result;
    const ell_cover_problem *problem = &m->choice->model->problem;
    memcpy(m->trial, problem->weights, problem->point_count * sizeof *m->trial);
    price(m);
    for (uint32_t g = 0; g < m->node.count; g++) {
        const ell_group *group = &m->node.groups[g];
        for (size_t s = 0; s < group->set_count; s++)
            if (group->set_count <= 40 || m->choice->tried[group->shapes.kind][group->sets[s]])
                add_column(m, g, group->sets[s]);
    }
    while (true) {
        if (published)
            *published = fmin(*published, r->bound);
        if (!is_open(m) || r->column_count == m->loaded || !solve_program(m))
            return;
        ell_round(m->choice, m->node, r->columns, r->column_count, false);
        for (int attempt = 0; attempt < 2 && r->column_count == m->loaded && is_open(m);
             attempt++) {
            double kept = attempt == 0 ? SMOOTHING : 0;
            for (size_t i = 0; i < problem->point_count; i++)
                m->trial[i] =
                    fmin(m->duals[i] + kept * (r->prices[i] - m->duals[i]), problem->weights[i]);
            price(m);
        }
    }
}

void ell_relax(ell_relaxation *relaxation, ell_choice *choice, ell_node node, double *published) {
    ell_run *run = choice->run;
    size_t n = choice->model->problem.point_count;
    *relaxation = (ell_relaxation){.bound = INFINITY, .prices = ELL_NEW(run, double, n)};
    master m = {.choice = choice,
                .node = node,
                .result = relaxation,
                .row_of = ELL_NEW(run, int, n),
                .duals = ELL_NEW(run, double, n),
                .trial = ELL_NEW(run, double, n),
                .dearest = ELL_NEW(run, double, node.count),
                .parts = 4 + 2 * choice->model->problem.k};
    m.part_sets = ELL_NEW(run, uint32_t, m.parts);
    m.part_prices = ELL_NEW(run, double, m.parts);
    if (relaxation->prices && m.row_of && m.duals && m.trial && m.dearest && m.part_sets &&
        m.part_prices) {
        start_program(&m);
        generate_columns(&m, published);
        Clp_deleteModel(m.lp);
        for (size_t c = 0; c < relaxation->column_count; c++) {
            ell_column column = relaxation->columns[c];
            if (column.amount > 0)
                choice->tried[node.groups[column.group].shapes.kind][column.set] = true;
        }
    }
    free(m.row_of);

    free(m.duals);
    free(m.trial);
    free(m.dearest);
    free(m.part_sets);
    free(m.part_prices);
}

void ell_relaxation_clear(ell_relaxation *relaxation) {
    free(relaxation->prices);
    free(relaxation->columns);
}
