/* What is judged must not choose the question, nor be let off. */
#include "support/support.h"

#include <string.h>

SUITE(judges);

#define FAULTS "\"$SOURCE\"/tests/data/faults/"
#define OURS "ellcover e3pnt - -q --threads 1"
#define PLUGIN "--plugin '" PROGRAM_DIR "/tests/test-plugin.so' "

Test(judges, a_solution_that_chooses_the_problem_is_told_of_and_strictly_rejected) {
    static const char *const cases[][3] = {
        {"weight", "p.csv s.json --planar --no-rotate --shape 2 -k 1", "--columns x,y"},
        {"table", "j.txt s.json -k 1 --no-rotate", "--shape 500,500"},
        {"repeat", "p.csv s.json --planar --no-rotate --shape 2 --shape 0.5 -k 2", "--repeat"}};
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        const char *verify =
            "cd " FAULTS "verify/%s && ellcover verify %s --certificate c.json -q %s";
        expect_run(0, verify, cases[i][0], cases[i][1], "");
        expect_text(run_out, cases[i][2]);
        expect_text(run_err, cases[i][2]);
        expect_text(run_err, "--strict");
        expect_run(0, verify, cases[i][0], cases[i][1], "--json");
        expect_text(run_out, "\"differs\": true");
        expect_run(1, verify, cases[i][0], cases[i][1], "--strict");
        expect_text(run_out, "taken      nothing");
    }
}

#ifdef ELL_PROJ_LIBRARY
Test(judges, a_solution_cannot_turn_the_users_map) {
    for (int strict = 0; strict < 2; strict++) {
        expect_run(1,
                   "cd " FAULTS "verify/turn && ellcover verify p.csv s.json --lonlat --no-rotate "
                   "--shape 800,100 -k 1 --certificate c.json -q %s",
                   strict ? "--strict" : "");
        expect_text(run_out, "an ellipse is turned");
    }
    /* Disks lie alike in any plane, so --strict moves them to its own. */
    expect_run(0,
               "cp " FAULTS "verify/turn/p.csv . && ellcover cover p.csv --projection EPSG:32631 "
               "--shape 400 --json -o s.json --certificate c.json && "
               "ellcover verify p.csv s.json --lonlat --shape 400 --certificate c.json --strict");
    expect_text(run_out, "+proj=stere");
    cr_assert_eq(number_after("value "), 3);
    expect_run(0, "ellcover verify p.csv s.json --lonlat --shape 400 --certificate c.json -q");
    expect_text(run_out, "taken      --projection 'EPSG:32631'");
}
#endif

/* Each option is left out in turn. The value is 6 with all of them. */
Test(judges, every_option_that_shapes_the_problem_is_listed_when_it_is_taken) {
    static const char *const options[] = {"--shape 2,0.1 --shape 0.1",
                                          "-k 3",
                                          "--rotate",
                                          "--repeat",
                                          "--weight n",
                                          "--skip 2",
                                          "--decimal comma",
                                          "--drop-missing",
                                          "--existing e.csv"};
    enum { COUNT = sizeof options / sizeof *options };
    expect_run(0, "printf "
                  "'x;y;n\\n5;5;5\\nx;y;n\\n0;0;1\\n1;1;1\\n9;0;1\\n1.000;0;1\\n50;50;2\\n;;\\n7;;"
                  "1\\n' > p.csv && printf 'r,x,y\\n1,50,50\\n' > e.csv");
    for (int left_out = -1; left_out < COUNT; left_out++) {
        char given[300] = "", *end = given;
        for (int i = 0; i < COUNT; i++)
            end +=
                sprintf(end, "%s ", i == left_out || (left_out == 0 && i == 3) ? "" : options[i]);
        if (left_out < 0) {
            expect_run(0,
                       "ellcover cover p.csv %s --json -o s.json --certificate c.json && ellcover "
                       "verify p.csv s.json %s --certificate c.json --strict -q",
                       given, given);
            cr_assert_eq(number_after("value "), 6);
            cr_assert_null(strstr(run_err, "vouches"));
            continue;
        }
        char taken[40];
        snprintf(taken, sizeof taken, "taken      %.*s ", (int)strcspn(options[left_out], " "),
                 options[left_out]);
        expect_run(0, "ellcover verify - s.json %s --certificate c.json -q < p.csv", given);
        expect_text(run_out, taken);
        expect_text(run_err, "vouches");
        cr_assert_neq(run("ellcover verify p.csv s.json %s --certificate c.json --strict", given),
                      0, "%s", given);
    }
}

