/* First prices for a crowded map. At the best prices, every place that is worth covering offers an
 * ellipse the same price L, and the other places have their weights as prices. So a point at which
 * an ellipse covers the weight D gets the share min(1, L / D) of its weight. L is set so that the
 * places with D > L have the area of the incumbent's ellipses. */
#ifndef ELL_LEVELLING_H
#define ELL_LEVELLING_H

#include "cover/model/incumbent.h"

/* Returns L, for the smallest shape. It finds one set for each point, so it suits a summary. */
double ell_level_prices(double *prices, const ell_incumbent *best);

#endif
