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

void conditioning_finish(result_table *to, conditioning *c, const char *method,
                         const char *families) {
    for (int k = 0; k < CONDITION_CLASSES; k++) {
        sample errors = c->classes[k].errors;
        if (c->classes[k].instances > 0)
            result_end(to,
                       CELLS(TEXT("method", method),
                             MEASURED("condition", pow(10, k + LEAST_CONDITION_EXPONENT)),
                             WHOLE("instances", c->classes[k].instances),
                             WHOLE("wrong_counts", c->classes[k].wrong_counts),
                             WHOLE("excused", c->classes[k].excused),
                             WHOLE("unstable", c->classes[k].unstable),
                             MEASURED("error_median", quantile(errors.values, errors.count, 0.5)),
                             MEASURED("error_p99", quantile(errors.values, errors.count, 0.99)),
                             MEASURED("error_max", quantile(errors.values, errors.count, 1)),
                             TEXT("families", families)));
        free(errors.values);
    }
}
