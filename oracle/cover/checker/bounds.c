/* The exact bounds of a certificate. By its claims, a solution either has a shape whose points are
 * priced at most at its threshold, or takes a listed set for every shape. The first prices bound
 * the first case, and the tree bounds the second. */
#include "cover/checker/proof.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_DEPTH = 4000, SHARED_COLUMNS = 2000 };
/* In units. With MAX_DEPTH and ELL_MAX_SHAPES, it keeps every sum of multipliers in 127 bits. */
#define MAX_MULTIPLIER 0x1p100

__extension__ typedef __int128 wide;

/* Interchangeable shapes of one class. */
typedef struct {
    size_t shape, first_column, copies;
    bool forced;     /* a branch above says that its one shape is chosen */
    int *exclusions; /* by set: how many branches above rule it out; NULL for none */
} group;

typedef struct {
    const ell_proof_node *node;
    bool more;
} count_branch;

typedef struct {
    fmpz gain;
    size_t copies;
} offer;

typedef struct {
    ell_checker *checker;
    fmpz *bound;
    size_t next_node, group_count, class_count, living_count, branch_count;
    group *groups;    /* the classes come first */
    size_t *group_of; /* by shape */
    size_t *living;   /* the columns that no count branch above has barred, rising */
    wide *gains;      /* likewise */
    count_branch *branches;
    int64_t *prices;
    offer *offers;
} walk;

static const ell_shape_claim *claim_of(const walk *w, const group *g) {
    return &w->checker->certificate->shapes[g->shape];
}

static void set_units(fmpz_t amount, const ell_checker *checker, wide units) {
    fmpz_set_signed_uiui(amount, (ulong)(units >> 64), (ulong)units);
    fmpz_mul_2exp(amount, amount, (ulong)(checker->unit_exponent - ELL_LEAST_EXPONENT));
}

static void set_gain(fmpz_t gain, const ell_checker *checker, size_t shape, wide price) {
    set_units(gain, checker, price);
    ell_exact_add(gain, -checker->problem->costs[shape]);
}

/* The weight that is not priced, plus `more`. */
static void set_unpriced(fmpz_t unpriced, const ell_checker *checker, const int64_t *prices,
                         wide more) {
    for (size_t i = 0; i < checker->problem->point_count; i++)
        more -= prices[i];
    set_units(unpriced, checker, more);
    fmpz_add(unpriced, unpriced, checker->total_weight);
}

