#include "cover/bound/simplex.h"

#include <Clp_C_Interface.h>
#include <float.h>
#include <string.h>

/* Clp's codes, which its C interface does not name. */
enum { CLP_BASIC = 1, CLP_AT_LOWER = 3, CLP_STATUS_BITS = 7 };
enum { CLP_OPTIMAL = 0, CLP_AT_ITERATION_LIMIT = 3 };
enum { CLP_ALWAYS_PERTURB = 50 }; /* the rows are so degenerate that waiting for a stall is waste */

/* Clp's tolerances are absolute. So the weights are scaled until their total is this much for each
 * ellipse, which puts the tolerances far below the gap that "optimal" allows. */
#define SCALED_WEIGHT 1e5
#define CLP_TOLERANCE 1e-9
/* Adding a column that is violated by less than this, in Clp's units, would change nothing. */
#define WORTH_ADDING (10 * CLP_TOLERANCE)

/* Clp is run for a limited amount of work at a time, so that the time limit can be checked in
 * between. Each piece starts by undoing the perturbation of the last, so they must be long. They
 * double from the first to the longest. */
#define FIRST_PIECE (400 * ELL_MILLISECOND)
#define LONGEST_PIECE (4 * FIRST_PIECE)
/* To fit a piece into the time that is left, we assume a machine that does only this much work in a
 * second. */
#define WORK_PER_SECOND (0.4 * ELL_SECOND)

/* The memory that Clp needs for an element of the matrix, with its copy by rows and its factors. */
enum { BYTES_PER_ELEMENT = 60 };
/* The memory that its work arrays need for each row or variable. */
enum { BYTES_PER_LINE = 400 };

/* If the branches of a node contradict each other, its bound falls without end as their multipliers
 * grow. So the multipliers have an upper limit, which is raised by this factor for as long as it
 * holds one back. */
#define LIMIT_GROWTH 32
/* That limit ends at this many times the total weight. The rounding of a larger multiplier would
 * swamp the prices. */
#define LAST_MULTIPLIER_LIMIT 1e9
/* A reduced cost below this is noise, and does not show that the limit holds a multiplier back. */
#define LEAST_SLOPE 1e-7
/* A level is the most that one ellipse gains. It is a sum of a price, a cost and multipliers, and
 * is limited to this many times the limit of a multiplier. */
#define LEVEL_LIMIT 4

static double scaled_total(const ell_model *model) {
    return SCALED_WEIGHT * (double)model->k;
}

static double to_clp(const ell_model *model, double price) {
    return price / model->total_weight * scaled_total(model);
}

static double from_clp(const ell_model *model, double value) {
    return value / scaled_total(model) * model->total_weight;
}

/* The variables come in this order, after the prices. */
static size_t level_variable(const ell_model *model) {
    return model->point_count;
}

static size_t gain_variable(const ell_model *model, size_t class_index) {
    return level_variable(model) + 1 + class_index;
}

static size_t multiplier_variable(const ell_model *model, size_t depth) {
    return gain_variable(model, model->class_count) + depth;
}

static size_t count_variables(const ell_model *model, const ell_decision *last) {
    return multiplier_variable(model, ell_decision_count(last));
}

static bool reserve_matrix(ell_simplex *s, size_t lines, size_t elements) {
    if (elements >= INT32_MAX) /* Clp counts in ints */
        ell_run_stop(s->scope.run, ELL_MEMORY_REASON);
    return ell_run_goes_on(s->scope.run) && ELL_RESERVE(&s->scope, s->matrix.starts, lines + 1) &&
           ELL_RESERVE(&s->scope, s->matrix.lower, lines) &&
           ELL_RESERVE(&s->scope, s->matrix.upper, lines) &&
           ELL_RESERVE(&s->scope, s->matrix.objective, lines) &&
           ELL_RESERVE(&s->scope, s->matrix.indices, elements) &&
           ELL_RESERVE(&s->scope, s->matrix.values, elements);
}

