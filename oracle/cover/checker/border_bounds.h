/* The arithmetic of the border kernel, for one vector of neighbours. The steps are those of the
 * claims in docs/precision.md. A NaN leaves a point undecided. */
#ifndef ELL_BORDER_BOUNDS_H
#define ELL_BORDER_BOUNDS_H

#include "cover/geometry/image.h"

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
