/* The help texts and the man page, all from the tables of commands and options. */
#include "program/help.h"
#include "console/output.h"

#include <stdlib.h>
#include <string.h>

/* In characters: the width of a terminal, and where the help of an option starts. */
enum { PAGE_WIDTH = 79, HELP_COLUMN = 28 };

static const char exit_statuses[] = "Exit status: 0 success, 1 a check failed, 2 bad usage or "
                                    "input, 3 stopped or undecided at a limit.";

/* The line has got to the column `indent`, at which the next ones start too. */
static void print_wrapped(FILE *to, const char *text, size_t indent) {
    for (size_t column = indent; *text; text += strspn(text, " ")) {
        size_t length = strcspn(text, " ");
        if (column > indent && column + length >= PAGE_WIDTH) {
            fprintf(to, "\n%*s", (int)indent, "");
            column = indent;
        }
        column += (size_t)fprintf(to, "%s%.*s", column > indent ? " " : "", (int)length, text);
        text += length;
    }
    fputc('\n', to);
}

char *options_of(const command *c) {
    buffer names;
    buffer_open(&names);
    for (size_t g = 0; g < MAX_GROUPS && c->groups[g].title; g++)
        fputs(c->groups[g].options, names.stream);
    return buffer_close(&names);
}

static const char *help_for(const command *c, option_words option) {
    for (size_t i = 0; i < MAX_OWN_WORDINGS && c->wordings[i].option; i++)
        if (strcmp(c->wordings[i].option, option.name) == 0)
            return c->wordings[i].help;
    return option.help;
}

typedef struct {
    const char *before_title, *after_title;
    void (*print)(FILE *to, const char *flag, const char *value, const char *help);
} option_style;

static void print_group(FILE *to, const command *c, const char *title, const char *names,
                        option_style style) {
    fprintf(to, "%s%s%s", style.before_title, title, style.after_title);
    for (const char *name = names; *name; name = strchr(name, ' ') + 1) {
        option_words option = option_named(name, strcspn(name, " "));
        char *flag = !option.letter   ? formatted("--%s", option.name)
                     : option.name[1] ? formatted("-%c, --%s", option.letter, option.name)
                                      : formatted("-%c", option.letter);
        style.print(to, flag, option.value, help_for(c, option));
        free(flag);
    }
}

static void print_options(FILE *to, const command *c, option_style style) {
    for (size_t g = 0; g < MAX_GROUPS && c->groups[g].title; g++)
        print_group(to, c, c->groups[g].title, c->groups[g].options, style);
    print_group(to, c, "For every command", ALWAYS_ACCEPTED, style);
}

void print_overview(FILE *to, command_list commands) {
    fputs("ellcover: solve, check and benchmark planar maximal covering with ellipses\n\n"
          "Usage: ellcover COMMAND [OPTIONS]\n\n",
          to);
    for (const command *c = commands.items; c < commands.items + commands.count; c++)
        fprintf(to, "  %-10s %s\n", c->name, c->summary);
    fprintf(to, "\nExample:\n  %s\n\n", commands.items[0].example);
    print_wrapped(to,
                  "`ellcover COMMAND --help` describes a command, and `ellcover --version` "
                  "prints the version. A file named - is standard input.",
                  0);
    print_wrapped(to, exit_statuses, 0);
}

static void print_option(FILE *to, const char *flag, const char *value, const char *help) {
    fprintf(to, "  %s %-*s ", flag, HELP_COLUMN - (int)strlen(flag) - 4, value);
    print_wrapped(to, help, HELP_COLUMN);
}

void print_help(FILE *to, const command *c) {
    for (const char *form = c->usage; *form; form += strspn(form, "\n")) {
        int length = (int)strcspn(form, "\n");
        fprintf(to, "%s ellcover %.*s\n", form == c->usage ? "Usage:" : "      ", length, form);
        form += length;
    }
    fputc('\n', to);
    print_wrapped(to, c->description, 0);
    print_options(
        to, c, (option_style){.before_title = "\n", .after_title = ":\n", .print = print_option});
    fprintf(to, "\nExample:\n  %s\n", c->example);
}

static void print_roff(FILE *to, const char *before, const char *text, const char *after) {
    fputs(before, to);
    for (; *text; text++) {
        if (*text == '-')
            fputc('\\', to);
        fputc(*text == '`' ? '"' : *text, to);
    }
    fputs(after, to);
}

static void print_roff_option(FILE *to, const char *flag, const char *value, const char *help) {
    print_roff(to, ".TP\n\\fB", flag, "\\fR ");
    print_roff(to, "\\fI", value, "\\fR\n");
    print_roff(to, "\\&", help, "\n");
}

void print_manual(FILE *to, command_list commands) {
    fprintf(to,
            ".TH ELLCOVER 1 \"\" \"ellcover %s\"\n.SH NAME\n"
            "ellcover \\- solve, check and benchmark planar maximal covering with ellipses\n"
            ".SH SYNOPSIS\n\\fBellcover\\fR \\fICOMMAND\\fR [\\fIOPTIONS\\fR]\n.SH DESCRIPTION\n"
            "Data goes to standard output, and messages to standard error. "
            "A file named \\- is standard input.\n.PP\n%s\n.SH COMMANDS\n",
            ell_version(), exit_statuses);
    for (const command *c = commands.items; c < commands.items + commands.count; c++) {
        fprintf(to, ".SS %s: %s\n", c->name, c->summary);
        print_roff(to, ".nf\n", c->usage, "\n.fi\n.PP\n");
        print_roff(to, "", c->description, "\n");
        print_options(to, c,
                      (option_style){.before_title = ".PP\n",
                                     .after_title = ":\n",
                                     .print = print_roff_option});
        print_roff(to, ".PP\nExample: ", c->example, "\n");
    }
}
