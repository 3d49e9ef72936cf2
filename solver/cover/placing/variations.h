/* The moves of the placement search. Each turns a placement into a proposal, which replaces it if
 * it is allowed and no worse. So a move can only waste work, and cannot make a result wrong. */
#ifndef ELL_VARIATIONS_H
#define ELL_VARIATIONS_H

#include "cover/placing/annealing.h"

/* What a move works with. It serves one thread. */
typedef struct {
    const ell_incumbent *best;
    const ell_model *model;
    ell_facility *proposal;    /* a copy of the placement, to be changed */
    const ell_facility *donor; /* another member of the population */
    size_t pace;               /* the work of a full run of annealing, for each ellipse */
    size_t max_work;
    ell_random random;
    ell_scope scope; /* it is cleared after each move */
    size_t work;     /* to be added to */
} ell_variation_context;

typedef struct {
    const char *name;
    /* How often it is drawn beside the others, for this incumbent. */
    double (*frequency)(const ell_incumbent *best);
    void (*apply)(ell_variation_context *c);
} ell_variation;

/* NULL past the end of the table. */
const ell_variation *ell_variation_at(size_t index);
/* Returns its place in the table. */
size_t ell_draw_variation(ell_variation_context *c);
/* Anneals all of the proposal from a high temperature, for a new member. */
void ell_anneal_afresh(ell_variation_context *c);
/* Anneals all of it at a low temperature, while the points that are uncovered gain weight. */
void ell_anneal_with_weighting(ell_variation_context *c);
bool ell_weighting_may_help(const ell_incumbent *best);

#endif
