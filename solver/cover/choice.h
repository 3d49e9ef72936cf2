/* Choosing k sets. For any prices 0 <= p_i <= w_i, no choice beats
 *
 *     sum of (w_i - p_i)  +  the k largest of (the dearest set of shape j, less its cost).
 *
 * Clp only suggests prices. Every bound is computed from them here. */
#ifndef ELL_CHOICE_H
#define ELL_CHOICE_H

#include "cover/pool.h"

/* Shapes that are interchangeable at a node of the search, and the sets left to them. */
typedef struct {
    ell_class shapes;
    bool forced; /* then it is a single shape */
    size_t set_count;
    const uint32_t *sets;
} ell_group;

typedef struct {
    const ell_group *groups;
    size_t count;
} ell_node;

typedef struct {
    const ell_model *model;
    const ell_pool *pools; /* one for each kind */
    ell_run *run;
    double relative_gap;
    double granule; /* all values differ by multiples of this */
    double best;    /* the value of `picks` */
    double gap;     /* ell_allowed_gap() for `picks` */
    ell_pick *picks;
    bool **tried;    /* by kind and set: has it been a column? */
    double *scratch; /* one value for each shape */
} ell_choice;

/* A column of the linear relaxation. */
typedef struct {
    uint32_t group, set;
    double amount;
    int place; /* among Clp's columns */
} ell_column;

typedef struct {
    double bound;
    double *prices; /* that give the bound */
    ell_column *columns;
    size_t column_count, column_capacity;
} ell_relaxation;

/* A node whose bound is no higher than this holds nothing worth finding. */
double ell_cutoff(const ell_choice *choice);
/* The bound, given each group's dearest price. -INFINITY if k shapes cannot be chosen. */
double ell_price_bound(const ell_choice *choice, ell_node node, const double *prices,
                       const double *dearest);
/* The dearest set of each of `parts` equal stretches of a group's list. An empty stretch gives
 * -INFINITY. Returns the highest price. */
double ell_dearest_sets(const ell_choice *choice, const ell_group *group, const double *prices,
                        size_t parts, uint32_t *sets, double *set_prices);

/* Generates columns until the bound is at the cutoff or cannot fall. Clear the result in any case.
 * If `published` is not NULL, it is lowered to each new bound. */
void ell_relax(ell_relaxation *relaxation, ell_choice *choice, ell_node node, double *published);
void ell_relaxation_clear(ell_relaxation *relaxation);

/* Takes the columns by falling amount, fills up greedily, and with `improve` swaps sets while that
 * helps. Keeps the result if it is the best so far. */
void ell_round(ell_choice *choice, ell_node node, const ell_column *columns, size_t count,
               bool improve);

#endif
