/* The pools are cut into stretches for the threads. Each stretch sums its exponentials from its own
 * highest price, so none overflows, and the stretches are then joined in a fixed order. */
#include "cover/bound/smoothing.h"
#include "cover/bound/lbfgs.h"

#include <string.h>

/* A pool is cut into stretches of this many words. One takes some tens of microseconds to price,
 * which is long enough for a task of its own. */
enum { WORDS_PER_STRETCH = 1 << 15 };
/* Each task adds into a gradient of its own. There are at most this many, since each must be
 * cleared and added up in every step. */
enum { MAX_GRADIENTS = 4 };
/* Unless the pools have this many words for each point, that overhead is too high, and only two
 * gradients are used. */
enum { WORDS_FOR_ALL_GRADIENTS = 16 };
/* So many steps of bisection find the level L to its last bits. */
enum { BISECTIONS = 50 };
/* A set that is this many temperatures below the best one counts for 1e-7 of it, and is left
 * out. */
#define NEGLIGIBLE 16

typedef struct {
    size_t kind, first, count;
    double *terms; /* by set of the pool: its price, and then exp((price - top) / T) */
    double top, total;
} stretch;

typedef struct {
    const ell_model *model;
    const ell_pool *pools;
    double temperature;
    const double *prices;
    ell_scope scope;
    stretch *stretches;
    size_t stretch_count, gradient_count;
    double *tops, *totals; /* by kind, as for a stretch */
    double *uses;          /* by kind: the smoothed number of its shapes that are chosen */
    double *gains;         /* by class */
    double *gradients[MAX_GRADIENTS];
    size_t work; /* of one evaluation */
} smoother;

static void price_stretch(void *context, size_t index) {
    const smoother *s = context;
    stretch *t = &s->stretches[index];
    s->model->sets->sum_each(t->terms, &s->pools[t->kind], NULL, t->first, t->count, s->prices);
    double *terms = t->terms + t->first;
    double top = -INFINITY;
    for (size_t i = 0; i < t->count; i++)
        top = ell_larger(terms[i], top);
    double inverse = 1 / s->temperature;
    double total = 0;
    for (size_t i = 0; i < t->count; i++) {
        double exponent = (terms[i] - top) * inverse;
        terms[i] = exponent > -NEGLIGIBLE ? exp(exponent) : 0;
        total += terms[i];
    }
    t->top = top;
    t->total = total;
}

/* From a stretch's terms to its kind's. */
static double rescaling_of(const smoother *s, const stretch *t) {
    return exp((t->top - s->tops[t->kind]) / s->temperature);
}

/* A kind with an empty pool has one set of no price. */
static void set_gains(const smoother *s) {
    const ell_model *model = s->model;
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        s->tops[kind] = 0;
        s->totals[kind] = s->pools[kind].count == 0;
    }
    for (const stretch *t = s->stretches; t < s->stretches + s->stretch_count; t++)
        s->tops[t->kind] = fmax(s->tops[t->kind], t->top);
    for (const stretch *t = s->stretches; t < s->stretches + s->stretch_count; t++)
        s->totals[t->kind] += t->total * rescaling_of(s, t);
    for (size_t c = 0; c < model->class_count; c++) {
        size_t kind = model->classes[c].kind;
        double max_price = s->tops[kind] + s->temperature * log(s->totals[kind]);
        s->gains[c] = max_price - model->classes[c].cost;
    }
}

/* The slope of a class's terms in its gain. */
static double use_of(const smoother *s, size_t class_index, double level) {
    return s->model->classes[class_index].count /
           (1 + exp((level - s->gains[class_index]) / s->temperature));
}

/* The least over L is where the uses add up to k. */
static double level_of(const smoother *s) {
    const ell_model *model = s->model;
    double low = INFINITY;
    double high = -INFINITY;
    for (size_t c = 0; c < model->class_count; c++) {
        low = fmin(low, s->gains[c] - NEGLIGIBLE * s->temperature);
        high = fmax(high, s->gains[c] + NEGLIGIBLE * s->temperature);
    }
    for (int step = 0; step < BISECTIONS; step++) {
        double level = (low + high) / 2;
        double used = 0;
        for (size_t c = 0; c < model->class_count; c++)
            used += use_of(s, c, level);
        if (used > (double)model->k)
            low = level;
        else
            high = level;
    }
    return low;
}

/* T log(1 + exp(x / T)), with no overflow. */
static double smooth_positive_part(double x, double temperature) {
    return fmax(x, 0) + temperature * log1p(exp(-fabs(x) / temperature));
}

/* Returns the smoothed sum of the k largest gains, and sets the uses. */
static double choose_shapes(const smoother *s) {
    const ell_model *model = s->model;
    memset(s->uses, 0, model->kind_count * sizeof *s->uses);
    double sum = 0;
    if (model->k == model->original->shape_count || model->class_count == 1) { /* no choice */
        for (size_t c = 0; c < model->class_count; c++) {
            double count = (double)ell_fewer(model->classes[c].count, model->k);
            s->uses[model->classes[c].kind] += count;
            sum += count * s->gains[c];
        }
        return sum;
    }
    double level = level_of(s);
    for (size_t c = 0; c < model->class_count; c++) {
        s->uses[model->classes[c].kind] += use_of(s, c, level);
        sum += model->classes[c].count * smooth_positive_part(s->gains[c] - level, s->temperature);
    }
    return sum + (double)model->k * level;
}

