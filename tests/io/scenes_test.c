/* Copies of shapes, existing ellipses, and the reports. */
#include "support/covering.h"

#include <math.h>

SUITE(scenes);

static bool inside(ell_point p, ell_shape shape, ell_placement at) {
    double dx = p.x - at.centre.x, dy = p.y - at.centre.y, c = cos(at.theta), s = sin(at.theta);
    return hypot((dx * c + dy * s) / shape.a, (dy * c - dx * s) / shape.b) <= 1;
}

Test(scenes, existing_ellipses_give_what_brute_force_gives_on_the_rest) {
    size_t helped = 0;
    for (uint64_t trial = 0; trial < rounds(24); trial++) {
        instance in = mixed_instance(trial, 10, 2);
        ell_random random = ell_random_stream(42, trial);
        FILE *points = create_in_run("i.txt"), *standing = create_in_run("e.csv");
        write_instance(points, &in.problem);
        fputs("a,b,cx,cy,theta\n", standing);
        double served = 0;
        for (size_t e = 0; e < 2; e++) {
            ell_shape shape = {0.9 * in.shapes[e].a, 0.6 * in.shapes[e].b};
            ell_placement at = {ell_random_uniform(&random, -4, 4),
                                in.points[ell_random_below(&random, 10)]};
            fprintf(standing, "%.17g,%.17g,%.17g,%.17g,%.17g\n", shape.a, shape.b, at.centre.x,
                    at.centre.y, at.theta);
            for (size_t i = 0; i < 10; i++) {
                served += inside(in.points[i], shape, at) ? in.weights[i] : 0;
                in.weights[i] = inside(in.points[i], shape, at) ? 0 : in.weights[i];
            }
        }
        fclose(points);
        fclose(standing);
        double low, high;
        brute_force(&low, &high, &in.problem);
        expect_run(
            0,
            "ellcover cover i.txt --existing e.csv %s --json --certificate c.json -o s.json && "
            "ellcover verify i.txt s.json --existing e.csv --certificate c.json",
            in.problem.rotate ? "--rotate" : "");
        expect_text(run_out, "verdict    optimal");
        cr_assert_float_eq(number_after("a weight of "), served, 1e-9);
        double value = number_after("value ") - served;
        cr_assert(value >= low - 1e-9 && value <= high + 1e-9, "trial %zu", (size_t)trial);
        helped += served > 0 && value > 0;
        instance_clear(&in);
    }
    cr_assert_gt(helped, rounds(12));
}

#define PLACES                                                                                     \
    "printf 'id,town,x,y,weight\\n007,=A1,0,0,1\\n1e5,\"O, b\",1,0,2\\n3,\\303\\205s,10,0,4\\n"    \
    "4,D,20,0,8\\n5,E,30,0,5\\n' > p.csv && printf 'name,radius,x,y\\n+47 1,0.2,20,0\\n' > e.csv " \
    "&& "

Test(scenes, the_reports_say_who_covers_what_and_keep_names_as_text) {
    expect_run(0,
               PLACES "ellcover cover p.csv --shape 0.6 -k 2 --existing e.csv --assignments a.csv "
                      "--geojson g.json --plot p.svg");
    expect_text(run_out, "value    17\n");
    expect_text(run_out, "share    85.00% of the total weight, 20\nbefore   40.00%");
    expect_text(run_out, "  8  40.00%  40.00% +47 1\n");
    expect_text(run_out, "  5  25.00%  25.00%\n");
    expect_run(0, "sed 's/,[12],new/,N,new/' a.csv && grep -c -m1 '>E1<' p.svg && cat g.json");
    expect_text(
        run_out,
        "point,id,name,x,y,weight,ellipse,kind,ellipse_name,distance\n1,007,'=A1,0,0,1,,,,\n"
        "2,1e5,\"O, b\",1,0,2,,,,\n3,3,\303\205s,10,0,4,N,new,,0\n"
        "4,4,D,20,0,8,E1,existing,'+47 1,0\n5,5,E,30,0,5,N,new,,0\n1\n");
    expect_text(run_out, "\"kind\":\"existing\",\"name\":\"+47 1\"");
    expect_run(0,
               "ellcover cover $SOURCE/tests/fuzz/inputs/places/good-features --planar --shape 1 "
               "--assignments - -o /dev/null");
    expect_text(run_out, "1,617700169958293503,007,10.7,59.9,1,1,new,,0\n");
    expect_run(2, "ellcover cover p.csv --shape 1 --assignments -");
    expect_run(2, "ellcover cover p.csv --shape 1 --id zip");
}

Test(scenes, verify_counts_only_the_existing_ellipses_that_it_is_given) {
    expect_run(0, PLACES
               "ellcover cover p.csv --shape 0.6 --existing e.csv --json -o s.json "
               "--certificate c.json && ellcover verify p.csv s.json --certificate c.json -q");
    expect_text(run_err, "only the solution vouches for");
    cr_assert_eq(number_after("value "), 13);
    expect_run(1, "sed s/20,0/10,0/ e.csv | ellcover verify p.csv s.json --existing -");
    expect_run(
        1, "sed 's/\"value\": 13/\"value\": 5/' s.json | ellcover verify p.csv - --existing e.csv");
    expect_run(
        0, "printf 'r,x,y\\n99,0,0\\n' > all.csv && ellcover cover p.csv --shape 1,1,3 --existing "
           "all.csv --json -o s.json --certificate c.json && ellcover verify p.csv s.json "
           "--certificate c.json");
    cr_assert_eq(number_after("value "), 17);
}

/* The small disk is free and takes one point. The large one costs 0.5, and can take the first two.
 */
Test(scenes, shapes_are_copied_by_k_by_repeat_and_by_their_counts) {
    static const struct {
        const char *options;
        double value;
    } cases[] = {{"--shape 0.1 -k 3", 17},
                 {"--shape 0.1 --shape 0.6,0.6,0.5 --repeat -k 4", 19.5},
                 {"--shape 0.1 --shape 0.6,0.6,0.5 --repeat", 13},
                 {"--shapes counts.csv", 19},
                 {"--shapes counts.csv -k 3", 16.5}};
    expect_run(0,
               PLACES "printf 'a,b,cost,count\\n9,9,0,0\\n.1,.1,0,2\\n.6,.6,.5,2\\n' > counts.csv");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        for (int told = 0; told < 2; told++) {
            expect_run(0,
                       "ellcover cover p.csv %s --json -o s.json --certificate c.json && "
                       "ellcover verify p.csv s.json --certificate c.json %s",
                       cases[i].options, told ? cases[i].options : "");
            cr_assert_eq(number_after("value "), cases[i].value, "%s", cases[i].options);
        }
    }
    expect_run(2, "ellcover cover p.csv --shape 1 --shape 2 -k 3");
    expect_text(run_err, "--repeat");
    expect_run(2, "ellcover cover p.csv --shapes counts.csv -k 5");
    expect_run(2, "ellcover cover p.csv --shape 1 -k 10001");
    expect_run(
        1, "printf 'index,cx,cy\\n1,0,0\\n1,9,0\\n' | ellcover verify p.csv - --shape 1 --shape 2");
    expect_run(
        0, "echo 1 1 .1 .1 0 2 0 0 5 5 1 1 > i.txt && ellcover cover i.txt --repeat -k 2 --json | "
           "ellcover verify i.txt -");
    cr_assert_eq(number_after("value "), 2);
}
