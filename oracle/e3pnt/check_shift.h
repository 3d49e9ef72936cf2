/* Moves the origin of a sextic's chart onto a cluster of its roots. The coefficients that describe
 * the cluster are then small, and doubles hold them with a small relative error. */
#ifndef ELL_CHECK_SHIFT_H
#define ELL_CHECK_SHIFT_H

#include "bounded.h"

/* Replaces P(c, s) by P(c, s + origin c), by Horner's scheme. Each product is added to a
 * coefficient whose radius has an allowance for underflow, and the margin on that covers the
 * product's too. */
static inline void shift_sextic(wide p[7], lanes origin) {
    for (int pass = 0; pass < 6; pass++)
        for (int k = 5; k >= pass; k--)
            p[k] = wide_add(p[k], wide_mul(p[k + 1], wide_exact(origin)));
    for (int k = 0; k < 7; k++)
        p[k] = wide_with_margin(p[k]);
}

#endif
