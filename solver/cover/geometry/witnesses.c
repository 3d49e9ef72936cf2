/* A witness's points on the border are undecided in any box that holds it, so a box with few such
 * points need only try their pairs and triples. Each test here errs towards taking a placement,
 * which costs time but loses no set. */
#include "cover/geometry/witnesses.h"
#include "e3pnt/fast.h"

/* A placement is kept as a witness if it misses one of the conditions by no more than this. That is
 * far above the error of a simple root of E3PNT, and happens so seldom by chance that it adds no
 * work. */
#define LENIENCE 1e-6
/* A witness may lie outside its box by this much, in radians or in radii for each radius of the
 * tile's size. That covers the rounding of the box's own sides. */
#define BOX_LENIENCE 1e-12
/* Two points with a smaller squared distance count as one, since we could not divide by it. */
#define LEAST_SQUARE 1e-300
/* Only a degenerate box has more points than this. Each further one costs enough to read the clock
 * for it. */
enum { USUAL_POINTS = 16 };

static uint32_t point_of(const ell_explorer *x, size_t item) {
    return (uint32_t)x->items.index[item];
}

static ell_point image_of(const ell_explorer *x, const ell_box *box, size_t item) {
    return ell_box_image(box, x->items.aspect, x->items.u[item] - box->middle[ELL_U],
                         x->items.v[item] - box->middle[ELL_V]);
}

/* How far the box can move an image that lies near the border: |m| of box_kernel.c. */
static double drift_of(const ell_explorer *x, const ell_box *box) {
    double aspect = x->items.aspect;
    double c = fabs(box->cosine);
    double s = fabs(box->sine);
    double hu = box->half[ELL_U];
    double hv = box->half[ELL_V];
    double by_shift = hu * (c + aspect * s) + hv * (s + aspect * c);
    double by_turn = (aspect - 1) * box->half[ELL_TURN] * (1 + hu + hv);
    return (by_shift + by_turn) + x->items.margin + LENIENCE;
}

bool ell_may_hold_witness(const ell_explorer *x, const ell_box *box) {
    double drift = drift_of(x, box);
    if (box->widest > 0 || !(drift < 1))
        return true;
    ell_rectangle around = ell_no_rectangle();
    ell_point sum = {0};
    for (size_t i = box->first; i < box->end; i++) {
        ell_point q = image_of(x, box, i);
        around = ell_rectangle_around(around, ell_rectangle_at(q));
        sum = ell_plus(sum, q);
    }
    if (x->flat) /* the lowest centre hangs from points on both sides of it, and one is above it */
        return around.low.x <= drift && around.high.x >= -drift && around.high.y >= -drift;
    /* The centre lies between a witness's points, so they cannot all be to one side of it. */
    double least = INFINITY;
    for (size_t i = box->first; i < box->end; i++)
        least = fmin(least, ell_dot(image_of(x, box, i), sum));
    return !(least > drift * hypot(sum.x, sum.y));
}

/* In units. */
static ell_point offset_between(const ell_explorer *x, uint32_t from, uint32_t to) {
    const ell_kd_tree *tree = &x->model->tree;
    return ell_point_of((tree->x[to] - tree->x[from]) / x->unit.x,
                        (tree->y[to] - tree->y[from]) / x->unit.y);
}

/* Whether a placement from the first pin, in units and for the longer axis, is in a box. Every box
 * computes the same bits for it, so at least one takes it. */
static bool box_holds(const ell_explorer *x, const double middle[], const double half[],
                      uint32_t pin, ell_placement at) {
    ell_point from = ell_in_tile(x, ell_kd_point(&x->model->tree, pin));
    ell_point centre = ell_in_slice(x, ell_plus(from, at.centre));
    double room = BOX_LENIENCE * (2 + x->tile_half.x + x->tile_half.y);
    if (fabs(centre.x - middle[ELL_U]) > half[ELL_U] + room ||
        fabs(centre.y - middle[ELL_V]) > half[ELL_V] + room)
        return false;
    if (x->flat)
        return true;
    double turn = remainder(at.theta - x->angle - middle[ELL_TURN], ELL_PI);
    return !(fabs(turn) > half[ELL_TURN] + BOX_LENIENCE);
}

static void take_witness(ell_explorer *x, ell_placement at, uint32_t first, uint32_t second,
                         uint32_t third) {
    ell_witness w = ell_witness_at(x, ell_kd_point(&x->model->tree, first), at);
    w.pins[0] = first;
    w.pins[1] = second;
    w.pins[2] = third;
    ell_take(x, &w);
}

