#include "support/support.h"

#include <string.h>

SUITE(cover_commands);

#define DATA "\"$SOURCE\"/tests/data/"

Test(cover_commands, every_edge_case_has_its_reference_optimum_and_a_proof) {
    expect_run(0, "ellcover reproduce covering --data " DATA " --verify");
    expect_text(run_err, "24 reach a reference optimum, 0 are wrong, 0 are unfinished");
    expect_run(0, "test $(grep -c ',optimal,.*,optimal,' results/covering.csv) = 24 && ls "
                  "results/covering.png");
    expect_run(1, "mkdir d && sed '$s/.*/1000/' " DATA
                  "edge-lattice.txt > d/edge-lattice.txt && ellcover reproduce covering --data d");
}

Test(cover_commands, verify_rejects_what_is_wrong) {
    static const char *const edits[][2] = {
        {"0,/\"cx\": [^,]*/s//\"cx\": 0.0/", "but its ellipses give"},
        {"s/\"value\": 102.0/\"value\": 102.5/", "states the value 102.5"},
        {"s/\"bound\": 102.0/\"bound\": 100.0/", "is below its own value"},
        {"s/\"index\": [0-9]/\"index\": 1/", "a shape is used twice"},
        {"s/\"rotate\": true/\"rotate\": false/", "has no rotation"},
    };
    expect_run(0, "cp " DATA "edge-map-metres.txt i.txt && ellcover cover i.txt --rotate --json "
                  "--certificate c.json > s.json &&"
                  "ellcover verify i.txt s.json --certificate c.json");
    expect_text(run_out, "verdict    optimal");
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        expect_run(1, "sed '%s' s.json | ellcover verify i.txt -", edits[i][0]);
        expect_text(run_out, edits[i][1]);
    }
    expect_run(1, "ellcover cover i.txt --json | sed /rotate/s/false/true/ | ellcover verify i.txt "
                  "- --certificate c.json");
    expect_text(run_out, "leaves room above");
    expect_run(1, "sed 's/\"sets\":\\[\\[[0-9,]*\\],/\"sets\":[/g' " DATA
                  "version-1/certificate.json | ellcover verify i.txt s.json --certificate -");
    expect_text(run_out, "in none of its sets");
    expect_run(1, "sed '/^{\"limit\"/d' c.json | ellcover verify i.txt s.json --certificate -");
    expect_text(run_out, "does not hold");
    expect_run(1, "ellcover cover " DATA
                  "edge-tall-shapes.txt --rotate --certificate other.json > /dev/null &&"
                  "ellcover verify i.txt s.json --certificate other.json");
    expect_text(run_out, "another instance");
    expect_run(1, "sed 's/\"problem\":\"[^\"]*\",//' other.json | ellcover verify i.txt s.json "
                  "--certificate -");
    expect_run(1, "sed 2s/2/1/ i.txt | ellcover verify - s.json");
    expect_run(3, "ellcover verify i.txt s.json --certificate c.json --max-boxes 10");
    expect_text(run_out, "undecided");
    cr_assert_null(strstr(run_out, "optimal"));
}

Test(cover_commands, verify_takes_foreign_solutions_and_points_out_the_tolerance) {
    expect_run(0, "echo 1 1 2 1 0.5 2  0 0 2.0000000001 0  1 2 > i.txt &&"
                  "echo '{\"value\": 2.5, \"ellipses\": [{\"index\": 1, \"cx\": 0, \"cy\": 0, "
                  "\"theta\": 0}]}' | ellcover verify i.txt -");
    expect_text(run_out, "a weight of 2 counts only thanks to it, at point 2\n");
    expect_run(0, "printf 'instance,ellipse,cx,cy,theta\\nj,1,9,9,0\\ni,1,0,0,1\\n' | ellcover "
                  "verify i.txt - --json");
    cr_assert_eq(number_after("\"value\":"), 0.5);
}

