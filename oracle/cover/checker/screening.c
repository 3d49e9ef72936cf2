#include "cover/checker/screening.h"
#include "cover/checker/crowd.h"
#include "ieee/environment.h"

#include <assert.h>
#include <string.h>

/* An anchor with no more points in reach takes some microseconds, which boxes would not save. */
enum { FEW_IN_REACH = 400 };
/* Of the reach: the half-width of a tile, in which the sorting of groups begins. */
#define TILE 0.5
/* A box is fine once its size, in reaches, times the points in reach is this. Few are undecided. */
#define FINE 8
/* A fine box may take one more box for this many points in reach, which its anchors would cost. */
enum { POINTS_PER_SPARE_BOX = 4 };
/* Relative to a middle, and in reaches. A narrower box could not be halved exactly. */
#define FINEST 0x1p-44
/* Of a box's shift: the radius of the widest group that it keeps whole. */
#define WIDEST_GROUP 1.0
/* Boxes are shared out between the threads once there are this many, or else are halved further. */
enum { ENOUGH_TASKS = 512, HALVINGS_PER_ROUND = 4 };
enum { BOXES_BETWEEN_POLLS = 1024 };

typedef struct {
    ell_crowd_box at;
    size_t in_reach; /* points, of its tile */
} box;

typedef struct {
    box *items;
    size_t count, capacity;
} box_list;

/* It serves one thread. */
typedef struct {
    ell_checker *checker;
    const ell_priced_groups *points;
    size_t shape;
    bool *anchors;
    bool has_sets, going;
    ell_crowd_kernel *sort_groups;
    ell_crowd crowd;
    size_t top, capacity; /* of the stack */
    double widest;        /* radius of a group that is pushed whole */
    box_list *later;      /* where boxes go at the end of a round, or NULL to finish them */
    int64_t spare_boxes;  /* of the current fine box */
    uint64_t boxes;
    size_t done, total; /* for the progress reports */
} screener;

static void add_box(const screener *s, box_list *list, const box *b) {
    omp_set_lock(&s->checker->lock);
    if (list->count == list->capacity) {
        list->capacity = 2 * list->capacity + 1;
        list->items = flint_realloc(list->items, list->capacity * sizeof *list->items);
    }
    list->items[list->count++] = *b;
    omp_unset_lock(&s->checker->lock);
}

static void poll_limits(screener *s) {
#pragma omp atomic
    s->checker->result->boxes += s->boxes;
    s->boxes = 0;
    s->going = ell_proof_goes_on(s->checker, s->done, s->total);
}

static bool count_box(screener *s) {
    if (++s->boxes == BOXES_BETWEEN_POLLS)
        poll_limits(s);
    return s->going;
}

static int64_t price_between(const screener *s, size_t first, size_t end) {
    return s->points->running[end] - s->points->running[first];
}

static void mark_members(screener *s, size_t first, size_t end) {
    for (size_t member = first; member < end; member++) {
#pragma omp atomic write
        s->anchors[member] = true;
    }
}

static void mark_group(void *context, uint32_t group) {
    screener *s = context;
    mark_members(s, s->points->index.groups[group].first, s->points->index.groups[group].end);
}

static void give_up(screener *s, const box *b) {
    for (size_t at = b->at.first; at < b->at.end; at++) {
        int64_t name = s->crowd.name[at];
        if (name < 0)
            mark_group(s, (uint32_t)~name);
        else
            mark_members(s, (size_t)name, (size_t)name + 1);
    }
}

static void reserve_stack(screener *s, size_t more) {
    if (s->top + more + ELL_CROWD_PADDING <= s->capacity)
        return;
    ell_crowd *c = &s->crowd;
    void *columns[] = {c->x, c->y, c->radius, c->price, c->name};
    size_t old = s->capacity * sizeof(double);
    s->capacity = 2 * (s->top + more + ELL_CROWD_PADDING);
    for (size_t i = 0; i < sizeof columns / sizeof *columns; i++) {
        columns[i] = flint_realloc(columns[i], s->capacity * sizeof(double));
        memset((char *)columns[i] + old, 0, s->capacity * sizeof(double) - old);
    }
    *c = (ell_crowd){.x = columns[0],
                     .y = columns[1],
                     .radius = columns[2],
                     .price = columns[3],
                     .name = columns[4],
                     .scaling = c->scaling};
}

/* What has no price matters only to whether a set is listed. */
static void push(screener *s, ell_point at, double radius, int64_t price, int64_t name) {
    s->crowd.x[s->top] = at.x;
    s->crowd.y[s->top] = at.y;
    s->crowd.radius[s->top] = radius;
    s->crowd.price[s->top] = price;
    s->crowd.name[s->top] = name;
    s->top += price > 0 || s->has_sets;
}

