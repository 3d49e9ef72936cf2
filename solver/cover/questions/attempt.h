/* The state of a trial, which decides whether one size reaches a question's goal. It does so in one
 * or more *attempts*, each a covering problem of that size with its own searches. */
#ifndef ELL_ATTEMPT_H
#define ELL_ATTEMPT_H

#include "cover/questions/question.h"
#include "cover/search/anytime.h"

/* It must not be moved. */
typedef struct {
    ell_scope scope;
    ell_cover_problem problem;
    ell_model model;
    ell_incumbent best;
    ell_cover_solution solution;

    ell_anytime search; /* for a share; its `best` is NULL once it has finished */

    /* The rest is for set_covering.c. */
    ell_set_search sets;
    ell_tree tree;
    bool priced, lacks_implied;
    double deficit; /* k less the fractions of sets that its points need; 0 if that is not known */
    double root_bound;
    size_t next_root; /* the work of `sets` at which a proof is tried */
} ell_attempt;

/* Start it zeroed, but for its question. */
typedef struct {
    ell_question *question;
    double size;             /* 0 while it is closed */
    ell_attempt attempts[2]; /* in turn, so that each can start from the last */
    size_t attempt_count;
    size_t work; /* since it was opened */
    /* Rounding has made a cover of the other points miss an implied one, so none is dropped again.
     */
    bool keeps_implied;
} ell_trial;

/* What differs between reaching a share and covering every point. */
typedef struct {
    void (*begin)(ell_trial *t, const ell_facility *start);
    /* These two take about the given work, and add it to the trial's. */
    void (*seek)(ell_trial *t, size_t work);
    void (*refute)(ell_trial *t, size_t work);
    /* For an attempt that has reached its goal. It closes the trial, or begins another attempt. */
    void (*follow_success)(ell_trial *t);
    /* For one that cannot. Returns false if that does not prove the size too small. Otherwise it
     * leaves the proof in the attempt's solution, if one is wanted. */
    bool (*finish_proof)(ell_trial *t);
} ell_trial_method;

static inline ell_attempt *ell_attempt_of(ell_trial *t) {
    return &t->attempts[t->attempt_count % 2];
}

static inline ell_attempt *ell_attempt_before(ell_trial *t) {
    return &t->attempts[(t->attempt_count + 1) % 2];
}

/* Poses the trial's next attempt, whose incumbent is `start`. It has the flagged points, each of
 * weight 1; or if `kept` is NULL the question's weights and goal. Returns false if it needs no
 * search. The caller clears the attempt before. */
bool ell_next_attempt(ell_trial *t, const ell_facility *start, const bool *kept);
void ell_attempt_clear(ell_attempt *a);

#endif