/* Counts what Clp is about to allocate against the memory limit. */
static bool charge_clp(ell_simplex *s, size_t elements, size_t lines) {
    size_t bytes = BYTES_PER_ELEMENT * elements + BYTES_PER_LINE * lines;
    ell_run_charge(s->scope.run, bytes);
    s->clp_bytes += bytes;
    s->work += ELL_WORK_CLP_LOAD * elements;
    return ell_run_goes_on(s->scope.run);
}

static void add_element(ell_simplex *s, size_t *count, size_t variable, double value) {
    s->matrix.indices[*count] = (int)variable;
    s->matrix.values[*count] = value;
    ++*count;
}

/* Writes a column's row after the first `elements` of the matrix, and returns their new number. */
static size_t write_row(ell_simplex *s, size_t row, size_t elements, uint32_t column) {
    const ell_core *core = s->core;
    const ell_model *model = core->model;
    ell_set set = ell_column_set(core, column);
    s->matrix.starts[row] = (int)elements;
    ELL_FOR_MEMBERS(point, set)
        add_element(s, &elements, point, 1);
    add_element(s, &elements, level_variable(model), -1);
    add_element(s, &elements, gain_variable(model, core->class_of[column]), -1);
    for (const ell_decision *d = s->decision; d; d = d->earlier)
        if (ell_has_bit(d->family, column))
            add_element(s, &elements, multiplier_variable(model, d->depth), -ell_decision_sign(d));
    s->matrix.starts[row + 1] = (int)elements;
    s->matrix.lower[row] = -DBL_MAX;
    s->matrix.upper[row] = to_clp(model, ell_column_class(core, column)->cost);
    return elements;
}

bool ell_simplex_add(ell_simplex *s, const uint32_t *columns, size_t count) {
    size_t elements = 0;
    for (size_t i = 0; i < count; i++) {
        size_t most = ELL_BLOCK * ell_column_set(s->core, columns[i]).count + 2 +
                      ell_decision_count(s->decision);
        if (!reserve_matrix(s, count, elements + most))
            return false;
        elements = write_row(s, i, elements, columns[i]);
    }
    if (!charge_clp(s, elements, count))
        return false;
    if (count > 0)
        Clp_addRows(s->clp, (int)count, s->matrix.lower, s->matrix.upper, s->matrix.starts,
                    s->matrix.indices, s->matrix.values);
    return true;
}

static void set_variable(ell_simplex *s, size_t at, double lower, double upper, double objective) {
    s->matrix.starts[at] = 0;
    s->matrix.starts[at + 1] = 0;
    s->matrix.lower[at] = lower;
    s->matrix.upper[at] = upper;
    s->matrix.objective[at] = objective;
}

/* Every variable has both bounds, so the dual simplex method can start from any basis. */
static bool set_variables(ell_simplex *s) {
    const ell_model *model = s->core->model;
    if (!reserve_matrix(s, count_variables(model, s->decision), 1))
        return false;
    for (size_t i = 0; i < model->point_count; i++)
        set_variable(s, i, 0, to_clp(model, model->weights[i]), -1);
    double most = s->multiplier_limit * scaled_total(model);
    double level = LEVEL_LIMIT * most;
    double least = s->core->least_level > 0 ? to_clp(model, s->core->least_level) : -level;
    set_variable(s, level_variable(model), least, level, (double)model->k);
    for (size_t c = 0; c < model->class_count; c++) {
        bool can_run_out = model->classes[c].count < model->k;
        set_variable(s, gain_variable(model, c), 0, can_run_out ? 2 * level : 0,
                     model->classes[c].count);
    }
    for (const ell_decision *d = s->decision; d; d = d->earlier)
        set_variable(s, multiplier_variable(model, d->depth), 0, most, ell_decision_right_side(d));
    return true;
}

