#include "console/output.h"
#include "program/command_table.h"
#include "solvers/roster.h"

#include <math.h>
#include <omp.h>
#include <stdlib.h>
#include <string.h>

static const command *command_named(const char *name) {
    command_list commands = all_commands();
    for (const command *c = commands.items; c < commands.items + commands.count; c++)
        if (strcmp(c->name, name) == 0)
            return c;
    fail("there is no command '%s'; see `ellcover --help`", name);
}

static int dispatch(int argc, char **argv) {
    if (argc < 2) {
        print_overview(stderr, all_commands());
        return EXIT_BAD_INPUT;
    }
    if (strcmp(argv[1], "--version") == 0) {
        printf("ellcover %s\n", ell_version());
        return 0;
    }
    if (strcmp(argv[1], "--help") == 0 || strcmp(argv[1], "-h") == 0 ||
        strcmp(argv[1], "help") == 0) {
        if (argc > 2)
            print_help(stdout, command_named(argv[2]));
        else
            print_overview(stdout, all_commands());
        return 0;
    }
    const command *c = command_named(argv[1]);
    settings s;
    char *accepted = options_of(c);
    settings_parse(&s, argc, argv, c->name, accepted);
    free(accepted);
    console_set_verbosity(s.quiet ? SAY_WARNINGS : SAY_ALL);
    if (!isnan(s.threads))
        omp_set_num_threads((int)s.threads);
    roster_load_plugins(&s);
    int status = 0;
    if (s.help)
        print_help(stdout, c);
    else
        status = c->run(&s);
    roster_clear();
    settings_clear(&s);
    return status;
}

int main(int argc, char **argv) {
    console_init();
    int status = dispatch(argc, argv);
    progress_clear();
    output_close(stdout);
    ell_oracle_cleanup();
    return status;
}
