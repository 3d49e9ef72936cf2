/* A covering problem in its setting: on a map, and among ellipses that stand already. */
#ifndef SCENE_H
#define SCENE_H

#include "formats/certificate.h"
#include "formats/cover_input.h"
#include "formats/standing.h"
#include "maps/local_map.h"

/* Start it zeroed, and fill the first two. */
typedef struct {
    cover_input input; /* in the user's coordinates, with all the weights */
    standing_list existing;

    local_map map;
    ell_placement *standing; /* of the existing ellipses, in the plane */
    bool *served;            /* by point: whether an existing ellipse covers it. NULL with none */
    double total_weight, served_weight;
    size_t served_points;
    ell_cover_problem problem; /* what is left to solve: in the plane, and served points weigh 0 */
    ell_point *plane_points;
    double *open_weights;
} scene;

/* Reads --existing, if it was given, once the input has its shapes. */
void load_existing(scene *to, const settings *s);
/* The points, and all that an ellipse can reach from them. */
map_area area_of(const scene *sc);
/* Projects the points if the options say so, and finds those that are served. Exits on a mistake.
 */
void settle_scene(scene *sc, const settings *s);
void scene_clear(scene *sc);

/* It is of the points as they were given, so that it does not depend on PROJ's last bits. */
fingerprint scene_fingerprint(const scene *sc);
/* Adds the weight that is served to a bound on the rest, and rounds upwards. */
double whole_bound(const scene *sc, double bound);

#endif
