/* The arithmetic of the border kernel, for one vector of neighbours. The steps are those of the
 * claims in docs/precision.md. A NaN leaves a point undecided. */
#ifndef ELL_BORDER_BOUNDS_H
#define ELL_BORDER_BOUNDS_H

#include "bounded.h"
#include "ieee/length.h"

/* Each coordinate of q and of its turning part r is computed to within this much of |p|_1. */
#define COORDINATE_ERROR 0x1p-46

/* The factor that takes an offset to p. The offset is scaled before it is turned: the other way
 * round, an axis of 1e-150 would magnify the underflow of a subnormal offset. */
LANES_INLINE lanes mean_scale(lanes a, lanes b) {
    return (1 / a + 1 / b) / 2;
}

LANES_INLINE lanes swing_of(lanes a, lanes b) {
    return (b - a) / (b + a);
}

/* A box of placements. */
typedef struct {
    lanes kx, ky; /* swing exp(2 i theta), at its middle */
    lanes cx, cy; /* the centre there */
    lanes tau, eta;
} border_view;

LANES_INLINE void set_turning(border_view *v, lanes swing, lanes cosine, lanes sine) {
    v->kx = swing * (cosine * cosine - sine * sine);
    v->ky = swing * (2 * sine * cosine);
}

typedef struct {
    lanes qx, qy, rx, ry;
    lanes error; /* e */
} border_image;

/* Step 2. */
LANES_INLINE border_image image_of(const border_view *v, lanes x, lanes y) {
    lanes rx = v->kx * x + v->ky * y;
    lanes ry = v->ky * x - v->kx * y;
    return (border_image){.qx = x + rx,
                          .qy = y + ry,
                          .rx = rx,
                          .ry = ry,
                          .error = COORDINATE_ERROR * (lanes_abs(x) + lanes_abs(y))};
}

typedef struct {
    lane_mask outside, inside; /* for every placement of the box */
    lanes by_theta, by_gamma;  /* the shares of the doubt that come from each angle */
} border_sides;

/* Steps 3 and 4. A point is covered when g = |q|^2 - 2 q.c <= 0, and never if |q| > 2. `length` is
 * at least |r|. */
LANES_INLINE border_sides sides_of(const border_view *v, const border_image *m, lanes length) {
    lanes zx = m->qx - v->cx;
    lanes zy = m->qy - v->cy;
    lanes towards = m->qx * v->cx + m->qy * v->cy;
    lanes square = m->qx * m->qx + m->qy * m->qy;
    lanes g = square - 2 * towards;
    lanes move = length * v->tau;
    lanes by_theta =
        (2 * lanes_abs(zx * m->ry - zy * m->rx) + lanes_abs(zx * m->rx + zy * m->ry) * v->tau) *
        v->tau;
    lanes by_gamma =
        (2 * lanes_abs(m->qy * v->cx - m->qx * v->cy) + lanes_abs(towards) * v->eta) * v->eta;
    lanes growth = 8 * (1 + v->tau + v->eta) * (1 + v->tau + v->eta);
    lanes size = 1 + lanes_abs(m->qx) + lanes_abs(m->qy) + move + m->error;
    lanes slack = growth * m->error * size + UNDERFLOW_SLACK;
    lanes spread = (by_theta + by_gamma + 2 * move * v->eta + slack) * RADIUS_MARGIN;
    lanes reach = (2 + move + slack) * RADIUS_MARGIN;
    lanes share = 1 / spread;
    return (border_sides){.outside = lanes_less(spread, g) | lanes_less(reach * reach, square),
                          .inside = lanes_less(spread + move * move * RADIUS_MARGIN, -g),
                          .by_theta = (by_theta + move * (move + v->eta)) * share,
                          .by_gamma = (by_gamma + move * v->eta) * share};
}

#endif
