/* Screens each shape's placements, and hands the anchors that are left to the subdivision. */
#include "cover/checker/screening.h"
#include "cover/checker/sites.h"
#include "cover/checker/steps.h"
#include "cover/checker/subdivision.h"
#include "cover/geometry/scaling.h"
#include "ieee/environment.h"

#include <string.h>

typedef struct {
    const ell_checker *checker;
    const ell_groups *index;
    bool has_sets;
    ell_point anchor, reach;
    ell_neighbour *found;
    size_t count;
} gatherer;

/* A point of no price matters only to whether a set is listed. */
static bool matters(const gatherer *g, uint32_t point) {
    return g->checker->prices[point] > 0 ||
           (g->has_sets && g->checker->problem->weights[point] > 0);
}

static void gather_group(void *context, uint32_t group) {
    gatherer *g = context;
    const ell_group *own = &g->index->groups[group];
    for (const ell_group_member *m = g->index->members + own->first;
         m < g->index->members + own->end; m++) {
        ell_neighbour n = {.x = m->at.x - g->anchor.x,
                           .y = m->at.y - g->anchor.y,
                           .price = g->checker->prices[m->point],
                           .point = m->point};
        double u = n.x / g->reach.x;
        double v = n.y / g->reach.y;
        if (u * u + v * v <= 1 && matters(g, m->point))
            g->found[g->count++] = n;
    }
}

/* Two points of one ellipse are at most twice its reach apart. */
static void gather(gatherer *g, ell_point anchor) {
    g->anchor = anchor;
    g->count = 0;
    ell_visit_window(g->index, (ell_window){.middle = anchor, .reach = g->reach}, gather_group, g);
}

/* Returns false if double precision could not decide. */
static bool try_anchors(ell_checker *checker, const ell_groups *index, size_t shape,
                        const bool *anchors) {
    const ell_cover_problem *problem = checker->problem;
    size_t n = problem->point_count;
    ell_point reach = ell_scaling_for(problem, shape).reach;
    bool decided = true;
    ell_holders holders;
    ell_holders_init(&holders, &checker->proof->claims[shape], n);
#pragma omp parallel reduction(&& : decided)
    {
        ELL_DEFAULT_ENVIRONMENT;
        gatherer g = {.checker = checker,
                      .index = index,
                      .has_sets = checker->proof->claims[shape].set_count > 0,
                      .reach = {2 * reach.x, 2 * reach.y},
                      .found = flint_malloc((n + 1) * sizeof *g.found)};
#pragma omp for schedule(dynamic)
        for (size_t member = 0; member < n; member++) {
            ell_group_member anchor = index->members[member];
            size_t done = shape * n + member, total = problem->shape_count * n;
            if (!anchors[member] || !matters(&g, anchor.point) ||
                !ell_proof_goes_on(checker, done, total))
                continue;
            gather(&g, anchor.at);
            decided &= ell_subdivide(checker, shape, &holders, g.found, g.count, anchor.point, done,
                                     total);
        }
        flint_free(g.found);
    }
    ell_holders_clear(&holders);
    return decided;
}

void ell_check_claims(ell_checker *checker, const ell_point *sites, size_t site_count) {
    const ell_cover_problem *problem = checker->problem;
    size_t n = problem->point_count;
    ell_priced_groups points = {.running = flint_calloc(n + 1, sizeof *points.running)};
    ell_groups_init(&points.index, problem->points, n);
    for (size_t member = 0; member < n; member++)
        points.running[member + 1] =
            points.running[member] + checker->prices[points.index.members[member].point];
    bool *anchors = flint_malloc(n + 1);
    size_t doubted = 0;
    for (size_t shape = 0; shape < problem->shape_count; shape++) {
        if (checker->result->verdict != ELL_PROOF_HOLDS || checker->twins[shape] != shape)
            continue;
        memset(anchors, 0, n);
        if (site_count == 0)
            ell_screen_anchors(anchors, checker, &points, shape);
        if (site_count > 0 ? !ell_try_sites(checker, &points.index, shape, sites, site_count)
                           : !try_anchors(checker, &points.index, shape, anchors))
            doubted = shape + 1;
    }
    if (doubted > 0)
        ell_proof_end(checker, ELL_PROOF_UNDECIDED,
                      "double precision cannot show whether shape %zu just reaches some points",
                      doubted);
    flint_free(anchors);
    flint_free(points.running);
    ell_groups_clear(&points.index);
}
