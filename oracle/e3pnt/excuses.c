/* Whether a wrong answer is the right one to a problem a few roundings away.
 *
 * Call P *low* where it is within that many times its noise of zero. Only there can a nearby
 * problem have a root. P is monotone between its turning points, so the high ones cut the half turn
 * into *clusters*, each with one stretch at most where P is low. An answer is excused if each of
 * its roots lies in such a stretch, with a centre to match, and each cluster has a number of roots
 * that a nearby problem could have there. */
#include "e3pnt/judge.h"
#include "e3pnt/neighbourhood.h"
#include "ieee/environment.h"

#include <float.h>
#include <math.h>

enum { DEGREE = ELL_SEXTIC_TERMS - 1, MAX_MARKS = 2 * DEGREE };

typedef struct {
    const ell_neighbourhood *n;
    double roundings;
    int high_count;
    double high_turns[DEGREE]; /* their angles */
    /* The true roots, in the order of `arb`, and then the low turning points. */
    int mark_count;
    ell_movement marks[MAX_MARKS];
    struct {
        int roots;   /* of P, by multiplicity */
        int claimed; /* by the answer */
    } clusters[DEGREE];
} landscape;

static double angle_of(ell_real_root *direction) {
    enum { BITS = 64 };
    arb_ptr c = _arb_vec_init(2), s = c + 1;
    ell_real_root_direction(c, s, direction, BITS);
    double theta =
        atan(arf_get_d(arb_midref(s), ARF_RND_NEAR) / arf_get_d(arb_midref(c), ARF_RND_NEAR));
    _arb_vec_clear(c, 2);
    return theta < -ELL_PI / 4 ? theta + ELL_PI : theta;
}

/* The angles are those of ell_movement. The last stretch goes on in the first. */
static int cluster_of(const landscape *land, double theta) {
    int below = 0;
    for (int i = 0; i < land->high_count; i++)
        below += land->high_turns[i] < theta;
    return below % land->high_count;
}

/* Returns false if P is low in every direction. */
static bool survey(landscape *land) {
    ell_real_roots roots, turns;
    ell_derivative_roots(&roots, land->n, 0);
    ell_derivative_roots(&turns, land->n, 1);
    for (int j = 0; j < roots.count; j++)
        land->marks[land->mark_count++] =
            ell_movement_of(land->n, &roots.roots[j], land->roundings);
    for (ell_real_root *turn = turns.roots; turn < turns.roots + turns.count; turn++) {
        if (ell_margin_at(land->n, 0, turn) <= land->roundings)
            land->marks[land->mark_count++] = ell_movement_of(land->n, turn, land->roundings);
        else
            land->high_turns[land->high_count++] = angle_of(turn);
    }
    for (int j = 0; j < roots.count && land->high_count > 0; j++) {
        int cluster = cluster_of(land, land->marks[j].at.theta);
        land->clusters[cluster].roots += (int)roots.roots[j].factor->multiplicity;
    }
    ell_real_roots_clear(&roots);
    ell_real_roots_clear(&turns);
    return land->high_count > 0;
}

static bool is_low_below(const landscape *land, int order, ell_real_root *direction) {
    for (int lower = 0; lower < order; lower++)
        if (ell_margin_at(land->n, lower, direction) > land->roundings)
            return false;
    return true;
}

/* By Rolle's theorem, r roots need r - m roots of the m-th derivative between them, at which the
 * earlier derivatives are low. So 1 more than the low turning points can be had, and 3 at a flat
 * inflection that has no turning point yet. */
static bool has_room_for(const landscape *land, int cluster, int wanted) {
    int room = land->clusters[cluster].roots;
    for (int order = 1; order < DEGREE && room < wanted; order++) {
        ell_real_roots roots;
        ell_derivative_roots(&roots, land->n, order);
        int found = 0;
        for (ell_real_root *root = roots.roots; root < roots.roots + roots.count; root++)
            if (cluster_of(land, angle_of(root)) == cluster && is_low_below(land, order, root))
                found += (int)root->factor->multiplicity;
        ell_real_roots_clear(&roots);
        if (found > 0)
            room = FLINT_MAX(room, order + found);
    }
    return room >= wanted;
}

/* The true root that the claim is accurate for, or else the nearest mark that can move to it. -1 if
 * there is none. */
