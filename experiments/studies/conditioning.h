/* A solver's errors, against the condition numbers of its problems. */
#ifndef CONDITIONING_H
#define CONDITIONING_H

#include "studies/trial.h"

/* One class for each power of ten up to 1 radian. The first also takes all below it. */
enum { LEAST_CONDITION_EXPONENT = -17, CONDITION_CLASSES = 1 - LEAST_CONDITION_EXPONENT };

/* Start it zeroed. */
typedef struct {
    struct {
        size_t instances, wrong_counts, excused, unstable;
        sample errors; /* of each instance's worst matched angle */
    } classes[CONDITION_CLASSES];
} conditioning;

/* Adds the trial's outcomes. It must have its conditions. */
void conditioning_add(conditioning *c, const trial *t);

/* Writes the rows, and frees the samples. `families` names those that were run. */
void conditioning_finish(result_table *to, conditioning *c, const char *method,
                         const char *families);

#endif
