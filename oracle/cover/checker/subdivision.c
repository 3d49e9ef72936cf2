#include "cover/checker/subdivision.h"
#include "bounded.h"
#include "cover/checker/border.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

/* A half-width is 13/8 times a power of two, and a middle is below 2, where doubles lie 2^-52
 * apart. So the halves of a box have exact middles down to this. */
#define LEAST_EXACT_HALF (13 * 0x1p-51)
/* A narrower box is not halved. */
#define FINEST 0x1p-47
#define COARSE 0x1p-7
enum { BOXES_BETWEEN_POLLS = 4096 };

typedef struct {
    ell_border_box at;
    size_t first_word,
        end_word; /* of the prover's candidates: the sets that hold its inside points */
} box;

typedef struct {
    ell_checker *checker;
    size_t shape, done, total;
    const ell_neighbour *neighbours;
    size_t count;
    bool going;
    ell_border_kernel *sort_points;
    ell_border_points points;
    size_t capacity;
    const ell_holders *holders;
    uint32_t anchor;
    size_t words, candidate_capacity;
    uint64_t *rows; /* by neighbour: a bit for each listed set that holds it and the anchor */
    ell_set_word *candidates; /* a stack, in which a box's lie above its parent's */
    uint64_t boxes;
} prover;

static void reserve_stack(prover *p, size_t needed) {
    if (p->capacity > 0 && needed <= p->capacity)
        return;
    ell_border_points *s = &p->points;
    void *columns[] = {s->x, s->y, s->price, s->place};
    size_t old = p->capacity * sizeof(double);
    p->capacity = 2 * needed;
    for (size_t i = 0; i < 4; i++) {
        columns[i] = flint_realloc(columns[i], p->capacity * sizeof(double));
        memset((char *)columns[i] + old, 0, p->capacity * sizeof(double) - old);
    }
    *s = (ell_border_points){columns[0], columns[1],       columns[2],
                             columns[3], s->inside_places, s->swing};
}

/* Sorts the parent's undecided points for a box inside it. */
static void sort_points(prover *p, ell_border_box *b, const ell_border_box *parent) {
    b->first = parent->end + ELL_BORDER_PADDING;
    reserve_stack(p, b->first + (parent->end - parent->first) + ELL_BORDER_PADDING);
    p->sort_points(b, &p->points, parent->first, parent->end);
}

static uint64_t narrowed(const prover *p, ell_set_word candidate, const int64_t *places,
                         size_t first, size_t end) {
    for (size_t at = first; at < end && candidate.sets; at++)
        candidate.sets &= p->rows[(size_t)places[at] * p->words + candidate.word];
    return candidate.sets;
}

/* Narrows the parent's candidates for the box. Returns whether one of them holds the points that
 * are surely covered, and those on the stack up to `end`. */
static bool is_listed(prover *p, box *b, const box *parent, size_t end) {
    size_t needed = 2 * parent->end_word - parent->first_word;
    if (needed > p->candidate_capacity) {
        p->candidate_capacity = 2 * needed;
        p->candidates = flint_realloc(p->candidates, p->candidate_capacity * sizeof *p->candidates);
    }
    b->first_word = b->end_word = parent->end_word;
    for (size_t i = parent->first_word; i < parent->end_word; i++) {
        ell_set_word candidate = p->candidates[i];
        candidate.sets = narrowed(p, candidate, p->points.inside_places, parent->at.inside_count,
                                  b->at.inside_count);
        if (narrowed(p, candidate, p->points.place, b->at.first, end))
            return true;
        p->candidates[b->end_word] = candidate;
        b->end_word += candidate.sets != 0;
    }
    return false;
}

static void poll_limits(prover *p) {
#pragma omp atomic
    p->checker->result->boxes += p->boxes;
    p->boxes = 0;
    p->going = ell_proof_goes_on(p->checker, p->done, p->total);
}

/* Whether the placement at the middle of the box surely breaks the claim. */
static bool middle_refutes(prover *p, const box *b) {
    box middle = *b;
    middle.at.half[ELL_THETA] = middle.at.half[ELL_GAMMA] = 0;
    sort_points(p, &middle.at, &b->at);
    return middle.at.inside > p->checker->thresholds[p->shape] &&
           !is_listed(p, &middle, b, middle.at.first);
}

