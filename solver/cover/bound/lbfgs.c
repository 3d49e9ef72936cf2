/* A variable that the gradient presses against a side of the box is held there. The others follow
 * the L-BFGS direction, and a step is cut back until it gives enough of the decrease that the
 * gradient promises (Armijo's rule). */
#include "cover/bound/lbfgs.h"

#include <math.h>
#include <string.h>

/* The number of past steps from which the curvature is estimated. Using more would cost as much as
 * evaluating the function does. */
enum { HISTORY = 5 };
/* Each backtrack at least halves the step, so after this many the direction is useless. */
enum { MAX_BACKTRACKS = 12 };
/* The share of the promised decrease that a step must give; Nocedal and Wright's value. */
#define SUFFICIENT_DECREASE 1e-4
/* A step that failed is shortened to the minimum of a parabola through its values, but to no less
 * and no more than these shares of its length. */
#define LEAST_CUT 0.1
#define MOST_CUT 0.5
/* The limits on the variables may turn a step uphill. There is no parabola then, so the step is
 * shortened to this share. */
#define UPHILL_CUT 0.25
/* After a step that showed no curvature, the next is this many times as long. */
#define FLAT_GROWTH 4

typedef struct {
    double *move, *change;
    double curvature; /* their product */
} pair;

typedef struct {
    ell_objective f;
    double *x, *gradient, value;
    double *next, *next_gradient;
    double *direction, *scratch;
    pair history[HISTORY];
    size_t pair_count; /* since the last restart */
    double scale;      /* of the first guess at the inverse Hessian, which is this times `sizes` */
    size_t evaluations;
} minimiser;

/* Several sums run side by side, which lets the compiler use vectors. */
static double dot(const double *p, const double *q, size_t size) {
    enum { SUMS = 8 };
    double sums[SUMS] = {0};
    size_t i = 0;
    for (; i + SUMS <= size; i += SUMS)
        for (size_t j = 0; j < SUMS; j++)
            sums[j] += p[i + j] * q[i + j];
    double total = 0;
    for (; i < size; i++)
        total += p[i] * q[i];
    for (size_t j = 0; j < SUMS; j++)
        total += sums[j];
    return total;
}

static void add_multiple(double *to, double factor, const double *from, size_t size) {
    for (size_t i = 0; i < size; i++)
        to[i] += factor * from[i];
}

/* Nocedal's two loops, over the free variables. */
static void find_direction(minimiser *m) {
    size_t n = m->f.size;
    double *d = m->direction;
    double *metric = m->scratch; /* its size for a free variable, and 0 for one that is held */
    for (size_t i = 0; i < n; i++) {
        bool held = (m->x[i] <= 0 && m->gradient[i] > 0) ||
                    (m->x[i] >= m->f.upper[i] && m->gradient[i] < 0);
        metric[i] = held ? 0 : m->f.sizes[i];
        d[i] = held ? 0 : -m->gradient[i];
    }
    size_t oldest = m->pair_count - ell_fewer(m->pair_count, HISTORY);
    double factors[HISTORY];
    for (size_t age = m->pair_count; age-- > oldest;) {
        const pair *p = &m->history[age % HISTORY];
        factors[age % HISTORY] = dot(p->move, d, n) / p->curvature;
        add_multiple(d, -factors[age % HISTORY], p->change, n);
    }
    for (size_t i = 0; i < n; i++)
        d[i] *= m->scale * metric[i];
    for (size_t age = oldest; age < m->pair_count; age++) {
        const pair *p = &m->history[age % HISTORY];
        double factor = factors[age % HISTORY] - dot(p->change, d, n) / p->curvature;
        add_multiple(d, factor, p->move, n);
    }
    for (size_t i = 0; i < n; i++)
        d[i] = metric[i] > 0 ? d[i] : 0;
}

/* Only the variables that moved say anything about the curvature. */
static void learn(minimiser *m) {
    size_t n = m->f.size;
    pair *p = &m->history[m->pair_count % HISTORY];
    double *scaled_change = m->scratch;
    for (size_t i = 0; i < n; i++) {
        p->move[i] = m->next[i] - m->x[i];
        p->change[i] = p->move[i] != 0 ? m->next_gradient[i] - m->gradient[i] : 0;
        scaled_change[i] = p->change[i] * m->f.sizes[i];
    }
    p->curvature = dot(p->move, p->change, n);
    double size = dot(p->change, scaled_change, n);
    if (p->curvature > 0 && size > 0 && isfinite(p->curvature / size)) {
        m->scale = p->curvature / size;
        m->pair_count++;
    } else {
        m->scale *= FLAT_GROWTH;
        m->pair_count = 0;
    }
}

/* Sets the next point. Returns the first-order change of the function. */
static double project_step(minimiser *m, double length) {
    double *move = m->scratch;
    for (size_t i = 0; i < m->f.size; i++) {
        double x = m->x[i] + length * m->direction[i];
        m->next[i] = x > 0 ? ell_smaller(x, m->f.upper[i]) : 0;
        move[i] = m->next[i] - m->x[i];
    }
    return dot(move, m->gradient, m->f.size);
}

/* Returns whether it moved. */
static bool search_line(minimiser *m) {
    double length = 1;
    for (int tries = 0; tries < MAX_BACKTRACKS; tries++) {
        double promised = project_step(m, length);
        if (!(promised < 0)) {
            length *= UPHILL_CUT;
            continue;
        }
        double value = m->f.evaluate(m->f.context, m->next, m->next_gradient);
        m->evaluations++;
        if (value <= m->value + SUFFICIENT_DECREASE * promised) {
            learn(m);
            memcpy(m->x, m->next, m->f.size * sizeof *m->x);
            memcpy(m->gradient, m->next_gradient, m->f.size * sizeof *m->gradient);
            m->value = value;
            return true;
        }
        double least = promised / (2 * (promised + m->value - value));
        length *= fmax(LEAST_CUT, fmin(MOST_CUT, least));
    }
    return false;
}

static void descend(minimiser *m, size_t steps, ell_run *run) {
    m->value = m->f.evaluate(m->f.context, m->x, m->gradient);
    m->evaluations = 1;
    while (m->evaluations < steps && !ell_run_stopped(run)) {
        find_direction(m);
        if (search_line(m))
            continue;
        if (m->pair_count == 0) /* not even the gradient leads down */
            return;
        m->pair_count = 0;
    }
}

size_t ell_minimise(double *x, ell_objective f, size_t steps, ell_run *run) {
    ell_scope scope = {.run = run};
    minimiser m = {.f = f,
                   .x = x,
                   .gradient = ELL_NEW(&scope, double, f.size),
                   .next = ELL_NEW(&scope, double, f.size),
                   .next_gradient = ELL_NEW(&scope, double, f.size),
                   .direction = ELL_NEW(&scope, double, f.size),
                   .scratch = ELL_NEW(&scope, double, f.size),
                   .scale = f.first_step};
    for (pair *p = m.history; p < m.history + HISTORY; p++) {
        p->move = ELL_NEW(&scope, double, f.size);
        p->change = ELL_NEW(&scope, double, f.size);
    }
    if (!scope.failed)
        descend(&m, steps, run);
    ell_scope_clear(&scope);
    return m.evaluations;
}
