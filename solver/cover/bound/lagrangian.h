/* The one price bound. Give each point a price 0 <= p_i <= w_i. A covered point's weight is
 * (w_i - p_i) + p_i, and its price is counted by at least one ellipse. So no solution has a value
 * above
 *
 *     sum of (w_i - p_i)  +  the k largest of (the highest price that shape j covers - its cost).
 *
 * The prices are improved by column generation. Each round takes smoothed steps over a pool of
 * sets, and then has the geometric search prove the bound and refill the pool. */
#ifndef ELL_LAGRANGIAN_H
#define ELL_LAGRANGIAN_H

#include "cover/geometry/search.h"
#include "cover/model/incumbent.h"

/* Prices, with what they prove. */
typedef struct {
    double bound;
    double *prices;
    double *max_prices; /* by kind: no placement covers more */
} ell_dual;

typedef struct {
    const ell_model *model;
    ell_scope scope;
    ell_priced priced;   /* the current prices */
    const double *sizes; /* by which their steps are scaled: the weights, or levelled prices */
    ell_pool *pools;     /* by kind */
    double pool_bound;   /* what their bound would be if the pools had every set */
    ell_dual best;
    size_t work;

    const struct ell_pricing_schedule *schedule; /* NULL until the first round */
    bool rough;            /* set it before the first round, for dense points */
    bool on_ladder;        /* likewise, for a summary of a large input */
    double ellipse_weight; /* that one of the incumbent's covered then */
    double temperature;    /* of the next round, as a share of that */
} ell_lagrangian;

/* The current prices start as the weights. Clear it even if this fails. */
bool ell_lagrangian_init(ell_lagrangian *l, const ell_model *model);
void ell_lagrangian_clear(ell_lagrangian *l);

/* Goes on where the rounds on a coarser summary ended, with its temperature, and with the sets that
 * its placements cover here. The caller carries the prices. */
void ell_lagrangian_follow(ell_lagrangian *l, const ell_lagrangian *coarser);

/* Sets the pool bound, once the caller has changed the prices. */
void ell_reprice_pools(ell_lagrangian *l);

/* Proves the bound of the current prices, to within `slack`. Each kind's best set joins its pool.
 * Returns false if `max_work`, which may be 0 for no limit, cut the search short. */
bool ell_price_once(ell_lagrangian *l, ell_incumbent *best, double slack, size_t max_work);
/* The search has at least this slack; with INFINITY it only samples sets. The temperature falls
 * unless the search is cut short. */
void ell_price_round(ell_lagrangian *l, ell_incumbent *best, double slack, size_t max_work);

/* The bound above. Unless `levels` is NULL, it gets for each kind the price above which one of its
 * sets would raise that bound. */
double ell_price_bound(double *levels, const ell_model *model, const double *prices,
                       const double *max_prices);

#endif
