#include "cover/checker/border.h"

LANES_INLINE border_view view_of(const ell_border_box *box, double swing) {
    lanes sines, cosines;
    bounded_sine_cosine(&sines, &cosines, (lanes){box->middle[ELL_THETA], box->middle[ELL_GAMMA]});
    border_view view = {.cx = lanes_all(cosines[ELL_GAMMA]),
                        .cy = lanes_all(sines[ELL_GAMMA]),
                        .tau = lanes_all(2 * box->half[ELL_THETA]),
                        .eta = lanes_all(box->half[ELL_GAMMA])};
    set_turning(&view, lanes_all(swing), lanes_all(cosines[ELL_THETA]),
                lanes_all(sines[ELL_THETA]));
    return view;
}

void KERNEL(ell_border_kernel)(ell_border_box *box, const ell_border_points *points, size_t first,
                               size_t end) {
    const border_view view = view_of(box, points->swing);
    int_lanes inside = {0}, undecided = {0};
    lanes by_theta_sum = lanes_all(0), by_gamma_sum = lanes_all(0);
    size_t top = box->first;
    for (size_t at = first; at < end; at += LANES) {
        lanes x = lanes_load(points->x + at), y = lanes_load(points->y + at);
        lanes price = lanes_load(points->price + at), place = lanes_load(points->place + at);
        border_image image = image_of(&view, x, y);
        border_sides sides = sides_of(&view, &image, lanes_length_above(image.rx, image.ry));
        lane_mask present = lanes_less(lanes_index(), lanes_all((double)(end - at)));
        lane_mask in = present & sides.inside;
        lane_mask open = present & ~sides.outside & ~in;
        inside += (int_lanes)lanes_only(in, price);
        undecided += (int_lanes)lanes_only(open, price);
        by_theta_sum += lanes_only(open, sides.by_theta);
        by_gamma_sum += lanes_only(open, sides.by_gamma);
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
