/* The script is copied beside a list of two small files, so these tests need no published data. */
#include "support/support.h"

SUITE(get_instances);

#define GET "s/get-instances "

static void make_mirror(void) {
    expect_run(
        0,
        "mkdir s m && cp $SOURCE/scripts/get-instances s && echo one > m/a.txt && "
        "printf '2 2 0\\r\\n1 2 3\\r\\n4 5 6' > m/b.txt && { echo from unused; echo credit By us.; "
        "echo $(sha256sum < m/a.txt | cut -c1-64) a.txt instances/renamed.txt; "
        "echo $(sha256sum < m/b.txt | cut -c1-64) b.txt field/published/b.txt; } > "
        "s/instances.list");
}

Test(get_instances, a_folder_or_a_url_is_laid_out_with_its_credit) {
    make_mirror();
    expect_run(0, GET "--from m 'd 1' && cat 'd 1/instances/renamed.txt' 'd 1/field/b.csv'");
    expect_text(run_out, "By us.\n");
    expect_text(run_out, "export ELLCOVER_DATA=");
    expect_text(run_out, "one\nx,y,weight\n1,2,3\n4,5,6\n");
    expect_run(0, "ELLCOVER_DATA=d2 " GET "--from file://$PWD/m/ && diff -r 'd 1' d2 && " GET
                  "--from absent d2");
    expect_text(run_out, "0 files were fetched into d2, and 2 were there");
}

Test(get_instances, a_wrong_or_missing_file_leaves_nothing_and_replaces_nothing) {
    make_mirror();
    expect_run(2, "echo >> m/b.txt && " GET "--from m d");
    expect_text(run_err, "m/b.txt has the wrong checksum");
    expect_run(2, "rm m/b.txt && " GET "--from file://$PWD/m d");
    expect_text(run_err, "cannot get file://");
    expect_run(2,
               "test ! -e d && mkdir -p d/instances && echo mine > d/instances/renamed.txt && " GET
               "--from m d");
    expect_text(run_err, "is not the published file");
    expect_run(0, "grep -qx mine d/instances/renamed.txt");
    expect_run(2, GET "--from");
}

/* The whole figure takes long, so .ci/installed draws it and looks for the same words in the plot.
 */
Test(get_instances, without_them_the_figure_says_that_its_instance_is_generated) {
    expect_run(0, "mkfifo notes; ELLCOVER_DATA=absent ellcover reproduce degree 2>notes & "
                  "head -n 1 notes >&2; kill -KILL $!");
    expect_text(run_err, "uses a generated instance");
    expect_text(run_err, "scripts/get-instances");
}
