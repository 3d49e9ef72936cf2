/* Many families are drawn, and ranked by how far the solution's columns would have to move to
 * satisfy each child. The best few are then tried in the linear program (strong branching). */
#include "cover/proving/branching.h"
#include "cover/bound/master.h"

#include <stdlib.h>
#include <string.h>

enum {
    DRAWS = 400,
    DRAWS_PER_COLUMN = 12,
    MAX_TRIED = 4,
    TRIAL_STEPS = 20,
    DRAW_WORK = 30,
    MARK_WORK = 6
};
/* An amount this near to a whole number counts as one. */
#define WHOLE 1e-6
/* In radii: the size of a disc of centres, and what any move counts for at the least and most. */
#define SMALLEST_DISC 0.3
#define LARGEST_DISC 2.0
#define LEAST_MOVE 0.01
#define LONGEST_MOVE 1.0
/* Of the draws, this share asks for the columns that hold a point. The others ask for a disc. */
#define POINT_SHARE 0.25
/* A family is tried if it ranks within this share of the best, and differs from those before it by
 * the second amount of the solution. */
#define SHORTLIST_SHARE 0.3
#define DISTINCT_AMOUNT 0.3

typedef struct {
    enum { CENTRED_IN_DISC, HOLDING_POINT, ANYWHERE, ONE_COLUMN } rule;
    uint32_t class_index; /* ELL_NONE for every class */
    uint32_t index;       /* of the point or the column */
    ell_point centre, unit;
    double radius; /* in that unit */
    uint32_t limit, order;
    double score;
} family;

typedef struct {
    double distance, amount;
} mass;

typedef struct {
    const ell_core *core;
    const ell_relaxation *r;
    ell_scope scope;
    size_t support_count;
    struct supporter {
        uint32_t column;
        double amount;
        ell_frame frame;
    } * support;
    mass *masses;
    family *families;
    size_t family_count, tried_count;
    uint64_t *bits[MAX_TRIED];
    double bounds[2 * MAX_TRIED];
    size_t work[2 * MAX_TRIED];
} brancher;

static double disc_distance(const family *f, ell_point centre) {
    double u = (centre.x - f->centre.x) / f->unit.x, v = (centre.y - f->centre.y) / f->unit.y;
    return sqrt(u * u + v * v) - f->radius;
}

static bool belongs(const family *f, const ell_core *core, size_t column) {
    if (f->class_index != ELL_NONE && core->class_of[column] != f->class_index)
        return false;
    if (f->rule == CENTRED_IN_DISC)
        return disc_distance(f, ell_column_placement(core, column).centre) < 0;
    return f->rule == HOLDING_POINT ? ell_set_holds(ell_column_set(core, column), f->index)
                                    : f->rule == ANYWHERE || column == f->index;
}

/* How far a column must move to enter or leave the family. It is negative for a member. */
static double distance_of(const family *f, const ell_core *core, const struct supporter *s) {
    double distance = LONGEST_MOVE;
    if (f->class_index == ELL_NONE || core->class_of[s->column] == f->class_index)
        distance = f->rule == CENTRED_IN_DISC ? disc_distance(f, s->frame.origin)
                   : f->rule == HOLDING_POINT
                       ? sqrt(ELL_LEFT_SIDE(&s->frame, f->centre.x, f->centre.y)) - 1
                   : f->rule == ANYWHERE ? LONGEST_MOVE
                                         : 0;
    distance = LEAST_MOVE + fmin(fabs(distance), LONGEST_MOVE);
    return belongs(f, core, s->column) ? -distance : distance;
}

/* The cost of moving `amount` across the border, from the masses on one side that are nearest to
 * it. */
static double cost_of_moving(mass *masses, size_t count, double amount, double side) {
    double cost = 0;
    while (amount > WHOLE) {
        mass *nearest = NULL;
        for (mass *m = masses; m < masses + count; m++)
            if (m->amount > 0 && side * m->distance > 0 &&
                (!nearest || side * m->distance < side * nearest->distance))
                nearest = m;
        if (!nearest)
            break;
        cost += fmin(amount, nearest->amount) * side * nearest->distance;
        amount -= nearest->amount;
        nearest->amount = 0;
    }
    return cost;
}

