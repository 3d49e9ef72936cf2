/* The classes go in a heap with the greatest gain on top, so few need be put in order. */
#include "cover/model/choice.h"
#include "ieee/sum.h"

bool ell_choice_init(ell_choice *choice, const ell_model *model, ell_scope *scope) {
    *choice = (ell_choice){.gains = ELL_NEW(scope, double, model->class_count),
                           .used = ELL_NEW(scope, uint32_t, model->class_count),
                           .heap = ELL_NEW(scope, uint32_t, model->class_count)};
    return choice->gains && choice->used && choice->heap;
}

static void sift_down(const ell_choice *choice, size_t count, size_t at) {
    uint32_t *heap = choice->heap;
    const double *gains = choice->gains;
    while (2 * at + 1 < count) {
        size_t child = 2 * at + 1;
        if (child + 1 < count && gains[heap[child + 1]] > gains[heap[child]])
            child++;
        if (!(gains[heap[child]] > gains[heap[at]]))
            return;
        uint32_t held = heap[at];
        heap[at] = heap[child];
        heap[child] = held;
        at = child;
    }
}

void ell_choose(ell_choice *choice, const ell_model *model) {
    size_t count = model->class_count;
    for (uint32_t c = 0; c < count; c++) {
        choice->heap[c] = c;
        choice->used[c] = 0;
    }
    for (size_t at = count / 2; at-- > 0;)
        sift_down(choice, count, at);
    ell_sum sum = {0};
    choice->last = 0;
    for (size_t left = model->k; left > 0;) {
        assert(count > 0);
        uint32_t c = choice->heap[0];
        choice->used[c] = (uint32_t)ell_fewer(left, model->classes[c].count);
        choice->last = choice->gains[c];
        left -= choice->used[c];
        ell_sum_add(&sum, choice->used[c] * choice->gains[c]);
        count--;
        choice->heap[0] = choice->heap[count];
        sift_down(choice, count, 0);
    }
    choice->sum = ell_sum_value(sum);
}

bool ell_choose_cheapest(ell_choice *choice, const ell_model *model, ell_scope *scope) {
    if (!ell_choice_init(choice, model, scope))
        return false;
    for (size_t c = 0; c < model->class_count; c++)
        choice->gains[c] = -model->classes[c].cost;
    ell_choose(choice, model);
    return true;
}
