/* Eq. 2.11 as a map that takes a placed ellipse to the unit circle. A point is covered if its image
 * has a squared length of at most 1. A length in such a frame is said to be in radii. */
#ifndef ELL_FRAME_H
#define ELL_FRAME_H

#include <ellcover/types.h>
#include <math.h>

/* The centre is origin + offset. With a point as the origin, the centre is finer than the doubles
 * around it. */
typedef struct {
    ell_point origin, offset;
    ell_point along, across; /* the rows of the map */
} ell_frame;

static inline ell_point ell_point_of(double x, double y) {
    return (ell_point){.x = x, .y = y};
}

static inline ell_point ell_plus(ell_point p, ell_point q) {
    return ell_point_of(p.x + q.x, p.y + q.y);
}

static inline ell_point ell_minus(ell_point p, ell_point q) {
    return ell_point_of(p.x - q.x, p.y - q.y);
}

static inline double ell_dot(ell_point p, ell_point q) {
    return p.x * q.x + p.y * q.y;
}

static inline double ell_cross(ell_point p, ell_point q) {
    return p.x * q.y - p.y * q.x;
}

/* Turned anticlockwise, by the angle of this cosine and sine. */
static inline ell_point ell_turned(ell_point p, double cosine, double sine) {
    return ell_point_of(p.x * cosine - p.y * sine, p.x * sine + p.y * cosine);
}

static inline ell_shape ell_scaled(ell_shape shape, double factor) {
    return (ell_shape){.a = shape.a * factor, .b = shape.b * factor};
}

/* The shape whose border is where the left side of eq. 2.11 is 1 + excess. */
static inline ell_shape ell_enlarged(ell_shape shape, double excess) {
    return ell_scaled(shape, sqrt(1 + excess));
}

/* The longer axis over the shorter. */
static inline double ell_aspect_of(ell_shape shape) {
    return fmax(shape.a / shape.b, shape.b / shape.a);
}

static inline ell_frame ell_frame_of(ell_shape shape, ell_point origin, ell_placement from_origin) {
    double cosine = cos(from_origin.theta);
    double sine = sin(from_origin.theta);
    return (ell_frame){.origin = origin,
                       .offset = from_origin.centre,
                       .along = ell_point_of(cosine / shape.a, sine / shape.a),
                       .across = ell_point_of(-sine / shape.b, cosine / shape.b)};
}

static inline ell_frame ell_frame_at(ell_shape shape, ell_placement at) {
    return ell_frame_of(shape, at.centre, (ell_placement){.theta = at.theta});
}

/* These are macros so that (px, py) may be doubles or vectors of them. */
#define ELL_ROW(f, row, px, py)                                                                    \
    ((((px) - (f)->origin.x) - (f)->offset.x) * (f)->row.x +                                       \
     (((py) - (f)->origin.y) - (f)->offset.y) * (f)->row.y)
#define ELL_LEFT_SIDE(f, px, py)                                                                   \
    (ELL_ROW(f, along, px, py) * ELL_ROW(f, along, px, py) +                                       \
     ELL_ROW(f, across, px, py) * ELL_ROW(f, across, px, py))

static inline ell_point ell_mapped(const ell_frame *f, ell_point p) {
    return ell_point_of(ELL_ROW(f, along, p.x, p.y), ELL_ROW(f, across, p.x, p.y));
}

static inline double ell_left_side(const ell_frame *f, ell_point p) {
    return ELL_LEFT_SIDE(f, p.x, p.y);
}

/* The inverse of the map at this angle, for an offset from the centre. */
static inline ell_point ell_unmapped(ell_shape shape, double theta, ell_point image) {
    return ell_turned(ell_point_of(image.x * shape.a, image.y * shape.b), cos(theta), sin(theta));
}

/* In [0, pi). */
static inline double ell_reduced_angle(double theta) {
    theta -= ELL_PI * floor(theta / ELL_PI);
    return theta > 0 && theta < ELL_PI ? theta : 0;
}

#endif
