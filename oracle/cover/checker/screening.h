/* Finds the points that must be tried as anchors, by halving boxes of centres and angles.
 *
 * A placement that breaks a claim still does once it has slid onto an anchor (subdivision.h). It
 * then lies in a box whose points are priced above the threshold, and the anchor, which is on its
 * border, is undecided there. So only the undecided points of the boxes that cannot be closed need
 * be tried. How far to halve before giving a box up is only a matter of speed. */
#ifndef ELL_SCREENING_H
#define ELL_SCREENING_H

#include "cover/checker/checker.h"
#include "cover/geometry/groups.h"

/* The points with their first prices. */
typedef struct {
    ell_groups index;
    int64_t *running; /* the price of the members before each, and then of all */
} ell_priced_groups;

/* Sets a flag for each member that must be tried. A refutation or a limit is recorded in the
 * checker. */
void ell_screen_anchors(bool *anchors, ell_checker *checker, const ell_priced_groups *points,
                        size_t shape);

#endif
