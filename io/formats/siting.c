#include "formats/siting.h"
#include "formats/recount.h"

#include <ellcover/verify.h>
#include <math.h>
#include <stdlib.h>

static void name_fixed_site(site *e, const scene *sc) {
    size_t place = ell_site_of(e->in_plane, sc->plane_sites, site_count(sc));
    if (place == site_count(sc))
        return;
    point_label label = sc->sites.labels ? sc->sites.labels[place] : (point_label){0};
    e->site_number = place + 1;
    e->site_id = label.id;
    e->name = label.name;
    if (sc->map.projection) /* as it was given, with no rounding of the way back */
        e->on_globe.centre = sc->sites.points[place];
}

static void list_sites(siting *s, const ell_cover_solution *solution) {
    const scene *sc = s->scene;
    for (size_t e = 0; e < s->new_count; e++) {
        size_t j = solution->ellipses[e].shape;
        site *to = &s->sites[e];
        *to = (site){.copy = j,
                     sc->input.copy_of[j],
                     sc->problem.shapes[j],
                     sc->problem.costs[j],
                     solution->ellipses[e].placement};
        snprintf(to->number, sizeof to->number, "%zu", j + 1);
        if (sc->map.projection)
            to->on_globe = placement_to_globe(sc->map.projection, to->in_plane);
        if (to->shape.a == to->shape.b) /* a disk has no direction */
            to->on_globe.theta = 0;
        name_fixed_site(to, sc);
    }
    for (size_t e = 0; e < sc->existing.count; e++) {
        const standing_ellipse *given = &sc->existing.items[e];
        site *to = &s->sites[s->new_count + e];
        *to = (site){.name = given->name,
                     .existing = true,
                     .shape = given->shape,
                     .in_plane = sc->standing[e],
                     given->given};
        snprintf(to->number, sizeof to->number, "E%zu", e + 1);
        if (to->shape.a == to->shape.b)
            to->in_plane.theta = 0;
    }
}

/* Among `count` sites from `first` on, with the points' whole weights. */
static size_t *assign(ell_share *shares, const siting *s, size_t first, size_t count,
                      double tolerance) {
    ell_cover_problem problem = s->scene->problem;
    ell_shape *shapes = NEW(ell_shape, count);
    ell_ellipse *ellipses = NEW(ell_ellipse, count);
    for (size_t e = 0; e < count; e++) {
        shapes[e] = s->sites[first + e].shape;
        ellipses[e] = (ell_ellipse){e, s->sites[first + e].in_plane};
    }
    problem.shapes = shapes;
    problem.weights = s->scene->input.instance.problem.weights;
    problem.tolerance = tolerance;
    size_t *assignment = NEW(size_t, problem.point_count);
    if (ell_assign_points(assignment, shares, &problem, ellipses, count) != ELL_OK)
        fail("out of memory");
    free(shapes);
    free(ellipses);
    return assignment;
}

siting siting_of(const scene *sc, const ell_cover_solution *solution) {
    const ell_cover_problem *problem = &sc->problem;
    size_t count = solution->count + sc->existing.count;
    siting s = {sc, NEW(site, count), count, .new_count = solution->count};
    list_sites(&s, solution);
    ell_share *shares = NEW(ell_share, count);
    s.assignment = assign(shares, &s, 0, count, problem->tolerance);
    for (size_t e = 0; e < count; e++)
        s.sites[e].share = shares[e];
    /* Which points are served was decided exactly, so doubles get room to find the ellipse. */
    size_t *standing =
        sc->served ? assign(NULL, &s, s.new_count, sc->existing.count, 2 * problem->tolerance)
                   : NULL;
    for (size_t i = 0; i < problem->point_count; i++) {
        if (standing && sc->served[i] && standing[i] != ELL_NO_ELLIPSE)
            s.assignment[i] = s.new_count + standing[i];
        s.covered_points += s.assignment[i] != ELL_NO_ELLIPSE;
    }
    free(shares);
    free(standing);
    s.covered_weight =
        sc->served_weight + ell_covered_weight(problem, solution->ellipses, solution->count, NULL);
    s.value = solution->value + sc->served_weight;
    s.bound = solution->bound == solution->value ? s.value : whole_bound(sc, solution->bound);
    if (sc->map.projection)
        s.value_on_globe =
            s.value + (weight_on_globe(sc, solution->ellipses, solution->count) - s.covered_weight);
    return s;
}

void siting_clear(siting *s) {
    free(s->sites);
    free(s->assignment);
}

double distance_to_site(const siting *s, size_t point) {
    if (s->assignment[point] == ELL_NO_ELLIPSE)
        return NAN;
    const site *e = &s->sites[s->assignment[point]];
    ell_point p = s->scene->input.instance.problem.points[point];
    if (s->scene->map.projection)
        return geodesic_distance(e->on_globe.centre, p);
    return hypot(p.x - e->in_plane.centre.x, p.y - e->in_plane.centre.y);
}

double share_of(const siting *s, double weight) {
    return s->scene->total_weight > 0 ? weight / s->scene->total_weight : 0;
}
