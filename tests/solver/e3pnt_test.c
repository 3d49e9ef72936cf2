#include "generate/families.h"
#include "support/support.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

SUITE(e3pnt);

static ell_e3pnt_result solve(const char *method, ell_e3pnt problem, ell_e3pnt_options options) {
    ell_e3pnt_result result;
    ell_e3pnt_solve(ell_method_named(method), &result, &problem, 1, &options);
    return result;
}

static bool identical(const ell_e3pnt_result *p, const ell_e3pnt_result *q) {
    bool same = p->status == q->status && p->count == q->count;
    for (int r = 0; same && r < p->count; r++)
        same = p->roots[r].theta == q->roots[r].theta &&
               p->roots[r].centre.x == q->roots[r].centre.x &&
               p->roots[r].centre.y == q->roots[r].centre.y;
    return same;
}

Test(e3pnt, every_method_solves_the_well_conditioned_and_degenerate_cases) {
    static const char *const easy[] = {"two-",      "too-",      "axes-",  "collinear",  "circle-",
                                       "repeated-", "one-point", "normal", "on-ellipse", "six",
                                       "tiny",      "huge",      "far",    "grid"};
    for (size_t m = 0; ell_e3pnt_method_at(m); m++) {
        for (const reference_case *c = reference_cases(); c < reference_cases() + REFERENCE_CASES;
             c++) {
            for (size_t i = 0; i < sizeof easy / sizeof *easy; i++) {
                if (!starts_with(c->id, easy[i]))
                    continue;
                ell_e3pnt_result found =
                    solve(ell_e3pnt_method_at(m)->name, c->problem, (ell_e3pnt_options){0});
                cr_expect(same_roots(c->problem.shape, &found, &c->answer, 1e-9, 1e-9), "%s on %s",
                          ell_e3pnt_method_at(m)->name, c->id);
            }
        }
    }
}

Test(e3pnt, roots_on_borders_are_found_once_and_fast_keeps_needles) {
    for (const reference_case *c = reference_cases(); c < reference_cases() + REFERENCE_CASES;
         c++) {
        bool on_border = starts_with(c->id, "axis-") || starts_with(c->id, "simple-root");
        static const char *const methods[] = {"fast", "companion", "companion12", "chebyshev"};
        for (int m = 0;
             m < (on_border ? 4 : starts_with(c->id, "needle") || starts_with(c->id, "sliver"));
             m++) {
            ell_e3pnt_result found = solve(methods[m], c->problem, (ell_e3pnt_options){0});
            cr_expect(same_roots(c->problem.shape, &found, &c->answer, 1e-10, 1e-9), "%s on %s",
                      methods[m], c->id);
        }
    }
}

Test(e3pnt, every_method_finds_a_planted_ellipse) {
    for (size_t i = 0; i < rounds(200); i++) {
        ell_random random = ell_random_stream(3, i);
        double theta = ell_random_uniform(&random, 0.1, 3);
        ell_e3pnt problem =
            problem_on_ellipse(&random, i % 2 ? (ell_shape){3, 2} : (ell_shape){2, 3}, theta);
        for (size_t m = 0; ell_e3pnt_method_at(m); m++) {
            ell_e3pnt_result found =
                solve(ell_e3pnt_method_at(m)->name, problem, (ell_e3pnt_options){0});
            double nearest = INFINITY;
            for (int r = 0; r < found.count; r++)
                nearest =
                    fmin(nearest, fabs(found.roots[r].theta - theta) +
                                      hypot(found.roots[r].centre.x, found.roots[r].centre.y));
            cr_assert_lt(nearest, 1e-5, "%s on problem %zu", ell_e3pnt_method_at(m)->name, i);
        }
    }
}

Test(e3pnt, chebyshev_improves_with_degree_subintervals_and_polishing) {
    const reference_case *c = reference_cases();
    static const struct {
        ell_e3pnt_options options;
        double low, high;
    } steps[] = {{{.degree = 8, .subintervals = 2}, 1e-7, 1e-2},
                 {{.degree = 8, .subintervals = 8}, 1e-13, 1e-7},
                 {{.degree = 24, .subintervals = 2}, 0, 1e-12},
                 {{.degree = 8, .subintervals = 2, .polish = true}, 0, 1e-14}};
    for (size_t i = 0; i < sizeof steps / sizeof *steps; i++) {
        ell_e3pnt_result found = solve("chebyshev", c->problem, steps[i].options);
        cr_assert_eq(found.count, 2);
        double error = fabs(found.roots[0].theta - c->answer.roots[0].theta);
        cr_expect(error >= steps[i].low && error <= steps[i].high, "step %zu: %g", i, error);
    }
}

Test(e3pnt, bad_problems_and_options_are_refused_by_every_method) {
    const double bad[] = {NAN, INFINITY, -INFINITY, 0, -1};
    for (size_t m = 0; ell_method_at(m); m++) {
        const char *name = ell_method_at(m)->name;
        for (size_t field = 0; field < 8; field++) {
            for (size_t b = 0; b < (field < 2 ? 5 : 3); b++) {
                ell_e3pnt problem = reference_cases()->problem;
                memcpy((char *)&problem + field * sizeof(double), &bad[b], sizeof(double));
                ell_e3pnt_result result = solve(name, problem, (ell_e3pnt_options){0});
                cr_assert(result.status == ELL_INVALID && result.count == 0, "%s, field %zu, %g",
                          name, field, bad[b]);
            }
        }
        cr_assert_eq(
            solve(name, reference_cases()->problem, (ell_e3pnt_options){.degree = 100000}).status,
            ELL_INVALID);
    }
}

Test(e3pnt, no_result_depends_on_the_instruction_set_the_batch_or_the_threads) {
    enum { COUNT = 1201 };
    static ell_e3pnt problems[COUNT];
    static ell_e3pnt_result alone[COUNT], together[COUNT];
    for (size_t i = 0; i < COUNT; i++)
        problems[i] = family_problem(family_at(i % 12), 5, i);
    omp_set_num_threads(3);
    for (int checked = 0; checked < 2; checked++) {
        const char *name = checked ? "certified" : "fast";
        for (size_t i = 0; i < COUNT; i++)
            alone[i] = solve(name, problems[i], (ell_e3pnt_options){.isa = ELL_ISA_PORTABLE});
        for (ell_isa isa = ELL_ISA_PORTABLE; isa <= ELL_ISA_AVX512; isa++) {
            if (!ell_isa_available(isa)) {
                cr_log_info("this processor cannot test %s", ell_isa_name(isa));
                continue;
            }
            ell_e3pnt_solve_parallel(ell_method_named(name), together, problems, COUNT,
                                     &(ell_e3pnt_options){.isa = isa});
            for (size_t i = 0; i < COUNT; i++)
                cr_assert(identical(&alone[i], &together[i]), "%s with %s on problem %zu", name,
                          ell_isa_name(isa), i);
        }
    }
}
