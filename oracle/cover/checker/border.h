/* On which side of the border the neighbours of an anchor lie, for every placement in a box. The
 * anchor is on the border, at the origin of the map of image.h, so the centre's image is
 * c = exp(i gamma). docs/precision.md derives the bounds. */
#ifndef ELL_BORDER_H
#define ELL_BORDER_H

#include "cover/checker/border_bounds.h"
#include "cover/geometry/scaling.h"
#include "ieee/dispatch.h"

enum { ELL_THETA, ELL_GAMMA };
/* A kernel reads and writes up to this many entries past the end of a range. */
enum { ELL_BORDER_PADDING = 8 };

/* A stack of neighbours. A box's undecided ones lie above those of its parent. */
typedef struct {
    double *x, *y; /* p */
    int64_t *price, *place;
    int64_t *inside_places; /* a stack of its own, or NULL if they are not wanted */
    double swing;
} ell_border_points;

typedef struct {
    double middle[2], half[2]; /* dyadic, so that halving is exact */
    size_t first, end;         /* the undecided points */
    size_t inside_count;       /* of `inside_places` */
    int64_t inside, undecided; /* the prices of those that are always covered, and that may be */
    double doubt[2];           /* how much each angle adds to the undecided points' doubt */
} ell_border_box;

/* Sorts the points from `first` to `end`, which a box around `box` left undecided. Those that stay
 * so go on the stack from `box->first`, and those that are surely covered are added to the box. */
typedef void ell_border_kernel(ell_border_box *box, const ell_border_points *points, size_t first,
                               size_t end);
ELL_DECLARE_KERNELS(ell_border_kernel, ell_border_kernel);

#endif