/* The place of the first living column that is not below this one. */
static size_t place_of(const walk *w, size_t column) {
    size_t low = 0, high = w->living_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (w->living[middle] < column)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static int64_t price_of(const ell_shape_claim *claim, size_t set, const int64_t *prices) {
    int64_t price = 0;
    for (size_t at = claim->starts[set]; at < claim->starts[set + 1]; at++)
        price += prices[claim->members[at]];
    return price;
}

static void price_living(const walk *w, const int64_t *prices) {
    for (const group *g = w->groups; g < w->groups + w->class_count; g++) {
        const ell_shape_claim *claim = claim_of(w, g);
        size_t first = place_of(w, g->first_column),
               end = place_of(w, g->first_column + claim->set_count);
#pragma omp parallel for if (end - first > SHARED_COLUMNS)
        for (size_t i = first; i < end; i++)
            w->gains[i] = price_of(claim, w->living[i] - g->first_column, prices);
    }
}

/* The highest gain of a set that the group may still take. Returns false if there is none. */
static bool dearest(wide *highest, const walk *w, const group *g) {
    bool found = false;
    for (size_t i = place_of(w, g->first_column),
                end = place_of(w, g->first_column + claim_of(w, g)->set_count);
         i < end; i++) {
        if (g->exclusions && g->exclusions[w->living[i] - g->first_column] > 0)
            continue;
        *highest = found && *highest > w->gains[i] ? *highest : w->gains[i];
        found = true;
    }
    return found;
}

static int descending(const void *left, const void *right) {
    return fmpz_cmp(&((const offer *)right)->gain, &((const offer *)left)->gain);
}

/* Adds the k largest gains. Returns the last offer that it used, or NULL if there are too few. */
static const offer *add_largest(fmpz_t sum, offer *offers, size_t count, size_t k) {
    qsort(offers, count, sizeof *offers, descending);
    for (const offer *o = offers; o < offers + count; o++) {
        fmpz_addmul_ui(sum, &o->gain, FLINT_MIN(k, o->copies));
        if (k <= o->copies)
            return o;
        k -= o->copies;
    }
    return k == 0 ? offers : NULL;
}

static void raise_bound(const walk *w, const fmpz_t value) {
    if (fmpz_cmp(value, w->bound) > 0)
        fmpz_set(w->bound, value);
}

/* A shape at its threshold, with the k - 1 best of the others at their most. */
static void bound_unlisted(const walk *w) {
    const ell_checker *checker = w->checker;
    size_t count = w->class_count;
    fmpz *most = _fmpz_vec_init((slong)count + 2), *all = most + count, *bound = all + 1;
    price_living(w, checker->prices);
    for (size_t c = 0; c < count; c++) {
        const group *g = &w->groups[c];
        wide listed = -1, threshold = checker->thresholds[g->shape];
        if (!dearest(&listed, w, g) && threshold < 0)
            ell_proof_end(w->checker, ELL_PROOF_FAILS, "it leaves shape %zu no placement at all",
                          g->shape + 1);
        set_gain(most + c, checker, g->shape, listed > threshold ? listed : threshold);
        fmpz_set(&w->offers[c].gain, most + c);
        w->offers[c].copies = g->copies;
    }
    set_unpriced(all, checker, checker->prices, 0);
    const fmpz *last = &add_largest(all, w->offers, count, checker->problem->k)->gain;
    for (size_t c = 0; c < count; c++) {
        size_t shape = w->groups[c].shape;
        if (checker->thresholds[shape] < 0)
            continue;
        set_gain(bound, checker, shape, checker->thresholds[shape]);
        fmpz_add(bound, bound, all);
        fmpz_sub(bound, bound, fmpz_cmp(most + c, last) > 0 ? most + c : last);
        raise_bound(w, bound);
    }
    _fmpz_vec_clear(most, (slong)count + 2);
}

/* Moves `range` on to the first end of a range that is above the column. */
static bool in_family(size_t *range, const ell_prices *family, size_t column) {
    while (*range < family->count && family->points[*range] <= column)
        ++*range;
    return *range % 2;
}

/* Adds each multiplier times the slack of its branch, which is never negative: limit - count, or
 * count - limit - 1. The counts' part goes on the gains, and the rest is returned. */
static wide apply_multipliers(const walk *w, const ell_prices *multipliers) {
    wide rest = 0;
    for (size_t m = 0; m < multipliers->count; m++) {
        if (multipliers->points[m] >= w->branch_count || m >= w->branch_count) {
            ell_proof_end(w->checker, ELL_PROOF_FAILS,
                          "a leaf has a multiplier for no branch above it");
            break;
        }
        count_branch branch = w->branches[multipliers->points[m]];
        wide units =
            (wide)fmin(ldexp(multipliers->prices[m], -w->checker->unit_exponent), MAX_MULTIPLIER);
        units = branch.more ? -units : units;
        rest += units * (branch.node->shape + branch.more);
        for (size_t i = 0, range = 0; i < w->living_count; i++)
            w->gains[i] -= in_family(&range, &branch.node->prices, w->living[i]) ? units : 0;
    }
    return rest;
}

static void bound_leaf(const walk *w, const ell_prices *prices, const ell_prices *multipliers) {
    size_t k = w->checker->problem->k, optional = 0, forced = 0;
    w->checker->result->leaves++;
    ell_unit_prices(w->prices, w->checker, prices);
    price_living(w, w->prices);
    fmpz_t bound;
    fmpz_init(bound);
    set_unpriced(bound, w->checker, w->prices, apply_multipliers(w, multipliers));
    bool feasible = true;
    for (const group *g = w->groups; g < w->groups + w->group_count; g++) {
        wide gain = 0;
        bool open = dearest(&gain, w, g);
        set_gain(&w->offers[optional].gain, w->checker, g->shape, gain);
        w->offers[optional].copies = g->copies;
        if (g->forced)
            fmpz_add(bound, bound, &w->offers[optional].gain);
        feasible &= open || !g->forced;
        forced += g->forced;
        optional += open && !g->forced;
    }
    if (feasible && forced <= k && add_largest(bound, w->offers, optional, k - forced))
        raise_bound(w, bound);
    fmpz_clear(bound);
}

/* Adds `step` to the exclusions of the group's sets that would give the other answer. */
static void restrict_group(const walk *w, group *g, const ell_proof_node *node, bool answer,
                           int step) {
    const ell_shape_claim *claim = claim_of(w, g);
    if (!g->exclusions)
        g->exclusions = flint_calloc(claim->set_count + 1, sizeof *g->exclusions);
    for (size_t s = 0; s < claim->set_count; s++) {
        bool holds = node->kind == ELL_NODE_USES;
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1] && !holds; at++)
            holds = claim->members[at] == node->point;
        g->exclusions[s] += holds != answer ? step : 0;
    }
}

