#include "cover/checker/crowd.h"

LANES_INLINE border_view view_of(const ell_crowd_box *box, double swing) {
    border_view view = {.tau = lanes_all(2 * box->half[ELL_TURNING])};
    if (swing == 0)
        return view;
    lanes sine, cosine;
    bounded_sine_cosine(&sine, &cosine, lanes_all(box->middle[ELL_TURNING]));
    set_turning(&view, lanes_all(swing), cosine, sine);
    return view;
}

void KERNEL(ell_crowd_kernel)(ell_crowd_box *box, const ell_crowd *crowd, size_t first,
                              size_t end) {
    const ell_crowd c = *crowd; /* copies, which the stores below cannot alias */
    const ell_point centre = {box->middle[ELL_ALONG_X], box->middle[ELL_ALONG_Y]};
    const border_view view = view_of(box, c.scaling.swing);
    const lanes shift = lanes_all(
        ell_radius_of(&c.scaling, (ell_point){box->half[ELL_ALONG_X], box->half[ELL_ALONG_Y]}));
    int_lanes inside = {0}, undecided = {0};
    lanes widest = lanes_all(0);
    size_t top = box->first;
    for (size_t at = first; at < end; at += LANES) {
        lanes x = lanes_load(c.x + at);
        lanes y = lanes_load(c.y + at);
        lanes radius = lanes_load(c.radius + at);
        lanes price = lanes_load(c.price + at);
        lanes name = lanes_load(c.name + at);
        border_image image = image_of(&view, (x - centre.x) * c.scaling.factors.x,
                                      (y - centre.y) * c.scaling.factors.y);
        group_sides sides = sides_of_group(&image, lanes_length_above(image.rx, image.ry),
                                           lanes_all(c.scaling.swing), view.tau, radius, shift);
        lane_mask present = lanes_less(lanes_index(), lanes_all((double)(end - at)));
        lane_mask in = present & sides.inside;
        lane_mask open = present & ~sides.outside & ~in;
        inside += (int_lanes)lanes_only(in, price);
        undecided += (int_lanes)lanes_only(open, price);
        widest = lanes_max(widest, lanes_only(open, radius));
        unsigned bits = lanes_bits(open);
        lanes_pack(c.x + top, x, bits);
        lanes_pack(c.y + top, y, bits);
        lanes_pack(c.radius + top, radius, bits);
        lanes_pack(c.price + top, price, bits);
        lanes_pack(c.name + top, name, bits);
        top += (size_t)__builtin_popcount(bits);
    }
    box->end = top;
    box->undecided = 0;
    box->widest = 0;
    for (int i = 0; i < LANES; i++) {
        box->inside += inside[i];
        box->undecided += undecided[i];
        box->widest = widest[i] > box->widest ? widest[i] : box->widest;
    }
}
