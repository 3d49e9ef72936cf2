/* The exact bounds of a certificate. By its claims, a solution either has a shape whose points are
 * priced at most at its threshold, or takes a listed set for every shape. The first prices bound
 * the first case, and the tree bounds the second. */
#include "cover/proof.h"

#include <stdlib.h>

enum { MAX_DEPTH = 4000 };

typedef struct {
    size_t label;    /* shapes of one label are interchangeable */
    int forced;      /* how many branches above say that it is chosen */
    int *exclusions; /* by set: how many branches above rule it out */
} shape_state;

typedef struct {
    ell_checker *checker;
    fmpz *bound;
    shape_state *shapes;
    size_t next_node, next_label;
    int64_t *prices;
    fmpz *gains;
} walk;

static void set_units(fmpz_t amount, const ell_checker *checker, int64_t units) {
    fmpz_set_si(amount, units);
    fmpz_mul_2exp(amount, amount, (ulong)(checker->unit_exponent - ELL_LEAST_EXPONENT));
}

static void set_gain(fmpz_t gain, const ell_checker *checker, size_t shape, int64_t price) {
    set_units(gain, checker, price);
    ell_exact_add(gain, -checker->problem->costs[shape]);
}

static void set_unpriced(fmpz_t unpriced, const ell_checker *checker, const int64_t *prices) {
    int64_t total = 0;
    for (size_t i = 0; i < checker->problem->point_count; i++)
        total += prices[i];
    set_units(unpriced, checker, -total);
    fmpz_add(unpriced, unpriced, checker->total_weight);
}

/* The highest price of a set that the shape may still take, or -1. */
static int64_t dearest(const walk *w, size_t shape, const int64_t *prices) {
    const ell_shape_claim *claim = &w->checker->certificate->shapes[shape];
    int64_t highest = -1;
    for (size_t s = 0; s < claim->set_count; s++) {
        if (w->shapes[shape].exclusions[s] > 0)
            continue;
        int64_t price = 0;
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1]; at++)
            price += prices[claim->members[at]];
        highest = FLINT_MAX(highest, price);
    }
    return highest;
}

static int descending(const void *left, const void *right) {
    return fmpz_cmp(right, left);
}

static void add_largest(fmpz_t sum, fmpz *gains, size_t count, size_t k) {
    qsort(gains, count, sizeof *gains, descending);
    for (size_t i = 0; i < k; i++)
        fmpz_add(sum, sum, gains + i);
}

static void raise_bound(const walk *w, const fmpz_t value) {
    if (fmpz_cmp(value, w->bound) > 0)
        fmpz_set(w->bound, value);
}

/* Shape j at its threshold, with the k - 1 best of the others at their most. */
static void bound_unlisted(const walk *w) {
    const ell_checker *checker = w->checker;
    size_t m = checker->problem->shape_count, k = checker->problem->k;
    fmpz *most = _fmpz_vec_init((slong)m + 2), *all = most + m, *bound = all + 1;
    for (size_t j = 0; j < m; j++) {
        int64_t listed = dearest(w, j, checker->prices);
        if (listed < 0 && checker->thresholds[j] < 0)
            ell_proof_end(w->checker, ELL_PROOF_FAILS, "it leaves shape %zu no placement at all",
                          j + 1);
        set_gain(most + j, checker, j, FLINT_MAX(listed, checker->thresholds[j]));
        fmpz_set(w->gains + j, most + j);
    }
    set_unpriced(all, checker, checker->prices);
    add_largest(all, w->gains, m, k);
    for (size_t j = 0; j < m; j++) {
        if (checker->thresholds[j] < 0)
            continue;
        set_gain(bound, checker, j, checker->thresholds[j]);
        fmpz_add(bound, bound, all);
        fmpz_sub(bound, bound,
                 fmpz_cmp(most + j, w->gains + k - 1) > 0 ? most + j : w->gains + k - 1);
        raise_bound(w, bound);
    }
    _fmpz_vec_clear(most, (slong)m + 2);
}

