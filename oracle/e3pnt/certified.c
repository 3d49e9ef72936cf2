/* The method `certified`: two proofs in doubles, one in short balls, and then the exact oracle for
 * what they leave.
 */
#include "e3pnt/check.h"
#include "e3pnt/methods.h"
#include "e3pnt/short_balls.h"
#include "ieee/environment.h"

static ell_isa usable_isa(ell_isa isa) {
    return ell_isa_resolve(ell_isa_available(isa) ? isa : ELL_ISA_BEST);
}

void ell_e3pnt_check(ell_e3pnt_result *proofs, const ell_e3pnt *problems,
                     const ell_e3pnt_result *hints, size_t count, ell_isa isa) {
    ELL_DEFAULT_ENVIRONMENT;
    isa = usable_isa(isa);
    ELL_KERNEL_FOR(ell_check_kernel, isa)(proofs, problems, hints, count);
}

void ell_e3pnt_prove(ell_e3pnt_result *proofs, const ell_e3pnt *problems, size_t count,
                     ell_isa isa) {
    ELL_DEFAULT_ENVIRONMENT;
    isa = usable_isa(isa);
    ELL_KERNEL_FOR(ell_prove_kernel, isa)(proofs, problems, count);
    for (size_t i = 0; i < count; i++)
        if (proofs[i].status != ELL_OK && ell_e3pnt_valid(&problems[i]))
            ell_prove_in_short_balls(&proofs[i], &problems[i]);
}

void ell_certified(ell_e3pnt_result *results, const ell_e3pnt *problems, size_t count,
                   const ell_e3pnt_options *options) {
    ell_e3pnt_prove(results, problems, count, options->isa);
    for (size_t i = 0; i < count; i++)
        if (results[i].status != ELL_OK)
            results[i].status = ell_arb(&results[i], &problems[i], NULL);
}
