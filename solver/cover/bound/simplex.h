/* The dual of the master problem, in Clp. Its variables are the prices, the level of the k-th gain,
 * each class's gain above that, and the multipliers. It minimises the bound of master.h, and each
 * column of a working set is a row:
 *
 *     price - level - its class's gain - signed multipliers <= cost.
 *
 * The amounts of the columns are the dual values of those rows. */
#ifndef ELL_SIMPLEX_H
#define ELL_SIMPLEX_H

#include "cover/bound/relaxation.h"

typedef struct {
    const ell_core *core;
    const ell_decision *decision;
    ell_scope scope;
    void *clp;
    size_t clp_bytes, work;
    double multiplier_limit; /* in total weights */
    struct {
        int *starts, *indices;
        double *values, *lower, *upper, *objective;
    } matrix; /* room for what is handed to Clp */
} ell_simplex;

typedef enum {
    ELL_SIMPLEX_OPTIMAL,
    ELL_SIMPLEX_CUT_SHORT, /* by a limit */
    ELL_SIMPLEX_FAILED     /* by rounding, so that its solution means nothing */
} ell_simplex_status;

/* Loads the working set of `from`, and its basis if it has one. Clear it even if this fails. */
bool ell_simplex_load(ell_simplex *s, const ell_core *core, const ell_relaxation *from,
                      const ell_decision *decision);
void ell_simplex_clear(ell_simplex *s);
bool ell_simplex_add(ell_simplex *s, const uint32_t *columns, size_t count);

/* `max_work` is for all that it has done since it was loaded. */
ell_simplex_status ell_simplex_solve(ell_simplex *s, size_t max_work);
/* Sets the relaxation's prices and multipliers. `levels` gets, for each class, the gain above which
 * a column would be worth adding. */
void ell_simplex_read(const ell_simplex *s, ell_relaxation *r, double *levels);
/* The objective after a few primal steps, each of which lowers it; INFINITY if they fail. */
double ell_simplex_descend(ell_simplex *s, int steps);
/* Raises the limit on the multipliers, if it holds the bound up. Returns whether it did. */
bool ell_simplex_widen(ell_simplex *s);
/* Gives the relaxation the basis, with the active columns whose rows are within `near` of tight. */
bool ell_simplex_save(const ell_simplex *s, ell_relaxation *r, const uint32_t *columns,
                      double near);

#endif
