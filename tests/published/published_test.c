/* The tests that need the published instances, in $ELLCOVER_DATA/instances. */
#include "support/support.h"

#include <string.h>

SUITE(published);

#define INSTANCES "\"$ELLCOVER_DATA\"/instances/"
#define REFERENCE "\"$SOURCE\"/reference/"

Test(published, figure_13_is_reproduced_within_2_percent) {
    expect_run(0, "ellcover reproduce degree --instance " INSTANCES "figure13.txt && awk -F, '"
                  "NR == FNR { if (FNR > 1) published[$1, $2] = $3; next } $1 == \"double\" && "
                  "published[$2, $3] > 1e-12 "
                  "{ n++; r = $4 / published[$2, $3]; if (r < 0.98 || r > 1.02) bad++ } END { "
                  "print \"points\", n, \"bad\", bad + 0 }' " REFERENCE
                  "figure13-published.csv results/error-vs-degree.csv");
    cr_assert_str_eq(run_out, "points 42 bad 0\n");
}

Test(published, every_benchmark_case_has_its_optimum_its_maximal_sets_and_a_proof) {
#ifdef __SANITIZE_ADDRESS__ /* the rest would take many minutes */
    const char *others = "TA00[1-7].txt";
    const double cases = 272;
#else
    const char *others = "TA*.txt";
    const double cases = 352;
#endif
    expect_run(0,
               "mkdir d && cp " INSTANCES "CM*.txt " INSTANCES "AB*.txt " INSTANCES
               "%s d && ellcover reproduce covering --data d --verify && awk -F, '"
               "NR == FNR { n = split($8, sizes, \" \"); for (i = 1; i <= n; i++) sets[$1, $2] += "
               "sizes[i]; optimum[$1, $2] = $6; next }"
               "$17 == \"optimal\" && $10 == sets[$1, $2] && ($8 - optimum[$1, $2]) ^ 2 < 1e-12 { "
               "good++ } END { print \"good\", good }' " REFERENCE
               "optima.csv results/covering.csv",
               others);
    cr_assert_eq(number_after("good"), cases);
}

Test(published, the_14_better_placements_are_confirmed) {
    expect_run(0,
               "for i in $(sed 1d " REFERENCE "better-than-published.csv | cut -d, -f1 | uniq); do"
               " v=$(ellcover verify " INSTANCES "$i.txt " REFERENCE
               "better-than-published.csv | awk '/^value/ { print $2 }');"
               " awk -F, -v i=$i -v v=$v '$1 == i && $2 == 1 && (v - $6) ^ 2 < 1e-12 && v > $9 + "
               "0.05' " REFERENCE "optima.csv; done | wc -l");
    cr_assert_str_eq(run_out, "14\n");
}

Test(published, san_francisco_is_read_as_it_is) {
    for (int rotate = 0; rotate < 2; rotate++) {
        expect_run(0,
                   "ellcover cover " INSTANCES
                   "san-francisco.csv --columns long,lat,POP2000 --shape 0.02,0.01 --shape "
                   "0.015,0.008 --shape 0.012,0.012 %s",
                   rotate ? "--rotate" : "");
        cr_assert_eq(number_after("value"), rotate ? 273787 : 262769);
    }
}
