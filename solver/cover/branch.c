#include "cover/branch.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Is a shape of `group` chosen, and with a set that holds `point` unless that is ELL_NONE? */
typedef struct {
    uint32_t group, point;
    double score;
} question;

/* Offers the group's use, and the point that the relaxation most leaves half covered by it. */
static void score_group(question *best, const ell_choice *choice, ell_node node, uint32_t g,
                        const ell_relaxation *relaxation, double *share) {
    const ell_cover_problem *problem = &choice->model->problem;
    const ell_pool *pool = &choice->pools[node.groups[g].shapes.kind];
    double use = 0;
    memset(share, 0, problem->point_count * sizeof *share);
    for (size_t c = 0; c < relaxation->column_count; c++) {
        ell_column column = relaxation->columns[c];
        if (column.group != g || column.amount <= 0)
            continue;
        use += column.amount;
        for (uint32_t i = 0; i < pool->sets[column.set].size; i++)
            share[ell_members(pool, column.set)[i]] += column.amount;
    }
    if (!node.groups[g].forced && fmin(use, 1 - use) > 1e-4 && 2 + fmin(use, 1 - use) > best->score)
        *best = (question){g, ELL_NONE, 2 + fmin(use, 1 - use)};
    for (uint32_t i = 0; i < problem->point_count; i++) {
        double split = fmin(share[i], 1 - share[i]);
        double score = split * (relaxation->prices[i] + 0.1 * problem->weights[i]) /
                       choice->model->total_weight;
        if (split > 1e-4 && score > best->score)
            *best = (question){g, i, score};
    }
}

/* Any question that makes progress, for when the relaxation suggests none. */
static question any_question(const ell_choice *choice, ell_node node) {
    size_t forced = 0;
    for (uint32_t g = 0; g < node.count; g++) {
        const ell_group *group = &node.groups[g];
        const ell_pool *pool = &choice->pools[group->shapes.kind];
        forced += group->forced;
        if (!group->forced || group->set_count < 2)
            continue;
        const uint32_t *members = ell_members(pool, group->sets[0]);
        for (uint32_t i = 0; i < pool->sets[group->sets[0]].size; i++)
            if (!ell_pool_holds(pool, group->sets[1], members[i])) /* both are maximal */
                return (question){g, members[i], 1};
    }
    for (uint32_t g = 0; g < node.count && forced < choice->model->problem.k; g++)
        if (!node.groups[g].forced && node.groups[g].set_count > 0)
            return (question){g, ELL_NONE, 1};
    return (question){ELL_NONE, ELL_NONE, 0};
}

/* Every choice is made. Prices of zero on the covered points make the bound equal the value. */
static void close_settled(ell_search *search, ell_node node, ell_relaxation *relaxation) {
    const ell_cover_problem *problem = &search->choice->model->problem;
    memcpy(relaxation->prices, problem->weights, problem->point_count * sizeof(double));
    size_t count = 0;
    for (uint32_t g = 0; g < node.count; g++) {
        if (!node.groups[g].forced)
            continue;
        const ell_pool *pool = &search->choice->pools[node.groups[g].shapes.kind];
        uint32_t set = node.groups[g].sets[0];
        relaxation->columns[count++] = (ell_column){g, set, .amount = 1};
        for (uint32_t i = 0; i < pool->sets[set].size; i++)
            relaxation->prices[ell_members(pool, set)[i]] = 0;
    }
    ell_round(search->choice, node, relaxation->columns, count, false);
    ell_proof_leaf(search->proof, relaxation->prices);
}

static bool search_children(ell_search *search, ell_node node, question q) {
    const ell_choice *choice = search->choice;
    const ell_group parent = node.groups[q.group];
    ell_group *groups = ELL_NEW(choice->run, ell_group, node.count + 1);
    uint32_t *sets = ELL_NEW(choice->run, uint32_t, parent.set_count);
    bool finished = groups && sets;
    ell_proof_branch(search->proof, choice->model->shape_order[parent.shapes.first], q.point);
    for (int yes = 1; yes >= 0 && finished; yes--) {
        memcpy(groups, node.groups, node.count * sizeof *groups);
        ell_node child = {groups, node.count};
        ell_group *asked = &groups[q.group];
        asked->sets = sets;
        asked->set_count = 0;
        for (size_t s = 0; s < parent.set_count; s++)
            if ((q.point == ELL_NONE || ell_pool_holds(&choice->pools[parent.shapes.kind],
                                                       parent.sets[s], q.point)) == yes)
                sets[asked->set_count++] = parent.sets[s];
        if (yes && parent.shapes.count > 1) { /* one shape leaves the group */
            groups[child.count] = parent;
            groups[child.count].shapes.first++;
            groups[child.count++].shapes.count--;
            asked->shapes.count = 1;
        }
        asked->forced |= yes;
        finished = ell_search_node(search, child);
    }
    free(groups);
    free(sets);
    return finished;
}

bool ell_search_node(ell_search *search, ell_node node) {
    ell_choice *choice = search->choice;
    ell_relaxation relaxation;
    choice->run->done = ++search->nodes;
    ell_relax(&relaxation, choice, node, NULL);
    if (relaxation.bound > ell_cutoff(choice) && choice->run->status == ELL_OK)
        ell_round(choice, node, relaxation.columns, relaxation.column_count, true);
    double *share = ELL_NEW(choice->run, double, choice->model->problem.point_count);
    bool going =
        share && !ell_run_stopped(choice->run) && ell_cutoff(choice) <= search->restart_above;
    question q = {ELL_NONE, ELL_NONE, 0};
    if (going && relaxation.bound <= ell_cutoff(choice)) {
        ell_proof_leaf(search->proof, relaxation.bound > -INFINITY ? relaxation.prices : NULL);
    } else if (going) {
        for (uint32_t g = 0; g < node.count; g++)
            score_group(&q, choice, node, g, &relaxation, share);
        if (q.group == ELL_NONE)
            q = any_question(choice, node);
        if (q.group == ELL_NONE)
            close_settled(search, node, &relaxation);
    }
    free(share);
    ell_relaxation_clear(&relaxation);
    return going && (q.group == ELL_NONE || search_children(search, node, q));
}
