/* The tests that need the published instances, in $ELLCOVER_DATA/instances. */
#include "contests/published.h"
#include "cover/geometry/search.h"
#include "formats/cover_input.h"
#include "support/globe.h"

#include <stdlib.h>
#include <string.h>

SUITE(published);

#define INSTANCES "\"$ELLCOVER_DATA\"/instances/"
#define REFERENCE "\"$SOURCE\"/reference/"

Test(published, figure_13_is_reproduced_within_2_percent) {
    expect_run(0, "ellcover reproduce degree && grep -q 'The instance of Figure 13' results/*.svg "
                  "&& awk -F, '"
                  "NR == FNR { if (FNR > 1) published[$1, $2] = $3; next } $1 == \"double\" && "
                  "published[$2, $3] > 1e-12 "
                  "{ n++; r = $4 / published[$2, $3]; if (r < 0.98 || r > 1.02) bad++ } END { "
                  "print \"points\", n, \"bad\", bad + 0 }' " REFERENCE
                  "figure13-published.csv results/error-vs-degree.csv");
    cr_assert_str_eq(run_out, "points 42 bad 0\n");
}

Test(published, every_benchmark_case_has_its_optimum_and_a_proof) {
#ifdef __SANITIZE_ADDRESS__ /* a quarter of them, as for the rounds of the property tests */
    const char *others = INSTANCES "AB0[0-2]?.txt " INSTANCES "TA00[1-7].txt";
    const double cases = 90;
#else
    const char *others = INSTANCES "AB*.txt " INSTANCES "TA*.txt";
    const double cases = 352;
#endif
    expect_run(0,
               "mkdir d && cp " INSTANCES
               "CM*.txt %s d && ellcover reproduce covering --data d --verify && awk -F, '"
               "NR == FNR { optimum[$1, $2] = $6; next }"
               "$17 == \"optimal\" && ($8 - optimum[$1, $2]) ^ 2 < 1e-12 { "
               "good++ } END { print \"good\", good }' " REFERENCE
               "optima.csv results/covering.csv",
               others);
    cr_assert_eq(number_after("good"), cases);
}

static size_t count_maximal_sets(const ell_cover_problem *problem) {
    ell_run run;
    ell_model model;
    ell_priced priced;
    ell_run_init(&run, NULL);
    cr_assert(ell_model_init(&model, problem, &run) &&
              ell_priced_init(&priced, &model, model.weights, &model.scope));
    size_t count = 0;
    for (const ell_class *c = model.classes; c < model.classes + model.class_count; c++) {
        ell_pool pool = {.scope.run = &run};
        ell_search(&pool, &priced, (ell_query){c->kind, ELL_EVERY_MAXIMAL, .floor = -1});
        count += c->count * pool.count;
        ell_pool_clear(&pool);
    }
    ell_model_clear(&model);
    return count;
}

/* Of the instances that differ in k alone, it takes the one that uses every shape. */
Test(published, the_search_finds_the_reference_number_of_maximal_sets) {
    expect_run(0, "awk -F, '$1 !~ /edge/ && $4 == $5 && $3 <= ($2 ? 100 : 700) { n = split($8, "
                  "sizes, \" \"); sum = 0;"
                  "for (i = 1; i <= n; i++) sum += sizes[i]; print $2, sum, $1 }' " REFERENCE
                  "optima.csv");
    input_options reading = no_input_options();
    console_set_verbosity(SAY_ERRORS);
    size_t cases = 0;
    for (char *line = strtok(run_out, "\n"); line; line = strtok(NULL, "\n"), cases++) {
        reading.rotate = strtol(line, &line, 10);
        size_t sets = strtoul(line, &line, 10);
        char *path = formatted("%s/instances/%s.txt", data_folder(NULL), line + 1);
        cover_input in = {0};
        load_problem(&in, path, &reading);
        cr_expect_eq(count_maximal_sets(&in.instance.problem), sets, "%s", path);
        cover_input_clear(&in);
        free(path);
    }
    cr_assert_geq(cases, 70);
}

Test(published, the_field_cases_with_a_known_optimum_are_solved_and_proved) {
    if (run("mkdir d && cp \"$ELLCOVER_DATA\"/field/SJC818.csv d") != 0)
        cr_skip_test("field/SJC818.csv is absent");
    expect_run(0, "ellcover reproduce field --data d --verify --time-limit 500 && ls "
                  "results/field-history.png && cut -d, -f3,7,16 results/field.csv");
    expect_text(run_out, "8,28208,optimal\n9,28637,optimal\n10,29036,optimal\n");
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
    if (run("test -f " INSTANCES "san-francisco.csv") != 0)
        cr_skip_test("instances/san-francisco.csv, from the tests of PySAL spopt, is absent");
    for (int rotate = 0; rotate < 2; rotate++) {
        expect_run(0,
                   "ellcover cover " INSTANCES
                   "san-francisco.csv --columns long,lat,POP2000 --shape 0.02,0.01 --shape "
                   "0.015,0.008 --shape 0.012,0.012 %s",
                   rotate ? "--rotate" : "");
        cr_assert_eq(number_after("value"), rotate ? 273787 : 262769);
    }
}

