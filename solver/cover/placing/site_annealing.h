/* Annealing among fixed sites. An ellipse is lifted, walks from site to neighbouring site, and is
 * put down again. Now and then it starts that walk from any site, as any free shape. */
#ifndef ELL_SITE_ANNEALING_H
#define ELL_SITE_ANNEALING_H

#include "cover/placing/schedule.h"

/* As ell_anneal(). */
size_t ell_anneal_on_sites(ell_facility *facilities, const ell_model *model, ell_schedule schedule,
                           ell_random random);

#endif
