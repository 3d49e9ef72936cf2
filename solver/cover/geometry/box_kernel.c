/* Decides which items every placement of a box covers, and which none does.
 *
 * Let q be an item's image where the middle placement is the unit circle. At any other placement of
 * the box, and for any point of the item, the image is q + m. Given |q . m| <= radial and
 * |m| <= any,
 *
 *     |q + m|^2 <= |q|^2 + 2 radial + any^2,       |q + m| |q| >= (q + m) . q >= |q|^2 - radial.
 *
 * The first shows that it is always inside, and the second that it is always outside. */
#include "cover/geometry/box.h"
#include "cover/model/blocks.h"
#include "ieee/length.h"

typedef struct {
    lanes square; /* |q|^2 */
    lanes radial, any;
    lane_mask beyond; /* the rectangle around every ellipse of the box, which helps large boxes */
} motion;

/* Here m is a move of the centre, plus one within the item's radius. */
LANES_INLINE motion disk_motion(const ell_box *box, lanes du, lanes dv, lanes radius,
                                double limit) {
    double hu = box->half[ELL_U];
    double hv = box->half[ELL_V];
    lanes x = lanes_abs(du);
    lanes y = lanes_abs(dv);
    return (motion){.square = x * x + y * y,
                    .radial = x * hu + y * hv + radius * lanes_length_above(x, y),
                    .any = radius + sqrt(hu * hu + hv * hv),
                    .beyond = lanes_less(radius + (limit + hu), x) |
                              lanes_less(radius + (limit + hv), y)};
}

/* Let p be the offset along the middle placement's axes, as a complex number, and A the aspect. The
 * map is S p = (p_x, A p_y) = (A + 1) p / 2 - (A - 1) conj(p) / 2. After a shift d and a turn t,
 * the image is, up to a rotation that keeps its length,
 *
 *     q + S d - (A - 1) (e^(2it) - 1) conj(p + d) / 2.
 *
 * So a near-circle's angle hardly matters. With swing = (A - 1) |t|, and since |sin 2t| <= 2 |t|
 * and 1 - cos 2t <= 2 t^2, the last term is no longer than swing |p + d|, and its product with q is
 * at most swing ((1 + A) |p_x p_y| + |t| |p_x^2 - A p_y^2| + |q| |d|). */
LANES_INLINE motion ellipse_motion(const ell_box *box, double aspect, lanes du, lanes dv,
                                   lanes radius, double limit) {
    double c = box->cosine;
    double s = box->sine;
    double hu = box->half[ELL_U];
    double hv = box->half[ELL_V];
    double turn = box->half[ELL_TURN];
    double swing = (aspect - 1) * turn;
    lanes px = du * c + dv * s;
    lanes py = dv * c - du * s;
    lanes qy = py * aspect;
    lanes x = lanes_abs(px);
    lanes y = lanes_abs(py);

    /* Bounds on |d_x|, |d_y| and |d|, and on the two parts of p + d. */
    lanes dx = radius + (fabs(c) * hu + fabs(s) * hv);
    lanes dy = radius + (fabs(s) * hu + fabs(c) * hv);
    lanes d = radius + sqrt(hu * hu + hv * hv);
    lanes far_x = x + dx;
    lanes far_y = y + dy;

    lanes pull = qy * aspect; /* q . S d = (p_x, pull) . d */
    lanes by_shift = lanes_abs(px * c - pull * s) * hu + lanes_abs(px * s + pull * c) * hv +
                     radius * lanes_length_above(px, pull);
    lanes by_turn = swing * ((1 + aspect) * x * y + turn * lanes_abs(px * px - py * qy) +
                             lanes_length_above(px, qy) * d);
    /* A turn changes one part of p + d by at most |t| times the other and t^2 / 2 times itself. */
    lane_mask beyond_x = lanes_less(limit + dx + turn * (far_y + turn / 2 * far_x), x);
    lane_mask beyond_y = lanes_less(limit / aspect + dy + turn * (far_x + turn / 2 * far_y), y);
    return (motion){.square = px * px + qy * qy,
                    .radial = by_shift + by_turn,
                    .any = lanes_length_above(dx, dy * aspect) +
                           swing * lanes_length_above(far_x, far_y),
                    .beyond = beyond_x | beyond_y};
}

LANES_INLINE lane_mask always_outside(motion m, double limit) {
    lanes least = m.square - m.radial;
    return m.beyond |
           (lanes_less(lanes_all(0), least) & lanes_less(limit * limit * m.square, least * least));
}

LANES_INLINE lane_mask always_inside(motion m, double inner_square) {
    return lanes_less(m.square + 2 * m.radial + m.any * m.any, lanes_all(inner_square));
}

LANES_INLINE void classify(ell_box *out, const ell_items *stack, size_t first, size_t end,
                           bool disk) {
    const ell_box box = *out; /* copies, which the stores below cannot alias */
    const ell_items items = *stack;
    const double limit = 1 + items.margin;
    const double inner_square = items.margin < 1 ? ell_square(1 - items.margin) : -1;
    block_sum inside = {0}, open = {0}, central = {0};
    lanes widest = lanes_all(0);
    size_t top = box.first;
    for (size_t start = first; start < end; start += ELL_BLOCK) {
        unsigned present = end - start < ELL_BLOCK ? (1U << (end - start)) - 1 : ~0U;
        UNROLLED
        for (size_t part = 0; part < BLOCK_VECTORS; part++) {
            size_t at = start + part * LANES;
            lanes u = lanes_load(items.u + at);
            lanes v = lanes_load(items.v + at);
            lanes price = lanes_load(items.price + at);
            lanes radius = lanes_load(items.radius + at);
            lanes index = lanes_load(items.index + at);
            lanes du = u - box.middle[ELL_U];
            lanes dv = v - box.middle[ELL_V];
            motion m = disk ? disk_motion(&box, du, dv, radius, limit)
                            : ellipse_motion(&box, items.aspect, du, dv, radius, limit);
            lane_mask here = lanes_mask_of(present >> part * LANES);
            lane_mask in = here & always_inside(m, inner_square);
            lane_mask undecided = here & ~always_outside(m, limit) & ~in;
            lane_mask in_middle = undecided & lanes_at_most(m.square, lanes_all(1));
            inside.parts[part] += lanes_only(in, price);
            open.parts[part] += lanes_only(undecided, price);
            central.parts[part] += lanes_only(in_middle, price);
            widest = lanes_max(widest, lanes_only(undecided, radius));
            unsigned bits = lanes_bits(undecided);
            lanes_pack(items.u + top, u, bits);
            lanes_pack(items.v + top, v, bits);
            lanes_pack(items.price + top, price, bits);
            lanes_pack(items.radius + top, radius, bits);
            lanes_pack(items.index + top, index, bits);
            top += (size_t)__builtin_popcount(bits);
        }
    }
    out->end = top;
    out->inside += block_sum_value(&inside);
    out->outer = out->inside + block_sum_value(&open);
    out->central = out->inside + block_sum_value(&central);
    out->widest = 0;
    for (int i = 0; i < LANES && box.widest > 0; i++)
        out->widest = ell_larger(widest[i], out->widest);
}

void KERNEL(ell_box_kernel)(ell_box *box, const ell_items *items, size_t first, size_t end) {
    if (items->aspect == 1)
        classify(box, items, first, end, true);
    else
        classify(box, items, first, end, false);
}