static void consider(brancher *b, family f) {
    double inside = 0;
    for (size_t i = 0; i < b->support_count; i++) {
        b->masses[i] = (mass){distance_of(&f, b->core, &b->support[i]), b->support[i].amount};
        inside += b->masses[i].distance < 0 ? b->masses[i].amount : 0;
    }
    double part = inside - floor(inside);
    if (part < WHOLE || part > 1 - WHOLE || !(inside < (double)b->core->model->k))
        return;
    f.limit = (uint32_t)inside;
    f.order = (uint32_t)b->family_count;
    f.score = cost_of_moving(b->masses, b->support_count, part, -1) *
              cost_of_moving(b->masses, b->support_count, 1 - part, 1);
    b->families[b->family_count++] = f;
}

static uint32_t draw_member(ell_set set, ell_random *random) {
    uint32_t word = set.words[ell_random_below(random, set.count)], bits = ell_word_bits(word);
    for (size_t skipped = ell_random_below(random, (size_t)__builtin_popcount(bits)); skipped > 0;
         skipped--)
        bits &= bits - 1;
    return (uint32_t)ell_word_start(word) + (uint32_t)__builtin_ctz(bits);
}

static void draw_family(brancher *b, ell_random *random) {
    const ell_model *model = b->core->model;
    const struct supporter *near = &b->support[ell_random_below(random, b->support_count)];
    uint32_t class_index = b->core->class_of[near->column];
    family f = {.class_index =
                    model->class_count > 1 && ell_random_below(random, 2) ? class_index : ELL_NONE,
                .unit = ell_unit_of(ell_kind_of(model, class_index))};
    if (ell_random_uniform(random, 0, 1) < POINT_SHARE) {
        f.rule = HOLDING_POINT;
        f.index = draw_member(ell_column_set(b->core, near->column), random);
        f.centre = ell_kd_point(&model->tree, f.index);
    } else {
        f.rule = CENTRED_IN_DISC;
        f.centre.x = near->frame.origin.x + f.unit.x * ell_random_uniform(random, -1, 1);
        f.centre.y = near->frame.origin.y + f.unit.y * ell_random_uniform(random, -1, 1);
        f.radius = ell_random_uniform(random, SMALLEST_DISC, LARGEST_DISC);
    }
    consider(b, f);
}

static bool list_support(brancher *b) {
    const ell_relaxation *r = b->r;
    b->support = ELL_NEW(&b->scope, struct supporter, r->column_count);
    b->masses = ELL_NEW(&b->scope, mass, r->column_count);
    b->families = ELL_NEW(&b->scope, family, DRAWS + 2 * r->column_count);
    for (size_t i = 0; !b->scope.failed && i < r->column_count; i++) {
        ell_slot slot = {b->core->class_of[r->columns[i]],
                         ell_column_placement(b->core, r->columns[i])};
        if (r->amounts[i] > WHOLE / (double)r->column_count)
            b->support[b->support_count++] = (struct supporter){
                r->columns[i], r->amounts[i], ell_slot_frame(b->core->model, slot)};
    }
    return b->support_count > 0;
}

static size_t list_families(brancher *b, ell_random *random) {
    size_t draws =
        DRAWS_PER_COLUMN * b->support_count < DRAWS ? DRAWS_PER_COLUMN * b->support_count : DRAWS;
    for (size_t i = 0; i < draws; i++)
        draw_family(b, random);
    for (size_t i = 0; i < b->support_count && b->core->model->class_count > 1; i++)
        consider(b, (family){ANYWHERE, .class_index = b->core->class_of[b->support[i].column]});
    for (size_t i = 0; i < b->support_count && b->family_count < 2 * MAX_TRIED; i++)
        consider(b, (family){ONE_COLUMN, ELL_NONE, .index = b->support[i].column});
    return DRAW_WORK * draws * b->support_count;
}

/* The solution is whole, but rounding has left its bound open. Pinning its columns one by one shuts
 * it. */