Test(judges, an_option_that_changes_nothing_is_listed_with_no_warning) {
    expect_run(0, "cp " FAULTS "verify/weight/p.csv . && ellcover cover p.csv --shape 2 --columns "
                  "x,y,weight --json -q | ellcover verify p.csv - --shape 2 -q");
    expect_text(run_out, "--columns x,y,weight from the solution, which does not change");
    cr_assert_str_empty(run_err);
}

/* The value is negative, and the bounds are above 0, at it, and below it. */
Test(judges, every_stopped_run_can_be_checked_as_it_advises) {
    static const char *const costs[] = {"1.5", "3", "3.5"};
    for (size_t i = 0; i < 3; i++) {
        expect_run(3,
                   "cp " FAULTS
                   "verify/gap/p.csv . && ellcover cover p.csv --planar --shape 1,1,%s -k 2 "
                   "--time-limit 1e-6 --certificate c.json --json -o s.json 2> notes",
                   costs[i]);
        expect_run(
            0,
            "ellcover verify p.csv s.json --certificate c.json $(grep -o -- '--gap [^`]*' notes)");
        expect_text(run_out, "verdict    bounded");
    }
    expect_run(2, "ellcover cover p.csv --shape 1 --gap 1.4");
}

Test(judges, garbage_beside_a_double_root_is_unstable) {
    static const char *const garbage[] = {"nan", "1.5"};
    for (size_t i = 0; i < 2; i++) {
        expect_run(0,
                   "cat > s.sh <<'END'\n" OURS
                   " | awk -F, 'NR == 1 { print \"id,theta\"; next } $3 != \"\" { print $1 \",\" "
                   "$3 } !seen[$1]++ { print $1 \",%s\" }'\nEND",
                   garbage[i]);
        expect_run(0, "ellcover compare --family tangent --count 40 --method fast --solver 'sh "
                      "s.sh' | awk -F, '$2 == \"solver\" { print \"unstable\", $24 }'");
        cr_assert_eq(number_after("unstable"), 40);
    }
}

Test(judges, a_repeated_root_hides_no_missed_one) {
    static const char *const seconds[] = {"0,0,0", "1e-13,0,0", "1e-7,0,0"};
    for (size_t i = 0; i < 3; i++) {
        expect_run(1,
                   "sed '3s/,.*/,%s/' " FAULTS
                   "judge/near-duplicate-roots.csv | ellcover certify " FAULTS
                   "judge/near-duplicate.csv --roots -",
                   seconds[i]);
        expect_text(run_out, "z,missed,1,1,0");
        expect_text(run_out, "(a repeat)");
    }
}

Test(judges, a_crash_is_seen_when_the_end_of_children_is_ignored) {
    expect_run(1, "env --ignore-signal=CHLD ellcover certify --family six --count 3 --solver '" OURS
                  "; exit 1'");
    expect_text(run_out, "six-1-0,crashed");
    expect_run(0, "env --ignore-signal=CHLD ellcover reproduce covering --data " FAULTS
                  "verify/table && ls results/covering.png");
}

Test(judges, a_failure_of_a_whole_batch_fails_a_comparison_too) {
    expect_run(1, "ellcover compare --family six --count 16 --method fast --threads 1 --solver "
                  "'tee seen | " OURS "; test $(wc -l < seen) -lt 10'");
    expect_text(run_err, "on no part of them");
}

#ifdef MPI_LAUNCHER
Test(judges, ranks_share_only_one_campaign) {
    static const char *const differences[] = {"--method $(echo fast companion | cut -d\" \" -f$n)",
                                              "--seed $n"};
    for (size_t i = 0; i < 2; i++) {
        expect_run(2,
                   TWO_RANKS "sh -c 'n=$((OMPI_COMM_WORLD_RANK + 1)); exec ellcover certify "
                             "--family six --count 99 %s'",
                   differences[i]);
        expect_text(run_err, "different commands");
    }
    expect_run(0, TWO_RANKS "sh -c 'exec ellcover certify --family six --count 99 --threads "
                            "$((OMPI_COMM_WORLD_RANK + 1))'");
    expect_run(2, "for n in 0 1; do mkdir $n; ellcover generate uniform -n 6 --seed $n > $n/i.txt; "
                  "done; " TWO_RANKS
                  "sh -c 'cd $OMPI_COMM_WORLD_RANK; exec ellcover certify --instance i.txt'");
    expect_text(run_err, "different problems");
}
#endif

