/* The state of a walk down a proof's tree, and the exact arithmetic of its bounds. */
#ifndef ELL_WALK_H
#define ELL_WALK_H

#include "cover/checker/checker.h"

/* In units. */
__extension__ typedef __int128 ell_gain;

/* Shapes with the same axes, cost and claim. Its columns are the claim's sets. */
typedef struct {
    size_t shape, copies;
    size_t first_column, end_column;
} ell_shape_class;

/* `copies` ellipses that can each add `gain` to a bound, exactly. */
typedef struct {
    fmpz gain;
    size_t copies;
} ell_offer_of_gain;

typedef struct {
    const ell_tree_node *node;
    bool more; /* the answer on this path */
} ell_answered_branch;

typedef struct ell_walk {
    ell_checker *checker;
    const struct ell_branch_rules *rules;
    void *rules_state;
    fmpz *bound; /* the highest so far */
    size_t next_node;
    size_t class_count;
    ell_shape_class *classes;
    size_t *class_of; /* by shape */
    size_t open_count;
    size_t *open;    /* the columns that no branch above has barred, rising */
    ell_gain *gains; /* of those, at the current leaf */
    size_t branch_count;
    ell_answered_branch *branches; /* the count branches above */
    int64_t *prices;               /* of the current leaf */
    ell_offer_of_gain *offers;     /* room for two for each shape */
} ell_walk;

/* What another kind of branch adds to a walk. */
typedef struct ell_branch_rules {
    void *(*start)(const ell_walk *w);
    void (*finish)(ell_walk *w);
    /* Calls `descend` once for each answer. */
    void (*branch)(ell_walk *w, const ell_tree_node *node, int depth,
                   void (*descend)(ell_walk *w, int depth));
    /* As ell_add_best_choice(), under those answers. */
    bool (*add_best_choice)(fmpz_t sum, const ell_walk *w);
} ell_branch_rules;

/* With every column open. The problem has some shape. */
void ell_walk_init(ell_walk *w, ell_checker *checker, fmpz_t bound);
void ell_walk_clear(ell_walk *w);

/* The place of the first open column that is not below this one. */
size_t ell_open_place(const ell_walk *w, size_t column);
/* Sets the gain of each open column to the price of its set. */
void ell_price_columns(const ell_walk *w, const int64_t *prices);
/* The highest gain of the class's open columns. Returns false if it has none. */
bool ell_highest_gain(ell_gain *highest, const ell_walk *w, const ell_shape_class *c);

/* `units` less the shape's cost. */
void ell_set_net_gain(fmpz_t gain, const ell_checker *checker, size_t shape, ell_gain units);
/* The weight that is not priced, plus `more` units. */
void ell_set_unpriced(fmpz_t unpriced, const ell_checker *checker, const int64_t *prices,
                      ell_gain more);
/* Adds the k largest gains, and sorts the offers. Returns the last that it used, or NULL if there
 * are too few. */
const ell_offer_of_gain *ell_add_largest(fmpz_t sum, ell_offer_of_gain *offers, size_t count,
                                         size_t k);
/* Adds the most that k ellipses can gain on open columns. Returns false if they cannot all have
 * one. */
bool ell_add_best_choice(fmpz_t sum, const ell_walk *w);

#endif