/* Pushes it whole if it is narrow enough, and otherwise its parts. */
static void push_group(void *context, uint32_t group) {
    screener *s = context;
    const ell_group *g = &s->points->index.groups[group];
    double radius = ell_radius_of(&s->crowd.scaling, g->half);
    if (radius <= s->widest) {
        reserve_stack(s, 1);
        push(s, g->middle, radius, price_between(s, g->first, g->end), ~(int64_t)group);
    } else if (g->second > 0) {
        push_group(s, group + 1);
        push_group(s, g->second);
    } else {
        reserve_stack(s, g->end - g->first);
        for (uint32_t m = g->first; m < g->end; m++)
            push(s, s->points->index.members[m].at, 0, price_between(s, m, m + 1), m);
    }
}

/* Sorts the groups from `first` to `end` for the box, and leaves its own on top of the stack. */
static void sort_groups(screener *s, box *b, size_t first, size_t end) {
    s->top += ELL_CROWD_PADDING;
    b->at.first = s->top;
    reserve_stack(s, end - first);
    s->sort_groups(&b->at, &s->crowd, first, end);
    s->top = b->at.end;
}

static ell_point half_of_centres(const box *b) {
    return (ell_point){b->at.half[ELL_ALONG_X], b->at.half[ELL_ALONG_Y]};
}

/* Groups are opened to half of the widest that may stay, so that the next boxes need not. */
static void set_widest(screener *s, const box *b) {
    s->widest = WIDEST_GROUP / 2 * ell_radius_of(&s->crowd.scaling, half_of_centres(b));
}

static void open_wide_groups(screener *s, box *b) {
    set_widest(s, b);
    if (b->at.widest <= 2 * s->widest)
        return;
    size_t first = s->top;
    for (size_t at = b->at.first; at < b->at.end; at++) {
        const ell_crowd *c = &s->crowd;
        reserve_stack(s, 1);
        if (c->radius[at] > s->widest)
            push_group(s, (uint32_t)~c->name[at]);
        else
            push(s, (ell_point){c->x[at], c->y[at]}, c->radius[at], c->price[at], c->name[at]);
    }
    sort_groups(s, b, first, s->top);
}

static bool is_closed(const screener *s, const box *b) {
    return b->at.inside + b->at.undecided <= s->checker->thresholds[s->shape];
}

/* How far a side moves a point of the border, in reaches. */
static double size_of_side(const screener *s, const box *b, int side) {
    const ell_scaling *scaling = &s->crowd.scaling;
    double swing = fabs(scaling->swing);
    if (side == ELL_TURNING)
        return b->at.half[side] * 2 * swing / (1 + swing);
    return b->at.half[side] / (side == ELL_ALONG_X ? scaling->reach.x : scaling->reach.y);
}

static int longest_side(const screener *s, const box *b, int sides) {
    int longest = 0;
    for (int side = 1; side < sides; side++)
        longest = size_of_side(s, b, side) > size_of_side(s, b, longest) ? side : longest;
    return longest;
}

static bool can_halve(const screener *s, const box *b, int side) {
    return b->at.half[side] > FINEST * fabs(b->at.middle[side]) &&
           size_of_side(s, b, side) > FINEST;
}

static void halve(box halves[2], const box *b, int side) {
    for (int i = 0; i < 2; i++) {
        halves[i] = *b;
        halves[i].at.half[side] /= 2;
        halves[i].at.middle[side] += i ? halves[i].at.half[side] : -halves[i].at.half[side];
        assert(fabs(halves[i].at.middle[side] - b->at.middle[side]) == halves[i].at.half[side]);
    }
}

static void screen_box(screener *s, box *b, int halvings_left);

/* The half of the higher price goes first, since a refutation would be there. */
static void screen_halves(screener *s, const box *b, int side, int halvings_left) {
    size_t top = s->top;
    box halves[2];
    halve(halves, b, side);
    for (int i = 0; i < 2; i++)
        sort_groups(s, &halves[i], b->at.first, b->at.end);
    int higher =
        halves[1].at.inside + halves[1].at.undecided > halves[0].at.inside + halves[0].at.undecided;
    screen_box(s, &halves[higher], halvings_left - 1);
    screen_box(s, &halves[!higher], halvings_left - 1);
    s->top = top;
}

/* Listed sets keep a box open however fine it is, so then it gets no spare boxes. */
static void screen_open_box(screener *s, box *b, int halvings_left) {
    int side = longest_side(s, b, ELL_CROWD_SIDES);
    bool is_fine = size_of_side(s, b, side) * (double)b->in_reach <= FINE;
    bool starts_fine = is_fine && s->spare_boxes < 0;
    if (starts_fine)
        s->spare_boxes = s->has_sets ? 0 : (int64_t)(b->in_reach / POINTS_PER_SPARE_BOX);
    if (s->spare_boxes == 0 || !can_halve(s, b, side)) {
        give_up(s, b);
    } else if (!is_fine && s->later && halvings_left <= 0) {
        add_box(s, s->later, b);
    } else {
        s->spare_boxes -= is_fine;
        screen_halves(s, b, side, halvings_left);
    }
    if (starts_fine)
        s->spare_boxes = -1;
}

