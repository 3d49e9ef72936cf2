#include "cover/questions/trial.h"
#include "cover/model/depths.h"
#include "cover/questions/set_covering.h"
#include "cover/questions/share.h"

#include <stdlib.h>

static const ell_trial_method *method_of(const ell_trial *t) {
    return t->question->wants_all ? &ell_covering_all : &ell_reaching_a_share;
}

void ell_trial_clear(ell_trial *t) {
    ell_attempt_clear(&t->attempts[0]);
    ell_attempt_clear(&t->attempts[1]);
    t->size = 0;
}

typedef struct {
    double weight; /* that it alone covers */
    size_t place;
} ranked_facility;

static int stronger_first(const void *left, const void *right) {
    const ranked_facility *p = left, *q = right;
    return p->weight != q->weight ? ell_order(q->weight, p->weight)
                                  : ell_order((double)p->place, (double)q->place);
}

/* The question's placement, with the ellipses first that alone cover most; or NULL. */
static ell_facility *strongest_first(const ell_question *q, ell_scope *scope) {
    const ell_model *model = &q->model;
    ell_facility *facilities = ELL_NEW(scope, ell_facility, q->facility_count);
    ranked_facility *ranked = ELL_NEW(scope, ranked_facility, q->facility_count);
    uint32_t *words = ell_new_words(model, scope);
    ell_depths depths;
    if (!ell_depths_init(&depths, model, scope) || scope->failed)
        return NULL;
    for (size_t e = 0; e < q->facility_count; e++)
        ell_depths_add(&depths, ell_facility_set(words, model, q->facilities[e]));
    for (size_t e = 0; e < q->facility_count; e++) {
        ell_set own =
            ell_held_once(words, &depths, ell_facility_set(words, model, q->facilities[e]));
        ranked[e] = (ranked_facility){.weight = model->sets->sum(own, model->weights), .place = e};
    }
    qsort(ranked, q->facility_count, sizeof *ranked, stronger_first);
    for (size_t e = 0; e < q->facility_count; e++)
        facilities[e] = q->facilities[ranked[e].place];
    return facilities;
}

void ell_trial_open(ell_trial *t, double size) {
    const ell_question *q = t->question;
    assert(q->lower < size && size < q->upper);
    t->size = size;
    t->work = 0;
    t->keeps_implied = false;
    ell_scope scope = {.run = q->model.run};
    const ell_facility *start = q->fewest ? strongest_first(q, &scope) : q->facilities;
    if (start)
        method_of(t)->begin(t, start);
    ell_scope_clear(&scope);
}

static void raise_lower_end(ell_trial *t) {
    ell_question *q = t->question;
    ell_certificate *proof = &ell_attempt_of(t)->solution.certificate;
    bool lacks_proof = q->model.run->options.certificate && proof->node_count == 0;
    if (t->size > q->lower && !lacks_proof) {
        q->lower = t->size;
        ell_certificate_clear(&q->certificate);
        q->certificate = *proof;
        *proof = (ell_certificate){0};
    }
    t->size = 0;
}

/* Returns the work since `before`. */
static size_t conclude_step(ell_trial *t, size_t before) {
    const ell_incumbent *best = &ell_attempt_of(t)->best;
    if (best->value >= best->goal)
        method_of(t)->follow_success(t);
    else if (ell_is_settled(best) && method_of(t)->finish_proof(t))
        raise_lower_end(t);
    return t->work - before + 1;
}

size_t ell_trial_seek(ell_trial *t, size_t work) {
    size_t before = t->work;
    method_of(t)->seek(t, work);
    return conclude_step(t, before);
}

size_t ell_trial_refute(ell_trial *t, size_t work) {
    size_t before = t->work;
    method_of(t)->refute(t, work);
    return conclude_step(t, before);
}

double ell_trial_deficit(const ell_trial *t) {
    return t->attempts[t->attempt_count % 2].deficit;
}

double ell_trial_progress(const ell_trial *t) {
    const ell_attempt *a = &t->attempts[t->attempt_count % 2];
    if (t->size == 0 || !a->tree.core)
        return 0;
    return (a->root_bound - a->tree.bound) / (a->root_bound - a->tree.cutoff);
}
