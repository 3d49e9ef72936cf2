/* The anytime search. It takes turns between the placement search and the bound: first prices, and
 * then a tree over the columns that those leave. Each unit of the bound's work earns the placement
 * search some credit, at a rate that follows which of the two is more likely to close the gap. */
#ifndef ELL_ANYTIME_H
#define ELL_ANYTIME_H

#include "cover/placing/placer.h"
#include "cover/proving/pricer.h"
#include "cover/proving/prover.h"
#include "cover/search/ladder.h"
#include "cover/search/set_search.h"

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

/* It must not be moved. */
typedef struct {
    ell_incumbent *best;
    ell_ladder ladder;
    ell_placer placer;
    ell_set_search sets; /* it has no walkers until nearly all is covered */
    size_t sets_work;    /* with the listings that failed */
    size_t next_listing; /* of its sets, in the work of the whole search */
    ell_pricer pricer;
    ell_prover prover;
    double credit; /* the work that the placement search is owed */
} ell_anytime;

/* Places greedily, and makes the first search. If memory runs out, the run stops. */
void ell_anytime_start(ell_anytime *s, ell_incumbent *best, ell_cover_solution *solution,
                       bool certified);
/* The same from the incumbent as it is, and from the prices of an earlier search of the same points
 * with as many kinds. */
void ell_anytime_start_after(ell_anytime *s, const ell_anytime *earlier, ell_incumbent *best,
                             ell_cover_solution *solution, bool certified);
/* Goes on until the incumbent is settled, the run stops, or `max_work` is spent in all, which may
 * be 0 for no limit. */
void ell_anytime_advance(ell_anytime *s, size_t max_work);
size_t ell_anytime_work(const ell_anytime *s);
/* Adds to the solution's counts, and if it is certified sets its certificate. Frees the rest. */
ell_effort ell_anytime_finish(ell_anytime *s);

/* Those three in a row. */
ell_effort ell_search_anytime(ell_incumbent *best, ell_cover_solution *solution, bool certified,
                              size_t max_work);

#endif