/* The new multiplier starts out of the basis. */
static bool load_basis(ell_simplex *s, const ell_relaxation *from) {
    size_t known = count_variables(s->core->model, from->decision);
    size_t variables = count_variables(s->core->model, s->decision);
    unsigned char *basis = ELL_NEW(&s->scope, unsigned char, variables + from->column_count);
    if (!basis)
        return false;
    memcpy(basis, from->basis, known);
    memset(basis + known, CLP_AT_LOWER, variables - known);
    memcpy(basis + variables, from->basis + known, from->column_count);
    Clp_copyinStatus(s->clp, basis);
    return true;
}

bool ell_simplex_load(ell_simplex *s, const ell_core *core, const ell_relaxation *from,
                      const ell_decision *decision) {
    /* A model that Clp has used before would make the result depend on which thread had it. */
    *s = (ell_simplex){.core = core,
                       .decision = decision,
                       .scope.run = core->model->run,
                       .clp = Clp_newModel(),
                       .multiplier_limit = 1};
    Clp_setLogLevel(s->clp, 0);
    Clp_scaling(s->clp, 0); /* every element is 1 or -1 */
    Clp_setPrimalTolerance(s->clp, CLP_TOLERANCE);
    Clp_setDualTolerance(s->clp, CLP_TOLERANCE);
    Clp_setPerturbation(s->clp, CLP_ALWAYS_PERTURB);
    size_t variables = count_variables(core->model, decision);
    if (!set_variables(s) || !charge_clp(s, 0, variables))
        return false;
    Clp_loadProblem(s->clp, (int)variables, 0, s->matrix.starts, s->matrix.indices,
                    s->matrix.values, s->matrix.lower, s->matrix.upper, s->matrix.objective, NULL,
                    NULL);
    if (!ell_simplex_add(s, from->columns, from->column_count))
        return false;
    return !from->basis || load_basis(s, from);
}

void ell_simplex_clear(ell_simplex *s) {
    if (s->clp) {
        Clp_deleteModel(s->clp);
        ell_run_refund(s->scope.run, s->clp_bytes);
    }
    ell_scope_clear(&s->scope);
}

static size_t work_of_pivot(const ell_simplex *s) {
    size_t lines = (size_t)Clp_numberColumns(s->clp) + (size_t)Clp_numberRows(s->clp);
    return (size_t)Clp_getNumElements(s->clp) + ELL_WORK_CLP_LINE * lines;
}

/* Counts the work of Clp's last call, and says how it ended. The program is feasible and bounded,
 * so any other status comes from rounding. */
static ell_simplex_status conclude_call(ell_simplex *s) {
    s->work += ELL_WORK_CLP_START + (size_t)Clp_numberIterations(s->clp) * work_of_pivot(s);
    switch (Clp_status(s->clp)) {
    case CLP_OPTIMAL:
        return ELL_SIMPLEX_OPTIMAL;
    case CLP_AT_ITERATION_LIMIT:
        return ELL_SIMPLEX_CUT_SHORT;
    default:
        return ELL_SIMPLEX_FAILED;
    }
}

/* The dual method suits added rows. Where it fails, the primal one usually finds a way. */
ell_simplex_status ell_simplex_solve(ell_simplex *s, size_t max_work) {
    ell_run *run = s->scope.run;
    bool primal = false;
    size_t piece = FIRST_PIECE;
    while (s->work < max_work && !ell_run_stopped(run)) {
        double work = fmin((double)ell_fewer(piece, max_work - s->work),
                           ell_run_seconds_left(run) * WORK_PER_SECOND);
        Clp_setMaximumIterations(s->clp, 1 + (int)(work / (double)work_of_pivot(s)));
        if (primal)
            Clp_primal(s->clp, 0);
        else
            Clp_dual(s->clp, 0);
        ell_simplex_status status = conclude_call(s);
        if (status == ELL_SIMPLEX_OPTIMAL || (status == ELL_SIMPLEX_FAILED && primal))
            return status;
        primal |= status == ELL_SIMPLEX_FAILED;
        piece = ell_fewer(2 * piece, LONGEST_PIECE);
    }
    return ELL_SIMPLEX_CUT_SHORT;
}