static void bound_leaf(const walk *w, const ell_prices *prices) {
    const ell_cover_problem *problem = w->checker->problem;
    w->checker->result->leaves++;
    ell_unit_prices(w->prices, w->checker, prices);
    fmpz_t bound;
    fmpz_init(bound);
    set_unpriced(bound, w->checker, w->prices);
    size_t optional = 0, forced = 0;
    bool feasible = true;
    for (size_t j = 0; j < problem->shape_count; j++) {
        int64_t price = dearest(w, j, w->prices);
        set_gain(w->gains + optional, w->checker, j, price);
        if (w->shapes[j].forced > 0) {
            forced++;
            feasible &= price >= 0;
            fmpz_add(bound, bound, w->gains + optional);
        } else if (price >= 0) {
            optional++;
        }
    }
    if (feasible && forced <= problem->k && forced + optional >= problem->k) {
        add_largest(bound, w->gains, optional, problem->k - forced);
        raise_bound(w, bound);
    }
    fmpz_clear(bound);
}

/* Adds `step` to the exclusions of the shape's sets that would give the other answer. */
static void restrict_shape(const walk *w, size_t shape, const ell_proof_node *node, bool answer,
                           int step) {
    const ell_shape_claim *claim = &w->checker->certificate->shapes[shape];
    for (size_t s = 0; s < claim->set_count; s++) {
        bool holds = node->kind == ELL_NODE_USES;
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1] && !holds; at++)
            holds = claim->members[at] == node->point;
        w->shapes[shape].exclusions[s] += holds != answer ? step : 0;
    }
}

static void all_say_no(walk *w, size_t label, const ell_proof_node *node, int step) {
    for (size_t j = 0; j < w->checker->certificate->shape_count; j++)
        if (w->shapes[j].label == label)
            restrict_shape(w, j, node, false, step);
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
    if (node->kind == ELL_NODE_LEAF) {
        bound_leaf(w, &node->prices);
        return;
    }
    /* If any of some interchangeable shapes says yes, they can be renamed so that this one does. */
    shape_state *asked = &w->shapes[node->shape];
    size_t label = asked->label;
    asked->label = w->next_label++;
    asked->forced++;
    restrict_shape(w, node->shape, node, true, 1);
    walk_subtree(w, depth + 1);
    restrict_shape(w, node->shape, node, true, -1);
    asked->forced--;
    asked->label = label;

    all_say_no(w, label, node, 1);
    walk_subtree(w, depth + 1);
    all_say_no(w, label, node, -1);
}

void ell_check_bounds(fmpz_t bound, ell_checker *checker) {
    const ell_cover_problem *problem = checker->problem;
    size_t m = problem->shape_count;
    if (problem->k == 0) /* the only solution is the empty one */
        return;
    walk w = {checker,
              bound,
              flint_calloc(m, sizeof(shape_state)),
              0,
              m,
              flint_calloc(problem->point_count + 1, sizeof(int64_t)),
              _fmpz_vec_init((slong)m)};
    for (size_t j = 0; j < m; j++)
        w.shapes[j] =
            (shape_state){ell_first_twin(checker, j, true), 0,
                          flint_calloc(checker->certificate->shapes[j].set_count + 1, sizeof(int))};
    bound_unlisted(&w);
    walk_subtree(&w, 0);
    if (checker->result->verdict == ELL_PROOF_HOLDS &&
        w.next_node != checker->certificate->node_count)
        ell_proof_end(checker, ELL_PROOF_FAILS, "it has nodes beyond the end of its tree");
    for (size_t j = 0; j < m; j++)
        flint_free(w.shapes[j].exclusions);
    flint_free(w.shapes);
    flint_free(w.prices);
    _fmpz_vec_clear(w.gains, (slong)m);
}
