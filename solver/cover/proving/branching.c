/* Many families are drawn, and ranked by how far the solution's columns would have to move to
 * satisfy each child. The best few are then tried in the linear program (strong branching). */
#include "cover/proving/branching.h"
#include "cover/bound/master.h"
#include "cover/proving/families.h"

#include <stdlib.h>
#include <string.h>

/* This many random families are drawn for each column of the fractional solution, so that every
 * region with fractions gets a few. */
enum { DRAWS_PER_COLUMN = 12 };
/* At most this many are drawn in all. Ranking more would cost as much as solving a child node. */
enum { MAX_DRAWS = 400 };
/* At most this many of the best are probed, which loads two linear programs for each. */
enum { MAX_TRIED = 4 };
/* A probe takes this many pivots. That tells a branch that moves the bound from one that does
 * not. */
enum { PROBE_STEPS = 20 };
/* An amount this near to a whole number counts as one. It is far above Clp's tolerance. */
#define WHOLE 1e-6
/* A family is scored by how far ellipses must move to enter or leave it. Each move counts as this
 * many radii longer, so that very short ones are still ranked by their amounts. */
#define LEAST_MOVE 0.01
/* A move counts as this many radii at most, since the ellipse has then lost most of its points. */
#define LONGEST_MOVE 1.0
/* A family is worth a probe if its score is at least this share of the best. */
#define SHORTLIST_SHARE 0.3
/* Two families that differ by less than this much of an ellipse would give the same probe, so only
 * one is tried. */
#define DISTINCT_AMOUNT 0.3

/* A column of the solution, as one family sees it. */
typedef struct {
    uint32_t column;
    double amount;
    bool member;
    double distance; /* to the border */
    bool moved;
} supporter;

typedef struct {
    ell_family family;
    uint32_t limit;
    uint32_t order; /* of its drawing */
    double score;
} candidate;

typedef struct {
    const ell_core *core;
    const ell_relaxation *r;
    ell_scope scope;
    supporter *support;
    size_t support_count;
    candidate *candidates;
    size_t candidate_count;

    size_t tried_count; /* of the first candidates */
    uint64_t *tried[MAX_TRIED];
    double child_bounds[2 * MAX_TRIED];
    size_t child_work[2 * MAX_TRIED];
} brancher;

static bool list_support(brancher *b) {
    const ell_relaxation *r = b->r;
    b->support = ELL_NEW(&b->scope, supporter, r->column_count);
    b->candidates = ELL_NEW(&b->scope, candidate, MAX_DRAWS + r->column_count);
    for (size_t i = 0; !b->scope.failed && i < r->column_count; i++)
        if (r->amounts[i] > WHOLE / (double)r->column_count)
            b->support[b->support_count++] =
                (supporter){.column = r->columns[i], .amount = r->amounts[i]};
    return b->support_count > 0;
}

static supporter *nearest_unmoved(const brancher *b, bool member) {
    supporter *nearest = NULL;
    for (supporter *s = b->support; s < b->support + b->support_count; s++)
        if (s->member == member && !s->moved && (!nearest || s->distance < nearest->distance))
            nearest = s;
    return nearest;
}

/* Of moving an amount across the border, from the members or from the others. */
static double cost_of_moving(const brancher *b, double amount, bool member) {
    double cost = 0;
    while (amount > WHOLE) {
        supporter *nearest = nearest_unmoved(b, member);
        if (!nearest)
            break;
        cost += fmin(amount, nearest->amount) * nearest->distance;
        amount -= nearest->amount;
        nearest->moved = true;
    }
    return cost;
}

/* A family is a candidate if the solution takes a fractional amount of it. */
static void consider(brancher *b, ell_family family) {
    double inside = 0;
    for (supporter *s = b->support; s < b->support + b->support_count; s++) {
        double distance = ell_distance_from(&family, b->core, s->column);
        s->member = distance < 0;
        s->distance = LEAST_MOVE + ell_smaller(fabs(distance), LONGEST_MOVE);
        s->moved = false;
        inside += s->member ? s->amount : 0;
    }
    double fraction = inside - floor(inside);
    if (fraction < WHOLE || fraction > 1 - WHOLE || !(inside < (double)b->core->model->k))
        return;
    double moving_out = cost_of_moving(b, fraction, true);
    double moving_in = cost_of_moving(b, 1 - fraction, false);
    b->candidates[b->candidate_count] = (candidate){.family = family,
                                                    .limit = (uint32_t)inside,
                                                    .order = (uint32_t)b->candidate_count,
                                                    .score = moving_out * moving_in};
    b->candidate_count++;
}

/* Returns the work done. */
static size_t list_candidates(brancher *b, ell_random *random) {
    size_t draws = ell_fewer(DRAWS_PER_COLUMN * b->support_count, MAX_DRAWS);
    for (size_t i = 0; i < draws; i++) {
        const supporter *near = &b->support[ell_random_below(random, b->support_count)];
        consider(b, ell_draw_family(b->core, near->column, random));
    }
    for (size_t i = 0; i < b->support_count && b->candidate_count < 2 * MAX_TRIED; i++)
        consider(b, ell_family_of_column(b->support[i].column));
    return ELL_WORK_RANK_COLUMN * draws * b->support_count;
}