static bool pin_column(uint64_t *bits, uint32_t *limit, const brancher *b) {
    for (const struct supporter *s = b->support; s < b->support + b->support_count; s++) {
        bool open = s->amount > 0.5;
        *limit = (uint32_t)fmax(0, fmin(round(s->amount), (double)b->core->model->k) - 1);
        ell_flip_bit(bits, s->column);
        for (const ell_decision *d = b->r->decision; d && open; d = d->earlier)
            open =
                d->limit != *limit ||
                memcmp(d->family, bits, ell_bit_words(b->core->column_count) * sizeof *bits) != 0;
        if (open)
            return true;
        ell_flip_bit(bits, s->column);
    }
    return false;
}

static int better_first(const void *left, const void *right) {
    const family *p = left, *q = right;
    return p->score != q->score ? (p->score < q->score) - (p->score > q->score)
                                : (p->order > q->order) - (p->order < q->order);
}

static void mark_family(uint64_t *bits, const family *f, const brancher *b) {
    ELL_FOR_BITS(column, b->r->alive, b->core->column_count)
        if (belongs(f, b->core, column))
            ell_flip_bit(bits, column);
}

/* Moves the best distinct families to the front. */
static void shortlist(brancher *b) {
    qsort(b->families, b->family_count, sizeof *b->families, better_first);
    for (const family *f = b->families;
         f < b->families + b->family_count && b->tried_count < MAX_TRIED; f++) {
        bool distinct = f->score >= SHORTLIST_SHARE * b->families[0].score;
        for (const family *other = b->families; other < b->families + b->tried_count && distinct;
             other++) {
            double amount = 0;
            for (const struct supporter *s = b->support; s < b->support + b->support_count; s++)
                amount += belongs(f, b->core, s->column) != belongs(other, b->core, s->column)
                              ? s->amount
                              : 0;
            distinct = amount >= DISTINCT_AMOUNT;
        }
        if (distinct || b->tried_count == 0)
            b->families[b->tried_count++] = *f;
    }
}

static void try_child(void *context, size_t index) {
    brancher *b = context;
    ell_decision d = {b->r->decision, b->bits[index / 2], b->families[index / 2].limit,
                      (uint32_t)ell_decision_count(b->r->decision), index % 2};
    b->bounds[index] = ell_try_decision(&b->work[index], b->core, b->r, &d, TRIAL_STEPS);
}

/* The family with the greatest product of its rank and the falls of its two children's bounds. */
static size_t strongest(brancher *b, size_t *work, double cutoff) {
    for (size_t i = 0; i < b->tried_count; i++) {
        if (!(b->bits[i] = ELL_NEW(&b->scope, uint64_t, ell_bit_words(b->core->column_count))))
            return 0;
        for (const uint32_t *column = b->r->columns; column < b->r->columns + b->r->column_count;
             column++)
            if (belongs(&b->families[i], b->core, *column))
                ell_flip_bit(b->bits[i], *column);
    }
    ell_for_each(2 * b->tried_count, try_child, b);
    size_t best = 0;
    double most = 0, gap = b->r->bound - cutoff;
    for (size_t i = 0; i < b->tried_count; i++) {
        double score = b->families[i].score;
        for (size_t side = 2 * i; side < 2 * i + 2; side++) {
            score *= fmax(fmin((b->r->bound - b->bounds[side]) / gap, 1), WHOLE);
            *work += b->work[side];
        }
        best = score > most ? i : best;
        most = fmax(most, score);
    }
    return best;
}

bool ell_choose_branch(uint64_t *bits, uint32_t *limit, size_t *work, const ell_core *core,
                       const ell_relaxation *r, double cutoff, ell_random random) {
    brancher b = {core, r, .scope.run = core->model->run};
    bool found = list_support(&b);
    if (found)
        *work += list_families(&b, &random) + MARK_WORK * core->column_count;
    if (b.family_count > 0) {
        shortlist(&b);
        const family *best = &b.families[b.tried_count > 1 ? strongest(&b, work, cutoff) : 0];
        mark_family(bits, best, &b);
        *limit = best->limit;
    } else if (found) {
        found = pin_column(bits, limit, &b);
    }
    ell_scope_clear(&b.scope);
    return found;
}