Test(published, two_of_churchs_values_are_beaten) {
    if (run("test -f \"$ELLCOVER_DATA\"/church/swain.dat") != 0)
        cr_skip_test("church/swain.dat is absent");
    expect_run(0, "ellcover reproduce church --verify --out r && cut -d, -f1,3-8 r/church.csv");
    expect_text(run_out, "\n3,568,optimal,570,570,1,optimal\n4,608,optimal,608,608,0,optimal\n5,"
                         "626,optimal,627,627,1,");
    expect_text(run_err, "2 of Church's 9");
    cr_assert_null(strstr(run_err, "warning"), "%s", run_err);
    expect_run(
        0, "awk -F, '$2 == $13 && $2 == $14' r/church.csv | wc -l"); /* with the points as sites */
    cr_assert_str_eq(run_out, "9\n");
}

Test(published, two_published_vertex_radii_of_u1060_are_found_and_proved) {
    if (run("mkdir d && cp \"$ELLCOVER_DATA\"/tsplib/u1060.tsp d") != 0)
        cr_skip_test("tsplib/u1060.tsp is absent");
    expect_run(
        0, "ellcover reproduce vertex --data d --verify --time-limit 1000 --part 15/15 --out r && "
           "ellcover reproduce vertex --data d --verify --time-limit 1000 --part 1/15 --out r "
           "--resume && "
           "awk -F, 'NR > 1 { printf \"%%s %%.2f %%s\\n\", $3, $5, $11 }' r/vertex.csv");
    expect_text(run_out, "10 2273.08 optimal\n");
    expect_text(run_out, "150 447.01 optimal\n");
}

Test(published, the_least_radii_of_pr439_are_found_and_proved) {
    if (run("mkdir -p d/tsplib && cp \"$ELLCOVER_DATA\"/tsplib/pr439.tsp d/tsplib") != 0)
        cr_skip_test("tsplib/pr439.tsp is absent");
    expect_run(0, "ellcover reproduce centre --data d --verify --time-limit 1000 --out r && "
                  "awk -F, '$11 == \"bounded\" && $7 <= 1e-4 && $9 < 1e-4 && $9 > -1e-6' "
                  "r/centre.csv | wc -l");
    cr_assert_str_eq(run_out, "10\n");
}

#ifdef ELL_PROJ_LIBRARY
Test(published, new_york_as_published_gives_disks_that_a_geodesic_recount_confirms) {
    if (run("cp \"$ELLCOVER_DATA\"/field/published/NewYork.txt .") != 0)
        cr_skip_test("field/published/NewYork.txt is absent");
    expect_run(0, "ellcover cover NewYork.txt --lonlat --shape 400 -k 50 --gap 0.03 --plot map.png "
                  "--geojson map.geojson --json -o s.json && ogrinfo -so -al map.geojson");
    cr_assert_eq(number_after("Feature Count: "), 100);
    expect_run(0, "awk '/_SECTION/ { part++; n = 0; next } part == 1 { at[n++] = $2 \" \" $1 } "
                  "part == 2 && !/EOF/ { print at[n++], $NF }' NewYork.txt > p.txt && cat s.json");
    cr_assert_gt(recount_on_globe(run_out, open_in_run("p.txt")), 1.2e6);
}
#endif

/* The mirror is made of the files that are here, under their published names. */
Test(published, get_instances_lays_out_a_mirror_as_the_data_is_laid_out) {
    if (run("mkdir m && cp \"$ELLCOVER_DATA\"/field/published/*.txt \"$ELLCOVER_DATA\"/tsplib/* "
            "\"$ELLCOVER_DATA\"/church/*.dat " INSTANCES "*.txt m && cp " INSTANCES
            "san-francisco.csv m/SF_demand_205_centroid_uniform_weight.csv") != 0)
        cr_skip_test("some of the published files are absent");
    expect_run(
        0,
        "mv m/figure13.txt m/danft1.txt && \"$SOURCE\"/scripts/get-instances --from m d && cd d && "
        "for file in $(find . -type f); do cmp $file \"$ELLCOVER_DATA\"/$file || exit; done");
    expect_text(run_out, "CC BY-NC-SA 4.0");
    expect_text(run_out, "196 files were fetched");
}
