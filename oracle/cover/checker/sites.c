#include "cover/checker/sites.h"
#include "cover/checker/holders.h"
#include "cover/value/placed.h"
#include "ieee/environment.h"

/* What the exact ellipse covers from one site. */
typedef struct {
    const ell_checker *checker;
    uint32_t *points;
    size_t count;
    int64_t price;
} haul;

static void take_point(void *context, uint32_t point, ell_point_state state) {
    haul *c = context;
    if (state != ELL_COVERED || c->checker->problem->weights[point] == 0)
        return;
    c->points[c->count++] = point;
    c->price += c->checker->prices[point];
}

static bool is_listed(const haul *c, const ell_holders *holders, const ell_shape_claim *claim) {
    if (c->count == 0)
        return claim->set_count > 0;
    size_t words = holders->starts[c->points[0] + 1] - holders->starts[c->points[0]];
    uint64_t *common = flint_calloc(2 * words + 1, sizeof *common);
    uint64_t *row = common + words;
    ell_common_holders(common, holders, c->points[0], c->points[0]);
    for (size_t i = 1; i < c->count; i++) {
        ell_common_holders(row, holders, c->points[0], c->points[i]);
        for (size_t w = 0; w < words; w++)
            common[w] &= row[w];
    }
    bool listed = false;
    for (size_t w = 0; w < words; w++)
        listed |= common[w] != 0;
    flint_free(common);
    return listed;
}

bool ell_try_sites(ell_checker *checker, const ell_groups *index, size_t shape,
                   const ell_point *sites, size_t count) {
    const ell_cover_problem *problem = checker->problem;
    const ell_shape_claim *claim = &checker->proof->claims[shape];
    ell_holders holders;
    ell_holders_init(&holders, claim, problem->point_count);
    bool decided = true;
#pragma omp parallel reduction(&& : decided)
    {
        ELL_DEFAULT_ENVIRONMENT;
        uint32_t *points = flint_malloc((problem->point_count + 1) * sizeof *points);
#pragma omp for schedule(dynamic)
        for (size_t site = 0; site < count; site++) {
            if (!ell_proof_goes_on(checker, shape * count + site, problem->shape_count * count))
                continue;
            haul c = {.checker = checker, .points = points};
            ell_ellipse ellipse = {.shape = shape, .placement.centre = sites[site]};
            decided &= ell_visit_covered(index, problem, ellipse, take_point, &c);
            if (c.price > checker->thresholds[shape] && !is_listed(&c, &holders, claim))
                ell_refute_claim(checker, shape);
        }
        flint_free(points);
        if (omp_get_thread_num() > 0) /* Arb has cached constants for this thread */
            flint_cleanup();
    }
    ell_holders_clear(&holders);
    return decided;
}
