/* The question of the fewest ellipses or of the smallest, and the two ends of its answer. Both ask
 * for the least *size*, a number of copies or a scale, at which a share of the weight is covered.
 */
#ifndef ELL_QUESTION_H
#define ELL_QUESTION_H

#include "cover/model/incumbent.h"

/* It must not be moved. */
typedef struct {
    bool fewest;
    bool is_vertex; /* the smallest, at fixed sites */
    ell_scope scope;
    ell_cover_problem problem; /* if all must be covered, each point of some weight weighs 1 */
    ell_model model;           /* of that, with the shapes as they were given */
    double least;              /* the weight that reaches the share */
    double goal;               /* what the search aims at, which is clear of rounding */
    bool wants_all;

    double upper; /* a size that reaches the goal */
    ell_facility *facilities;
    size_t facility_count;
    double lower; /* a size that cannot */
    ell_certificate certificate;

    /* If all must be covered. By point of the problem: 0, or the urgency of a point that has been
     * missed once. Those are the *critical* points. */
    double *urgencies;
    uint32_t *originals; /* by point of the model: one of the problem's that became it */
} ell_question;

static inline double ell_scale_at(const ell_question *q, double size) {
    return q->fewest ? 1 : size;
}

static inline size_t ell_count_at(const ell_question *q, double size) {
    return q->fewest ? (size_t)size : q->problem.k;
}

#endif
