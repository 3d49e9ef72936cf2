/* A summary: a smaller problem whose points are a weighted sample of a model's.
 *
 * A point that weighs at least the *unit* stays as it is. The others are laid end to end in the
 * order of the k-d tree, each as long as its weight, and cut into *strata* of one unit. One point
 * is drawn from each stratum, by weight, and takes all of the stratum's weight. So for any region
 * the summary's weight is a sum of independent terms of at most one unit, whose mean is the true
 * weight. Since near points share a stratum, only the strata on the region's border add to its
 * error. */
#ifndef ELL_SUMMARY_H
#define ELL_SUMMARY_H

#include "cover/model/incumbent.h"

typedef struct {
    double unit;
    /* If not 0, a crowded part of the map has a larger unit, at which the smallest shape holds
     * about this many points there. */
    double points_per_ellipse;
    /* If not 0, each node of the tree whose diagonal is no longer is one stratum, whatever it
     * weighs. */
    double clump;
    uint64_t stream; /* of random numbers */
} ell_resolution;

/* It must not be moved. */
typedef struct {
    const ell_model *input;
    ell_scope scope;
    ell_cover_problem problem;
    uint32_t *stand_ins; /* by point of the input: the point of `problem` that stands for it */
    ell_model model;
    ell_incumbent best;
} ell_summary;

/* Draws the points. Clear the summary even if this or the next fails. */
bool ell_summary_draw(ell_summary *s, const ell_model *input, ell_resolution resolution);
/* Builds the model of `problem`, and an incumbent that is no worse than `start`. The shapes are the
 * input's, so a placement for one model is one for the other. */
bool ell_summary_open(ell_summary *s, const ell_facility *start);
void ell_summary_clear(ell_summary *s);

/* Prices pass between the two as shares of the weights. */
void ell_prices_to_input(double *input_prices, const ell_summary *s, const double *prices);
bool ell_prices_from_input(double *prices, const ell_summary *s, const double *input_prices);

#endif