/* At the angle 0, from one point to another where the ellipse is the unit circle. */
static ell_point flat_offset(const ell_explorer *x, uint32_t from, uint32_t to) {
    ell_point offset = offset_between(x, from, to);
    return ell_point_of(offset.x, offset.y * x->items.aspect);
}

/* The centre is such an offset from the first point. The box knows a bound on its price, so most
 * need no search of the tree. */
static void try_flat(ell_explorer *x, const ell_box *box, ell_point centre, uint32_t first,
                     uint32_t second) {
    ell_placement at = {.centre = ell_point_of(centre.x, centre.y / x->items.aspect)};
    if (!box_holds(x, box->middle, box->half, first, at))
        return;
    double limit = ell_square(1 + x->items.margin);
    double price = box->inside;
    for (size_t i = box->first; i < box->end; i++) {
        ell_point q = ell_minus(flat_offset(x, first, point_of(x, i)), centre);
        price += ell_dot(q, q) <= limit ? x->items.price[i] : 0;
    }
    if (price > x->best)
        take_witness(x, at, first, second, ELL_NONE);
}

/* Appendix A, with the ellipse scaled to a circle. Its radius is a little over 1, so that a set
 * that only just fits at the angle 0 has a witness of one kind or the other. */
static void try_flat_pair(ell_explorer *x, const ell_box *box, uint32_t first, uint32_t second) {
    double radius = 1 + (x->reach - 1) / 3;
    ell_point d = flat_offset(x, first, second);
    double square = ell_dot(d, d);
    double height2 = radius * radius - square / 4;
    if (!(height2 >= 0 && square > LEAST_SQUARE))
        return;
    double step = sqrt(height2 / square);
    for (int side = -1; side <= 1; side += 2) {
        ell_point centre = ell_point_of(d.x / 2 - side * step * d.y, d.y / 2 + side * step * d.x);
        bool between = -centre.x * (d.x - centre.x) <= LENIENCE;
        bool below = side * d.x <= LENIENCE;
        if (between && below)
            try_flat(x, box, centre, first, second);
    }
}

static void find_flat(ell_explorer *x, const ell_box *box) {
    for (size_t i = box->first; i < box->end && box->outer > ell_target(x); i++) {
        if (i - box->first >= USUAL_POINTS && ell_run_stopped(x->model->run))
            return;
        try_flat(x, box, ell_point_of(0, -1), point_of(x, i), ELL_NONE); /* it hangs from one */
        for (size_t j = i + 1; j < box->end; j++)
            try_flat_pair(x, box, point_of(x, i), point_of(x, j));
        x->finding.work += ELL_WORK_PAIR * (box->end - i);
    }
}

/* A pair of half-length h is a diameter when the longer axis has turned from it by an angle f with
 * h^2 (cos^2 f + sin^2 f / r^2) = 1, where r is the shorter semi-axis. So tan f = r sqrt(1 - h^2) /
 * sqrt(h^2 - r^2). Only at the positive f does the pair stop fitting as the ellipse turns on. */
static void try_diameter(ell_explorer *x, const ell_box *box, uint32_t first, uint32_t second) {
    ell_point d = offset_between(x, first, second);
    double half2 = ell_dot(d, d) / 4;
    double r = 1 / x->items.aspect;
    if (!(half2 < 1 && half2 > r * r))
        return;
    ell_point axis = ell_turned(d, sqrt(half2 - r * r), r * sqrt(1 - half2));
    ell_placement at = {.theta = atan2(axis.y, axis.x), .centre = ell_point_of(d.x / 2, d.y / 2)};
    if (box_holds(x, box->middle, box->half, first, at))
        take_witness(x, at, first, second, ELL_NONE);
}

/* Whether the centre lies in the triangle, which it does if its barycentric weights have one sign.
 * Each may be out by `room`. */
static bool is_acute(double weights[3], const ell_point q[3], double room) {
    bool any_negative = false;
    bool any_positive = false;
    for (int i = 0; i < 3; i++) {
        weights[i] = ell_cross(q[(i + 1) % 3], q[(i + 2) % 3]);
        any_negative |= weights[i] < -room;
        any_positive |= weights[i] > room;
    }
    return !(any_negative && any_positive);
}

/* Whether the triple stops fitting as the ellipse turns on. A turn changes |q|^2 / 2 at the rate
 * (1 / aspect - aspect) q_x q_y. So the radius that an acute triangle needs rises if the mean of
 * q_x q_y, by the centre's barycentric weights, is negative. */
