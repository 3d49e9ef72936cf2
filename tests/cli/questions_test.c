#include "support/support.h"

SUITE(question_commands);

/* Ten points in a row, a unit apart. */
#define ROW "(echo x,y; seq 0 9 | sed 's/$/,0/') > row.csv && "
#define PROVED " --json --output s.json --certificate c.json"
#define VERIFY "ellcover verify row.csv s.json --certificate c.json "

Test(question_commands, the_fewest_are_found_and_only_true_ends_are_verified) {
    expect_run(0, ROW "ellcover cover row.csv --shape 1.1 --fewest --plot p.svg" PROVED
                      " && cat s.json");
    cr_assert(number_after("\"k\":") == 4 && number_after("\"k_bound\":") == 4 &&
              number_after("\"version\":") == 3);
    expect_run(0, VERIFY "--strict --shape 1.1 --fewest");
    expect_text(run_out, "optimal: 4 ellipses reach the share, and fewer than 4");
    expect_run(0, VERIFY);
    expect_text(run_out, "taken      --fewest");
    expect_run(1, VERIFY "--strict --shape 1.1 --fewest --share 0.9");
    expect_text(run_out, "the certificate does not hold");
    expect_run(0, "ellcover cover row.csv --shape 1.1 --fewest --share 0.9" PROVED " && " VERIFY
                  "--json");
    cr_assert(number_after("\"k_bound\":") == 3 && number_after("\"share\":") == 0.9);
    expect_run(1, VERIFY "--strict --shape 1.1 --fewest");
    expect_text(run_out, "falls short of the share 1");
    expect_run(1, "sed -i 's/\"k_bound\": 3/\"k_bound\": 2/' s.json && " VERIFY);
    expect_text(run_out, "claims to be optimal");
}

Test(question_commands, the_smallest_scale_is_that_of_the_enclosing_circles) {
    expect_run(0, ROW "ellcover cover row.csv --shape 2 -k 2 --smallest" PROVED " && cat s.json");
    cr_assert(number_after("\"scale\":") == 1 && number_after("\"a\":") == 2);
    expect_run(0, VERIFY "--strict --shape 2 -k 2 --smallest");
    expect_text(run_out, "bounded: the scale 1 reaches the share");
    expect_run(1, VERIFY "--gap 1e-6");
    expect_run(1, VERIFY "--strict --shape 2 -k 2 --smallest --share 0.8");
    expect_run(1, "sed -i 's/\"scale\": 1.0/\"scale\": 0.99999/' s.json && " VERIFY);
    expect_run(1, "sed -i 's/\"scale\": 0.99999/\"scale\": 1.2/; s/\"scale_bound\": "
                  "[0-9.]*/\"scale_bound\": 1.1/' s.json && " VERIFY "--gap 0.5");
    expect_text(run_out, "the certificate does not hold");
}

Test(question_commands, existing_ellipses_count_towards_the_share_and_keep_their_size) {
    expect_run(0, ROW "printf 'cx,cy,radius\\n2,0,2\\n' > e.csv && ellcover cover row.csv "
                      "--existing e.csv --shape 1 -k 1 --smallest" PROVED " && " VERIFY "--json");
    cr_assert_eq(number_after("\"scale\":"), 2);
    expect_run(0, "ellcover cover row.csv --existing e.csv --shape 1.1 --fewest --share 0.8" PROVED
                  " && " VERIFY "--json");
    cr_assert_eq(number_after("\"k_bound\":"), 1);
    expect_run(0, "ellcover cover row.csv --existing e.csv --shape 1.1 --fewest --share 0.5" PROVED
                  " && " VERIFY "--json");
    cr_assert_eq(number_after("\"k\":"), 0);
}

/* A degree of longitude on the equator is 111,319.49 m. */
Test(question_commands, on_a_map_the_scale_of_a_unit_disk_is_in_metres) {
    expect_run(0, "printf 'lon,lat\\n10,0\\n10.02,0\\n10.5,0\\n' > row.csv && ellcover cover "
                  "row.csv --lonlat --shape 1 -k 2 --smallest --geojson g.json" PROVED " && " VERIFY
                  "--lonlat --json");
    cr_assert_float_eq(number_after("\"scale\":"), 1113.19, 0.02);
}

Test(question_commands, a_range_gives_a_table_and_a_plot) {
    expect_run(0, ROW "ellcover cover row.csv --shape 1.1 -k 2..5 --plot curve.svg && grep -c "
                      "'proved bound' curve.svg");
    expect_text(run_out, "k,status,value,bound,share\n2,optimal,6,6,0.6\n3,optimal,9,9,0.9\n4,"
                         "optimal,10,10,1\n5,optimal,10,10,1\n");
    expect_run(0, "ellcover cover row.csv --shape 1.1 -k 3..3 --json");
    cr_assert_eq(number_after("\"value\":"), 9);
}

Test(question_commands, a_question_with_no_answer_gets_its_cause) {
    static const char *const cases[][2] = {
        {"--shape 1,1,2 --fewest", "no cost"},
        {"--shape 1 --shape 2 --fewest", "one shape"},
        {"--shape 1 --fewest -k 2", "no -k"},
        {"--shape 1 --fewest --smallest", "two questions"},
        {"--shape 1 --fewest --share 1.5", "--share takes"},
        {"--shape 1 --share 0.5", "goes with"},
        {"--shape 1 --fewest --method approx", "the method exact"},
        {"--shape 1 --smallest -k 0", "0 ellipses"},
        {"--shape 1 --smallest -k 5 --share 0.5", "no least scale"},
        {"--shape 1 --smallest --tolerance 0.01", "times the tolerance"},
        {"--shape 1 -k 3..1", "rises"},
        {"--shape 1 -k 1..x", "whole number"},
        {"--shape 1 -k 1..3 --certificate c.json", "one k"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(2, ROW "ellcover cover row.csv %s", cases[i][0]);
        expect_text(run_err, cases[i][1]);
    }
    expect_run(2, "(echo x,y; seq 10001 | sed 's/$/,0/') | ellcover cover - --shape 0.1 --fewest");
    expect_text(run_err, "not reached with 10000");
}
