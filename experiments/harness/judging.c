#include "harness/judging.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* In radians. A claim that is left over this near a matched one is told as a repeat of it. */
#define REPEAT_DISTANCE 1e-4

judging_rules judging_rules_of(const settings *s, const solver *judged) {
    return (judging_rules){tolerance_of(s, judged->method), s->exact, s->multiplicity};
}

static const claim *claim_at(const solved_chunk *chunk, size_t i) {
    return chunk->claims ? &chunk->claims[i] : NULL;
}

ell_tolerance tolerance_for(const claim *c, judging_rules rules) {
    return (ell_tolerance){rules.tolerance.angle,
                           claims_angles_only(c) ? INFINITY : rules.tolerance.centre};
}

/* A claim may list more roots than a result holds, and state a count that is not that of its rows.
 */
static void amend(ell_judgement *j, const ell_e3pnt_result *truth, const solved_chunk *chunk,
                  size_t i, judging_rules rules) {
    const claim *c = claim_at(chunk, i);
    if (!c || j->verdict == ELL_UNANSWERED)
        return;
    if (c->count > ELL_MAX_ROOTS) {
        int count;
        ell_placement *roots = claim_roots(&count, c);
        *j =
            ell_e3pnt_judge(chunk->problems[i].shape, truth, roots, count, tolerance_for(c, rules));
        free(roots);
    }
    int excess = j->verdict == ELL_COMPLETE ? claim_excess(c) : 0;
    if (excess != 0) {
        j->verdict = excess > 0 ? ELL_SPURIOUS : ELL_MISSED;
        *(excess > 0 ? &j->spurious : &j->missed) = abs(excess);
    }
}

static size_t certify(ell_judgement *judgements, ell_e3pnt_result *truths,
                      const solved_chunk *chunk, size_t first, size_t count, judging_rules rules) {
    ell_certify_extras extras = {sizeof extras, rules.multiplicity, truths};
    return ell_e3pnt_certify_with(judgements, chunk->problems + first, chunk->results + first,
                                  count, tolerance_for(claim_at(chunk, first), rules), rules.exact,
                                  &extras);
}

size_t judge_chunk(ell_judgement *judgements, ell_e3pnt_result *truths, const solved_chunk *chunk,
                   judging_rules rules) {
    size_t count = chunk->span.count, by_arb = 0;
    for (size_t first = 0, end = 0; first < count; first = end) {
        while (end < count && claims_angles_only(claim_at(chunk, end)) ==
                                  claims_angles_only(claim_at(chunk, first)))
            end++;
        by_arb += certify(judgements + first, truths + first, chunk, first, end - first, rules);
    }
    for (size_t i = 0; i < count && chunk->claims; i++)
        amend(&judgements[i], &truths[i], chunk, i, rules);
    return by_arb;
}

ell_judgement judge_against(const ell_e3pnt_result *truth, const solved_chunk *chunk, size_t i,
                            judging_rules rules) {
    ell_judgement j = ell_e3pnt_judge_result(chunk->problems[i].shape, truth, &chunk->results[i],
                                             tolerance_for(claim_at(chunk, i), rules));
    if (j.spurious > 0 && rules.multiplicity) /* only the oracle knows the multiplicities */
        certify(&j, NULL, chunk, i, 1, rules);
    amend(&j, truth, chunk, i, rules);
    return j;
}

static void describe_roots(FILE *to, const ell_judgement *judgement, const ell_e3pnt_result *truth,
                           const ell_placement *roots, int count, bool with_centres) {
    for (int j = 0; j < truth->count; j++) {
        int matched = judgement->matches[j].claim;
        if (matched < 0) {
            fprintf(to, "missed theta=%s; ", exactly(truth->roots[j].theta).text);
        } else if (!judgement->matches[j].accurate) {
            fprintf(to, "inaccurate theta=%s (angle off by %.2g",
                    exactly(roots[matched].theta).text, judgement->matches[j].angle_error);
            if (with_centres)
                fprintf(to, " and centre by %.2g", judgement->matches[j].centre_error);
            fputs("); ", to);
        }
    }
    for (int i = 0; i < count && judgement->spurious > 0; i++) {
        bool matched = false, repeats = false;
        for (int j = 0; j < truth->count; j++) {
            int other = judgement->matches[j].claim;
            matched |= other == i;
            repeats |=
                other >= 0 && fabs(sin(roots[other].theta - roots[i].theta)) <= REPEAT_DISTANCE;
        }
        if (!matched)
            fprintf(to, "spurious theta=%s%s; ", exactly(roots[i].theta).text,
                    repeats ? " (a repeat)" : "");
    }
}

char *describe_failure(const ell_judgement *judgement, const ell_e3pnt_result *truth,
                       const solved_chunk *chunk, size_t i) {
    const claim *c = claim_at(chunk, i);
    const ell_e3pnt_result *result = &chunk->results[i];
    if (judgement->verdict == ELL_UNANSWERED)
        return formatted("%s", c && c->message ? c->message : "");
    if (truth->count == ELL_INFINITE || result->count == ELL_INFINITE)
        return formatted(truth->count == ELL_INFINITE ? "there are infinitely many solutions"
                                                      : "the solutions are not infinitely many");
    buffer text;
    int count = result->count;
    ell_placement *listed = c ? claim_roots(&count, c) : NULL;
    describe_roots(buffer_open(&text), judgement, truth, listed ? listed : result->roots, count,
                   !claims_angles_only(c));
    if (c && ftell(text.stream) == 0)
        fprintf(text.stream, "its count disagrees with its rows, which list %d; ", count);
    free(listed);
    buffer_close(&text)[text.size >= 2 ? text.size - 2 : 0] = '\0';
    return text.text;
}
