/* The map that takes a placed ellipse to the unit circle. With points as complex numbers, it is
 *
 *     q = p + r,    r = swing exp(2 i theta) conj(p),
 *
 * where p is an offset times (1/a + 1/b) / 2, and swing = (b - a) / (b + a). It stretches but does
 * not turn, so for a near-circle theta hardly matters. The steps are those of the claims in
 * docs/precision.md. */
#ifndef ELL_IMAGE_H
#define ELL_IMAGE_H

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
    lanes cx, cy; /* the centre there, as seen from an anchor */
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

#endif
