/* Turns hints into placements that are proved to be accurate and distinct. Every test is written so
 * that a NaN fails it. */
#ifndef ELL_CHECK_ROOTS_H
#define ELL_CHECK_ROOTS_H

#include "e3pnt/check_angle.h"
#include "e3pnt/check_newton.h"
#include "e3pnt/check_sextic.h"

/* A guess at a root, both as a direction in the sextic's frame and, more roughly, as an angle. */
typedef struct {
    lanes along, across;
    rough_angle rough;
} hint;

LANES_INLINE hint hint_of_angle(const sextic *f, lanes theta) {
    rough_angle rough = rough_angle_of(theta);
    return (hint){.along = f->side_x.middle * rough.cosine + f->side_y.middle * rough.sine,
                  .across = f->side_x.middle * rough.sine - f->side_y.middle * rough.cosine,
                  .rough = rough};
}

LANES_INLINE hint hint_of_direction(const sextic *f, lanes along, lanes across) {
    lanes x = f->side_x.middle * along - f->side_y.middle * across;
    lanes y = f->side_y.middle * along + f->side_x.middle * across;
    lanes q = (lanes_abs(y) - lanes_abs(x)) / (lanes_abs(y) + lanes_abs(x)), q2 = q * q;
    lanes acute = ELL_PI / 4 + q * (0.99535 - q2 * (0.28868 - q2 * 0.07933)); /* within 1e-3 */
    lanes theta = lanes_select(lanes_negative(x) ^ lanes_negative(y), ELL_PI - acute, acute);
    return (hint){.along = along, .across = across, .rough = rough_angle_of(theta)};
}

/* Writes theta, cx and cy of the solution near a hint. Returns the lanes where they are proved. */
static inline lane_mask prove_root(lanes placement[3], const sextic *f, const hint *h,
                                   lane_mask wanted) {
    lanes along = h->along, across = h->across, dx = f->side_x.middle, dy = f->side_y.middle;
    lane_mask steep = lanes_less(lanes_abs(along), lanes_abs(across)); /* use c / s, not s / c */
    wide p[7];
    UNROLLED
    for (int k = 0; k < 7; k++)
        p[k] = wide_select(steep, f->p[6 - k], f->p[k]);
    ball root = enclose_root(
        p, lanes_select(steep, along, across) / lanes_select(steep, across, along), wanted);
    lanes one = lanes_all(1), zero = lanes_all(0);
    ball c = {lanes_select(steep, root.middle, one), lanes_select(steep, root.radius, zero)};
    ball s = {lanes_select(steep, one, root.middle), lanes_select(steep, zero, root.radius)};

    lanes turn = turn_to(&h->rough, dx, dy, c.middle, s.middle);
    placement[0] = reduced_angle(turned_angle(h->rough.theta, turn));

    ball centre[2];
    sextic_centre(centre, f, c, s);
    placement[1] = f->origin_x + centre[0].middle * f->unit;
    placement[2] = f->origin_y + centre[1].middle * f->unit;
    return is_angle_accurate(h->rough.theta, turn, root.radius) &
           is_centre_accurate(centre, f->longer_axis) &
           lanes_less(lanes_abs(placement[1]) + lanes_abs(placement[2]), lanes_all(INFINITY));
}

LANES_INLINE void prove_no_root(ell_e3pnt_result *proof) {
    proof->status = ELL_OK;
    proof->count = 0;
}

/* Whether the enclosures of a proof's sorted angles are disjoint. */
LANES_INLINE bool roots_differ(const ell_e3pnt_result *proof) {
    const ell_placement *roots = proof->roots;
    bool differ = true;
    for (int j = 0; j < proof->count; j++) {
        double before = j > 0 ? roots[j - 1].theta : roots[proof->count - 1].theta - ELL_PI;
        differ &= roots[j].theta - before > 3 * ELL_CHECKED_ANGLE;
    }
    return differ;
}

LANES_INLINE ell_placement placement_in_lane(const lanes placement[3], size_t lane) {
    return (ell_placement){placement[0][lane], {placement[1][lane], placement[2][lane]}};
}

/* Writes the proofs of `size` problems. In the lanes of `counted`, the sextic is known to have
 * `total` roots, and `hints` holds one for each. */
static inline void prove_roots(ell_e3pnt_result *const proofs[LANES], size_t size, const sextic *f,
                               const hint *hints, lanes total, lane_mask counted) {
    lanes roots[ELL_MAX_SOLUTIONS][3];
    lane_mask proved = counted & lanes_at_most(total, lanes_all(ELL_MAX_SOLUTIONS));
    int enclosed = 0;
    for (int j = 0; j < ELL_MAX_SOLUTIONS; j = ++enclosed) {
        lane_mask wanted = proved & lanes_less(lanes_all(j), total);
        if (!lanes_bits(wanted))
            break;
        proved &= prove_root(roots[j], f, &hints[j], wanted) | ~wanted;
        for (int at = j; at > 0; at--) { /* sorted here, where it takes no branch */
            lane_mask swap = wanted & lanes_less(roots[at][0], roots[at - 1][0]);
            UNROLLED
            for (int k = 0; k < 3; k++)
                swap_where(swap, &roots[at][k], &roots[at - 1][k]);
        }
    }
    unsigned with_roots = lanes_bits(proved);
    for (size_t i = 0; i < size; i++) {
        int count = with_roots >> i & 1 ? (int)total[i] : 0;
        proofs[i]->count = count;
        for (int j = 0; j < count && j < enclosed; j++)
            proofs[i]->roots[j] = placement_in_lane(roots[j], i);
        bool complete = (with_roots >> i & 1) && roots_differ(proofs[i]);
        proofs[i]->status = complete ? ELL_OK : ELL_UNDECIDED;
        proofs[i]->count = complete ? count : 0;
    }
}

#endif
