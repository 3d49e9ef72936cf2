#include "e3pnt/methods.h"

#include <ellcover/precise.h>
#include <string.h>

static const ell_e3pnt_method methods[] = {ELL_ORACLE_METHODS(ELL_SINGLE_ROW, ELL_BATCH_ROW)};

const ell_e3pnt_method *ell_method_at(size_t index) {
    size_t solver_methods = 0;
    while (ell_e3pnt_method_at(solver_methods))
        solver_methods++;
    if (index < solver_methods)
        return ell_e3pnt_method_at(index);
    index -= solver_methods;
    return index < sizeof methods / sizeof *methods ? &methods[index] : NULL;
}

const ell_e3pnt_method *ell_method_named(const char *name) {
    for (size_t i = 0; ell_method_at(i); i++)
        if (strcmp(ell_method_at(i)->name, name) == 0)
            return ell_method_at(i);
    return NULL;
}

void ell_oracle_cleanup(void) {
#pragma omp parallel
    {
        flint_cleanup();
        mpfr_free_cache();
    }
}
