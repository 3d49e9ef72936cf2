/* The command line. Every option is defined once, so it means the same in each command. */
#ifndef SETTINGS_H
#define SETTINGS_H

#include <ellcover/cover.h>
#include <ellcover/oracle.h>
#include <stdio.h>

typedef struct {
    size_t count;
    const char **items;
} word_list;

/* A number that was not given is NAN, and a text is NULL. Whole numbers are below 2^53. */
typedef struct {
    word_list arguments, words; /* the whole command line, and its operands */
    word_list shape, plugins;
    const char *method, *family, *instance, *roots, *failures, *data, *out, *output, *plot;
    const char *shapes, *columns, *encoding, *decimal, *certificate, *isa, *comments, *weight,
        *solver;
    const char *id, *existing, *projection, *geojson, *assignments;
    double count, start, seed, threads, points, shape_count, k, density, skip, batch;
    double degree, subintervals, precision, unit_tolerance, digits;
    double angle_tolerance, centre_tolerance, tolerance;
    double epsilon, failure_probability, time_limit, memory_limit, max_boxes, gap, max_scale_error;
    bool condition, polish, exact, rotate, no_rotate, json, verify, costs, quiet, help, planar;
    bool angles_only, multiplicity, failures_only, force_summary, repeat, lonlat, drop_missing,
        strict;
} settings;

/* Reads the words after the command's name. `accepted` names its options, with a space after each.
 * Exits on a mistake. */
void settings_parse(settings *s, int argc, char **argv, const char *command, const char *accepted);
void settings_clear(settings *s);
/* Exits if an option was given that is not among `accepted`, for the use that `context` names. */
void settings_allow_only(const settings *s, const char *accepted, const char *context);

/* A hash of the operands, and of all options but those that `ignored` names. */
uint64_t settings_digest(const settings *s, const char *ignored);

/* What the help says of an option, unless a command has its own words. */
typedef struct {
    const char *name, *value, *help;
    char letter;
} option_words;

option_words option_named(const char *name, size_t length);

double or_default(double setting, double fallback);
uint64_t seed_of(const settings *s);

/* Each of these exits, listing the choices, if the name is unknown. */
const ell_cover_method *cover_method_named(const char *name);
ell_e3pnt_options e3pnt_options_of(const settings *s);
/* Call it once the input is read, since what the process holds counts against --memory-limit. */
ell_cover_options cover_options_of(const settings *s);
ell_cover_extras cover_extras_of(const settings *s);
/* Shows a search's progress, and returns whether it was interrupted. */
bool report_search(void *context, const ell_cover_progress *state);
/* By default `certified` is held to its promise, and the others to 1e-9. `method` may be NULL. */
ell_tolerance tolerance_of(const settings *s, const ell_e3pnt_method *method);

static inline bool wants_degrees(const settings *s) {
    return s->lonlat || s->projection;
}

/* Splits a comma-separated list. Free the result's `items` alone. */
word_list split_list(const char *text);

#define DEFAULT_MAX_BOXES 1e9

#define E3PNT_OPTIONS                                                                              \
    "method degree subintervals polish precision unit-tolerance isa " OUTSIDE_OPTIONS
#define OUTSIDE_OPTIONS "solver plugin time-limit "
#define JUDGE_OPTIONS "angle-tolerance centre-tolerance angles-only multiplicity "
#define TEXT_OPTIONS "encoding decimal comments skip "
#define ALWAYS_ACCEPTED "threads quiet help "
#define SEARCH_OPTIONS                                                                             \
    "method epsilon failure-probability seed time-limit memory-limit gap force-summary "

#endif
