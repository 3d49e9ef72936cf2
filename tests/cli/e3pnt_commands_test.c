#include "support/support.h"

#include <string.h>

SUITE(e3pnt_commands);

#define CASES "\"$SOURCE/reference/e3pnt-cases.csv\""

Test(e3pnt_commands, e3pnt_writes_a_row_for_each_solution) {
    expect_run(0, "ellcover e3pnt 10 5 -6 -8 6 8 -4 3 --digits 25");
    expect_text(run_out, "1,1,0.9272952180016122324285125,");
    expect_run(0, "ellcover e3pnt - < " CASES);
    expect_text(run_out, "id,count,theta,cx,cy\ntwo-solutions,2,1.42412958296353");
    expect_text(run_out, "\ntoo-far-apart,0,,,\n");
    expect_text(run_out, "\ncircle-fits,infinite,,,\n");
    expect_run(3, "ellcover e3pnt 2 1 -2 0 2 0 0 1 --method arb-xi");
    expect_text(run_out, "1,undecided,,,");
}

Test(e3pnt_commands, certify_names_a_removed_added_repeated_or_moved_root) {
    static const char *const edits[][2] = {
        {"2d", "two-solutions,missed,1,0,0,missed theta=1.4241"},
        {"2a two-solutions,3,0.5,1,1", "two-solutions,spurious,0,1,0,spurious theta=0.5"},
        {"2p", "two-solutions,spurious,0,1,0"},
        {"2s/1.42412/1.42413/", "two-solutions,inaccurate,0,0,1"},
        {"2s/2.97156/2.97157/", "two-solutions,inaccurate,0,0,1"},
        {"s/^circle-fits,infinite/circle-fits,0/", "circle-fits,missed"}};
    expect_run(0, "ellcover e3pnt " CASES " -o roots.csv && ellcover certify " CASES
                  " --roots roots.csv");
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        expect_run(1, "sed '%s' roots.csv | ellcover certify " CASES " --roots -", edits[i][0]);
        expect_text(run_out, edits[i][1]);
        expect_text(run_err, "136 complete");
    }
    expect_run(2, "sed 2s/two/three/ roots.csv | ellcover certify " CASES " --roots -");
    expect_text(run_err, ":2: no problem has the id 'three-solutions'");
}

Test(e3pnt_commands, certify_exposes_companion_on_needles_and_tangents) {
    expect_run(1, "ellcover certify " CASES " --method companion -o verdicts.csv");
    expect_run(0, "grep -Eq '^needle.*,(missed|spurious),' verdicts.csv && grep -Eq "
                  "'^tangent.*,(missed|spurious),' verdicts.csv &&"
                  "test $(grep -c '^on-ellipse.*,complete' verdicts.csv) = 10");
}

#define CAMPAIGN "ellcover certify --family tangent --seed 4 --method fast "

Test(e3pnt_commands, a_campaign_replays_resumes_and_ignores_threads) {
    expect_run(1, CAMPAIGN "--count 600 --threads 1 --failures failed.csv > one.csv");
    expect_run(1, CAMPAIGN "--count 600 --threads 3 --exact > three.csv");
    expect_run(1,
               CAMPAIGN "--count 250 > parts.csv; " CAMPAIGN "--start 250 --count 350 > rest.csv");
    expect_run(0, "cmp one.csv three.csv && sed 1d rest.csv | cat parts.csv - | cmp - one.csv");
    expect_run(0, "cut -d, -f1,2 one.csv > first && ellcover certify failed.csv --method fast | "
                  "cut -d, -f1,2 | cmp - first");
    expect_run(0, "ellcover generate uniform -n 10 > i.txt && ellcover certify --family triples "
                  "--instance i.txt");
    expect_text(run_err, "360 complete");
}