#define ONE_AT_FAULT                                                                               \
    "ellcover generate --family six --count 300 | sed '200s/.*/culprit,7,3,0,0,6,1,2,4.5/' > "     \
    "p.csv"

Test(judges, a_plugin_that_crashes_or_hangs_is_named_with_its_problem) {
    static const char *const faults[][2] = {{"segv", "crashed with signal 11"},
                                            {"abort", "crashed with signal 6"},
                                            {"exit", "crashed, by calling exit(),"},
                                            {"hang", "gave no answer in 0.5 s"}};
    expect_run(0, ONE_AT_FAULT " && echo kept > out.csv");
    for (size_t i = 0; i < 8; i++) {
        const char *method = i % 2 ? "faulty-batch" : "faulty";
        char message[200];
        snprintf(message, sizeof message,
                 "the method '%s' %s on the problem culprit: 7 3 0 0 6 1 2 4.5\n", method,
                 faults[i / 2][1]);
        expect_run(1,
                   "FAULT=%s ellcover %s p.csv " PLUGIN "--method %s --time-limit 0.5 -o out.csv",
                   faults[i / 2][0], i % 3 ? "certify" : "e3pnt", method);
        expect_text(run_err, message);
    }
    expect_run(0, "grep -qx kept out.csv && test $(ls -A | wc -l) = 2 && ellcover certify p.csv "
                  "--method faulty " PLUGIN);
}

Test(judges, an_interrupt_names_the_problem_on_which_a_plugin_hangs) {
    expect_run(0, "echo 1 1 7 3 0 3 0 0 6 1 2 4 1 1 1 > i.txt");
    static const char *const commands[] = {"certify", "compare"};
    for (size_t i = 0; i < 2; i++) {
        expect_run(1,
                   "FAULT=hang ellcover %s --instance i.txt " PLUGIN "--method faulty -o out & "
                   "until ls .ellcover-* > /dev/null; do sleep 0.05; done; sleep 1.5; kill -INT "
                   "$!; wait $!",
                   commands[i]);
        expect_text(run_err, ": 7 3 0 0 6 1 2 4\n");
    }
}

/* The second problem is the first with a and b swapped. */
Test(judges, a_solver_with_another_convention_is_told_which) {
    static const char *const cases[][2] = {
        {"$3 * 45 / atan2(1, 1)", "2 of the 2 failures vanish if theta is read in degrees;"},
        {"-$3", "is read clockwise;"},
        {"$3 + 2 * atan2(1, 1)", "is read with the axes a and b swapped;"},
        {"$3 + ($1 == \"tall\") * 2 * atan2(1, 1)", "is read as the angle of the major axis;"},
        {"-$3 * 45 / atan2(1, 1)", "is read in degrees clockwise;"},
        {"$3 + 0.5", NULL}};
    expect_run(0,
               "printf 'id,a,b,ux,uy,vx,vy,wx,wy\\nwide,5,3,0,0,6,1,2,4\\ntall,3,5,0,0,6,1,2,4\\n' "
               "> p.csv");
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        expect_run(0,
                   "cat > s%zu.sh <<'END'\n" OURS " | awk -F, 'NR == 1 { print \"id,theta\"; next "
                   "} { printf \"%%s,%%.17g\\n\", $1, %s }'\nEND",
                   i, cases[i][0]);
        expect_run(1, "ellcover certify p.csv --solver 'sh s%zu.sh'", i);
        if (cases[i][1])
            expect_text(run_err, cases[i][1]);
        else
            cr_assert_null(strstr(run_err, "vanish"));
    }
    expect_run(0, "ellcover compare --family six --count 20 --method fast --solver 'sh s0.sh'");
    expect_text(run_err, "20 of the 20 failures vanish if theta is read in degrees");
}

Test(judges, any_name_gives_a_sound_plot) {
    expect_run(0, "ellcover e3pnt " FAULTS "judge/id-breaks-svg.csv --plot x.svg && " PYTHON
                  " -c 'import xml.dom.minidom as m; m.parse(\"x.svg\")'");
    /* No font has a letter of private use, so it must be drawn as its number is. */
    expect_run(0, "ellcover generate uniform -n 9 | tee '\364\217\277\260' > '<U+10FFF0>' && "
                  "ellcover cover '\364\217\277\260' --plot a.png && "
                  "ellcover cover '<U+10FFF0>' --plot b.png && cmp a.png b.png");
}
