/* A box of placements, and the points that it leaves undecided.
 *
 * Lengths are in units in which the ellipse has the semi-axes 1 and 1 / aspect, and the first is
 * the longer. The box is a rectangle of centres in a fixed frame, times a range of angles from it.
 */
#ifndef ELL_BOX_H
#define ELL_BOX_H

#include "cover/model/frame.h"
#include "ieee/dispatch.h"

enum { ELL_U, ELL_V, ELL_TURN, ELL_BOX_SIDES };
/* A kernel reads and writes up to one vector past the end of a range of items. */
enum { ELL_BOX_PADDING = 8 };

/* A stack of items: points, or nodes of the k-d tree that stand for all their points. A box's items
 * lie above those of its parent. */
typedef struct {
    double *u, *v, *price;
    double *radius; /* 0 for a point */
    int64_t *index; /* of the point or the node */
    double aspect;
    double margin; /* an item this near to the border, relatively, stays undecided */
} ell_items;

typedef struct {
    double middle[ELL_BOX_SIDES], half[ELL_BOX_SIDES];
    double cosine, sine; /* of the middle angle */
    size_t first, end;   /* the undecided items */
    double inside;       /* the price of what every placement in the box covers */
    double outer;        /* and of what any may cover, which is the box's bound */
    double central;      /* the price of the middle placement, with a node counted by its centre */
    double widest;       /* radius of an undecided item */
} ell_box;

static inline size_t ell_undecided(const ell_box *box) {
    return box->end - box->first;
}

/* It still has its parent's items and prices. */
static inline ell_box ell_half_of(const ell_box *box, int side, bool upper) {
    ell_box half = *box;
    half.half[side] /= 2;
    half.middle[side] += upper ? half.half[side] : -half.half[side];
    if (side == ELL_TURN) {
        half.cosine = cos(half.middle[side]);
        half.sine = sin(half.middle[side]);
    }
    return half;
}

/* The image of an offset from the middle centre, where the middle placement is the unit circle. */
static inline ell_point ell_box_image(const ell_box *box, double aspect, double du, double dv) {
    return ell_point_of(du * box->cosine + dv * box->sine,
                        (dv * box->cosine - du * box->sine) * aspect);
}

/* The half-widths of a rectangle around the image of the centres. */
static inline ell_point ell_extent_of(const ell_box *box, double aspect) {
    double c = fabs(box->cosine);
    double s = fabs(box->sine);
    return ell_point_of(box->half[ELL_U] * c + box->half[ELL_V] * s,
                        (box->half[ELL_V] * c + box->half[ELL_U] * s) * aspect);
}

/* How much its range of angles can stretch the unit circle, to first order. */
static inline double ell_stretch(const ell_box *box, double aspect) {
    return (aspect - 1 / aspect) * box->half[ELL_TURN] / 2;
}

/* Classifies the items from `first` to `end`, which a box around `box` left undecided. Those that
 * stay so go on the stack from `box->first`. */
typedef void ell_box_kernel(ell_box *box, const ell_items *items, size_t first, size_t end);
ELL_DECLARE_KERNELS(ell_box_kernel, ell_box_kernel);

#endif
