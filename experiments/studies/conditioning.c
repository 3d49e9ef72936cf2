#include "studies/conditioning.h"
#include "studies/studies.h"
#include "tables/rows.h"

#include <math.h>
#include <stdlib.h>

static int class_of(double condition) {
    double exponent = fmin(fmax(round(log10(condition)), LEAST_CONDITION_EXPONENT), 0);
    return (int)exponent - LEAST_CONDITION_EXPONENT;
}

void conditioning_add(conditioning *c, const trial *t) {
    for (size_t i = 0; i < t->list.count; i++) {
        const outcome *o = &t->outcomes[i];
        if (o->judgement.verdict == ELL_UNANSWERED)
            continue;
        int k = class_of(t->conditions[i].angle);
        c->classes[k].instances++;
        c->classes[k].wrong_counts += outcome_miscounts(o, &t->truths[i]);
        c->classes[k].excused += o->excused;
        c->classes[k].unstable += outcome_failed(o) && !o->excused;
        double worst = NAN;
        for (int j = 0; j < t->truths[i].count; j++)
            if (o->judgement.matches[j].claim >= 0)
                worst = fmax(worst, o->judgement.matches[j].angle_error);
        if (!isnan(worst))
            sample_add(&c->classes[k].errors, worst);
    }
}

void conditioning_finish(FILE *to, conditioning *c, const char *method) {
    for (int k = 0; k < CONDITION_CLASSES; k++) {
        sample errors = c->classes[k].errors;
        if (c->classes[k].instances > 0)
            write_row(to, "sgzzzzggg", method, pow(10, k + LEAST_CONDITION_EXPONENT),
                      c->classes[k].instances, c->classes[k].wrong_counts, c->classes[k].excused,
                      c->classes[k].unstable, quantile(errors.values, errors.count, 0.5),
                      quantile(errors.values, errors.count, 0.99),
                      quantile(errors.values, errors.count, 1));
        free(errors.values);
    }
}