static bool stops_fitting(const ell_e3pnt *triple, ell_placement at) {
    ell_frame frame = ell_frame_of(triple->shape, ell_point_of(0, 0), at);
    ell_point q[3];
    for (int i = 0; i < 3; i++)
        q[i] = ell_mapped(&frame, triple->points[i]);
    double weights[3];
    if (!is_acute(weights, q, LENIENCE))
        return false;
    double sum = 0;
    for (int i = 0; i < 3; i++)
        sum += weights[i] * q[i].x * q[i].y;
    bool clockwise = weights[0] + weights[1] + weights[2] < 0;
    return (clockwise ? -sum : sum) <= LENIENCE;
}

void ell_solve_pending(ell_explorer *x) {
    size_t count = x->pending_count;
    if (count == 0)
        return;
    ell_e3pnt problems[ELL_PENDING_TRIPLES];
    ell_e3pnt_result results[ELL_PENDING_TRIPLES];
    for (size_t t = 0; t < count; t++) {
        const uint32_t *points = x->pending[t].points;
        problems[t] = (ell_e3pnt){.shape = {.a = 1, .b = 1 / x->items.aspect},
                                  .points = {[1] = offset_between(x, points[0], points[1]),
                                             [2] = offset_between(x, points[0], points[2])}};
    }
    ell_fast_kernel *solve = ELL_KERNEL_FOR(ell_fast_kernel, ell_run_isa(x->model->run));
    solve(results, problems, count);
    x->finding.work += ELL_WORK_E3PNT_BATCH + ELL_WORK_E3PNT * count;
    x->pending_count = 0;
    for (size_t t = 0; t < count; t++) {
        const ell_pending_triple *triple = &x->pending[t];
        for (int r = 0; r < results[t].count; r++) {
            ell_placement at = results[t].roots[r];
            if (box_holds(x, triple->middle, triple->half, triple->points[0], at) &&
                stops_fitting(&problems[t], at))
                take_witness(x, at, triple->points[0], triple->points[1], triple->points[2]);
        }
    }
}

static void queue_triple(ell_explorer *x, const ell_box *box, const uint32_t points[3]) {
    ell_pending_triple *triple = &x->pending[x->pending_count++];
    for (int i = 0; i < 3; i++)
        triple->points[i] = points[i];
    for (int side = 0; side < ELL_BOX_SIDES; side++) {
        triple->middle[side] = box->middle[side];
        triple->half[side] = box->half[side];
    }
    if (x->pending_count == ELL_PENDING_TRIPLES)
        ell_solve_pending(x);
}

/* Across the box, (|q|^2 - 1) / 2 = value + slope . s, where each part of s is from -1 to 1. Where
 * the item is on the border, that is out by at most `error`. */
typedef struct ell_tangent {
    ell_point q;
    double value, slope[ELL_BOX_SIDES], error;
} tangent;

/* In the terms of box_kernel.c, the slopes are the part of q . m that is of the first order. The
 * error is the rest of it, and |m|^2 / 2. */
static tangent tangent_of(const ell_explorer *x, const ell_box *box, size_t item, double drift) {
    ell_point q = image_of(x, box, item);
    double aspect = x->items.aspect;
    double hu = box->half[ELL_U];
    double hv = box->half[ELL_V];
    double turn = box->half[ELL_TURN];
    double swing = (aspect - 1) * turn;
    double pull = q.y * aspect;
    double size = fabs(q.x) + fabs(q.y);
    return (tangent){.q = q,
                     .value = (ell_dot(q, q) - 1) / 2,
                     .slope = {[ELL_U] = (pull * box->sine - q.x * box->cosine) * hu,
                               [ELL_V] = -(q.x * box->sine + pull * box->cosine) * hv,
                               [ELL_TURN] = (1 / aspect - aspect) * q.x * q.y * turn},
                     .error = drift * drift / 2 + swing * size * (turn * size + hu + hv) +
                              2 * x->items.margin};
}

/* Whether three points can be on the border at once in the box. Then value_i + slope_i . s + e_i =
 * 0 for each, with |e_i| <= error_i. Weighting these by the cofactors c_i of one side leaves that
 * side alone (Cramer's rule), so |sum of c_i value_i| <= |determinant| + sum of |c_i| error_i. */