Test(e3pnt_commands, an_interrupted_campaign_says_how_to_go_on) {
    /* The header shows that the handler is in place. */
    expect_run(3, "ellcover certify --family six --count 1e12 > out.csv & until test -s out.csv; "
                  "do sleep 0.05; done; kill -INT $!; wait $!");
    expect_text(run_err, "To go on, repeat the command with --start ");
}

Test(e3pnt_commands, two_ranks_give_the_results_of_one) {
#ifndef MPI_LAUNCHER
    cr_skip_test("built without MPI");
#else
    expect_run(1, CAMPAIGN "--count 1001 --failures f1.csv > one.csv");
    expect_run(1, TWO_RANKS CAMPAIGN "--count 1001 --failures f2.csv > two.csv");
    expect_run(0, "cmp one.csv two.csv && cmp f1.csv f2.csv");
    /* A PMIx launcher gives no size. */
    expect_run(1, TWO_RANKS "env -u OMPI_COMM_WORLD_SIZE " CAMPAIGN "--count 1001 > pmix.csv");
    expect_run(0, "cmp one.csv pmix.csv");
#endif
}

Test(e3pnt_commands, compare_counts_failures_and_writes_its_files) {
    expect_run(
        0, "ellcover compare --family needle,six --method companion,certified --count 20 --out o");
    expect_text(run_out, "family,method,instances,failures,ns_per_instance,");
    expect_text(run_out, "needle,companion,20,20,");
    expect_text(run_out, "needle,certified,20,0,");
    expect_text(run_out, "six,companion,20,0,");
    expect_run(0, "cd o && ls methods.csv methods.txt accuracy-vs-speed.png failures-by-family.pdf "
                  "methods-record.json");
}

Test(e3pnt_commands, compare_blames_the_method_on_needles_and_the_problem_on_tangents) {
    expect_run(0,
               "ellcover compare --family needle,tangent --method companion --count 50 --out o | "
               "awk -F, 'NR > 1 { print $1, ($4 > 40), $23 / $4, $24 / $4 }' && "
               "awk -F, 'NR > 1 { n += $3 } END { print n }' o/conditioning.csv && "
               "ls o/conditioning.png");
    expect_text(run_out, "needle 1 0 1\ntangent 1 1 0\n100\n");
}

/* The solver keeps the problems that it is given. */
Test(e3pnt_commands, each_family_in_a_comparison_has_its_own_instances_which_replay) {
    expect_run(0, "ellcover compare --family tiny,huge --method fast --count 3 "
                  "--solver 'tee -a seen | ellcover e3pnt - -q' >/dev/null && "
                  "ellcover generate --family tiny --start 8000000000 --count 1 >own && "
                  "ellcover generate --family huge --start 9000000000 --count 1 >>own && "
                  "grep -xFf own seen | sort -u >found && sort -u own | cmp - found");
}

Test(e3pnt_commands, the_condition_number_ends_each_row) {
    expect_run(0, "printf 'id,a,b,ux,uy,vx,vy,wx,wy\\n\"x\\ny\",2,1,0,0,0,0,1,1\\n' | "
                  "ellcover e3pnt - --condition");
    cr_assert_str_eq(
        run_out, "id,count,theta,cx,cy,condition,count_margin\n\"x\ny\",infinite,,,,1.5708,0\n");
}

Test(e3pnt_commands, the_errors_grow_with_scale_as_their_units_say) {
    expect_run(0, "ellcover reproduce scale --count 100 --seed 5 --out o");
    expect_run(0, "awk -F, '$1 == \"companion\" && $2 == 1 { r = $3; b = $5; x = $6 } $1 == "
                  "\"companion\" && $2 == 1e11 "
                  "{ print \"radius\", log($3 / r) / log($2), \"border\", log($5 / b) / log($2), "
                  "\"xi\", log($6 / x) / log($2) }' o/error-vs-scale.csv");
    cr_assert_float_eq(number_after("radius"), 1, 0.15);
    cr_assert_float_eq(number_after("border"), 0, 0.15);
    cr_assert_float_eq(number_after("xi"), 6, 0.15);
    expect_run(0, "ls o/error-vs-scale.svg o/error-vs-scale.pdf o/error-vs-scale.png && cat "
                  "o/scale-record.json");
    expect_text(run_out, "\"seed\": 5");
}

