/* What every entry point of the covering solver begins and ends with. */
#ifndef ELL_CONCLUSION_H
#define ELL_CONCLUSION_H

#include "cover/model/incumbent.h"

/* Returns what is wrong with the problem, the options or the extras, or NULL. */
const char *ell_begin_run(ell_run *run, const ell_cover_problem *problem,
                          const ell_cover_options *options, const ell_cover_extras *extras);
/* Gives each facility the next free shape of its class, and sorts them by that. The array is from
 * malloc(), or NULL. */
ell_ellipse *ell_ellipses_of(const ell_model *model, const ell_facility *facilities);
/* Sets the solution's ellipses, value and bound, and says what may be claimed. `claim` is the
 * method's own, for a run that was not stopped. */
ell_status ell_conclude(ell_cover_solution *solution, ell_incumbent *best, ell_cover_outcome claim);

#endif
