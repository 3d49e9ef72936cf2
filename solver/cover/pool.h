/* The sets of points that one shape can cover. */
#ifndef ELL_POOL_H
#define ELL_POOL_H

#include "cover/model.h"

typedef struct {
    size_t start; /* in the pool's members, which rise within a set */
    uint32_t size;
    uint32_t border[3]; /* members that tell this set from its neighbours; may repeat */
    double theta;       /* an angle at which the set can be covered */
} ell_set;

typedef struct {
    ell_set *sets;
    uint32_t *members;
    size_t count, capacity, member_count, member_capacity;
} ell_pool;

static inline const uint32_t *ell_members(const ell_pool *pool, size_t set) {
    return pool->members + pool->sets[set].start;
}

bool ell_pool_add(ell_pool *pool, const ell_indices *members, double theta, ell_run *run);
bool ell_pool_holds(const ell_pool *pool, size_t set, uint32_t point);
/* The sum of `values` over a set's members. */
double ell_pool_sum(const ell_pool *pool, size_t set, const double *values);
/* Adds or removes one cover of a set's members. `depth` counts each point's covers, and `residual`
 * is its weight while it has none. */
void ell_pool_cover(const ell_pool *pool, size_t set, bool add, const double *weights,
                    uint32_t *depth, double *residual);
/* Drops each set that lies inside another, and orders the rest by their first member. */
bool ell_pool_keep_maximal(ell_pool *pool, size_t point_count, ell_run *run);
/* Drops sets that are too light to be needed by any optimal solution. */
bool ell_pool_keep_heavy(ell_pool *pool, const ell_model *model, ell_run *run);
void ell_pools_free(ell_pool *pools, size_t count);

/* The maximal sets of one of the model's kinds. */
bool ell_enumerate(ell_pool *pool, const ell_model *model, size_t kind, ell_run *run);

/* A shape and one of its sets. */
typedef struct {
    uint32_t shape, set;
} ell_pick;

/* Places k picks, each with its set as far inside as a local search can put it, and offers them. */
void ell_offer_picks(ell_cover_solution *solution, const ell_model *model, const ell_pool *pools,
                     const ell_pick *picks);

#endif
