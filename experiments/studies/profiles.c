#include "studies/profiles.h"
#include "studies/studies.h"

#include <math.h>
#include <stdlib.h>

/* In seconds. Shorter times are noise, and would give ratios of any size. */
#define LEAST_SECONDS 1e-3

/* The share of the cases whose measure is at most x, from x = `least` on. */
static void add_steps(result_table *to, const char *name, double *measures, size_t count,
                      double least, const char *families) {
    qsort(measures, count, sizeof *measures, ascending);
    size_t within = 0;
    for (double x = least; isfinite(x); x = within < count ? measures[within] : INFINITY) {
        while (within < count && measures[within] <= x)
            within++;
        result_end(to, CELLS(TEXT("method", name), MEASURED("x", x),
                             MEASURED("share", (double)within / (double)count),
                             TEXT("families", families)));
    }
}

/* Dolan and More's ratio: a method's time over that of the fastest one to solve the case. */
static double ratio_of(const showing *row, size_t method_count, size_t method) {
    double fastest = INFINITY;
    for (size_t m = 0; m < method_count; m++)
        fastest = fmin(fastest, row[m].seconds);
    return isinf(row[method].seconds)
               ? INFINITY
               : fmax(row[method].seconds, LEAST_SECONDS) / fmax(fastest, LEAST_SECONDS);
}

void publish_profiles(const char *folder, const char *families, const char *const *names,
                      size_t method_count, const showing *showings, size_t case_count) {
    result_table times = {0}, gaps = {0};
    double *measures = NEW(double, case_count);
    for (size_t m = 0; m < method_count; m++) {
        for (size_t c = 0; c < case_count; c++)
            measures[c] = ratio_of(showings + c * method_count, method_count, m);
        add_steps(&times, names[m], measures, case_count, 1, families);
        for (size_t c = 0; c < case_count; c++)
            measures[c] = showings[c * method_count + m].gap;
        add_steps(&gaps, names[m], measures, case_count, 0, families);
    }
    free(measures);
    publish(folder, "covering-profile", &times, NULL);
    publish(folder, "covering-gaps", &gaps, NULL);
}
