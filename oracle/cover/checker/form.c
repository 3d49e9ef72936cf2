/* Whether a proof is well formed, so that the rest of the checker may index by its numbers. */
#include "cover/checker/steps.h"

#include <math.h>
#include <string.h>

static bool same_claim(const ell_shape_claim *p, const ell_shape_claim *q) {
    if (p->threshold != q->threshold || p->set_count != q->set_count)
        return false;
    return p->set_count == 0 || (p->starts == q->starts && p->members == q->members) ||
           (memcmp(p->starts, q->starts, (p->set_count + 1) * sizeof *p->starts) == 0 &&
            (p->starts[p->set_count] == 0 ||
             memcmp(p->members, q->members, p->starts[p->set_count] * sizeof *p->members) == 0));
}

static size_t first_twin(const ell_checker *checker, size_t shape) {
    const ell_cover_problem *problem = checker->problem;
    for (size_t twin = 0; twin < shape; twin++)
        if (problem->shapes[twin].a == problem->shapes[shape].a &&
            problem->shapes[twin].b == problem->shapes[shape].b && checker->twins[twin] == twin &&
            same_claim(&checker->proof->claims[twin], &checker->proof->claims[shape]))
            return twin;
    return shape;
}

static bool sound_prices(const ell_prices *prices, size_t point_count) {
    for (size_t i = 0; i < prices->count; i++)
        if (prices->points[i] >= point_count || !(prices->prices[i] >= 0))
            return false;
    return true;
}

/* A point listed twice would be priced twice, and could overflow a sum. */
static bool sound_claim(const ell_shape_claim *claim, size_t point_count, size_t *last_set) {
    memset(last_set, 0, point_count * sizeof *last_set);
    for (size_t s = 0; s < claim->set_count; s++) {
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1]; at++) {
            if (claim->members[at] >= point_count || last_set[claim->members[at]] == s + 1)
                return false;
            last_set[claim->members[at]] = s + 1;
        }
    }
    return isfinite(claim->threshold);
}

static bool sound_family(ell_column_ranges family) {
    for (size_t i = 1; i < family.count; i++)
        if (family.ends[i] < family.ends[i - 1])
            return false;
    return family.count % 2 == 0;
}

static bool sound_multipliers(ell_multipliers multipliers) {
    for (size_t i = 0; i < multipliers.count; i++)
        if (!(multipliers.values[i] >= 0))
            return false;
    return true;
}

static bool sound_node(const ell_tree_node *node, const ell_cover_problem *problem) {
    if (node->kind == ELL_LEAF)
        return sound_prices(&node->leaf.prices, problem->point_count) &&
               sound_multipliers(node->leaf.multipliers);
    if (node->kind == ELL_COUNT_BRANCH)
        return node->count.limit <= ELL_MAX_SHAPES && sound_family(node->count.family);
    return node->question.shape < problem->shape_count &&
           (!node->question.of_point || node->question.point < problem->point_count);
}

void ell_check_form(ell_checker *checker) {
    const ell_proof *proof = checker->proof;
    size_t n = checker->problem->point_count, *last_set = flint_calloc(n + 1, sizeof *last_set);
    bool sound =
        proof->claim_count == checker->problem->shape_count && sound_prices(&proof->prices, n);
    for (size_t j = 0; j < proof->claim_count && sound; j++) {
        checker->twins[j] = first_twin(checker, j);
        sound = checker->twins[j] != j || sound_claim(&proof->claims[j], n, last_set);
    }
    for (size_t i = 0; i < proof->node_count && sound; i++)
        sound = sound_node(&proof->nodes[i], checker->problem);
    flint_free(last_set);
    if (!sound)
        ell_proof_end(checker, ELL_PROOF_FAILS, ELL_MISFIT_REASON);
}
