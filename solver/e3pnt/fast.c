#include "e3pnt/fast.h"
#include "e3pnt/method_table.h"

void ell_fast(ell_e3pnt_result *results, const ell_e3pnt *problems, size_t count,
              const ell_e3pnt_options *options) {
    ELL_KERNEL_FOR(ell_fast_kernel, options->isa)(results, problems, count);
}
