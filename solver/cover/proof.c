#include "cover/proof.h"

#include <stdlib.h>

/* Merged points share their price in proportion to their weights. */
static ell_prices original_prices(const ell_choice *choice, const double *prices) {
    const ell_model *model = choice->model;
    ell_prices list = {0};
    size_t capacities[2] = {0, 0};
    for (uint32_t i = 0; prices && i < model->original->point_count; i++) {
        uint32_t merged = model->merged_into[i];
        if (merged == ELL_NONE || prices[merged] == model->problem.weights[merged])
            continue;
        if (!ELL_RESERVE(choice->run, list.points, capacities[0], list.count + 1) ||
            !ELL_RESERVE(choice->run, list.prices, capacities[1], list.count + 1))
            break;
        list.points[list.count] = i;
        list.prices[list.count++] =
            prices[merged] * (model->original->weights[i] / model->problem.weights[merged]);
    }
    ell_run_charge(choice->run, list.count * (sizeof(uint32_t) + sizeof(double)));
    return list;
}

/* The caller's points that became point p are first[p], next[first[p]], and so on. */
typedef struct {
    uint32_t *first, *next;
} copies;

static void list_sets(ell_shape_claim *claim, const ell_choice *choice, const ell_group *group,
                      copies of) {
    const ell_pool *pool = &choice->pools[group->shapes.kind];
    size_t count = 0, capacity = 0;
    claim->starts = ELL_NEW(choice->run, size_t, group->set_count + 1);
    for (size_t s = 0; claim->starts && s < group->set_count; s++) {
        const uint32_t *members = ell_members(pool, group->sets[s]);
        for (uint32_t i = 0; i < pool->sets[group->sets[s]].size; i++) {
            for (uint32_t copy = of.first[members[i]]; copy != ELL_NONE; copy = of.next[copy]) {
                if (!ELL_RESERVE(choice->run, claim->members, capacity, count + 1))
                    return;
                claim->members[count++] = copy;
            }
        }
        claim->starts[++claim->set_count] = count;
    }
}

void ell_proof_start(ell_proof *proof, const double *prices, ell_node core,
                     const double *thresholds) {
    ell_certificate *certificate = proof->certificate;
    if (!certificate)
        return;
    const ell_model *model = proof->choice->model;
    ell_run *run = proof->choice->run;
    ell_certificate_clear(certificate);
    proof->node_capacity = 0;
    certificate->prices = original_prices(proof->choice, prices);
    certificate->shapes = ELL_NEW(run, ell_shape_claim, model->problem.shape_count);
    copies of = {ELL_NEW(run, uint32_t, model->problem.point_count),
                 ELL_NEW(run, uint32_t, model->original->point_count)};
    if (certificate->shapes && of.first && of.next) {
        certificate->shape_count = model->problem.shape_count;
        for (size_t p = 0; p < model->problem.point_count; p++)
            of.first[p] = ELL_NONE;
        for (uint32_t i = (uint32_t)model->original->point_count; i-- > 0;) {
            if (model->merged_into[i] == ELL_NONE)
                continue;
            of.next[i] = of.first[model->merged_into[i]];
            of.first[model->merged_into[i]] = i;
        }
        for (size_t g = 0; g < core.count; g++) {
            const ell_class *shapes = &core.groups[g].shapes;
            for (uint32_t j = shapes->first; j < shapes->first + shapes->count; j++) {
                ell_shape_claim *claim = &certificate->shapes[model->shape_order[j]];
                claim->threshold = thresholds[g];
                list_sets(claim, proof->choice, &core.groups[g], of);
            }
        }
    }
    free(of.first);
    free(of.next);
}

static ell_proof_node *new_node(ell_proof *proof) {
    ell_certificate *c = proof->certificate;
    if (!c || !ELL_RESERVE(proof->choice->run, c->nodes, proof->node_capacity, c->node_count + 1))
        return NULL;
    return &c->nodes[c->node_count++];
}

void ell_proof_leaf(ell_proof *proof, const double *prices) {
    ell_proof_node *node = new_node(proof);
    if (node)
        *node = (ell_proof_node){ELL_NODE_LEAF, .prices = original_prices(proof->choice, prices)};
}

void ell_proof_branch(ell_proof *proof, uint32_t shape, uint32_t point) {
    ell_proof_node *node = new_node(proof);
    if (!node)
        return;
    *node = (ell_proof_node){point == ELL_NONE ? ELL_NODE_USES : ELL_NODE_COVERS, .shape = shape};
    while (point != ELL_NONE && proof->choice->model->merged_into[node->point] != point)
        node->point++;
}