Test(e3pnt_commands, without_gnuplot_the_tables_are_still_written) {
    expect_run(0, "echo 1 1 5 3 0 3 0 0 6 1 2 4 1 1 1 > i.txt && E=$(command -v ellcover) && "
                  "PATH=/nowhere $E reproduce degree --instance i.txt");
    expect_text(run_err, "gnuplot was not found");
    expect_run(0, "cat results/error-vs-degree.csv");
    cr_assert_gt(number_after("\ndouble,8,24,"), 1e-18);
    cr_assert_lt(number_after("\nmpfr,8,24,"), 1e-25);
}

Test(e3pnt_commands, the_scalene_example_has_six_solutions_by_an_independent_oracle) {
    expect_run(0, "ellcover reproduce counts --count 50 && grep six,50,0,0,0,50 "
                  "results/solution-counts.csv &&"
                  "head -2 results/six-solutions.csv | ellcover e3pnt - --method arb-xi");
    expect_text(run_out, "scalene,6,");
}

#define IN_FAULTS "cd \"$SOURCE\"/tests/data/faults/roots && "

Test(e3pnt_commands, a_count_that_disagrees_with_its_rows_is_never_complete) {
    expect_run(1, IN_FAULTS "ellcover certify none.csv --roots none-roots.csv");
    expect_text(run_out, "none,spurious,0,2,0");
    static const char *const edits[][2] = {
        {"2s/,2,/,3,/", "two-solutions,spurious"},
        {"2s/,2,/,1,/", "two-solutions,missed"},
        {"3s/,2,/,nan,/", "two-solutions,spurious"},
        {"2s/,2,/,-2,/", "two-solutions,missed"},
        {"s/^too-far-apart,0/too-far-apart,-1/", "too-far-apart,spurious"},
        {"2s/,2.97156[0-9]*/,nan/", "two-solutions,inaccurate"},
        {"2s/,1.42412[0-9]*/,inf/", "two-solutions,missed"}};
    expect_run(0, "ellcover e3pnt " CASES " -o roots.csv && sed s/infinite/-1/ roots.csv | "
                  "ellcover certify " CASES " --roots -");
    for (size_t i = 0; i < sizeof edits / sizeof *edits; i++) {
        expect_run(1, "sed '%s' roots.csv | ellcover certify " CASES " --roots -", edits[i][0]);
        expect_text(run_out, edits[i][1]);
        expect_text(run_err, "136 complete");
    }
}

Test(e3pnt_commands, our_own_output_is_complete_whatever_its_ids_and_centres) {
    expect_run(0, IN_FAULTS "ellcover certify inf-centre.csv --roots inf-centre-roots.csv");
    expect_run(
        0,
        "{ echo id,a,b,ux,uy,vx,vy,wx,wy; for id in total %%rate //x '#1' ' a b c ' =1 'sep=;' id; "
        "do "
        "echo \"\\\"$id\\\",5,3,0,0,6,1,2,4\"; done; } > p.csv && ellcover e3pnt p.csv > r.csv && "
        "ellcover certify p.csv --roots r.csv");
    expect_text(run_err, "8 complete");
    /* The first release wrote this id with no quotes. */
    expect_run(
        0, IN_FAULTS
        "ellcover e3pnt percent-id.csv | tr -d '\"' | ellcover certify percent-id.csv --roots -");
}

Test(e3pnt_commands, a_method_that_gets_a_nan_says_undecided) {
    expect_run(3, IN_FAULTS "ellcover e3pnt fast-nan.csv --method fast");
    expect_text(run_out, "1,undecided,,,");
}
