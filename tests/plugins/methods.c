/* A plug-in for the tests and the benchmark. */
#include <ellcover/oracle.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static void built_in(ell_e3pnt_result *results, const ell_e3pnt *problems, size_t count,
                     const ell_e3pnt_options *options) {
    ell_method_named("certified")->solve_batch(results, problems, count, options);
}

static void idle(ell_e3pnt_result *results, const ell_e3pnt *problems, size_t count,
                 const ell_e3pnt_options *options) {
    (void)results, (void)problems, (void)count, (void)options;
}

static ell_status overflowing(ell_e3pnt_result *result, const ell_e3pnt *problem,
                              const ell_e3pnt_options *options) {
    (void)problem, (void)options;
    result->count = 1000;
    return ELL_OK;
}

/* Goes wrong where a is 7, in the way that $FAULT names. */
static ell_status faulty(ell_e3pnt_result *result, const ell_e3pnt *problem,
                         const ell_e3pnt_options *options) {
    const char *fault = problem->shape.a == 7 ? getenv("FAULT") : NULL;
    while (fault && strcmp(fault, "hang") == 0)
        sleep(1);
    if (fault && strcmp(fault, "exit") == 0)
        exit(0);
    if (fault)
        raise(strcmp(fault, "abort") == 0 ? SIGABRT : SIGSEGV);
    return ell_e3pnt_solve(ell_method_named("certified"), result, problem, 1, options);
}

static void faulty_batch(ell_e3pnt_result *results, const ell_e3pnt *problems, size_t count,
                         const ell_e3pnt_options *options) {
    for (size_t i = 0; i < count; i++)
        faulty(&results[i], &problems[i], options);
}

const ell_e3pnt_method *ell_plugin_method(size_t index) {
    static const ell_e3pnt_method methods[] = {{"copy", "certified, from outside", NULL, built_in},
                                               {"idle", NULL, NULL, idle},
                                               {"overflowing", NULL, overflowing, NULL},
                                               {"faulty", NULL, faulty, NULL},
                                               {"faulty-batch", NULL, NULL, faulty_batch}};
    return index < sizeof methods / sizeof *methods ? &methods[index] : NULL;
}
