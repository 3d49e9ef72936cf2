/* Other people's solvers: programs, plug-ins and files of roots. */
#include "support/support.h"

#include <string.h>

SUITE(outside);

#define CASES "\"$SOURCE/reference/e3pnt-cases.csv\""
#define OURS "ellcover e3pnt - -q --threads 1"
#define CAMPAIGN "ellcover certify --family on-ellipse --count 3000 "
#define NUMPY "\"" PYTHON " '$SOURCE/examples/numpy_solver.py'\""
#define PLUGIN(name) "--plugin '" PROGRAM_DIR "/tests/" name "-plugin.so' "

/* Each goes wrong on instance 1234 alone. */
static const struct {
    const char *script, *verdict, *said;
} faulty[] = {
    {OURS " | awk -F, '$1 == \"on-ellipse-1-1234\" && !seen++ { next } { print $1 \",\" $3 }'",
     "missed", "missed theta="},
    {"awk -F, '$1 ~ /-1234$/ { system(\"echo bad luck >&2; kill -SEGV '$$'\") } 1' | " OURS,
     "crashed", "bad luck"},
    {"awk -F, '$1 ~ /-1234$/ { system(\"sleep 600\") } 1' | " OURS, "timeout", "no answer in 3 s"},
    {OURS " | sed '/-1234,/s/,[^,]*$/,oops/'", "garbled", "'oops' in column 'cy'"},
    {OURS " | sed '/-1234,/s/-/+/'", "garbled", "no problem has the id"},
    {OURS " | awk '/-1234,/ { while (1) print } 1'", "garbled", "without end"},
    {"sed '/-1234,/Q' | " OURS, "silent", "ended without an answer"},
};

static void expect_fault_pinned(size_t i, const char *launcher) {
    expect_run(0, "cat > solver.sh <<'END'\n%s\nEND", faulty[i].script);
    const char *commands[] = {CAMPAIGN "--failures failed.csv", "ellcover certify failed.csv"};
    for (int replay = 0; replay < 2; replay++) {
        expect_run(1, "%s%s --solver 'sh solver.sh' --time-limit 3", launcher, commands[replay]);
        const char *row = strchr(run_out, '\n') + 1;
        cr_assert(starts_with(row, "on-ellipse-1-1234,") &&
                      starts_with(row + 18, faulty[i].verdict) && !strchr(row, '\n')[1],
                  "%s", run_out);
        expect_text(row, faulty[i].said);
        expect_text(run_err, replay ? " 0 complete" : " 2999 complete");
    }
}

Test(outside, a_fault_is_pinned_to_its_instance_and_replays) {
    for (size_t i = 0; i < sizeof faulty / sizeof *faulty; i++)
        expect_fault_pinned(i, "");
}

Test(outside, ranks_share_a_campaign_and_a_file) {
#ifndef MPI_LAUNCHER
    cr_skip_test("built without MPI");
#else
    expect_fault_pinned(1, TWO_RANKS);
    expect_run(0, "ellcover certify " CASES " > one.csv && " TWO_RANKS "ellcover certify " CASES
                  " --solver '" OURS "' | cmp - one.csv");
#endif
}

Test(outside, any_order_and_any_ids_and_rootless_problems_left_out_all_work) {
    expect_run(0, "ellcover certify --family normal --count 500 --solver \"" OURS
                  " | grep -v ',0,,,'\"");
    expect_run(0, "ellcover e3pnt " CASES " > own.csv && ellcover e3pnt " CASES " --solver '" OURS
                  " | { read -r header; echo $header; tac; }' | cmp - own.csv");
    expect_run(0, "{ echo id,a,b,ux,uy,vx,vy,wx,wy; for id in a a '\"b,c\"' 0 _2 =1; do echo "
                  "$id,5,3,0,0,6,1,2,4; done; } "
                  "| ellcover certify - --solver '" OURS " | cut -d, -f1,3'");
    expect_text(run_err, "6 complete");
    expect_text(run_err, "angles alone");
}

Test(outside, a_program_that_answers_nothing_never_passes) {
    static const char *const idle[] = {"true", "false", "echo id,count,theta,cx,cy", "cat", "yes"};
    for (size_t i = 0; i < sizeof idle / sizeof *idle; i++) {
        expect_run(1, "ellcover certify 1 0.5 0 0 9 9 5 0 --solver '%s'", idle[i]);
        expect_run(1, "ellcover certify --family normal --count 100000 -o v.csv --solver '%s'",
                   idle[i]);
        expect_text(run_err, " 0 complete");
        expect_run(3, "ellcover e3pnt 1 0.5 0 0 9 9 5 0 --solver '%s'", idle[i]);
    }
    expect_run(2, "ellcover certify 5 3 0 0 6 1 2 4 --solver ./absent");
    expect_text(run_err, "cannot run the solver");
}

Test(outside, a_failure_that_no_single_problem_repeats_still_fails) {
    expect_run(1, "ellcover certify --family six --count 16 --solver 'tee seen | " OURS
                  "; test $(wc -l < seen) -lt 10'");
    expect_text(run_err, "on no part of them");
}

Test(outside, an_interrupt_leaves_no_solver_running) {
    expect_run(3, CAMPAIGN "--solver 'echo $$ > id; mv id pid; exec sleep 600' & "
                           "until test -e pid; do sleep 0.05; done; kill -INT $!; wait $!");
    expect_text(run_err, "--start 0 --count 3000");
    expect_run(1, "kill -0 $(cat pid)");
}