/* Adds up how much the sets of every so many stretches cover each point. */
static void cover_by_stretches(void *context, size_t index) {
    const smoother *s = context;
    double *gradient = s->gradients[index];
    memset(gradient, 0, s->model->padded_count * sizeof *gradient);
    for (size_t i = index; i < s->stretch_count; i += s->gradient_count) {
        const stretch *t = &s->stretches[i];
        double factor = s->uses[t->kind] * rescaling_of(s, t) / s->totals[t->kind];
        double least = exp(-NEGLIGIBLE) / factor;
        for (size_t set = t->first; set < t->first + t->count; set++)
            if (t->terms[set] > least)
                s->model->sets->add(ell_pool_set(&s->pools[t->kind], set), gradient,
                                    factor * t->terms[set]);
    }
}

static double evaluate(void *context, const double *prices, double *gradient) {
    smoother *s = context;
    const ell_model *model = s->model;
    s->prices = prices;
    ell_for_each_if(s->gradient_count > 1, s->stretch_count, price_stretch, s);
    set_gains(s);
    double value = choose_shapes(s);
    s->gradients[0] = gradient;
    ell_for_each(s->gradient_count, cover_by_stretches, s);
    for (size_t g = 1; g < s->gradient_count; g++)
        for (size_t i = 0; i < model->padded_count; i++)
            gradient[i] += s->gradients[g][i];
    for (size_t i = 0; i < model->padded_count; i++) {
        gradient[i] -= 1;
        value += model->weights[i] - prices[i];
    }
    return value;
}

static void add_stretches(smoother *s, size_t kind) {
    const ell_pool *pool = &s->pools[kind];
    size_t parts = ell_fewer(ell_divide_up(pool->word_count, WORDS_PER_STRETCH), pool->count);
    double *terms = ELL_NEW(&s->scope, double, pool->count);
    if (!terms || !ELL_RESERVE(&s->scope, s->stretches, s->stretch_count + parts))
        return;
    for (size_t part = 0; part < parts; part++) {
        size_t first = pool->count * part / parts;
        size_t end = pool->count * (part + 1) / parts;
        s->stretches[s->stretch_count++] =
            (stretch){.kind = kind, .first = first, .count = end - first, .terms = terms};
    }
}

/* Clear its scope even if this fails. */
static bool smoother_init(smoother *s, const ell_model *model, const ell_pool *pools,
                          double temperature) {
    *s = (smoother){
        .model = model, .pools = pools, .temperature = temperature, .scope.run = model->run};
    s->tops = ELL_NEW(&s->scope, double, model->kind_count);
    s->totals = ELL_NEW(&s->scope, double, model->kind_count);
    s->uses = ELL_NEW(&s->scope, double, model->kind_count);
    s->gains = ELL_NEW(&s->scope, double, model->class_count);
    size_t words = 0;
    for (size_t kind = 0; kind < model->kind_count; kind++) {
        add_stretches(s, kind);
        words += pools[kind].word_count;
        s->work += ELL_WORK_SUM_SET * pools[kind].count;
    }
    s->work += words + ELL_WORK_SMOOTH_POINT * model->padded_count;
    s->gradient_count = words < WORDS_FOR_ALL_GRADIENTS * model->padded_count ? 2 : MAX_GRADIENTS;
    if (words < 2 * WORDS_PER_STRETCH)
        s->gradient_count = 1;
    for (size_t g = 1; g < s->gradient_count; g++)
        s->gradients[g] = ELL_NEW(&s->scope, double, model->padded_count);
    return !s->scope.failed;
}

/* As a share of the sizes: a step that changes a heavy set's price by about one temperature. */
static double first_step_of(const smoother *s, const double *sizes) {
    double heaviest = s->temperature;
    for (const stretch *t = s->stretches; t < s->stretches + s->stretch_count; t++) {
        ell_set set = ell_pool_set(&s->pools[t->kind], t->first);
        heaviest = fmax(heaviest, s->model->sets->sum(set, sizes));
    }
    return s->temperature / heaviest;
}

size_t ell_smooth_prices(double *prices, const double *sizes, const ell_model *model,
                         const ell_pool *pools, double temperature, size_t steps) {
    smoother s;
    size_t evaluations = 0;
    if (smoother_init(&s, model, pools, temperature)) {
        ell_objective objective = {.size = model->padded_count,
                                   .upper = model->weights,
                                   .sizes = sizes,
                                   .evaluate = evaluate,
                                   .context = &s,
                                   .first_step = first_step_of(&s, sizes)};
        evaluations = ell_minimise(prices, objective, steps, model->run);
    }
    ell_scope_clear(&s.scope);
    return evaluations * s.work;
}

double ell_smoothed_bound(double *gradient, const double *prices, const ell_model *model,
                          const ell_pool *pools, double temperature) {
    smoother s;
    bool ready = smoother_init(&s, model, pools, temperature);
    double value = ready ? evaluate(&s, prices, gradient) : INFINITY;
    ell_scope_clear(&s.scope);
    return value;
}
