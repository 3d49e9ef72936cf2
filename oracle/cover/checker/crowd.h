/* Sorts groups of points for a box of centres and angles (group_bounds.h). */
#ifndef ELL_CROWD_H
#define ELL_CROWD_H

#include "cover/geometry/scaling.h"
#include "ieee/dispatch.h"

enum { ELL_ALONG_X, ELL_ALONG_Y, ELL_TURNING, ELL_CROWD_SIDES };
/* A kernel reads and writes up to this many entries past the end of a range. */
enum { ELL_CROWD_PADDING = 8 };

/* A stack of groups and single points. A box's undecided ones lie above those of its parent. */
typedef struct {
    double *x, *y, *radius;
    int64_t *price;
    int64_t *name; /* a member's number, or the complement of a group's */
    ell_scaling scaling;
} ell_crowd;

typedef struct {
    double middle[ELL_CROWD_SIDES], half[ELL_CROWD_SIDES]; /* dyadic, so that halving is exact */
    size_t first, end;                                     /* the undecided groups */
    int64_t inside, undecided; /* the prices of those that are always covered, and that may be */
    double widest;             /* radius of an undecided group */
} ell_crowd_box;

/* Sorts the groups from `first` to `end`, which a box around `box` left undecided. Those that stay
 * so go on the stack from `box->first`, and those that are surely covered are added to the box. */
typedef void ell_crowd_kernel(ell_crowd_box *box, const ell_crowd *crowd, size_t first, size_t end);
ELL_DECLARE_KERNELS(ell_crowd_kernel, ell_crowd_kernel);

#endif
