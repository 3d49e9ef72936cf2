/* The exact bounds of a proof. By its claims, a solution either has a shape whose points are priced
 * at most at its threshold, or takes a listed set for every shape. The first prices bound the first
 * case, and the tree bounds the second. The steps are those of docs/precision.md. */
#include "cover/checker/steps.h"

#include <math.h>

/* It bounds the recursion. */
enum { MAX_DEPTH = 4000 };
/* In units. With MAX_DEPTH and ELL_MAX_SHAPES, it keeps every sum of multipliers in 127 bits. */
#define MAX_MULTIPLIER 0x1p100

static void raise_bound(const ell_walk *w, const fmpz_t value) {
    if (fmpz_cmp(value, w->bound) > 0)
        fmpz_set(w->bound, value);
}

/* Step 2. Let `all` be the bound with each of the k best shapes at its most. A shape that is at its
 * threshold takes its own place among those k, or else that of the last. */
static void bound_unlisted(const ell_walk *w) {
    const ell_checker *checker = w->checker;
    size_t count = w->class_count;
    fmpz *most = _fmpz_vec_init((slong)count + 2), *all = most + count, *bound = all + 1;
    ell_price_columns(w, checker->prices);
    for (size_t c = 0; c < count; c++) {
        size_t shape = w->classes[c].shape;
        ell_gain listed = -1, threshold = checker->thresholds[shape];
        if (!ell_highest_gain(&listed, w, &w->classes[c]) && threshold < 0)
            ell_proof_end(w->checker, ELL_PROOF_FAILS, "it leaves shape %zu no placement at all",
                          shape + 1);
        ell_set_net_gain(most + c, checker, shape, FLINT_MAX(listed, threshold));
        fmpz_set(&w->offers[c].gain, most + c);
        w->offers[c].copies = w->classes[c].copies;
    }
    ell_set_unpriced(all, checker, checker->prices, 0);
    const fmpz *last = &ell_add_largest(all, w->offers, count, checker->problem->k)->gain;
    for (size_t c = 0; c < count; c++) {
        size_t shape = w->classes[c].shape;
        if (checker->thresholds[shape] < 0) /* no set is priced that low */
            continue;
        ell_set_net_gain(bound, checker, shape, checker->thresholds[shape]);
        fmpz_add(bound, bound, all);
        fmpz_sub(bound, bound, fmpz_cmp(most + c, last) > 0 ? most + c : last);
        raise_bound(w, bound);
    }
    _fmpz_vec_clear(most, (slong)count + 2);
}

/* For rising columns. `passed` counts the ends of ranges that are not above the last one. */
static bool in_family(size_t *passed, ell_column_ranges family, size_t column) {
    while (*passed < family.count && family.ends[*passed] <= column)
        ++*passed;
    return *passed % 2 == 1;
}

/* Step 4. Adds each multiplier times the slack of its branch, which is never negative: limit -
 * count after a "no", and count - (limit + 1) after a "yes". The counts' part goes on the gains of
 * the family's columns, and the rest is returned. */
static ell_gain apply_multipliers(const ell_walk *w, ell_multipliers multipliers) {
    ell_gain rest = 0;
    for (size_t m = 0; m < multipliers.count; m++) {
        if (multipliers.branches[m] >= w->branch_count || m >= w->branch_count) {
            ell_proof_end(w->checker, ELL_PROOF_FAILS,
                          "a leaf has a multiplier for no branch above it");
            break;
        }
        ell_answered_branch branch = w->branches[multipliers.branches[m]];
        ell_gain size = (ell_gain)fmin(ldexp(multipliers.values[m], -w->checker->unit_exponent),
                                       MAX_MULTIPLIER);
        ell_gain multiplier = branch.more ? -size : size;
        rest += multiplier * (branch.node->count.limit + branch.more);
        size_t passed = 0;
        for (size_t i = 0; i < w->open_count; i++)
            if (in_family(&passed, branch.node->count.family, w->open[i]))
                w->gains[i] -= multiplier;
    }
    return rest;
}

