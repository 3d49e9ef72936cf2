/* The condition number: how far the solutions move when each input moves by one rounding. */
#include "e3pnt/neighbourhood.h"
#include "ieee/environment.h"

#include <math.h>

/* In roundings. A pair of complex roots is about to appear if it is nearer than this, which is a
 * change in the inputs' seventh digit. Further pairs would hide the real roots' own condition. */
#define NEAR_PAIR_MARGIN 0x1p32

static void measure_roots(ell_condition *condition, const ell_neighbourhood *n) {
    ell_real_roots roots;
    ell_derivative_roots(&roots, n, 0);
    condition->count = roots.count;
    for (int j = 0; j < roots.count; j++) {
        ell_movement movement = ell_movement_of(n, &roots.roots[j], 1);
        condition->roots[j].angle = movement.angle;
        condition->roots[j].centre = movement.centre;
        condition->roots[j].margin = movement.joining_margin;
        condition->angle = fmax(condition->angle, movement.angle);
    }
    ell_real_roots_clear(&roots);
}

static void measure_turns(ell_condition *condition, const ell_neighbourhood *n) {
    ell_real_roots turns;
    ell_derivative_roots(&turns, n, 1);
    for (int j = 0; j < turns.count; j++) {
        ell_root_pair pair = ell_pair_at(n, &turns.roots[j]);
        condition->count_margin = fmin(condition->count_margin, pair.margin);
        if (pair.margin < (pair.real ? 1 : NEAR_PAIR_MARGIN))
            condition->angle = fmax(condition->angle, pair.angle);
    }
    ell_real_roots_clear(&turns);
}

ell_status ell_e3pnt_condition(ell_condition *condition, const ell_e3pnt *problem) {
    ELL_DEFAULT_ENVIRONMENT;
    *condition = (ell_condition){.count_margin = INFINITY};
    if (!ell_e3pnt_valid(problem))
        return ELL_INVALID;
    ell_neighbourhood n;
    ell_neighbourhood_init(&n, problem);
    if (ell_is_degenerate(&n)) {
        condition->count_margin = ell_degenerate_margin(&n);
        condition->angle = condition->count_margin <= 1 ? ELL_PI / 2 : 0;
    } else {
        measure_roots(condition, &n);
        measure_turns(condition, &n);
    }
    ell_neighbourhood_clear(&n);
    return ELL_OK;
}

/* A root beside a turning point that m roundings would bring to zero is sqrt(m) from it, in some
 * unit, and r more roundings take it to sqrt(m + r). */
static double growth(double margin, double roundings) {
    if (isinf(margin))
        return roundings;
    return roundings * (sqrt(margin + 1) + sqrt(margin)) /
           (sqrt(margin + roundings) + sqrt(margin));
}

bool ell_condition_excuses(const ell_condition *condition, const ell_judgement *judgement,
                           ell_tolerance tolerance, double roundings) {
    int strayed = 0; /* roots that may have moved too far to be recognised */
    for (int j = 0; j < condition->count; j++) {
        double angle = growth(condition->roots[j].margin, roundings) * condition->roots[j].angle;
        double centre = roundings * condition->roots[j].centre;
        if (judgement->matches[j].claim >= 0) {
            if (judgement->matches[j].angle_error > tolerance.angle + angle ||
                judgement->matches[j].centre_error > tolerance.centre + centre)
                return false;
        } else if (angle > ELL_MATCH_RADIUS) {
            strayed++;
        } else if (condition->roots[j].margin > roundings) {
            return false;
        }
    }
    if (condition->count == 0 && judgement->missed > 0) /* of repeated points, or of a circle */
        return condition->count_margin <= roundings;
    return judgement->spurious <= strayed || condition->count_margin <= roundings;
}
