/* Fixed sites: the places at which alone a centre may stand. What a kind covers from each is listed
 * once, and those sets then take the place of the geometric search. */
#ifndef ELL_SITES_H
#define ELL_SITES_H

#include "cover/model/sets.h"

/* Annealing moves a centre to one of this many nearest sites. Where every point is a site, they
 * reach about half a radius. */
enum { ELL_SITE_NEIGHBOURS = 24 };

/* For one kind. If it reaches no point from any site it is *idle*, and has the empty set alone. */
typedef struct {
    ell_pool pool;        /* the sets that lie inside no other, each with its site as its origin */
    ell_kd_tree tree;     /* of those sites */
    uint32_t *neighbours; /* by set: the sets of the nearest other sites, nearest first */
} ell_site_list;

/* Call it once the pool is complete. */
bool ell_index_sites(ell_site_list *list);
/* The set whose site is nearest to a place, or ELL_NONE if there is none. */
uint32_t ell_nearest_site(const ell_site_list *list, ell_point place);
/* The same in any tree of sites, by the distance in which `unit` is the unit circle. */
uint32_t ell_nearest_in(const ell_kd_tree *sites, ell_point place, ell_shape unit);
bool ell_is_among(const ell_kd_tree *sites, ell_point place);

#endif
