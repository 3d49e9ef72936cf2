#include "studies/trial.h"

#include <math.h>
#include <stdlib.h>

enum { MAX_FAULTS_TOLD = 3, FIRST_RUN = 16 };

void sample_add(sample *s, double value) {
    RESERVE(s->values, s->capacity, s->count + 1);
    s->values[s->count++] = value;
}

void trial_prepare(trial *t) {
    t->truths = NEW(ell_e3pnt_result, t->list.count);
    t->outcomes = NEW(outcome, t->list.count);
    ell_e3pnt_solve_parallel(ell_method_named("arb"), t->truths, t->list.problems, t->list.count,
                             NULL);
}

typedef struct {
    trial *t;
    judging_rules rules;
} hearing;

static void hear(void *context, const solved_chunk *chunk) {
    const hearing *h = context;
    for (size_t i = 0; i < chunk->span.count; i++) {
        size_t at = chunk->span.list_first + i;
        const claim *c = chunk->claims ? &chunk->claims[i] : NULL;
        outcome *o = &h->t->outcomes[at];
        *o = (outcome){.result = chunk->results[i],
                       .judgement = judge_against(&h->t->truths[at], chunk, i, h->rules),
                       .tolerance = tolerance_for(c, h->rules),
                       .faulted = c && c->fault != NO_FAULT,
                       .miscounted = c && claim_excess(c) != 0};
        if (!c || c->fault <= NOT_TRIED)
            continue;
        id_room room;
#pragma omp critical(faults_told)
        if (h->t->faults_told++ < MAX_FAULTS_TOLD)
            warn("%s: %s: %s", span_id(&chunk->span, i, &room), fault_name(c->fault), c->message);
    }
}

void trial_run(trial *t, solver *tried, judging_rules rules) {
    problem_span all = {.count = t->list.count, .list = &t->list};
    /* A short first run shows how long a program may be expected to take. */
    size_t first = tried->program.command && !tried->program.has_answered && all.count > FIRST_RUN
                       ? FIRST_RUN
                       : 0;
    problem_span parts[] = {span_part(all, 0, first), span_part(all, first, all.count - first)};
    for (size_t i = 0; i < COUNT_OF(parts); i++)
        solver_visit(tried, parts[i], solver_pieces(tried, parts[i].count), hear,
                     &(hearing){t, rules});
}

bool outcome_failed(const outcome *o) {
    return o->judgement.verdict != ELL_COMPLETE && o->judgement.verdict != ELL_UNANSWERED;
}

bool outcome_miscounts(const outcome *o, const ell_e3pnt_result *truth) {
    return o->result.status == ELL_OK && o->result.count != truth->count &&
           o->judgement.missed + o->judgement.spurious > 0;
}

void trial_excuse(trial *t) {
#pragma omp parallel for schedule(dynamic, 4)
    for (size_t i = 0; i < t->list.count; i++) {
        outcome *o = &t->outcomes[i];
        o->excused = outcome_failed(o) && !o->miscounted &&
                     ell_e3pnt_excuses(&t->list.problems[i], &o->result, &o->judgement,
                                       o->tolerance, EXCUSED_ROUNDINGS);
    }
}

void trial_condition(trial *t) {
    t->conditions = NEW(ell_condition, t->list.count);
#pragma omp parallel for schedule(dynamic, 4)
    for (size_t i = 0; i < t->list.count; i++)
        ell_e3pnt_condition(&t->conditions[i], &t->list.problems[i]);
}

void trial_clear(trial *t) {
    problem_list_clear(&t->list);
    free(t->truths);
    free(t->outcomes);
    free(t->conditions);
}

void accuracy_add(accuracy *a, const outcome *o, const ell_e3pnt_result *truth) {
    const ell_judgement *j = &o->judgement;
    a->instances++;
    a->by_verdict[j->verdict]++;
    a->missed += (size_t)j->missed;
    a->spurious += (size_t)j->spurious;
    a->inaccurate += (size_t)j->inaccurate;
    a->wrong_counts += outcome_miscounts(o, truth);
    for (int r = 0; r < truth->count; r++) {
        if (j->matches[r].claim >= 0)
            sample_add(&a->angle_errors, j->matches[r].angle_error);
        if (j->matches[r].claim >= 0 && isfinite(o->tolerance.centre))
            sample_add(&a->centre_errors, j->matches[r].centre_error);
    }
}

size_t accuracy_failures(const accuracy *a) {
    return a->by_verdict[ELL_MISSED] + a->by_verdict[ELL_SPURIOUS] + a->by_verdict[ELL_INACCURATE];
}

void accuracy_clear(accuracy *a) {
    free(a->angle_errors.values);
    free(a->centre_errors.values);
}

solver *solvers_to_compare(size_t *count, const settings *s, bool with_oracles) {
    check_time_limit(s);
    word_list names = split_list(s->method ? s->method : "");
    solver *list = NULL;
    size_t capacity = 0;
    *count = 0;
    for (size_t i = 0; s->method ? i < names.count : roster_at(i) != NULL; i++) {
        const ell_e3pnt_method *method = s->method ? roster_named(names.items[i]) : roster_at(i);
        RESERVE(list, capacity, *count + 1);
        if (with_oracles || !is_oracle(method))
            list[(*count)++] = solver_of_method(method, s);
    }
    RESERVE(list, capacity, *count + 1);
    if (s->solver)
        list[(*count)++] = solver_of_program(s);
    free(names.items);
    return list;
}
