/* Ordinary files that could be taken for other data than their author meant. */
#include "support/support.h"

#include <math.h>
#include <string.h>

SUITE(tables);

#define IN_FAULTS "cd \"$SOURCE\"/tests/data/faults/tables && "

typedef struct {
    const char *input;
    double value;
    const char *warning; /* a part of it, or NULL if there must be none */
} reading;

static void expect_reading(reading r) {
    cr_assert_eq(number_after("value "), r.value, "%s: %s", r.input, run_out);
    if (r.warning)
        cr_assert(strstr(run_err, "warning: ") && strstr(run_err, r.warning), "%s: %s", r.input,
                  run_err);
    else
        cr_assert_str_empty(run_err, "%s: %s", r.input, run_err);
}

Test(tables, each_kept_file_gives_its_value_or_a_warning_that_names_the_option) {
    static const reading cases[] = {
        {"points.csv", 1530.5, NULL},
        {"r-index-X.csv --planar", 14, NULL},
        {"hash-row-quoted.csv", 500, ":3: this line starts like a comment"},
        {"hash-row-quoted.csv --comments all", 10, NULL},
        {"hash-row-spaces.txt", 5, "--comments none"},
        {"hash-row-spaces.txt --comments none", 500, NULL},
        {"savetxt-header.csv", 1500, NULL},
        {"id-first.csv", 19.25, "--columns 2,3"},
        {"id-first.csv --columns 2,3", 2, NULL},
        {"pandas-filtered-index.csv", 9.5, "--columns 2,3"},
        {"count-line.txt", 100, "--skip 1"},
        {"count-line.txt --skip 1", 11, NULL},
        {"count-line.txt --skip 0", 100, NULL},
        {"pandas-0-1-header.csv", 3, "--skip 1"},
        {"pandas-0-1-header.csv --skip 1", 2, NULL},
        {"thousands-tab.tsv", 950, "--decimal comma"},
        {"thousands-tab.tsv --decimal comma", 2000, NULL},
        {"ra-wrap.csv", 3, "angles that wrap"},
        {"ra-wrap.csv --columns 1,2", 3, "--planar"},
        {"r-write-table.txt", 1530.5, NULL},
        {"decimal-comma-spaces.txt", 2, NULL},
        {"five.tsp", 1, NULL},
        {"two.geojson --planar", 200, NULL},
        {"points.csv --shapes shapes-price.csv -k 1", 1530.5, "'price' is not used"},
        {"points.csv --shapes shapes-fixed.csv -k 1", 1530.5, "'fixed' is not used"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(0, IN_FAULTS "ellcover cover %s --shape 1 --quiet", cases[i].input);
        expect_reading(cases[i]);
    }
}

Test(tables, files_of_the_same_kinds_are_read_alike) {
    static const reading cases[] = {
        {"X,x,y,w\\n1,0,0,2\\n2,1,0,3\\n", 5, NULL},
        {"x,north,w\\n0,0,2\\n", 2, "are no pair"},
        {"x (km),y (m)\\n0,0\\n", 1, "are no pair"},
        {"x,y,population\\n0,0,70\\n", 1, "--weight NAME"},
        {"id,x,y\\n17,0,0\\n", 1, NULL},
        {"x,y,w\\n0,0,2\\n#1,0,3\\n", 2, NULL},
        {"name,x,y,w\\na,0,0,2\\n%%b,1,0,3\\n", 2, "--comments none"},
        {"# w;y;x\\n7 0 0\\n2 9 9\\n", 7, NULL},
        {"Survey\\n# w x y\\n7,0,0\\n2,9,9\\n", 7, NULL},
        {"# pop x up\\n7 0 0.5\\n2 9 9\\n", 9, "has 'x' in column 2"},
        {"x;y;w\\n0;0;1,200\\n1;0;800\\n", 801.2, "thousands separator"},
        {"1.234,5.678,3\\n1.345,5.789,4\\n", 7, NULL},
        {"0,5 100,25\\n", 25, "--decimal comma"},
        {"x,y\\n\"a\",0,0\\n\"b\",1,0\\n", 2, NULL},
        {"x y\\n1 0 0\\n2 1 0\\n", 2, "one title short"},
        {"1 0 0 2\\n2 1 0 3\\n", 5, NULL},
        {"2\\n0 0 2\\n1 0 3\\n", 5, NULL},
        {"2\\t9999\\tp\\tS\\n0\\t0\\t2\\t\\n1\\t0\\t3\\t\\n", 5, NULL},
        {"3 3 0\\n0 0 2\\n1 0 3\\n9 9 1\\n", 5, NULL},
        {"2 1 5\\nx y w\\n0 0 2\\n1 0 3\\n", 5, NULL},
        {"NODE_COORD_SECTION\\n0 0\\n1 0\\n9 9\\nDEMAND_SECTION\\n2\\n3\\n4\\nEOF\\n", 5, NULL},
        {"DIMENSION: 3\\nNODE_COORD_SECTION\\n7 0 0\\n5 1 0\\n6 9 9\\nDEMAND_SECTION\\n5 2\\n6 "
         "8\\n7 3\\n"
         "DEPOT_SECTION\\n1\\n-1\\n",
         8, NULL},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(0, "printf -- '%s' | ellcover cover - --shape 1 --quiet", cases[i].input);
        expect_reading(cases[i]);
    }
}

Test(tables, a_broken_tsplib_or_geojson_file_gets_its_line_and_cause) {
    static const char *const cases[][2] = {
        {"DIMENSION : 2\\nNODE_COORD_SECTION\\n1 0 0\\n", ":1: DIMENSION is 2, but there are 1"},
        {"NODE_COORD_SECTION\\n1 0 0\\n1 1\\n", ":3: this line has 2 numbers"},
        {"NODE_COORD_SECTION\\n1 0 0\\n1 1 1\\n", "two nodes have the number 1"},
        {"NODE_COORD_SECTION\\n1 0 x\\n", ":2: 'x' is not a number"},
        {"NODE_COORD_SECTION\\n1 0 0\\nDEMAND_SECTION\\n2 5\\n", ":4: node 2 does not exist"},
        {"EDGE_WEIGHT_TYPE : EUC_3D\\nNODE_COORD_SECTION\\n0 0 0\\n", ":1: its nodes are in space"},
        {"{\"features\":[\\n{\"geometry\":null},\\n{\"geometry\":{\"type\":\"Polygon\"}}]}",
         ":3: feature 2 is a Polygon"},
    };
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(2, "printf '%s' | ellcover cover - --shape 1", cases[i][0]);
        expect_text(run_err, cases[i][1]);
    }
}

