/* Looks methods up and runs them. */
#include "e3pnt/method_table.h"
#include "ieee/environment.h"

#include <math.h>
#include <string.h>

static const ell_e3pnt_method methods[] = {ELL_SOLVER_METHODS(ELL_SINGLE_ROW, ELL_BATCH_ROW)};

const ell_e3pnt_method *ell_e3pnt_method_at(size_t index) {
    return index < sizeof methods / sizeof *methods ? &methods[index] : NULL;
}

const ell_e3pnt_method *ell_e3pnt_method_named(const char *name) {
    for (size_t i = 0; ell_e3pnt_method_at(i); i++)
        if (strcmp(methods[i].name, name) == 0)
            return &methods[i];
    return NULL;
}

/* A centre may be beyond the range of doubles, but a NaN means that the method lost its way. */
static void doubt_lost_roots(ell_e3pnt_result *result) {
    if (result->status == ELL_OK && (result->count < ELL_INFINITE || result->count > ELL_MAX_ROOTS))
        result->status = ELL_UNDECIDED;
    for (int i = 0; i < result->count && result->status == ELL_OK; i++) {
        ell_placement root = result->roots[i];
        if (!isfinite(root.theta) || isnan(root.centre.x) || isnan(root.centre.y))
            result->status = ELL_UNDECIDED;
    }
    if (result->status != ELL_OK)
        result->count = 0;
}

static ell_status first_failure(const ell_e3pnt_result *results, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (results[i].status != ELL_OK)
            return results[i].status;
    return ELL_OK;
}

/* Somebody else's method may pass a problem over, or answer with anything. Guarding against that
 * takes two more passes over the results, which would add a tenth to the time of `fast`. */
static void solve_batch(const ell_e3pnt_method *method, ell_e3pnt_result *results,
                        const ell_e3pnt *problems, size_t count, const ell_e3pnt_options *options) {
    bool guarded = method->solve_batch != ell_fast;
    for (size_t i = 0; guarded && i < count; i++) {
        results[i].status = ELL_UNDECIDED;
        results[i].count = 0;
    }
    method->solve_batch(results, problems, count, options);
    for (size_t i = 0; guarded && i < count; i++)
        doubt_lost_roots(&results[i]);
}

ell_status ell_e3pnt_solve(const ell_e3pnt_method *method, ell_e3pnt_result *results,
                           const ell_e3pnt *problems, size_t count,
                           const ell_e3pnt_options *options) {
    ELL_DEFAULT_ENVIRONMENT;
    ell_e3pnt_options full = ell_e3pnt_with_defaults(options);
    bool usable = method && ell_e3pnt_options_valid(&full);
    if (usable && method->solve_batch) {
        solve_batch(method, results, problems, count, &full);
        return first_failure(results, count);
    }
    for (size_t i = 0; i < count; i++) {
        ell_e3pnt_result *result = &results[i];
        result->count = 0;
        result->status = ELL_INVALID;
        if (usable && ell_e3pnt_valid(&problems[i]))
            result->status = method->solve(result, &problems[i], &full);
        doubt_lost_roots(result);
    }
    return first_failure(results, count);
}

ell_status ell_e3pnt_solve_parallel(const ell_e3pnt_method *method, ell_e3pnt_result *results,
                                    const ell_e3pnt *problems, size_t count,
                                    const ell_e3pnt_options *options) {
    size_t chunk = method && method->solve_batch ? 512 : 4;
#pragma omp parallel for schedule(dynamic) if (count > chunk)
    for (size_t start = 0; start < count; start += chunk)
        ell_e3pnt_solve(method, results + start, problems + start,
                        count - start < chunk ? count - start : chunk, options);
    return first_failure(results, count);
}
