/* The placement search: a small population of placements. Each comes from a run of annealing, and
 * is then improved by the moves of variations.h, which also pass good parts between them. */
#ifndef ELL_PLACER_H
#define ELL_PLACER_H

#include "cover/placing/variations.h"

/* This many placements are kept. That is enough for each part of the map to be good in one of them,
 * and gives a task to each of 8 threads. */
enum { ELL_POPULATION = 8 };

typedef struct {
    ell_facility *facilities, *proposal;
    double value; /* -INFINITY until it has a placement */
    size_t born;  /* the step of its run of annealing */
    size_t work;  /* of the last step */
} ell_member;

typedef struct {
    ell_incumbent *best;
    ell_scope scope;
    ell_member members[ELL_POPULATION]; /* by falling value */
    ell_facility *donors;               /* their placements as a step began */
    size_t steps, work;
    size_t pace;        /* the work of a full run of annealing, for each ellipse */
    size_t run_work;    /* of the next run; it doubles until it is full */
    size_t marked_work; /* when it last made progress */
    double marked_value;
    bool shifted; /* mean shift has had its turn, or a gap makes that needless */
} ell_placer;

/* Clear its scope even if this fails. */
bool ell_placer_init(ell_placer *p, ell_incumbent *best);
/* Offers what it finds. The first steps are short, and none takes much more than a second. */
void ell_placer_step(ell_placer *p);
/* Whether it has had its full runs, and the last half of its work has brought next to nothing. */
bool ell_placer_is_stale(const ell_placer *p);

#endif