static int mark_for(const landscape *land, const ell_placement *claims, int claim,
                    const ell_judgement *judgement, ell_tolerance tolerance) {
    for (int j = 0; j < ELL_MAX_SOLUTIONS; j++)
        if (judgement->matches[j].accurate && judgement->matches[j].claim == claim)
            return j;
    int nearest = -1;
    double least = INFINITY;
    for (int m = 0; m < land->mark_count; m++) {
        const ell_movement *mark = &land->marks[m];
        ell_tolerance error = ell_errors_of(land->n->problem->shape, claims[claim], mark->at);
        if (error.angle <= tolerance.angle + mark->angle && error.angle < least &&
            error.centre <= tolerance.centre + mark->centre) {
            nearest = m;
            least = error.angle;
        }
    }
    return nearest;
}

static bool fits_clusters(landscape *land, const ell_e3pnt_result *claims,
                          const ell_judgement *judgement, ell_tolerance tolerance) {
    if (claims->count == ELL_INFINITE)
        return false;
    for (int claim = 0; claim < claims->count; claim++) {
        int mark = mark_for(land, claims->roots, claim, judgement, tolerance);
        if (mark < 0)
            return false;
        land->clusters[cluster_of(land, land->marks[mark].at.theta)].claimed++;
    }
    for (int c = 0; c < land->high_count; c++) {
        bool changes_sign = land->clusters[c].roots % 2 == 1;
        int claimed = land->clusters[c].claimed;
        if (claimed == 0 ? changes_sign : !has_room_for(land, c, claimed))
            return false;
    }
    return true;
}

/* The map to the unit circle shrinks no length by more than the longer axis, nor stretches one by
 * more than the shorter. Long doubles have the range for any of these. */
static bool passes_through(const ell_e3pnt *problem, ell_placement claim, ell_tolerance tolerance,
                           double roundings) {
    ell_shape shape = problem->shape;
    long double cosine = cosl(claim.theta), sine = sinl(claim.theta);
    long double longer = fmax(shape.a, shape.b), shorter = fmin(shape.a, shape.b);
    for (const ell_point *p = problem->points; p < problem->points + 3; p++) {
        long double dx = (long double)p->x - claim.centre.x;
        long double dy = (long double)p->y - claim.centre.y;
        long double radius =
            hypotl((dx * cosine + dy * sine) / shape.a, (dy * cosine - dx * sine) / shape.b);
        long double rounding = DBL_EPSILON * (longer + fabsl(p->x) + fabsl(p->y));
        long double allowed = (tolerance.angle + tolerance.centre) * longer + roundings * rounding;
        if (!(fabsl(radius - 1) * shorter <= allowed))
            return false;
    }
    return true;
}

/* Where a nearby problem can have a root in any direction, each need only be a placement. */
static bool are_placements(const ell_e3pnt *problem, const ell_e3pnt_result *claims,
                           ell_tolerance tolerance, double roundings) {
    for (const ell_placement *at = claims->roots; at < claims->roots + FLINT_MAX(claims->count, 0);
         at++) {
        bool angle_only = isinf(tolerance.centre);
        if (angle_only ? !isfinite(at->theta) : !passes_through(problem, *at, tolerance, roundings))
            return false;
    }
    return true;
}

bool ell_e3pnt_excuses(const ell_e3pnt *problem, const ell_e3pnt_result *claims,
                       const ell_judgement *judgement, ell_tolerance tolerance, double roundings) {
    ELL_DEFAULT_ENVIRONMENT;
    if (!ell_e3pnt_valid(problem) || claims->status != ELL_OK ||
        claims->count > ELL_MAX_SOLUTIONS || !(roundings >= 1))
        return false;
    ell_neighbourhood n;
    ell_neighbourhood_init(&n, problem);
    landscape land = {.n = &n, .roundings = roundings};
    bool excused;
    if (ell_is_degenerate(&n))
        excused = ell_degenerate_margin(&n) <= roundings &&
                  are_placements(problem, claims, tolerance, roundings);
    else if (survey(&land))
        excused = fits_clusters(&land, claims, judgement, tolerance);
    else
        excused = are_placements(problem, claims, tolerance, roundings);
    ell_neighbourhood_clear(&n);
    return excused;
}