static void screen_box(screener *s, box *b, int halvings_left) {
    if (!count_box(s) || is_closed(s, b))
        return;
    size_t top = s->top;
    open_wide_groups(s, b);
    bool is_above = b->at.inside > s->checker->thresholds[s->shape];
    if (is_above && !s->has_sets) {
        ell_refute_claim(s->checker, s->shape);
        s->going = false;
    } else if (is_above) {
        give_up(s, b);
    } else if (!is_closed(s, b)) {
        screen_open_box(s, b, halvings_left);
    }
    s->top = top;
}

static ell_window window_of(const screener *s, const box *b) {
    ell_point half = half_of_centres(b), reach = s->crowd.scaling.reach;
    return (ell_window){.middle = {b->at.middle[ELL_ALONG_X], b->at.middle[ELL_ALONG_Y]},
                        .reach = {half.x + reach.x, half.y + reach.y}};
}

static void screen_afresh(screener *s, box b) {
    s->top = 0;
    s->spare_boxes = -1;
    b.at.inside = 0;
    set_widest(s, &b);
    ell_visit_window(&s->points->index, window_of(s, &b), push_group, s);
    sort_groups(s, &b, 0, s->top);
    screen_box(s, &b, HALVINGS_PER_ROUND);
}

typedef struct {
    const screener *screener;
    int64_t price;
    size_t count;
} tally;

static void tally_group(void *context, uint32_t group) {
    tally *t = context;
    const ell_group *g = &t->screener->points->index.groups[group];
    t->price += price_between(t->screener, g->first, g->end);
    t->count += g->end - g->first;
}

/* Halves the centres down to tiles, by all that lies in their reach. */
static void list_tiles(screener *s, box_list *tiles, box *b) {
    tally t = {.screener = s};
    ell_visit_window(&s->points->index, window_of(s, b), tally_group, &t);
    if (!count_box(s) || t.price <= s->checker->thresholds[s->shape])
        return;
    b->in_reach = t.count;
    int side = longest_side(s, b, ELL_TURNING);
    if (t.count <= FEW_IN_REACH || !can_halve(s, b, side)) {
        ell_visit_window(&s->points->index, window_of(s, b), mark_group, s);
    } else if (size_of_side(s, b, side) <= TILE) {
        add_box(s, tiles, b);
    } else {
        box halves[2];
        halve(halves, b, side);
        list_tiles(s, tiles, &halves[0]);
        list_tiles(s, tiles, &halves[1]);
    }
}

/* A power of two that is above the sum, by far more than its rounding. */
static double half_around(double middle, double half, double reach) {
    return ldexp(4, ilogb(fabs(middle) + half + reach));
}

/* Every placement that covers a point. The angles are a little over pi wide. */
static box whole_box(const screener *s) {
    const ell_group *all = s->points->index.groups;
    const ell_scaling *scaling = &s->crowd.scaling;
    box whole = {
        .at.half = {[ELL_ALONG_X] = half_around(all->middle.x, all->half.x, scaling->reach.x),
                    [ELL_ALONG_Y] = half_around(all->middle.y, all->half.y, scaling->reach.y),
                    [ELL_TURNING] = scaling->swing != 0 ? SINE_RANGE : 0}};
    assert(whole.at.half[ELL_TURNING] > ELL_PI / 2 || scaling->swing == 0);
    return whole;
}

/* Returns the boxes that are left for the next round. */
static box_list screen_round(const screener *start, const box_list *boxes) {
    box_list later = {0};
#pragma omp parallel
    {
        ELL_DEFAULT_ENVIRONMENT;
        screener s = *start;
        s.later = boxes->count < ENOUGH_TASKS ? &later : NULL;
        s.total = s.checker->problem->shape_count * boxes->count;
#pragma omp for schedule(dynamic)
        for (size_t i = 0; i < boxes->count; i++) {
            s.done = s.shape * boxes->count + (s.later ? 0 : i);
            if (s.going)
                screen_afresh(&s, boxes->items[i]);
            poll_limits(&s);
        }
        void *columns[] = {s.crowd.x, s.crowd.y, s.crowd.radius, s.crowd.price, s.crowd.name};
        for (size_t i = 0; i < sizeof columns / sizeof *columns; i++)
            flint_free(columns[i]);
    }
    return later;
}

void ell_screen_anchors(bool *anchors, ell_checker *checker, const ell_priced_groups *points,
                        size_t shape) {
    if (points->index.member_count == 0)
        return;
    screener s = {.checker = checker,
                  .points = points,
                  .shape = shape,
                  .anchors = anchors,
                  .has_sets = checker->proof->claims[shape].set_count > 0,
                  .going = true,
                  .sort_groups = ELL_KERNEL_FOR(ell_crowd_kernel, ell_isa_resolve(ELL_ISA_BEST)),
                  .crowd.scaling = ell_scaling_for(checker->problem, shape),
                  .done = shape,
                  .total = checker->problem->shape_count};
    box_list boxes = {0};
    box whole = whole_box(&s);
    list_tiles(&s, &boxes, &whole);
    poll_limits(&s);
    while (boxes.count > 0) {
        box_list later = screen_round(&s, &boxes);
        flint_free(boxes.items);
        boxes = later;
    }
    flint_free(boxes.items);
}
