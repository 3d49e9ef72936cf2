/* The covering methods. Each starts from a valid solution with a true bound, and improves both. It
 * is called with at least one point and k >= 1. */
#ifndef ELL_COVER_METHODS_H
#define ELL_COVER_METHODS_H

#include "cover/model.h"

#define ELL_ROUNDING_REASON                                                                        \
    "the best centres cannot be written in doubles at these coordinates; move the origin nearer "  \
    "to the points, or raise the tolerance"

/* Returns what it may claim if the run was not stopped. */
typedef ell_cover_outcome ell_cover_function(ell_cover_solution *solution, const ell_model *model,
                                             ell_run *run);
/* NULL if the method takes the problem, or else why not. */
typedef const char *ell_cover_refusal(const ell_model *model);

struct ell_cover_method {
    const char *name, *summary;
    ell_cover_function *solve;
    ell_cover_refusal *refusal; /* may be NULL */
    bool enumerates;            /* so it has no good placement to show if it is stopped early */
};

ell_cover_function ell_cover_exact, ell_cover_thesis, ell_cover_sweep, ell_cover_approx,
    ell_cover_monte_carlo, ell_cover_mean_shift;
ell_cover_refusal ell_refuse_thin_shapes, ell_refuse_for_sweep, ell_refuse_for_monte_carlo;

/* `exact`, content with a bound within `relative_gap` of the value. */
void ell_cover_within(ell_cover_solution *solution, const ell_model *model, double relative_gap,
                      ell_run *run);
/* `approx` with its own epsilon. */
void ell_cover_approximately(ell_cover_solution *solution, const ell_model *model, double epsilon,
                             ell_run *run);
/* A quick greedy placement and a rough bound. */
void ell_cover_roughly(ell_cover_solution *solution, const ell_model *model, ell_run *run);

/* Sets the first solution: the k cheapest shapes. Clear it even if this fails. */
bool ell_solution_init(ell_cover_solution *solution, const ell_model *model, ell_run *run);

#endif
