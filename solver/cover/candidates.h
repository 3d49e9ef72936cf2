/* Candidate placements of one shape around one point, the anchor.
 *
 * A set can be covered at an angle when, with the ellipse mapped to the unit circle, its smallest
 * enclosing circle has a radius of at most 1. Either that holds at every angle, and the pairs at
 * one fixed angle find the set; or the radius rises through 1 somewhere, and there the circle rests
 * on a diameter or on an acute triangle. No other triple is needed. */
#ifndef ELL_CANDIDATES_H
#define ELL_CANDIDATES_H

#include "cover/model.h"
#include "cover/scan.h"

#include <ellcover/e3pnt.h>

typedef struct {
    ell_fingerprint print;
    ell_placement at;   /* from the anchor, in the surveyor's units and with its axes */
    uint32_t border[3]; /* the anchor first; ELL_NONE where there are fewer */
    bool dominated;
} ell_candidate;

typedef struct {
    ell_candidate *items;
    size_t count, capacity;
} ell_candidates;

enum { ELL_SURVEY_BATCH = 192 };

/* One thread's workspace. Lengths are divided by the axes of the enlarged shape if it cannot turn,
 * and both by its longer axis if it can. */
typedef struct {
    const ell_model *model;
    ell_run *run;
    bool turns;
    double turn_offset; /* added to an angle to get that of the shape's `a` axis */
    ell_point unit;
    double ratio;         /* the second axis; the first is 1 */
    double fixed_radius;  /* the size used at the fixed angle, a little above 1 */
    double covered_scale; /* the inverse of the size at which the tolerance ends */
    ell_scan_inside *scan_inside;
    ell_scan_triples *scan_triples;

    uint32_t anchor;
    ell_indices neighbours;
    ell_neighbourhood near;
    uint32_t *places;
    size_t capacity;

    size_t pending;
    uint32_t pending_places[ELL_SURVEY_BATCH][2];
    ell_e3pnt triples[ELL_SURVEY_BATCH];
    ell_e3pnt_result results[ELL_SURVEY_BATCH];
} ell_surveyor;

ell_surveyor *ell_surveyor_new(const ell_model *model, size_t kind, ell_run *run);
void ell_surveyor_free(ell_surveyor *s);
bool ell_surveyor_visit(ell_surveyor *s, uint32_t anchor);
/* Appends the candidates whose first border point is the anchor. */
void ell_surveyor_candidates(ell_surveyor *s, ell_candidates *found);
/* The points that one of the anchor's candidates covers. They are valid until the next call. */
ell_indices ell_surveyor_members(ell_surveyor *s, const ell_candidate *candidate);

/* Adds a point to a fingerprint, or takes it out. */
ell_fingerprint ell_toggle(ell_fingerprint print, uint32_t point);

#endif
