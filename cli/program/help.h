/* How a command is described, and the help that is made from that. */
#ifndef HELP_H
#define HELP_H

#include "commands/commands.h"

enum { MAX_GROUPS = 8, MAX_OWN_WORDINGS = 12 };

typedef struct {
    const char *name, *summary;
    const char *usage; /* one form a line */
    const char *description, *example;
    /* All that it accepts, the common ones first. Each name has a space after it. */
    struct {
        const char *title, *options;
    } groups[MAX_GROUPS];
    /* What an option means here, where its usual help would mislead. */
    struct {
        const char *option, *help;
    } wordings[MAX_OWN_WORDINGS];
    command_function *run;
} command;

typedef struct {
    const command *items;
    size_t count;
} command_list;

/* The names of all its groups, for the caller to free. */
char *options_of(const command *c);

void print_overview(FILE *to, command_list commands);
void print_help(FILE *to, const command *c);
void print_manual(FILE *to, command_list commands);

#endif