static void walk_subtree(walk *w, int depth);

static void walk_answer(walk *w, group *g, const ell_proof_node *node, bool answer, int depth) {
    restrict_group(w, g, node, answer, 1);
    walk_subtree(w, depth + 1);
    restrict_group(w, g, node, answer, -1);
}

/* If any of some interchangeable shapes says yes, they can be renamed so that the asked one does.
 */
static void ask_shape(walk *w, const ell_proof_node *node, int depth) {
    size_t own = w->group_of[node->shape];
    group *all = &w->groups[own], *asked = all->forced ? all : &w->groups[w->group_count];
    if (asked != all) {
        size_t sets = claim_of(w, all)->set_count;
        *asked =
            (group){all->shape, all->first_column, 1, true, flint_calloc(sets + 1, sizeof(int))};
        if (all->exclusions)
            memcpy(asked->exclusions, all->exclusions, sets * sizeof(int));
        all->copies--;
        w->group_of[node->shape] = w->group_count++;
    }
    walk_answer(w, asked, node, true, depth);
    if (asked != all) {
        flint_free(asked->exclusions);
        all->copies++;
        w->group_of[node->shape] = own;
        w->group_count--;
    }
    walk_answer(w, all, node, false, depth);
}

static void walk_without(walk *w, const ell_prices *family, int depth) {
    size_t count = w->living_count, kept = 0, barred_count = 0;
    size_t *barred = flint_malloc((count + 1) * sizeof *barred);
    for (size_t i = 0, range = 0; i < count; i++)
        *(in_family(&range, family, w->living[i]) ? &barred[barred_count++] : &w->living[kept++]) =
            w->living[i];
    barred = flint_realloc(barred, (barred_count + 1) * sizeof *barred);
    w->living_count = kept;
    walk_subtree(w, depth + 1);
    w->living_count = count;
    while (barred_count > 0) /* merged back, from the top */
        w->living[--count] = kept > 0 && w->living[kept - 1] > barred[barred_count - 1]
                                 ? w->living[--kept]
                                 : barred[--barred_count];
    flint_free(barred);
}

static void ask_count(walk *w, const ell_proof_node *node, int depth) {
    count_branch *branch = &w->branches[w->branch_count++];
    *branch = (count_branch){node, true};
    walk_subtree(w, depth + 1);
    branch->more = false;
    if (node->shape == 0)
        walk_without(w, &node->prices, depth);
    else
        walk_subtree(w, depth + 1);
    w->branch_count--;
}

