/* The choice of k shapes whose gains have the greatest sum, where each class has one gain. Every
 * bound ends with this choice. */
#ifndef ELL_CHOICE_H
#define ELL_CHOICE_H

#include "cover/model/model.h"

typedef struct {
    double *gains;  /* by class; the caller sets them */
    uint32_t *used; /* by class: how many of its shapes are chosen */
    double sum;
    double last; /* the least gain that is chosen; 0 if k is */
    uint32_t *heap;
} ell_choice;

bool ell_choice_init(ell_choice *choice, const ell_model *model, ell_scope *scope);
void ell_choose(ell_choice *choice, const ell_model *model);
/* Makes a choice in which each gain is minus the cost. */
bool ell_choose_cheapest(ell_choice *choice, const ell_model *model, ell_scope *scope);

/* To use a shape of this class, the choice gives up at least this gain: the shape's own if it is
 * chosen already, and otherwise the least of those that are. */
static inline double ell_displaced_gain(const ell_choice *choice, size_t class_index) {
    return fmax(choice->gains[class_index], choice->last);
}

#endif
