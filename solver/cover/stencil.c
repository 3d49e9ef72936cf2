#include "cover/stencil.h"

#include <math.h>

/* In cells. It covers the rounding here, and in finding a point's cell. */
#define MARGIN 1e-3

/* x = slope y +- width sqrt(height^2 - y^2). It reaches furthest right at y = turn. */
typedef struct {
    double slope, width, height, turn;
} outline;

typedef struct {
    double low, high;
} interval;

static outline outline_of(ell_shape shape, double theta) {
    double c = cos(theta), s = sin(theta), a2 = shape.a * shape.a, b2 = shape.b * shape.b;
    double xx = a2 * c * c + b2 * s * s, yy = a2 * s * s + b2 * c * c, xy = (a2 - b2) * c * s;
    return (outline){xy / yy, shape.a * shape.b / yy, sqrt(yy), xy / sqrt(xx)};
}

static double edge(const outline *o, double side, interval y) {
    double at = side * o->turn;
    at = at < y.low ? y.low : at > y.high ? y.high : at;
    double room = o->height * o->height - at * at;
    return o->slope * at + side * o->width * sqrt(room > 0 ? room : 0);
}

static void widen(interval *x, double value) {
    x->low = value < x->low ? value : x->low;
    x->high = value > x->high ? value : x->high;
}

static void add_outline(interval *x, const outline *o, interval y) {
    if (y.low <= o->height && y.high >= -o->height) {
        widen(x, edge(o, -1, y));
        widen(x, edge(o, 1, y));
    }
}

static ell_span span_of(interval x, double padding, int reach) {
    if (x.low > x.high)
        return (ell_span){0, 0};
    double first = fmax(ceil(x.low - padding), -reach),
           end = fmin(floor(x.high + padding), reach) + 1;
    return (ell_span){(int16_t)first, (int16_t)fmax(first, end)};
}

/* As it turns, an ellipse sweeps its first and last positions and the sectors that its tips trace.
 */
void ell_stencil_outer(ell_span *rows, int reach, ell_shape shape, double theta, double spread) {
    outline ends[2] = {outline_of(shape, theta - spread), outline_of(shape, theta + spread)};
    double major = fmax(shape.a, shape.b), tip = theta + (shape.a < shape.b ? ELL_PI / 2 : 0);
    double c = cos(tip), s = sin(tip), off_axis = major * sin(spread) + MARGIN;
    for (int row = -reach; row <= reach; row++) {
        interval y = {row - 1 - MARGIN, row + 1 + MARGIN}, x = {INFINITY, -INFINITY};
        add_outline(&x, &ends[0], y);
        add_outline(&x, &ends[1], y);
        double heights[3] = {y.low, y.high, y.low < 0 && y.high > 0 ? 0 : y.low};
        for (int i = 0; i < 6 && spread > 0; i++) {
            double arc_y = heights[i / 2],
                   arc_x = (i % 2 ? 1 : -1) * sqrt(major * major - arc_y * arc_y);
            if (fabs(arc_y) <= major && fabs(arc_y * c - arc_x * s) <= off_axis)
                widen(&x, arc_x);
        }
        rows[row + reach] = span_of(x, 1 + MARGIN, reach);
    }
}

void ell_stencil_central(ell_span *rows, int reach, ell_shape shape, double theta) {
    outline o = outline_of(shape, theta);
    for (int row = -reach; row <= reach; row++) {
        interval x = {INFINITY, -INFINITY};
        add_outline(&x, &o, (interval){row, row});
        rows[row + reach] = span_of(x, 0, reach);
    }
}
