/* Exact values to hold error bounds against. */
#ifndef EXACT_H
#define EXACT_H

#include "bounded.h"
#include "support/support.h"

#include <ellcover/flint.h>

enum { EXACT_BITS = 30000 };

static inline void set_sum(arb_t sum, double x, double y) {
    arb_t term;
    arb_init(term);
    arb_set_d(sum, x);
    arb_set_d(term, y);
    arb_add(sum, sum, term, ARF_PREC_EXACT);
    arb_clear(term);
}

/* Replaces an offset, two numbers, by its u/a and v/b along the axes of a shape at an angle. */
static inline void map_to_unit_circle(arb_ptr offset, ell_shape shape, double theta, slong bits) {
    enum { COSINE, SINE, U, V, TERM, VALUES };
    arb_ptr v = _arb_vec_init(VALUES);
    arb_set_d(v + TERM, theta);
    arb_sin_cos(v + SINE, v + COSINE, v + TERM, bits);
    arb_dot(v + U, NULL, 0, offset, 1, v + COSINE, 1, 2, bits);
    arb_mul(v + V, offset + 1, v + COSINE, bits);
    arb_submul(v + V, offset, v + SINE, bits);
    for (int i = 0; i < 2; i++) {
        arb_set_d(v + TERM, i ? shape.b : shape.a);
        arb_div(offset + i, v + U + i, v + TERM, bits);
    }
    _arb_vec_clear(v, VALUES);
}

/* Whether `truth` is within `radius` of high + low. */
static inline bool encloses(const arb_t truth, double high, double low, double radius) {
    arb_ptr v = _arb_vec_init(2);
    set_sum(v, high, low);
    arb_set_d(v + 1, radius);
    arb_sub(v, v, truth, EXACT_BITS);
    arb_abs(v, v);
    bool inside = arb_le(v, v + 1);
    _arb_vec_clear(v, 2);
    return inside;
}

/* A wide number that lies `shift` from the value, and has just the radius to hold it. */
static inline wide blurred(const arb_t value, double shift) {
    arb_t rest;
    arb_init(rest);
    double high = arf_get_d(arb_midref(value), ARF_RND_NEAR) + shift;
    set_sum(rest, shift, -high);
    arb_add(rest, rest, value, EXACT_BITS);
    double low = arf_get_d(arb_midref(rest), ARF_RND_NEAR);
    arb_clear(rest);
    return wide_sum_of(lanes_all(high), lanes_all(low),
                       lanes_all(1.001 * fabs(shift) + 0x1p-100 * fabs(high)));
}

#endif
