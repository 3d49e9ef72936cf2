/* Somebody's program as a covering solver. It is started once for each instance, and nothing that
 * it says is believed: the oracle recounts its ellipses. */
#ifndef OUTSIDE_COVER_H
#define OUTSIDE_COVER_H

#include "solvers/outside.h"

typedef struct {
    const char *status;   /* feasible, wrong, crashed, timeout or garbled */
    char *detail;         /* for any but the first, and for the caller to free */
    double value, weight; /* NAN unless it is feasible */
    double seconds;       /* from its start to its end */
} outside_answer;

outside_answer outside_cover(outside_program *program, const ell_cover_problem *problem,
                             const char *name);

#endif