/* Whatever Clp has left, the prices and multipliers are brought within their ranges. */
void ell_simplex_read(const ell_simplex *s, ell_relaxation *r, double *levels) {
    const ell_model *model = s->core->model;
    const double *values = Clp_getColSolution(s->clp);
    const double *upper = Clp_getColUpper(s->clp);
    for (size_t i = 0; i < model->point_count; i++) {
        double price = fmax(0, fmin(from_clp(model, values[i]), model->weights[i]));
        r->prices[i] = values[i] >= upper[i] ? model->weights[i] : price;
    }
    for (size_t c = 0; c < model->class_count; c++) {
        double level = values[level_variable(model)] + values[gain_variable(model, c)];
        levels[c] = from_clp(model, level + WORTH_ADDING);
    }
    for (const ell_decision *d = s->decision; d; d = d->earlier) {
        double multiplier = from_clp(model, values[multiplier_variable(model, d->depth)]);
        r->multipliers[d->depth] = ell_bars_family(d) ? 0 : fmax(0, multiplier);
    }
}

double ell_simplex_descend(ell_simplex *s, int steps) {
    Clp_setMaximumIterations(s->clp, steps);
    Clp_primal(s->clp, 0);
    if (conclude_call(s) == ELL_SIMPLEX_FAILED)
        return INFINITY;
    return s->core->model->total_weight + from_clp(s->core->model, Clp_objectiveValue(s->clp));
}

static bool limit_binds(const ell_simplex *s) {
    const ell_model *model = s->core->model;
    const double *values = Clp_getColSolution(s->clp);
    const double *upper = Clp_getColUpper(s->clp);
    const double *slopes = Clp_getReducedCost(s->clp);
    for (size_t i = level_variable(model); i < count_variables(model, s->decision); i++)
        if (upper[i] > 0 && fabs(values[i]) >= upper[i] && fabs(slopes[i]) > LEAST_SLOPE)
            return true;
    return false;
}

bool ell_simplex_widen(ell_simplex *s) {
    if (!limit_binds(s))
        return false;
    s->multiplier_limit *= LIMIT_GROWTH;
    if (s->multiplier_limit > LAST_MULTIPLIER_LIMIT || !set_variables(s))
        return false;
    Clp_chgColumnLower(s->clp, s->matrix.lower);
    Clp_chgColumnUpper(s->clp, s->matrix.upper);
    return true;
}

bool ell_simplex_save(const ell_simplex *s, ell_relaxation *r, const uint32_t *columns,
                      double near) {
    size_t variables = (size_t)Clp_numberColumns(s->clp);
    size_t rows = (size_t)Clp_numberRows(s->clp);
    const unsigned char *basis = Clp_statusArray(s->clp);
    const double *duals = Clp_getRowPrice(s->clp);
    const double *activity = Clp_getRowActivity(s->clp);
    const double *upper = Clp_getRowUpper(s->clp);
    r->columns = ELL_NEW(&r->scope, uint32_t, rows);
    r->amounts = ELL_NEW(&r->scope, double, rows);
    r->basis = ELL_NEW(&r->scope, unsigned char, variables + rows);
    if (r->scope.failed)
        return false;
    for (size_t i = 0; i < variables; i++)
        r->basis[i] = basis[i] & CLP_STATUS_BITS;
    for (size_t i = 0; i < rows; i++) {
        unsigned char status = basis[variables + i] & CLP_STATUS_BITS;
        bool wanted = upper[i] - activity[i] <= to_clp(s->core->model, near) &&
                      ell_has_bit(r->active, columns[i]);
        if (status == CLP_BASIC && !wanted) /* only such a row can go and leave a basis */
            continue;
        r->columns[r->column_count] = columns[i];
        r->amounts[r->column_count] = fmax(0, -duals[i]);
        r->basis[variables + r->column_count] = status;
        r->column_count++;
    }
    return true;
}
