#include "cover/questions/share.h"
#include "cover/geometry/catalogue.h"
#include "cover/questions/tightening.h"

#define NEAR_SHARE_REASON                                                                          \
    "a covered weight is within rounding of the share; change the share a little"

/* The prices of the last trial are nearly right for this one. */
static void begin(ell_trial *t, const ell_facility *start) {
    bool certified = t->question->model.run->options.certificate;
    bool is_open = ell_next_attempt(t, start, NULL);
    ell_attempt *a = ell_attempt_of(t);
    ell_attempt *last = ell_attempt_before(t);
    if (is_open && !a->model.catalogues)
        t->work += ell_list_catalogues(&a->model);
    if (is_open && last->search.best)
        ell_anytime_start_after(&a->search, &last->search, &a->best, &a->solution, certified);
    else if (is_open)
        ell_anytime_start(&a->search, &a->best, &a->solution, certified);
    ell_attempt_clear(last);
}

/* The search itself takes turns between placing and proving. */
static void advance(ell_trial *t, size_t work) {
    ell_anytime *search = &ell_attempt_of(t)->search;
    if (!search->best)
        return;
    size_t before = ell_anytime_work(search);
    ell_anytime_advance(search, before + work);
    t->work += ell_anytime_work(search) - before;
}

static void follow_success(ell_trial *t) {
    const ell_attempt *a = ell_attempt_of(t);
    if (ell_settle_size(t->question, a->best.facilities, t->size))
        t->size = 0;
    else
        ell_run_stop(t->question->model.run, ELL_ROUNDING_REASON);
}

/* The checker too must find the bound below the weight that reaches the share. */
static bool finish_proof(ell_trial *t) {
    const ell_question *q = t->question;
    ell_attempt *a = ell_attempt_of(t);
    bool is_clear = q->model.value_step > 0 || a->best.value + 2 * q->model.allowed_gap < q->least;
    if (!is_clear)
        ell_run_stop(q->model.run, NEAR_SHARE_REASON);
    else if (q->model.run->options.certificate)
        ell_prover_finish(&a->search.prover);
    return is_clear;
}

const ell_trial_method ell_reaching_a_share = {.begin = begin,
                                               .seek = advance,
                                               .refute = advance,
                                               .follow_success = follow_success,
                                               .finish_proof = finish_proof};