static bool may_meet(const tangent *t[3]) {
    for (int side = 0; side < ELL_BOX_SIDES; side++) {
        int p = (side + 1) % ELL_BOX_SIDES;
        int q = (side + 2) % ELL_BOX_SIDES;
        double determinant = 0, value = 0, error = 0;
        for (int i = 0; i < 3; i++) {
            const tangent *next = t[(i + 1) % 3];
            const tangent *last = t[(i + 2) % 3];
            double cofactor = next->slope[p] * last->slope[q] - next->slope[q] * last->slope[p];
            determinant += cofactor * t[i]->slope[side];
            value += cofactor * t[i]->value;
            error += fabs(cofactor) * t[i]->error;
        }
        if (fabs(value) > (fabs(determinant) + error) * (1 + LENIENCE))
            return false;
    }
    return true;
}

/* Tries the pairs that begin with the item `i`, and the triples that begin with those. */
static void try_from(ell_explorer *x, const ell_box *box, size_t i, double drift) {
    const tangent *tangents = x->tangents;
    /* Two images of length at most 1 + drift each move by drift, and so does their cross product by
     * at most this. */
    double room = drift * (2 + 3 * drift);
    const tangent *t[3] = {&tangents[i - box->first]};
    for (size_t j = i + 1; j < box->end; j++) {
        if (j - box->first >= USUAL_POINTS && ell_run_stopped(x->model->run))
            return;
        t[1] = &tangents[j - box->first];
        ell_point twice_middle = ell_plus(t[0]->q, t[1]->q); /* 0 for a diameter */
        if (!(ell_dot(twice_middle, twice_middle) > 4 * drift * drift))
            try_diameter(x, box, point_of(x, i), point_of(x, j));
        for (size_t k = j + 1; k < box->end; k++) {
            t[2] = &tangents[k - box->first];
            x->finding.work += ELL_WORK_TRIPLE;
            double weights[3];
            if (is_acute(weights, (ell_point[]){t[0]->q, t[1]->q, t[2]->q}, room) && may_meet(t))
                queue_triple(x, box, (uint32_t[]){point_of(x, i), point_of(x, j), point_of(x, k)});
        }
    }
}

static void find_turning(ell_explorer *x, const ell_box *box) {
    if (!ELL_RESERVE(&x->scope, x->tangents, ell_undecided(box)))
        return;
    double drift = drift_of(x, box);
    for (size_t i = box->first; i < box->end; i++)
        x->tangents[i - box->first] = tangent_of(x, box, i, drift);
    for (size_t i = box->first; i < box->end && box->outer > ell_target(x); i++)
        try_from(x, box, i, drift);
}

/* The items are in rising order, so a pair or a triple is the same in every box. */
void ell_find_witnesses(ell_explorer *x, const ell_box *box) {
    assert(box->widest == 0);
    if (x->flat)
        find_flat(x, box);
    else
        find_turning(x, box);
    if (box->outer <= ell_target(x)) /* the rest of the box was passed over */
        ell_drop(x, box->outer);
}

/* No side is longer than the longer axis, and no triangle in an ellipse has more area than the
 * image of the equilateral one, 3 sqrt(3) a b / 4. The sides start from one corner. */
static bool may_fit(const ell_explorer *x, ell_point side, ell_point other) {
    ell_point third = ell_minus(other, side);
    double longest = 4 * (1 + LENIENCE); /* squared */
    double twice_area = 1.5 * sqrt(3) / x->items.aspect * (1 + LENIENCE);
    return fabs(ell_cross(side, other)) <= twice_area && ell_dot(other, other) <= longest &&
           ell_dot(third, third) <= longest;
}

void ell_find_witnesses_from(ell_explorer *x, uint32_t first) {
    const ell_box everywhere = {.half = {INFINITY, INFINITY, INFINITY}, .inside = INFINITY};
    size_t count = x->model->point_count;
    x->origin = ell_kd_point(&x->model->tree, first);
    x->cosine = 1;
    try_flat(x, &everywhere, ell_point_of(0, -1), first, ELL_NONE);
    for (uint32_t second = first + 1; second < count && !x->exhausted; second++) {
        ell_point side = offset_between(x, first, second);
        x->finding.work += ELL_WORK_PAIR;
        if (!(ell_dot(side, side) <= 4 * ell_square(x->reach)))
            continue;
        try_flat_pair(x, &everywhere, first, second);
        try_diameter(x, &everywhere, first, second);
        for (uint32_t third = second + 1; third < count; third++)
            if (may_fit(x, side, offset_between(x, first, third)))
                queue_triple(x, &everywhere, (uint32_t[]){first, second, third});
        x->finding.work += ELL_WORK_TRIPLE * (count - second);
        ell_poll(x);
    }
    ell_solve_pending(x);
}
