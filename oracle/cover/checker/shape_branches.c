/* Shapes of one class with the same answers so far are interchangeable, and form a *group*. If any
 * shape of a group says yes, the solution can be renamed so that the asked one does. So a "yes"
 * takes that shape into a group of its own, and a "no" holds for the whole group. */
#include "cover/checker/shape_branches.h"

#include <string.h>

typedef struct {
    ell_shape_class columns;
    bool chosen;     /* a branch above says that its one shape is */
    int *exclusions; /* by set: how many branches above rule it out */
} group;

typedef struct {
    size_t count;
    group *groups;    /* those of the classes come first */
    size_t *group_of; /* by shape */
} grouping;

static size_t set_count(const group *g) {
    return g->columns.end_column - g->columns.first_column;
}

static void *start(const ell_walk *w) {
    size_t m = w->checker->problem->shape_count;
    grouping *all = flint_malloc(sizeof *all);
    *all = (grouping){.count = w->class_count,
                      .groups = flint_calloc(2 * m, sizeof(group)),
                      .group_of = flint_calloc(m, sizeof(size_t))};
    memcpy(all->group_of, w->class_of, m * sizeof(size_t));
    for (size_t c = 0; c < w->class_count; c++) {
        all->groups[c].columns = w->classes[c];
        all->groups[c].exclusions = flint_calloc(set_count(&all->groups[c]) + 1, sizeof(int));
    }
    return all;
}

static void finish(ell_walk *w) {
    grouping *all = w->rules_state;
    for (size_t c = 0; c < w->class_count; c++)
        flint_free(all->groups[c].exclusions);
    flint_free(all->groups);
    flint_free(all->group_of);
    flint_free(all);
}

/* Adds `step` to the exclusions of the group's sets that would give the other answer. */
static void restrict_group(const ell_walk *w, group *g, const ell_tree_node *node, bool answer,
                           int step) {
    const ell_shape_claim *claim = &w->checker->proof->claims[g->columns.shape];
    for (size_t s = 0; s < claim->set_count; s++) {
        bool says_yes = !node->question.of_point;
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1] && !says_yes; at++)
            says_yes = claim->members[at] == node->question.point;
        g->exclusions[s] += says_yes != answer ? step : 0;
    }
}

static group *single_out(grouping *all, size_t shape) {
    group *from = &all->groups[all->group_of[shape]], *alone = &all->groups[all->count];
    *alone = (group){.columns = from->columns,
                     .chosen = true,
                     .exclusions = flint_calloc(set_count(from) + 1, sizeof(int))};
    memcpy(alone->exclusions, from->exclusions, set_count(from) * sizeof(int));
    alone->columns.copies = 1;
    from->columns.copies--;
    all->group_of[shape] = all->count++;
    return alone;
}

static void branch(ell_walk *w, const ell_tree_node *node, int depth,
                   void (*descend)(ell_walk *w, int depth)) {
    grouping *all = w->rules_state;
    size_t shape = node->question.shape, own = all->group_of[shape];
    group *whole = &all->groups[own], *asked = whole->chosen ? whole : single_out(all, shape);
    restrict_group(w, asked, node, true, 1);
    descend(w, depth + 1);
    restrict_group(w, asked, node, true, -1);
    if (asked != whole) {
        flint_free(asked->exclusions);
        whole->columns.copies++;
        all->group_of[shape] = own;
        all->count--;
    }
    restrict_group(w, whole, node, false, 1);
    descend(w, depth + 1);
    restrict_group(w, whole, node, false, -1);
}

static bool highest_gain(ell_gain *highest, const ell_walk *w, const group *g) {
    bool found = false;
    size_t end = ell_open_place(w, g->columns.end_column);
    for (size_t i = ell_open_place(w, g->columns.first_column); i < end; i++) {
        if (g->exclusions[w->open[i] - g->columns.first_column] > 0)
            continue;
        *highest = found ? FLINT_MAX(*highest, w->gains[i]) : w->gains[i];
        found = true;
    }
    return found;
}

/* The chosen shapes count whatever they gain, and the best of the others make up the k. */
static bool add_best_choice(fmpz_t sum, const ell_walk *w) {
    const grouping *all = w->rules_state;
    size_t k = w->checker->problem->k, optional = 0;
    for (const group *g = all->groups; g < all->groups + all->count; g++) {
        ell_gain gain = 0;
        bool open = highest_gain(&gain, w, g);
        if (g->chosen && (!open || k == 0))
            return false;
        ell_offer_of_gain *offer = &w->offers[optional];
        ell_set_net_gain(&offer->gain, w->checker, g->columns.shape, gain);
        offer->copies = g->columns.copies;
        if (g->chosen) {
            fmpz_add(sum, sum, &offer->gain);
            k--;
        } else if (open) {
            optional++;
        }
    }
    return ell_add_largest(sum, w->offers, optional, k) != NULL;
}

const ell_branch_rules *ell_rules_for_shape_branches(const ell_proof *proof) {
    static const ell_branch_rules rules = {
        .start = start, .finish = finish, .branch = branch, .add_best_choice = add_best_choice};
    for (size_t i = 0; i < proof->node_count; i++)
        if (proof->nodes[i].kind == ELL_SHAPE_BRANCH)
            return &rules;
    return NULL;
}
