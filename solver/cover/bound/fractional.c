#include "cover/bound/fractional.h"
#include "cover/bound/lbfgs.h"

/* No set should have a price above 1, and an exponential penalty holds it to that. The temperature
 * is the width of that penalty. It starts wide, so that the prices can spread, and is halved until
 * it is narrow. The last one lowers the sum of the prices by about its own share. */
#define FIRST_TEMPERATURE 0.1
#define LAST_TEMPERATURE 0.001
#define COOLING 0.5
/* The steps of L-BFGS at each temperature. */
enum { STEPS = 120 };
/* A set's excess over 1 is measured in temperatures. Above STEEPEST the penalty goes on as a
 * straight line, so that it cannot overflow. Below -NEGLIGIBLE it is left out. */
#define STEEPEST 8
#define NEGLIGIBLE 16

typedef struct {
    const ell_model *model;
    const ell_pool *pool;
    double temperature;
    double *sums; /* by set */
} penalty;

static double evaluate(void *context, const double *prices, double *gradient) {
    const penalty *p = context;
    const ell_model *model = p->model;
    double value = 0;
    for (size_t i = 0; i < model->padded_count; i++) {
        gradient[i] = -1;
        value -= prices[i];
    }
    model->sets->sum_each(p->sums, p->pool, NULL, 0, p->pool->count, prices);
    for (size_t s = 0; s < p->pool->count; s++) {
        double excess = (p->sums[s] - 1) / p->temperature;
        if (excess < -NEGLIGIBLE)
            continue;
        double amount = exp(ell_smaller(excess, STEEPEST));
        value += p->temperature * amount * (1 + ell_larger(excess - STEEPEST, 0));
        model->sets->add(ell_pool_set(p->pool, s), gradient, amount);
    }
    return value;
}

/* Divides each price by that of the point's dearest set. Then no set is above 1. */
static void fit_under_one(double *prices, double *highest, const penalty *p) {
    const ell_model *model = p->model;
    model->sets->sum_each(p->sums, p->pool, NULL, 0, p->pool->count, prices);
    for (size_t i = 0; i < model->point_count; i++)
        highest[i] = 0;
    for (size_t s = 0; s < p->pool->count; s++) {
        ell_set set = ell_pool_set(p->pool, s);
        ELL_FOR_MEMBERS(point, set)
            highest[point] = ell_larger(highest[point], p->sums[s]);
    }
    for (size_t i = 0; i < model->point_count; i++)
        prices[i] = highest[i] > 0 ? prices[i] / highest[i] : 0;
}

static size_t cool(double *prices, penalty *p, const double *ones) {
    size_t evaluations = 0;
    p->temperature = FIRST_TEMPERATURE;
    while (p->temperature > LAST_TEMPERATURE && !ell_run_stopped(p->model->run)) {
        ell_objective objective = {.size = p->model->padded_count,
                                   .upper = ones,
                                   .sizes = ones,
                                   .evaluate = evaluate,
                                   .context = p,
                                   .first_step = p->temperature * p->temperature};
        evaluations += ell_minimise(prices, objective, STEPS, p->model->run);
        p->temperature *= COOLING;
    }
    return evaluations;
}

double ell_price_for_all(double *prices, size_t *work, const ell_model *model,
                         const ell_pool *pool) {
    ell_scope scope = {.run = model->run};
    penalty p = {.model = model, .pool = pool, .sums = ELL_NEW(&scope, double, pool->count)};
    double *ones = ELL_NEW(&scope, double, model->padded_count);
    double *highest = ELL_NEW(&scope, double, model->point_count);
    double sum = 0;
    if (!scope.failed) {
        for (size_t i = 0; i < model->point_count; i++)
            prices[i] = ones[i] = 1;
        fit_under_one(prices, highest, &p);
        size_t each = ELL_WORK_SUM_SET * pool->count + pool->word_count +
                      ELL_WORK_SMOOTH_POINT * model->padded_count;
        *work += each * cool(prices, &p, ones);
        fit_under_one(prices, highest, &p);
        for (size_t i = 0; i < model->point_count; i++)
            sum += prices[i];
    }
    ell_scope_clear(&scope);
    return sum;
}
