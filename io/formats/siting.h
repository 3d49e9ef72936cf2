/* The ellipses of a scene, new and existing, with what each covers. Every report is made from this.
 */
#ifndef SITING_H
#define SITING_H

#include "formats/scene.h"

typedef struct {
    char number[24];     /* a new one's index, or E and an existing one's place in its table */
    const char *name;    /* or NULL */
    const char *site_id; /* or NULL */
    size_t site_number;  /* from 1, among the fixed sites; 0 if it is at none */
    bool existing;
    size_t copy, given_shape; /* from 0, if it is new: its shape in the problem, and as given */
    ell_shape shape;
    double cost;
    ell_placement in_plane, on_globe; /* the second if the scene is on a map */
    ell_share share;
} site;

typedef struct {
    const scene *scene;
    site *sites; /* the new ones first, in the solution's order */
    size_t count, new_count;
    /* By point: its site, or ELL_NO_ELLIPSE. An existing one comes first, and then the deepest. */
    size_t *assignment;
    size_t covered_points;
    double covered_weight, value, bound; /* with what the existing ellipses cover */
    double value_on_globe;               /* if the scene is on a map */
} siting;

static inline const char *kind_of_site(const site *e) {
    return e->existing ? "existing" : "new";
}

siting siting_of(const scene *sc, const ell_cover_solution *solution);
void siting_clear(siting *s);
/* From a point to the centre of its site: along the ellipsoid on a map. NAN if it has none. */
double distance_to_site(const siting *s, size_t point);
/* A weight as a fraction of the total. */
double share_of(const siting *s, double weight);

#endif
