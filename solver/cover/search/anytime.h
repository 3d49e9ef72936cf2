/* The anytime search. It takes turns between the placement search and the bound: first prices, and
 * then a tree over the columns that those leave. Each unit of the bound's work earns the placement
 * search some credit, at a rate that follows which of the two is more likely to close the gap. */
#ifndef ELL_ANYTIME_H
#define ELL_ANYTIME_H

#include "cover/model/incumbent.h"

#define ELL_ROUNDING_REASON                                                                        \
    "the best centres cannot be written in doubles at these coordinates; move the origin nearer "  \
    "to the points, or raise the tolerance"

/* The counted work of each part. */
typedef struct {
    size_t placing, pricing, proving;
} ell_effort;

static inline size_t ell_total_work(ell_effort effort) {
    return effort.placing + effort.pricing + effort.proving;
}

/* Goes on until the incumbent is settled, the run stops, or `max_work` is spent, which may be 0 for
 * no limit. Adds to the solution's counts, and with `certified` sets its certificate. */
ell_effort ell_search_anytime(ell_incumbent *best, ell_cover_solution *solution, bool certified,
                              size_t max_work);

#endif
