/* The real roots of an integer polynomial of degree 6 at most. Arb's own root finder also isolates
 * the complex roots, and those cluster tightly for the needles and near-circles that matter here.
 */
#ifndef ELL_REAL_ROOTS_H
#define ELL_REAL_ROOTS_H

#include <ellcover/flint.h>

/* The only root of the squarefree `factor` in (low, high), or exactly `low` if low = high. The
 * interval does not contain 0 inside it. */
typedef struct {
    const fmpz_poly_struct *factor;
    arf_t low, high;
    int sign_above; /* of `factor` between the root and `high` */
    slong multiplicity;
} ell_real_root;

typedef struct {
    fmpz_poly_factor_t factors;
    int count;
    ell_real_root roots[6];
} ell_real_roots;

/* Isolates the distinct real roots of a nonzero polynomial, in no order. */
void ell_real_roots_init(ell_real_roots *roots, const fmpz_poly_t polynomial);
void ell_real_roots_clear(ell_real_roots *roots);
/* Narrows a root to `bits` of relative accuracy, and encloses it. */
void ell_real_root_enclose(arb_t enclosure, ell_real_root *root, slong bits);

#endif