Test(tables, the_report_names_the_columns_and_counts_the_rows) {
    expect_run(0, "printf 'Survey\\nname,E,N,people\\na,0,0,2\\n# gone\\nb,1,0,3\\n' > p.csv && "
                  "ellcover cover p.csv --shape 1 --columns e,n --weight people");
    expect_text(run_err, "p.csv: 2 rows taken as points, 2 skipped; x = column 2 (E), y = column 3 "
                         "(N), weight = column 4 (people)");
}

Test(tables, an_angle_is_found_under_other_names_and_in_degrees) {
    static const reading cases[] = {{"solution-angle.csv", 0, NULL},
                                    {"solution-angle.json", 0, NULL},
                                    {"solution-degrees.csv", 1530.5, NULL}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(0, IN_FAULTS "ellcover verify points.csv %s --shape 1.5,0.25 --rotate -q",
                   cases[i].input);
        expect_reading(cases[i]);
    }
    static const reading doubtful[] = {
        {"tilt\\n1,9.875,9.625,1.57", 1530.5, "'tilt' is not used"},
        {"theta\\n1,9.875,9.625,11", 0, "theta (deg)"},
        {"a,b\\n1,9.875,9.625,3,0.5", 1530.5, "semi-axes 3 and 0.5"}};
    for (size_t i = 0; i < sizeof doubtful / sizeof *doubtful; i++) {
        expect_run(0,
                   IN_FAULTS
                   "printf 'index,cx,cy,%s' | ellcover verify points.csv - --shape 1.5,0.25 -q",
                   doubtful[i].input);
        expect_reading(doubtful[i]);
    }
}

Test(tables, a_solution_says_how_its_table_was_read) {
    expect_run(
        0, "cp \"$SOURCE\"/tests/data/faults/tables/count-line.txt p.txt && ellcover cover p.txt "
           "--shape 1 --skip 1 --json --certificate c.json > s.json && "
           "ellcover verify p.txt s.json --certificate c.json");
    expect_text(run_out, "problem    3 points");
}

/* The first release read this line of counts as a point, and its certificates number it. */
Test(tables, a_certificate_that_numbers_a_line_of_counts_still_holds) {
    expect_run(0, "cd \"$SOURCE\"/tests/data/version-1 && ellcover verify counted.txt "
                  "counted-solution.json --certificate counted-certificate.json");
    expect_text(run_out, "verdict    optimal");
}