Test(outside, the_numpy_example_is_certified_compared_and_plotted) {
    expect_run(0, "ellcover certify --family six --count 300 --solver " NUMPY);
    expect_run(
        0, "ellcover compare --family needle --count 50 --method fast --solver " NUMPY
           " | awk -F, '$2 == \"solver\" { print \"failures\", $4, \"ns\", $5, \"text\", $21 }'");
    cr_assert(number_after("failures") > 40 && number_after("ns") > 0 && number_after("text") == 1);
    expect_run(0, "ellcover reproduce scale --count 50 --threads 1 --solver " NUMPY
                  " && cat results/error-vs-scale.csv");
    cr_assert_lt(number_after("\nsolver,1,"), 1e-10);
}

Test(outside, a_plugin_joins_the_table_of_methods) {
    expect_run(0, "ellcover list " PLUGIN("example") PLUGIN("test"));
    expect_text(run_out, "scan            bisection");
    expect_run(0, "ellcover certify --family six --count 300 " PLUGIN("example"));
    expect_text(run_err, "scan: 300 complete");
    expect_run(1, "ellcover certify --family needle --count 50 " PLUGIN("example"));
    expect_run(0, "ellcover compare --family six --count 9 --method scan,fast --batch 1 " PLUGIN(
                      "example"));
    expect_text(run_out, "six,scan,9,0,");
    expect_run(0, "ellcover reproduce scale --count 20 " PLUGIN(
                      "example") "&& grep ^scan,1, results/error-vs-scale.csv");
    expect_run(3, "ellcover certify 1 0.5 0 0 9 9 5 0 --method idle " PLUGIN("test"));
    expect_run(3, "ellcover e3pnt 5 3 0 0 6 1 2 4 --method overflowing " PLUGIN("test"));
    expect_run(2, "ellcover list " PLUGIN("test") PLUGIN("test"));
    expect_text(run_err, "already a method named 'copy'");
    expect_run(2, "echo text > p.so && ellcover list --plugin p.so");
}

Test(outside, a_double_root_may_be_listed_twice_but_not_three_times) {
    expect_run(0,
               "printf 'id,theta\\n1,0\\n1,1e-10\\n' > twice.csv && sed 3p twice.csv > thrice.csv");
    expect_run(1, "ellcover certify 2 1 -2 0 2 0 0 1 --roots twice.csv");
    expect_run(0, "ellcover certify 2 1 -2 0 2 0 0 1 --roots twice.csv --multiplicity");
    expect_run(1, "ellcover certify 2 1 -2 0 2 0 0 1 --roots thrice.csv --multiplicity");
    expect_run(
        1,
        "sed s/1e-10/1e-7/ twice.csv | ellcover certify 2 1 -2 0 2 0 0 1 --roots - --multiplicity");
    expect_text(run_out, "1,inaccurate");
    expect_run(1, "ellcover e3pnt 5 3 0 0 6 1 2 4 | cut -d, -f1,3 | sed 2p | ellcover certify 5 3 "
                  "0 0 6 1 2 4 --roots - --multiplicity");
}

/* The files are of several blocks. */
Test(outside, roots_are_joined_in_any_order_and_the_check_in_doubles_comes_first) {
    expect_run(0, "ellcover generate --family normal --count 30000 > p.csv && ellcover e3pnt p.csv "
                  "| grep -v ,0,,, > r.csv && "
                  "ellcover certify p.csv --roots r.csv > v.csv");
    expect_text(run_err, "Arb judged 0 ");
    expect_run(0, "{ head -1 r.csv; sed 1d r.csv | sort -t, -k3; } | ellcover certify p.csv "
                  "--roots - | cmp - v.csv");
    expect_run(
        0,
        "sed 's/$/\\r/' p.csv | iconv -t UTF-16 | ellcover certify - --roots r.csv | cmp - v.csv");
    /* A second row for the first problem comes last. */
    expect_run(1, "{ cat r.csv; sed -n 2p r.csv; } | ellcover certify p.csv --roots - "
                  "--failures-only | cut -d, -f2 > found; "
                  "printf 'verdict\\nspurious\\n' | cmp - found && exit 1");
    expect_run(1, "sed '$d' r.csv | ellcover certify --family normal --count 30000 --roots -");
    expect_text(run_err, "29999 complete, 1 missed");
    expect_run(0, "head -41 p.csv > q.csv && ellcover e3pnt q.csv | ellcover certify q.csv --roots "
                  "- --exact");
    expect_text(run_err, "Arb judged 40 ");
    expect_run(2, "sed '25000s/,1,/,x,/' p.csv | ellcover e3pnt - -o out.csv");
    expect_text(run_err, ":25000: 'x' in column 'a'");
    expect_run(0, "test ! -e out.csv");
}

Test(outside, yuksel_solves_the_simple_reference_cases_and_ends_on_every_input) {
    expect_run(0, "grep -Ev '^(tangent|near-|minor-axis|double-|sliver)' " CASES
                  " | ellcover certify - --method yuksel --failures-only");
    expect_run(0, "ellcover certify --family six --count 2000 --method yuksel");
    expect_run(
        0, "ellcover generate --family extreme --count 20000 | ellcover e3pnt - --method yuksel | "
           "cut -d, -f1 | uniq | wc -l | sed 's/^/lines /'");
    cr_assert_eq(number_after("lines"), 20001);
}

Test(outside, gsl_solves_the_simple_reference_cases_and_counts_needles_right) {
#ifndef ELL_HAVE_GSL
    cr_skip_test("built without GSL");
#else
    expect_run(0, "grep -Ev '^(tangent|near-|minor-axis|double-|sliver)' " CASES
                  " | ellcover certify - --method gsl --failures-only");
    expect_run(0, "ellcover compare --family needle --method gsl --count 500 | awk -F, 'NR == 2 { "
                  "print \"wrong\", $8 }'");
    cr_assert_eq(number_after("wrong"), 0);
#endif
}
