/* Which points one placed ellipse covers. Whole groups are decided in doubles with proved bounds,
 * and the points that lie near its border in ball arithmetic. */
#ifndef ELL_PLACED_H
#define ELL_PLACED_H

#include "cover/geometry/groups.h"

#include <ellcover/verify.h>

typedef void ell_point_visitor(void *context, uint32_t point, ell_point_state state);
/* Visits each point that is not uncovered. Returns false if one is too near the border to place. */
bool ell_visit_covered(const ell_groups *index, const ell_cover_problem *problem,
                       ell_ellipse ellipse, ell_point_visitor *visit, void *context);

#endif
