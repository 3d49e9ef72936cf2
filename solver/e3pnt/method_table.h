/* The double-precision methods. To add one, put its file in this folder and its row here. */
#ifndef ELL_METHOD_TABLE_H
#define ELL_METHOD_TABLE_H

#include <ellcover/e3pnt.h>

// clang-format off
#define ELL_SOLVER_METHODS(SINGLE, BATCH) \
    SINGLE("companion", ell_companion, "Algorithm 4: eigenvalues of the degree-6 polynomial") \
    SINGLE("companion12", ell_companion12, "eigenvalues of the degree-12 polynomial of eq. 6.19") \
    SINGLE("half-angle", ell_half_angle, "real polynomial in tan(theta/2), section 6.5.1") \
    SINGLE("chebyshev", ell_chebyshev, "Chebyshev proxy on K subintervals, section 6.4") \
    BATCH("fast", ell_fast, "vectorised Descartes isolation and Newton steps, unchecked")
// clang-format on

#define ELL_DECLARE_SINGLE(name, function, summary) ell_e3pnt_function function;
#define ELL_DECLARE_BATCH(name, function, summary) ell_e3pnt_batch_function function;
#define ELL_SINGLE_ROW(name, function, summary) {name, summary, function, NULL},
#define ELL_BATCH_ROW(name, function, summary) {name, summary, NULL, function},

ELL_SOLVER_METHODS(ELL_DECLARE_SINGLE, ELL_DECLARE_BATCH)

#endif
