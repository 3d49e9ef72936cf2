/* What the user asked for, and the libraries' options that follow from it. */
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
    word_list solvers, solver_names; /* `solver` is the last of the first */
    const char *sites, *mps;
    const char *method, *family, *instance, *roots, *failures, *data, *out, *output, *plot;
    const char *shapes, *columns, *encoding, *decimal, *certificate, *isa, *comments, *weight,
        *solver;
    const char *id, *existing, *projection, *geojson, *assignments;
    double count, start, seed, threads, points, shape_count, k, density, skip, batch;
    double degree, subintervals, precision, unit_tolerance, digits;
    double angle_tolerance, centre_tolerance, tolerance;
    double epsilon, failure_probability, time_limit, memory_limit, max_boxes, gap, max_scale_error;
    double first_k; /* of a range, whose last is `k` */
    double share;
    bool fewest, smallest;
    bool condition, polish, exact, rotate, no_rotate, json, verify, costs, quiet, help, planar;
    bool angles_only, multiplicity, failures_only, force_summary, repeat, lonlat, drop_missing,
        strict;
} settings;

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

#endif