Test(cover_commands, files_of_every_format_version_still_open) {
    expect_run(
        0, "cd " DATA
           "version-2 && ellcover verify lattice.txt solution.json --certificate certificate.json");
    expect_run(0, "cd " DATA " && ellcover verify edge-map-metres.txt version-1/solution.json "
                  "--certificate version-1/certificate.json");
    cr_assert_eq(number_after("value "), 102);
    expect_run(2, "cd " DATA " && sed 's/\"version\": 1/\"version\": 999/' version-1/solution.json "
                  "| ellcover verify edge-map-metres.txt -");
    expect_text(run_err, "format version is 999");
}

Test(cover_commands, a_table_is_covered_and_verified_by_every_method) {
    static const char *const methods[] = {"exact",       "thesis",     "sweep",    "approx",
                                          "monte-carlo", "mean-shift", "annealing"};
    expect_run(0, "printf 'lon;lat;pop\\n0;0;1\\n1,5;0;2\\n9;9;2,5\\n' > p.csv && printf "
                  "'a,b\\n1,0.5\\n' > shapes.csv");
    for (size_t m = 0; m < sizeof methods / sizeof *methods; m++) {
        expect_run(0,
                   "ellcover cover p.csv --shapes shapes.csv --shape 0.1 -k 1 --columns "
                   "lon,lat,pop --method %s --json -o s.json &&"
                   "ellcover verify p.csv s.json",
                   methods[m]);
        cr_assert_eq(number_after("value "), 3);
        expect_text(run_err, "give --lonlat");
    }
}

Test(cover_commands, a_limit_or_an_interrupt_gives_status_3_and_a_placement) {
    expect_run(3, "ellcover generate normal -n 300 > i.txt && ellcover cover "
                  "i.txt --rotate --time-limit 0 --json --certificate c.json > s.json");
    expect_text(run_err, "verify --gap");
    expect_run(0, "grep '\"stopped\"' s.json && ellcover verify i.txt s.json --certificate c.json "
                  "--gap 0.999");
    /* The output's temporary file shows that the search is about to start. */
    expect_run(
        3,
        "ellcover generate normal -n 2000 > big.txt; ellcover cover big.txt --rotate --method "
        "thesis -o out.txt & "
        "until ls .ellcover-* > /dev/null; do sleep 0.05; done; sleep 0.5; kill -INT $!; wait $!");
    expect_run(0, "grep 'status   stopped' out.txt");
}

/* Its optimum is 204. */
Test(cover_commands, a_gap_is_proved_and_a_smaller_one_refused) {
    expect_run(0, "cp " DATA "field/grid15.txt i.txt && ellcover cover i.txt --gap 0.03 --json "
                  "--certificate c.json > s.json && cat s.json");
    expect_text(run_out, "\"approximate\"");
    double value = number_after("\"value\":"), bound = number_after("\"bound\":"),
           gap = (bound - value) / bound;
    cr_assert(value <= 204 && bound >= 204 && gap > 0 && gap <= 0.03);
    expect_run(0, "ellcover verify i.txt s.json --certificate c.json --gap 0.03 --json");
    expect_text(run_out, "\"bounded\"");
    double proved = number_after("\"bound\":");
    cr_assert(proved >= 204 && proved <= bound);
    expect_run(1, "ellcover verify i.txt s.json --certificate c.json --gap %.9f",
               0.99 * (proved - value) / proved);
    expect_text(run_out, "rejected");
    expect_run(1, "ellcover verify i.txt s.json --certificate c.json");
    expect_run(2, "ellcover verify i.txt s.json --gap 0.03");
    expect_run(2, "ellcover cover i.txt --gap 0.03 --method thesis");
}

Test(cover_commands, dense_points_have_their_known_optima) {
    expect_run(0, "ellcover cover " DATA "field/cloud500.csv --shape 2,1 --rotate");
    cr_assert_eq(number_after("value "), 159);
    expect_run(0, "ellcover cover " DATA "field/cloud2000.csv --shape 2,1 --rotate");
    expect_text(run_out, "optimal\nvalue    586\n");
}