/* Returns false if some part of this half of the parent is too fine to decide. */
static bool prove_box(prover *p, const box *parent, int side, double direction) {
    if (++p->boxes == BOXES_BETWEEN_POLLS)
        poll_limits(p);
    if (!p->going)
        return true; /* the verdict is already recorded */
    box b = *parent;
    b.at.middle[side] += direction * b.at.half[side] / 2;
    b.at.half[side] /= 2;
    assert(fabs(b.at.middle[side] - parent->at.middle[side]) == b.at.half[side]);
    sort_points(p, &b.at, &parent->at);
    if (b.at.inside + b.at.undecided <= p->checker->thresholds[p->shape] ||
        is_listed(p, &b, parent, b.at.end))
        return true;
    side = b.at.doubt[ELL_THETA] > b.at.doubt[ELL_GAMMA] ? ELL_THETA : ELL_GAMMA;
    bool fine = b.at.half[side] < COARSE;
    if (fine && middle_refutes(p, &b)) {
        ell_refute_claim(p->checker, p->shape);
        p->going = false;
        return true;
    }
    if (b.at.half[side] < FINEST)
        return false;
    assert(b.at.half[side] >= LEAST_EXACT_HALF);
    /* After a doubt, the coarse boxes are still searched, since one may hold a refutation. */
    bool first = prove_box(p, &b, side, -1);
    return (first || !fine) && prove_box(p, &b, side, 1) && first;
}

static void index_sets(prover *p) {
    p->words = p->candidate_capacity =
        p->holders->starts[p->anchor + 1] - p->holders->starts[p->anchor];
    p->rows = flint_malloc((p->count * p->words + 1) * sizeof *p->rows);
    p->candidates = flint_malloc((p->words + 1) * sizeof *p->candidates);
    for (size_t place = 0; place < p->count && p->words > 0; place++)
        ell_common_holders(p->rows + place * p->words, p->holders, p->anchor,
                           p->neighbours[place].point);
}

/* The box of all placements. The anchor, and any copy of it, is covered by each of them. */
static ell_border_box whole_box(prover *p) {
    ell_scaling scaling = ell_scaling_for(p->checker->problem, p->shape);
    ell_border_box whole = {.half = {scaling.swing != 0 ? SINE_RANGE : 0, SINE_RANGE}};
    /* Each angle needs a half-turn. The double ELL_PI is a little below pi. */
    assert(whole.half[ELL_GAMMA] > ELL_PI / 2);
    assert(whole.half[ELL_THETA] > ELL_PI / 2 || scaling.swing == 0);
    const ell_point *points = p->checker->problem->points;
    ell_border_points *s = &p->points;
    s->swing = scaling.swing;
    s->inside_places =
        p->words ? flint_calloc(p->count + ELL_BORDER_PADDING, sizeof(int64_t)) : NULL;
    reserve_stack(p, p->count + ELL_BORDER_PADDING);
    for (size_t place = 0; place < p->count; place++) {
        const ell_neighbour *n = &p->neighbours[place];
        if (n->x == 0 && n->y == 0) {
            whole.inside += n->price;
            if (s->inside_places)
                s->inside_places[whole.inside_count++] = (int64_t)place;
            continue;
        }
        ell_point offset = ell_scaled_offset(&scaling, points[n->point], points[p->anchor]);
        s->x[whole.end] = offset.x;
        s->y[whole.end] = offset.y;
        s->price[whole.end] = n->price;
        s->place[whole.end++] = (int64_t)place;
    }
    return whole;
}

bool ell_subdivide(ell_checker *checker, size_t shape, const ell_holders *holders,
                   const ell_neighbour *neighbours, size_t count, uint32_t anchor, size_t done,
                   size_t total) {
    prover p = {checker,
                shape,
                done,
                total,
                neighbours,
                count,
                true,
                ELL_KERNEL_FOR(ell_border_kernel, ell_isa_resolve(ELL_ISA_BEST)),
                .holders = holders,
                anchor};
    index_sets(&p);
    box whole = {whole_box(&p), 0, p.words};
    for (size_t w = 0; w < p.words; w++)
        p.candidates[w] =
            (ell_set_word){w, narrowed(&p, (ell_set_word){w, UINT64_MAX}, p.points.inside_places, 0,
                                       whole.at.inside_count)};
    bool decided = prove_box(&p, &whole, ELL_GAMMA, -1);
    decided &= prove_box(&p, &whole, ELL_GAMMA, 1);
    poll_limits(&p);
    flint_free(p.points.x);
    flint_free(p.points.y);
    flint_free(p.points.price);
    flint_free(p.points.place);
    flint_free(p.points.inside_places);
    flint_free(p.rows);
    flint_free(p.candidates);
    return decided;
}