static int better_first(const void *left, const void *right) {
    const candidate *p = left, *q = right;
    return p->score != q->score ? ell_order(q->score, p->score) : ell_order(p->order, q->order);
}

static bool differ(const brancher *b, const ell_family *p, const ell_family *q) {
    double amount = 0;
    for (const supporter *s = b->support; s < b->support + b->support_count; s++)
        if (ell_is_in_family(p, b->core, s->column) != ell_is_in_family(q, b->core, s->column))
            amount += s->amount;
    return amount >= DISTINCT_AMOUNT;
}

/* Moves the best distinct candidates to the front. */
static void shortlist(brancher *b) {
    candidate *all = b->candidates;
    qsort(all, b->candidate_count, sizeof *all, better_first);
    b->tried_count = 1;
    for (size_t i = 1; i < b->candidate_count && b->tried_count < MAX_TRIED; i++) {
        bool wanted = all[i].score >= SHORTLIST_SHARE * all[0].score;
        for (size_t j = 0; j < b->tried_count && wanted; j++)
            wanted = differ(b, &all[i].family, &all[j].family);
        if (wanted)
            all[b->tried_count++] = all[i];
    }
}

static void try_child(void *context, size_t index) {
    brancher *b = context;
    ell_decision d = {.earlier = b->r->decision,
                      .family = b->tried[index / 2],
                      .limit = b->candidates[index / 2].limit,
                      .depth = (uint32_t)ell_decision_count(b->r->decision),
                      .more = index % 2};
    b->child_bounds[index] =
        ell_try_decision(&b->child_work[index], b->core, b->r, &d, PROBE_STEPS);
}

/* A probe sees only the working set. */
static bool mark_tried(brancher *b) {
    for (size_t i = 0; i < b->tried_count; i++) {
        b->tried[i] = ell_new_bits(&b->scope, b->core->column_count);
        if (!b->tried[i])
            return false;
        for (size_t j = 0; j < b->r->column_count; j++)
            if (ell_is_in_family(&b->candidates[i].family, b->core, b->r->columns[j]))
                ell_set_bit(b->tried[i], b->r->columns[j]);
    }
    return true;
}

/* The candidate with the greatest product of its score and the shares of the gap that its two
 * children close. A product prefers two fair children to one good and one useless. */
static const candidate *strongest(brancher *b, size_t *work, double cutoff) {
    const candidate *best = b->candidates;
    if (b->tried_count == 1 || !mark_tried(b))
        return best;
    ell_for_each(2 * b->tried_count, try_child, b);
    double gap = b->r->bound - cutoff;
    double most = 0;
    for (size_t i = 0; i < b->tried_count; i++) {
        double score = b->candidates[i].score;
        for (size_t child = 2 * i; child < 2 * i + 2; child++) {
            score *= fmax(fmin((b->r->bound - b->child_bounds[child]) / gap, 1), WHOLE);
            *work += b->child_work[child];
        }
        if (score > most) {
            most = score;
            best = &b->candidates[i];
        }
    }
    return best;
}

static bool was_decided(const brancher *b, const uint64_t *family, uint32_t limit) {
    size_t bytes = ell_bit_words(b->core->column_count) * sizeof *family;
    for (const ell_decision *d = b->r->decision; d; d = d->earlier)
        if (d->limit == limit && memcmp(d->family, family, bytes) == 0)
            return true;
    return false;
}

/* The solution is whole, but rounding has left its bound open. Pinning its columns one by one shuts
 * it. */
static bool pin_column(uint64_t *family, uint32_t *limit, const brancher *b) {
    for (const supporter *s = b->support; s < b->support + b->support_count; s++) {
        double taken = fmin(round(s->amount), (double)b->core->model->k);
        if (taken < 1)
            continue;
        *limit = (uint32_t)taken - 1;
        ell_set_bit(family, s->column);
        if (!was_decided(b, family, *limit))
            return true;
        ell_clear_bit(family, s->column);
    }
    return false;
}

bool ell_choose_branch(uint64_t *family, uint32_t *limit, size_t *work, const ell_core *core,
                       const ell_relaxation *r, double cutoff, ell_random random) {
    assert(r->bound > cutoff);
    brancher b = {.core = core, .r = r, .scope.run = core->model->run};
    bool found = list_support(&b);
    if (found)
        *work += list_candidates(&b, &random) + ELL_WORK_MARK_COLUMN * core->column_count;
    if (b.candidate_count > 0) {
        shortlist(&b);
        const candidate *best = strongest(&b, work, cutoff);
        ELL_FOR_BITS(column, r->active, core->column_count)
            if (ell_is_in_family(&best->family, core, column))
                ell_set_bit(family, column);
        *limit = best->limit;
    } else if (found) {
        found = pin_column(family, limit, &b);
    }
    assert(!found || *limit < core->model->k);
    ell_scope_clear(&b.scope);
    return found;
}
