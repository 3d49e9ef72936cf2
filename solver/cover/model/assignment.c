/* Which points some given ellipses cover. The ellipses go into a k-d tree, whose nodes are widened
 * to all that their ellipses reach. So a point is tested only against those near it. */
#include "cover/model/model.h"
#include "ieee/environment.h"
#include "ieee/sum.h"

/* A task of this many points takes some hundreds of microseconds. */
enum { POINTS_PER_TASK = 1 << 13 };

typedef struct {
    ell_run run;
    ell_scope scope;
    const ell_cover_problem *problem;
    ell_kd_tree tree;
    ell_frame *frames;      /* in the tree's order */
    ell_rectangle *reaches; /* likewise */
    bool *covered;          /* by point */
} locator;

static bool is_finite(ell_placement at) {
    return isfinite(at.centre.x) && isfinite(at.centre.y) && isfinite(at.theta);
}

static void widen_nodes(locator *l) {
    ell_kd_tree *tree = &l->tree;
    for (size_t at = tree->node_count; at-- > 0;) {
        ell_rectangle *bounds = &tree->nodes[at].bounds;
        if (!ell_kd_is_leaf(tree, at))
            *bounds = ell_rectangle_around(tree->nodes[at + 1].bounds,
                                           tree->nodes[ell_kd_skip(tree, at + 1)].bounds);
        for (size_t e = ell_kd_first(tree, at);
             ell_kd_is_leaf(tree, at) && e < ell_kd_end(tree, at); e++)
            *bounds = ell_rectangle_around(*bounds, l->reaches[e]);
    }
}

/* Clear its scope even if this fails. An ellipse that is not finitely placed covers nothing. */
static bool locator_init(locator *l, const ell_cover_problem *problem, const ell_ellipse *ellipses,
                         size_t count) {
    *l = (locator){.scope.run = &l->run, .problem = problem};
    ell_run_init(&l->run, NULL);
    ell_point *centres = ELL_NEW(&l->scope, ell_point, count);
    l->frames = ELL_NEW(&l->scope, ell_frame, count);
    l->reaches = ELL_NEW(&l->scope, ell_rectangle, count);
    for (size_t e = 0; centres && e < count; e++)
        centres[e] =
            is_finite(ellipses[e].placement) ? ellipses[e].placement.centre : ell_point_of(0, 0);
    if (l->scope.failed || !ell_kd_build(&l->tree, centres, count, &l->scope))
        return false;
    for (size_t place = 0; place < count; place++) {
        const ell_ellipse *e = &ellipses[l->tree.given[place]];
        ell_shape covering = ell_enlarged(problem->shapes[e->shape], ell_tolerance_of(problem));
        l->frames[place] = ell_frame_at(covering, e->placement);
        l->reaches[place] = is_finite(e->placement)
                                ? ell_rectangle_of_ellipse(covering, e->placement)
                                : ell_no_rectangle();
    }
    widen_nodes(l);
    return true;
}

/* Lists up to `most` ellipses that cover the point, by their places in the tree. */
static size_t find_holders(uint32_t *holders, size_t most, const locator *l, ell_point p) {
    const ell_kd_tree *tree = &l->tree;
    size_t count = 0;
    for (size_t at = 0; at < tree->node_count && count < most;) {
        if (!ell_rectangle_holds(tree->nodes[at].bounds, ell_rectangle_at(p))) {
            at = ell_kd_skip(tree, at);
            continue;
        }
        size_t end = ell_kd_is_leaf(tree, at) ? ell_kd_end(tree, at) : 0;
        for (size_t e = ell_kd_first(tree, at); e < end && count < most; e++) {
            holders[count] = (uint32_t)e;
            count += ell_left_side(&l->frames[e], p) <= 1;
        }
        at++;
    }
    return count;
}

static void flag_points(void *context, size_t task) {
    const locator *l = context;
    size_t end = ell_fewer((task + 1) * POINTS_PER_TASK, l->problem->point_count);
    uint32_t holder;
    for (size_t i = task * POINTS_PER_TASK; i < end; i++)
        l->covered[i] = find_holders(&holder, 1, l, l->problem->points[i]) > 0;
}

double ell_covered_weight(const ell_cover_problem *problem, const ell_ellipse *ellipses,
                          size_t count, bool *covered) {
    ELL_DEFAULT_ENVIRONMENT;
    locator l;
    ell_sum weight = {.rounded = NAN};
    if (locator_init(&l, problem, ellipses, count))
        l.covered = covered ? covered : ELL_NEW(&l.scope, bool, problem->point_count);
    if (l.covered) {
        ell_for_each(ell_divide_up(problem->point_count, POINTS_PER_TASK), flag_points, &l);
        weight.rounded = 0;
        for (size_t i = 0; i < problem->point_count; i++)
            ell_sum_add(&weight, l.covered[i] ? problem->weights[i] : 0);
    }
    ell_scope_clear(&l.scope);
    return ell_sum_value(weight);
}

typedef struct {
    size_t points;
    ell_sum weight, weight_alone;
} tally;

/* Returns the ellipse that it is deepest in; of equals, the first. */
static size_t assign_point(tally *tallies, uint32_t *holders, const locator *l, size_t point) {
    ell_point p = l->problem->points[point];
    double weight = l->problem->weights[point];
    size_t count = find_holders(holders, l->tree.count, l, p);
    size_t deepest = ELL_NO_ELLIPSE;
    double least = INFINITY;
    for (size_t i = 0; i < count; i++) {
        size_t e = l->tree.given[holders[i]];
        double left = ell_left_side(&l->frames[holders[i]], p);
        tallies[e].points++;
        ell_sum_add(&tallies[e].weight, weight);
        if (left < least || (left == least && e < deepest))
            deepest = e;
        least = ell_smaller(least, left);
    }
    if (count == 1)
        ell_sum_add(&tallies[deepest].weight_alone, weight);
    return deepest;
}

ell_status ell_assign_points(size_t *assignment, ell_share *shares,
                             const ell_cover_problem *problem, const ell_ellipse *ellipses,
                             size_t count) {
    ELL_DEFAULT_ENVIRONMENT;
    locator l;
    bool ready = locator_init(&l, problem, ellipses, count);
    tally *tallies = ELL_NEW(&l.scope, tally, count);
    uint32_t *holders = ELL_NEW(&l.scope, uint32_t, count);
    ready = ready && tallies && holders;
    for (size_t i = 0; ready && i < problem->point_count; i++)
        assignment[i] = assign_point(tallies, holders, &l, i);
    for (size_t e = 0; ready && shares && e < count; e++)
        shares[e] = (ell_share){.points = tallies[e].points,
                                .weight = ell_sum_value(tallies[e].weight),
                                .weight_alone = ell_sum_value(tallies[e].weight_alone)};
    ell_scope_clear(&l.scope);
    return ready ? ELL_OK : ELL_NO_MEMORY;
}
