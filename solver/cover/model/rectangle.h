/* Closed rectangles with sides along the axes. */
#ifndef ELL_RECTANGLE_H
#define ELL_RECTANGLE_H

#include "cover/model/frame.h"
#include "cover/model/numbers.h"

typedef struct {
    ell_point low, high;
} ell_rectangle;

static inline ell_rectangle ell_rectangle_at(ell_point p) {
    return (ell_rectangle){.low = p, .high = p};
}

/* It holds nothing, and its union with any other is that one. */
static inline ell_rectangle ell_no_rectangle(void) {
    return (ell_rectangle){.low = ell_point_of(INFINITY, INFINITY),
                           .high = ell_point_of(-INFINITY, -INFINITY)};
}

static inline bool ell_rectangles_meet(ell_rectangle p, ell_rectangle q) {
    return p.low.x <= q.high.x && q.low.x <= p.high.x && p.low.y <= q.high.y && q.low.y <= p.high.y;
}

static inline bool ell_rectangle_holds(ell_rectangle outer, ell_rectangle inner) {
    return outer.low.x <= inner.low.x && inner.high.x <= outer.high.x &&
           outer.low.y <= inner.low.y && inner.high.y <= outer.high.y;
}

static inline ell_rectangle ell_rectangle_around(ell_rectangle p, ell_rectangle q) {
    return (ell_rectangle){
        .low = ell_point_of(ell_smaller(p.low.x, q.low.x), ell_smaller(p.low.y, q.low.y)),
        .high = ell_point_of(ell_larger(p.high.x, q.high.x), ell_larger(p.high.y, q.high.y))};
}

static inline ell_rectangle ell_rectangle_overlap(ell_rectangle p, ell_rectangle q) {
    return (ell_rectangle){
        .low = ell_point_of(ell_larger(p.low.x, q.low.x), ell_larger(p.low.y, q.low.y)),
        .high = ell_point_of(ell_smaller(p.high.x, q.high.x), ell_smaller(p.high.y, q.high.y))};
}

static inline ell_point ell_rectangle_middle(ell_rectangle r) {
    return ell_point_of(r.low.x / 2 + r.high.x / 2, r.low.y / 2 + r.high.y / 2);
}

/* Widened by `reach` on each side, and by eight roundings more, so that it loses nothing. */
static inline ell_rectangle ell_rectangle_widened(ell_rectangle r, ell_point reach) {
    const double roundings = 0x1p-50;
    ell_point by = ell_point_of(reach.x + roundings * (fabs(r.low.x) + fabs(r.high.x) + reach.x),
                                reach.y + roundings * (fabs(r.low.y) + fabs(r.high.y) + reach.y));
    return (ell_rectangle){.low = ell_minus(r.low, by), .high = ell_plus(r.high, by)};
}

/* It holds all that the ellipse covers, whatever the rounding of its equation. */
static inline ell_rectangle ell_rectangle_of_ellipse(ell_shape shape, ell_placement at) {
    const double margin = 1e-12; /* of the longer axis; far above the rounding of a turn */
    double cosine = cos(at.theta);
    double sine = sin(at.theta);
    double more = margin * fmax(shape.a, shape.b);
    ell_point reach = ell_point_of(hypot(shape.a * cosine, shape.b * sine) + more,
                                   hypot(shape.a * sine, shape.b * cosine) + more);
    return ell_rectangle_widened(ell_rectangle_at(at.centre), reach);
}

#endif