/* Step 3. A leaf that leaves fewer than k ellipses a column holds no solution. */
static void bound_leaf(const ell_walk *w, const ell_tree_node *node) {
    w->checker->result->leaves++;
    ell_unit_prices(w->prices, w->checker, &node->leaf.prices);
    ell_price_columns(w, w->prices);
    ell_gain rest = apply_multipliers(w, node->leaf.multipliers);
    fmpz_t bound;
    fmpz_init(bound);
    ell_set_unpriced(bound, w->checker, w->prices, rest);
    if ((w->rules ? w->rules->add_best_choice : ell_add_best_choice)(bound, w))
        raise_bound(w, bound);
    fmpz_clear(bound);
}

static void walk_subtree(ell_walk *w, int depth);

/* No ellipse takes a column of the family there, so they are closed. */
static void walk_without(ell_walk *w, ell_column_ranges family, int depth) {
    size_t count = w->open_count, kept = 0, barred_count = 0, passed = 0;
    size_t *barred = flint_malloc((count + 1) * sizeof *barred);
    for (size_t i = 0; i < count; i++) {
        if (in_family(&passed, family, w->open[i]))
            barred[barred_count++] = w->open[i];
        else
            w->open[kept++] = w->open[i];
    }
    barred = flint_realloc(barred, (barred_count + 1) * sizeof *barred);
    w->open_count = kept;
    walk_subtree(w, depth);
    w->open_count = count;
    while (barred_count > 0) { /* the two are merged again, from the top */
        bool from_kept = kept > 0 && w->open[kept - 1] > barred[barred_count - 1];
        w->open[--count] = from_kept ? w->open[--kept] : barred[--barred_count];
    }
    flint_free(barred);
}

static void walk_count_branch(ell_walk *w, const ell_tree_node *node, int depth) {
    ell_answered_branch *branch = &w->branches[w->branch_count++];
    *branch = (ell_answered_branch){.node = node, .more = true};
    walk_subtree(w, depth + 1);
    branch->more = false;
    if (node->count.limit == 0)
        walk_without(w, node->count.family, depth + 1);
    else
        walk_subtree(w, depth + 1);
    w->branch_count--;
}

static void walk_subtree(ell_walk *w, int depth) {
    const ell_proof *proof = w->checker->proof;
    if (w->next_node == proof->node_count)
        ell_proof_end(w->checker, ELL_PROOF_FAILS, "a branch of its tree is missing");
    if (depth > MAX_DEPTH)
        ell_proof_end(w->checker, ELL_PROOF_UNDECIDED, "its tree is deeper than %d", MAX_DEPTH);
    if (!ell_proof_goes_on(w->checker, w->next_node, proof->node_count))
        return;
    const ell_tree_node *node = &proof->nodes[w->next_node++];
    if (node->kind == ELL_LEAF)
        bound_leaf(w, node);
    else if (node->kind == ELL_COUNT_BRANCH)
        walk_count_branch(w, node, depth);
    else if (w->rules)
        w->rules->branch(w, node, depth, walk_subtree);
    else
        ell_proof_end(w->checker, ELL_PROOF_FAILS, ELL_MISFIT_REASON);
}

void ell_check_bounds(fmpz_t bound, ell_checker *checker, const ell_branch_rules *rules) {
    if (checker->problem->k == 0) /* the only solution is the empty one */
        return;
    ell_walk w;
    ell_walk_init(&w, checker, bound);
    w.rules = rules;
    w.rules_state = rules ? rules->start(&w) : NULL;
    bound_unlisted(&w);
    walk_subtree(&w, 0);
    if (checker->result->verdict == ELL_PROOF_HOLDS && w.next_node != checker->proof->node_count)
        ell_proof_end(checker, ELL_PROOF_FAILS, "it has nodes beyond the end of its tree");
    if (rules)
        rules->finish(&w);
    ell_walk_clear(&w);
}