static void walk_subtree(walk *w, int depth) {
    const ell_certificate *certificate = w->checker->certificate;
    if (w->next_node == certificate->node_count)
        ell_proof_end(w->checker, ELL_PROOF_FAILS, "a branch of its tree is missing");
    if (depth > MAX_DEPTH)
        ell_proof_end(w->checker, ELL_PROOF_UNDECIDED, "its tree is deeper than %d", MAX_DEPTH);
    if (!ell_proof_goes_on(w->checker, w->next_node, certificate->node_count))
        return;
    const ell_proof_node *node = &certificate->nodes[w->next_node++];
    if (node->kind == ELL_NODE_LEAF)
        bound_leaf(w, &node->prices, &(ell_prices){0});
    else if (node->kind == ELL_NODE_MULTIPLIERS)
        bound_leaf(w, &certificate->nodes[w->next_node++].prices, &node->prices);
    else if (node->kind == ELL_NODE_COUNT)
        ask_count(w, node, depth);
    else
        ask_shape(w, node, depth);
}

typedef struct {
    double key[3];
    size_t twin, shape;
} record;

static int by_class(const void *left, const void *right) {
    const record *p = left, *q = right;
    for (int i = 0; i < 3; i++)
        if (p->key[i] != q->key[i])
            return p->key[i] < q->key[i] ? -1 : 1;
    return (p->twin > q->twin) - (p->twin < q->twin);
}

/* Returns the number of columns. */
static size_t list_classes(walk *w) {
    const ell_cover_problem *problem = w->checker->problem;
    size_t m = problem->shape_count, columns = 0;
    record *records = flint_calloc(m, sizeof *records);
    for (size_t j = 0; j < m; j++)
        records[j] = (record){{problem->shapes[j].a, problem->shapes[j].b, problem->costs[j]},
                              w->checker->twins[j],
                              j};
    qsort(records, m, sizeof *records, by_class);
    for (const record *r = records; r < records + m; r++) {
        if (r == records || by_class(r - 1, r) != 0) {
            w->groups[w->class_count++] = (group){.shape = r->shape, columns};
            columns += w->checker->certificate->shapes[r->shape].set_count;
        }
        w->group_of[r->shape] = w->class_count - 1;
        w->groups[w->class_count - 1].copies++;
    }
    w->group_count = w->class_count;
    flint_free(records);
    return columns;
}

void ell_check_bounds(fmpz_t bound, ell_checker *checker) {
    const ell_cover_problem *problem = checker->problem;
    size_t m = problem->shape_count;
    if (problem->k == 0) /* the only solution is the empty one */
        return;
    walk w = {checker, bound, .groups = flint_calloc(2 * m, sizeof(group)),
              flint_calloc(m, sizeof(size_t))};
    w.living_count = list_classes(&w);
    w.living = flint_calloc(w.living_count + 1, sizeof *w.living);
    w.gains = flint_calloc(w.living_count + 1, sizeof *w.gains);
    w.branches = flint_calloc(MAX_DEPTH + 1, sizeof *w.branches);
    w.prices = flint_calloc(problem->point_count + 1, sizeof *w.prices);
    w.offers = flint_calloc(2 * m, sizeof *w.offers); /* zero bits are the integer 0 */
    for (size_t column = 0; column < w.living_count; column++)
        w.living[column] = column;
    bound_unlisted(&w);
    walk_subtree(&w, 0);
    if (checker->result->verdict == ELL_PROOF_HOLDS &&
        w.next_node != checker->certificate->node_count)
        ell_proof_end(checker, ELL_PROOF_FAILS, "it has nodes beyond the end of its tree");
    for (size_t c = 0; c < w.class_count; c++)
        flint_free(w.groups[c].exclusions);
    for (size_t i = 0; i < 2 * m; i++)
        fmpz_clear(&w.offers[i].gain);
    void *arrays[] = {w.groups, w.group_of, w.living, w.gains, w.branches, w.prices, w.offers};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}
