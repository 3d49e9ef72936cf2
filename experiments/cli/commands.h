/* The commands. Each returns its exit status. */
#ifndef COMMANDS_H
#define COMMANDS_H

#include "cli/console.h"
#include "cli/settings.h"

typedef int command_function(const settings *s);

typedef struct {
    const char *name, *summary;
    const char *usage; /* one form a line */
    const char *description, *example, *options;
    command_function *run;
} command;

/* NULL past the end of the table. */
const command *command_at(size_t index);

command_function run_e3pnt, run_certify, run_compare, run_cover, run_verify, run_generate,
    run_reproduce, run_list, run_manual;
/* `certify --family`. */
command_function run_campaign;

void print_overview(FILE *to);
void print_help(FILE *to, const command *c);

#endif
