/* A price for each point, and their sum for each node of the k-d tree. */
#ifndef ELL_PRICED_H
#define ELL_PRICED_H

#include "cover/model/model.h"

typedef struct {
    const ell_model *model;
    double *prices, *sums;
} ell_priced;

/* Call it once the prices have changed. */
static inline void ell_priced_resum(ell_priced *priced) {
    ell_kd_sum(priced->sums, &priced->model->tree, priced->prices);
}

/* It uses `prices` in place, and fails if that is NULL. */
static inline bool ell_priced_over(ell_priced *priced, const ell_model *model, double *prices,
                                   ell_scope *scope) {
    *priced = (ell_priced){
        .model = model, .prices = prices, .sums = ELL_NEW(scope, double, model->tree.node_count)};
    if (!priced->prices || !priced->sums)
        return false;
    ell_priced_resum(priced);
    return true;
}

/* With a copy of `prices`. */
static inline bool ell_priced_init(ell_priced *priced, const ell_model *model, const double *prices,
                                   ell_scope *scope) {
    return ell_priced_over(priced, model, ELL_COPY(scope, prices, model->padded_count), scope);
}

static inline double ell_total_price(const ell_priced *priced) {
    return priced->sums[0];
}

#endif
