#include "bounded.h"
#include "cover/checker/border.h"

/* Each coordinate of q and of its turning part r is computed to within this much of |p|_1. */
#define COORDINATE_ERROR 0x1p-46

/* A point is covered when g = |q|^2 - 2 q.c <= 0. A NaN leaves it undecided. */
void KERNEL(ell_border_kernel)(ell_border_box *box, const ell_border_points *points, size_t first,
                               size_t end) {
    lanes sines, cosines;
    bounded_sine_cosine(&sines, &cosines, (lanes){box->middle[ELL_THETA], box->middle[ELL_GAMMA]});
    double cosine = cosines[ELL_THETA], sine = sines[ELL_THETA];
    double kx = points->swing * (cosine * cosine - sine * sine),
           ky = points->swing * (2 * sine * cosine);
    double cx = cosines[ELL_GAMMA], cy = sines[ELL_GAMMA];
    double tau = 2 * box->half[ELL_THETA], eta = box->half[ELL_GAMMA];
    double error_growth = 8 * (1 + tau + eta) * (1 + tau + eta);
    int_lanes inside = {0}, undecided = {0};
    lanes by_theta_sum = lanes_all(0), by_gamma_sum = lanes_all(0);
    size_t top = box->first;
    for (size_t at = first; at < end; at += LANES) {
        lanes x = lanes_load(points->x + at), y = lanes_load(points->y + at);
        lanes price = lanes_load(points->price + at), place = lanes_load(points->place + at);
        lanes rx = kx * x + ky * y, ry = ky * x - kx * y, qx = x + rx, qy = y + ry;
        lanes zx = qx - cx, zy = qy - cy, towards = qx * cx + qy * cy, square = qx * qx + qy * qy;
        lanes g = square - 2 * towards, move = lanes_length_above(rx, ry) * tau;
        lanes by_theta =
            (2 * lanes_abs(zx * ry - zy * rx) + lanes_abs(zx * rx + zy * ry) * tau) * tau;
        lanes by_gamma = (2 * lanes_abs(qy * cx - qx * cy) + lanes_abs(towards) * eta) * eta;
        lanes error = COORDINATE_ERROR * (lanes_abs(x) + lanes_abs(y));
        lanes slack = error_growth * error * (1 + lanes_abs(qx) + lanes_abs(qy) + move + error) +
                      UNDERFLOW_SLACK;
        lanes spread = (by_theta + by_gamma + 2 * move * eta + slack) * RADIUS_MARGIN;
        lanes reach = (2 + move + slack) * RADIUS_MARGIN;
        lane_mask present = lanes_less(lanes_index(), lanes_all((double)(end - at)));
        lane_mask out = lanes_less(spread, g) | lanes_less(reach * reach, square);
        lane_mask in = present & lanes_less(spread + move * move * RADIUS_MARGIN, -g);
        lane_mask open = present & ~out & ~in;
        inside += (int_lanes)lanes_only(in, price);
        undecided += (int_lanes)lanes_only(open, price);
        lanes share = 1 / spread;
        by_theta_sum += lanes_select(open, (by_theta + move * (move + eta)) * share, lanes_all(0));
        by_gamma_sum += lanes_select(open, (by_gamma + move * eta) * share, lanes_all(0));
        unsigned bits = lanes_bits(open);
        lanes_pack(points->x + top, x, bits);
        lanes_pack(points->y + top, y, bits);
        lanes_pack(points->price + top, price, bits);
        lanes_pack(points->place + top, place, bits);
        top += (size_t)__builtin_popcount(bits);
        if (points->inside_places) {
            lanes_pack(points->inside_places + box->inside_count, place, lanes_bits(in));
            box->inside_count += (size_t)__builtin_popcount(lanes_bits(in));
        }
    }
    box->end = top;
    box->undecided = 0;
    box->doubt[ELL_THETA] = box->doubt[ELL_GAMMA] = 0;
    for (int i = 0; i < LANES; i++) {
        box->inside += inside[i];
        box->undecided += undecided[i];
        box->doubt[ELL_THETA] += by_theta_sum[i];
        box->doubt[ELL_GAMMA] += by_gamma_sum[i];
    }
}
