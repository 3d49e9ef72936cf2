#include "cover/checker/walk.h"

#include <assert.h>
#include <stdlib.h>

/* Fewer columns than this are priced on one thread. */
enum { SHARED_COLUMNS = 2000 };

typedef struct {
    double a, b, cost;
    size_t twin, shape;
} shape_key;

/* This order is part of the format, since it numbers the columns. */
static int by_class(const void *left, const void *right) {
    const shape_key *p = left, *q = right;
    const double keys[][2] = {
        {p->a, q->a}, {p->b, q->b}, {p->cost, q->cost}, {(double)p->twin, (double)q->twin}};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++)
        if (keys[i][0] != keys[i][1])
            return keys[i][0] < keys[i][1] ? -1 : 1;
    return 0;
}

/* Returns the number of columns. */
static size_t list_classes(ell_walk *w) {
    const ell_cover_problem *problem = w->checker->problem;
    size_t m = problem->shape_count, columns = 0;
    shape_key *keys = flint_calloc(m, sizeof *keys);
    for (size_t j = 0; j < m; j++)
        keys[j] = (shape_key){.a = problem->shapes[j].a,
                              .b = problem->shapes[j].b,
                              .cost = problem->costs[j],
                              .twin = w->checker->twins[j],
                              .shape = j};
    qsort(keys, m, sizeof *keys, by_class);
    for (const shape_key *key = keys; key < keys + m; key++) {
        if (key == keys || by_class(key - 1, key) != 0) {
            size_t end = columns + w->checker->proof->claims[key->shape].set_count;
            w->classes[w->class_count++] =
                (ell_shape_class){.shape = key->shape, .first_column = columns, .end_column = end};
            columns = end;
        }
        w->class_of[key->shape] = w->class_count - 1;
        w->classes[w->class_count - 1].copies++;
    }
    flint_free(keys);
    return columns;
}

void ell_walk_init(ell_walk *w, ell_checker *checker, fmpz_t bound) {
    size_t m = checker->problem->shape_count;
    assert(m > 0);
    *w =
        (ell_walk){.checker = checker,
                   .bound = bound,
                   .classes = flint_calloc(m, sizeof *w->classes),
                   .class_of = flint_calloc(m, sizeof *w->class_of),
                   .branches = flint_calloc(checker->proof->node_count + 1, sizeof *w->branches),
                   .prices = flint_calloc(checker->problem->point_count + 1, sizeof *w->prices),
                   .offers = flint_calloc(2 * m, sizeof *w->offers)}; /* zero bits are the fmpz 0 */
    w->open_count = list_classes(w);
    w->open = flint_calloc(w->open_count + 1, sizeof *w->open);
    w->gains = flint_calloc(w->open_count + 1, sizeof *w->gains);
    for (size_t column = 0; column < w->open_count; column++)
        w->open[column] = column;
}

void ell_walk_clear(ell_walk *w) {
    for (size_t i = 0; i < 2 * w->checker->problem->shape_count; i++)
        fmpz_clear(&w->offers[i].gain);
    void *arrays[] = {w->classes,  w->class_of, w->open,  w->gains,
                      w->branches, w->prices,   w->offers};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        flint_free(arrays[i]);
}

size_t ell_open_place(const ell_walk *w, size_t column) {
    size_t low = 0, high = w->open_count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (w->open[middle] < column)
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

void ell_price_columns(const ell_walk *w, const int64_t *prices) {
    for (const ell_shape_class *c = w->classes; c < w->classes + w->class_count; c++) {
        const ell_shape_claim *claim = &w->checker->proof->claims[c->shape];
        size_t first = ell_open_place(w, c->first_column), end = ell_open_place(w, c->end_column);
#pragma omp parallel for if (end - first > SHARED_COLUMNS)
        for (size_t i = first; i < end; i++)
            w->gains[i] = price_of(claim, w->open[i] - c->first_column, prices);
    }
}

bool ell_highest_gain(ell_gain *highest, const ell_walk *w, const ell_shape_class *c) {
    size_t first = ell_open_place(w, c->first_column), end = ell_open_place(w, c->end_column);
    for (size_t i = first; i < end; i++)
        if (i == first || w->gains[i] > *highest)
            *highest = w->gains[i];
    return first < end;
}

static void set_units(fmpz_t amount, const ell_checker *checker, ell_gain units) {
    fmpz_set_signed_uiui(amount, (ulong)(units >> 64), (ulong)units);
    fmpz_mul_2exp(amount, amount, (ulong)(checker->unit_exponent - ELL_LEAST_EXPONENT));
}

void ell_set_net_gain(fmpz_t gain, const ell_checker *checker, size_t shape, ell_gain units) {
    set_units(gain, checker, units);
    ell_exact_add(gain, -checker->problem->costs[shape]);
}

void ell_set_unpriced(fmpz_t unpriced, const ell_checker *checker, const int64_t *prices,
                      ell_gain more) {
    for (size_t i = 0; i < checker->problem->point_count; i++)
        more -= prices[i];
    set_units(unpriced, checker, more);
    fmpz_add(unpriced, unpriced, checker->total_weight);
}

static int descending(const void *left, const void *right) {
    return fmpz_cmp(&((const ell_offer_of_gain *)right)->gain,
                    &((const ell_offer_of_gain *)left)->gain);
}

const ell_offer_of_gain *ell_add_largest(fmpz_t sum, ell_offer_of_gain *offers, size_t count,
                                         size_t k) {
    qsort(offers, count, sizeof *offers, descending);
    for (const ell_offer_of_gain *o = offers; o < offers + count; o++) {
        fmpz_addmul_ui(sum, &o->gain, FLINT_MIN(k, o->copies));
        if (k <= o->copies)
            return o;
        k -= o->copies;
    }
    return k == 0 ? offers : NULL;
}

bool ell_add_best_choice(fmpz_t sum, const ell_walk *w) {
    size_t count = 0;
    for (const ell_shape_class *c = w->classes; c < w->classes + w->class_count; c++) {
        ell_gain gain = 0;
        if (!ell_highest_gain(&gain, w, c))
            continue;
        ell_set_net_gain(&w->offers[count].gain, w->checker, c->shape, gain);
        w->offers[count++].copies = c->copies;
    }
    return ell_add_largest(sum, w->offers, count, w->checker->problem->k) != NULL;
}
