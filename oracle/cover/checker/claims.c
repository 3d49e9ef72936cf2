/* Hands each shape's claim to the subdivision, one anchor at a time. */
#include "cover/checker/steps.h"
#include "cover/checker/subdivision.h"
#include "ieee/environment.h"

#include <math.h>
#include <stdlib.h>

static int by_x(const void *left, const void *right) {
    const ell_neighbour *p = left, *q = right;
    return p->x != q->x ? (p->x > q->x) - (p->x < q->x)
                        : (p->point > q->point) - (p->point < q->point);
}

static size_t gather(ell_neighbour *found, const ell_neighbour *points, size_t count, size_t anchor,
                     double reach) {
    size_t first = anchor, size = 0;
    while (first > 0 && points[anchor].x - points[first - 1].x <= reach)
        first--;
    for (size_t i = first; i < count && points[i].x - points[anchor].x <= reach; i++) {
        ell_neighbour n = {points[i].x - points[anchor].x, points[i].y - points[anchor].y,
                           points[i].price, points[i].point};
        if (n.x * n.x + n.y * n.y <= reach * reach)
            found[size++] = n;
    }
    return size;
}

static bool check_claim(ell_checker *checker, size_t shape, ell_neighbour *points) {
    const ell_cover_problem *problem = checker->problem;
    size_t count = 0, n = problem->point_count;
    /* A point of no price matters only to whether a set is listed. */
    bool has_sets = checker->proof->claims[shape].set_count > 0;
    for (uint32_t i = 0; i < n; i++)
        if (checker->prices[i] > 0 || (has_sets && problem->weights[i] > 0))
            points[count++] =
                (ell_neighbour){problem->points[i].x, problem->points[i].y, checker->prices[i], i};
    qsort(points, count, sizeof *points, by_x);
    double reach = 2.000001 * fmax(problem->shapes[shape].a, problem->shapes[shape].b);
    bool decided = true;
    ell_holders holders;
    ell_holders_init(&holders, &checker->proof->claims[shape], n);
#pragma omp parallel reduction(&& : decided)
    {
        ELL_DEFAULT_ENVIRONMENT;
        ell_neighbour *neighbours = flint_calloc(count + 1, sizeof *neighbours);
#pragma omp for schedule(dynamic)
        for (size_t anchor = 0; anchor < count; anchor++) {
            size_t done = shape * n + anchor * n / count, total = problem->shape_count * n;
            if (ell_proof_goes_on(checker, done, total))
                decided &= ell_subdivide(checker, shape, &holders, neighbours,
                                         gather(neighbours, points, count, anchor, reach),
                                         points[anchor].point, done, total);
        }
        flint_free(neighbours);
    }
    ell_holders_clear(&holders);
    return decided;
}

void ell_check_claims(ell_checker *checker) {
    ell_neighbour *points = flint_calloc(checker->problem->point_count + 1, sizeof *points);
    size_t doubted = 0;
    for (size_t shape = 0; shape < checker->problem->shape_count; shape++)
        if (checker->result->verdict == ELL_PROOF_HOLDS && checker->twins[shape] == shape &&
            !check_claim(checker, shape, points))
            doubted = shape + 1;
    if (doubted > 0)
        ell_proof_end(checker, ELL_PROOF_UNDECIDED,
                      "double precision cannot show whether shape %zu just reaches some points",
                      doubted);
    flint_free(points);
}