Test(cover_commands, compare_and_growth_write_their_tables_and_plots) {
    expect_run(0, "ellcover compare covering --family lattice --count 2 -n 15 --out o && ls "
                  "o/covering-methods.svg");
    expect_text(run_out, "lattice-1,1,monte-carlo,");
    expect_text(run_out, "lattice-2,1,sweep,refused,");
    expect_run(0, "ellcover reproduce growth --method approx -n 10000 --epsilon 0.5 --out o && ls "
                  "o/growth.pdf && cat o/growth.csv");
    expect_text(run_out, "approx,clustered,1,10000,5,approximate,");
}

#define IN_FAULTS "cd " DATA "faults/covering && "

Test(cover_commands, a_cost_that_every_solution_pays_makes_no_room_for_a_point) {
    expect_run(1, IN_FAULTS "ellcover verify huge-cost.txt huge-cost-solution.json --certificate "
                            "huge-cost-certificate.json");
    expect_text(run_out, "leaves room above");
    /* Only two ellipses between the pairs cover all, and the third shape costs 1 more. */
    expect_run(0, "echo 3 2  1 1 1 1 1 1  1e15 1e15 1000000000000001  4  0 0 1.9 0 3 0 4.9 0  1 1 "
                  "1 1 > i.txt && "
                  "ellcover cover i.txt --json --certificate c.json > s.json && ellcover verify "
                  "i.txt s.json --certificate c.json");
    cr_assert_eq(number_after("value "), 4 - 2e15);
    expect_run(0, "cd " DATA "version-1 && ellcover verify costly.txt costly-solution.json "
                  "--certificate costly-certificate.json");
    /* That release left room for the whole cost in its thresholds, which the checker takes back. */
    expect_run(0, "cd " DATA "version-1 && ellcover verify roomy.txt roomy-solution.json "
                  "--certificate roomy-certificate.json");
}

Test(cover_commands, a_proof_for_another_k_says_so_even_when_quiet) {
    expect_run(0, IN_FAULTS "ellcover verify other-k.txt other-k-solution.json --certificate "
                            "other-k-certificate.json -q");
    expect_text(run_err, "warning: the solution was made with -k 0");
}

Test(cover_commands, weights_of_very_different_sizes_end_with_a_proof) {
    expect_run(
        0, "cp " DATA
           "faults/covering/wide-weights.txt i.txt && ellcover cover i.txt --json --certificate "
           "c.json > s.json && ellcover verify i.txt s.json --certificate c.json");
    expect_text(run_out, "verdict    optimal");
}

Test(cover_commands, identical_shapes_have_one_claim) {
    expect_run(
        0, "cp " DATA
           "field/grid12.txt i.txt && ellcover cover i.txt --json --certificate c.json > s.json && "
           "grep -c sets c.json && ellcover verify i.txt s.json --certificate c.json");
    cr_assert(starts_with(run_out, "1\n") && number_after("value ") == 137, "%s", run_out);
}

Test(cover_commands, a_tie_far_from_the_origin_is_found_among_the_doubles) {
    expect_run(0, "ellcover cover " DATA "faults/covering/map-tie.txt --json > s.json && "
                  "ellcover verify " DATA "faults/covering/map-tie.txt s.json");
    cr_assert_eq(number_after("value "), 2);
}

Test(cover_commands, near_circles_are_proved_in_few_boxes) {
    for (int points = 3; points <= 24; points += 21) {
        expect_run(
            0,
            "cp " DATA
            "faults/covering/near-circle-%d.txt i.txt && ellcover cover i.txt --rotate --json "
            "--certificate c.json > s.json && ellcover verify i.txt s.json --certificate c.json "
            "--max-boxes 1000000",
            points);
        expect_text(run_out, "verdict    optimal");
    }
}
