#include "cover/geometry/groups.h"

#include <ellcover/flint.h>
#include <math.h>

/* Two of the widest vectors. Smaller leaves would cost more to open than they save. */
enum { LEAF_POINTS = 16 };
/* Relative. It covers the roundings of a group's half-width, and of a test against it. */
#define HALF_MARGIN 0x1p-40

typedef struct {
    ell_groups *groups;
    size_t capacity;
} builder;

static ell_group group_of(const ell_group_member *members, uint32_t first, uint32_t end) {
    ell_point low = members[first].at, high = low;
    for (const ell_group_member *m = members + first; m < members + end; m++) {
        low = (ell_point){m->at.x < low.x ? m->at.x : low.x, m->at.y < low.y ? m->at.y : low.y};
        high =
            (ell_point){m->at.x > high.x ? m->at.x : high.x, m->at.y > high.y ? m->at.y : high.y};
    }
    ell_point middle = {(low.x + high.x) / 2, (low.y + high.y) / 2};
    return (ell_group){.middle = middle,
                       .half = {fmax(high.x - middle.x, middle.x - low.x),
                                fmax(high.y - middle.y, middle.y - low.y)},
                       .first = first,
                       .end = end};
}

/* Puts the members below the middle first, and returns where the others begin. */
static uint32_t part_members(ell_group_member *members, const ell_group *g) {
    bool by_x = g->half.x >= g->half.y;
    uint32_t split = g->first;
    for (uint32_t i = g->first; i < g->end; i++) {
        ell_group_member held = members[i];
        members[i] = members[split];
        members[split] = held;
        split += by_x ? held.at.x < g->middle.x : held.at.y < g->middle.y;
    }
    return split;
}

static void add_group(builder *b, uint32_t first, uint32_t end) {
    ell_groups *g = b->groups;
    if (g->group_count == b->capacity) {
        b->capacity = 2 * b->capacity + 1;
        g->groups = flint_realloc(g->groups, b->capacity * sizeof *g->groups);
    }
    size_t own = g->group_count++;
    g->groups[own] = group_of(g->members, first, end);
    uint32_t split = end - first > LEAF_POINTS ? part_members(g->members, &g->groups[own]) : first;
    if (split == first || split == end) /* few, or too close for doubles to part */
        return;
    add_group(b, first, split);
    g->groups[own].second = (uint32_t)g->group_count;
    add_group(b, split, end);
}

void ell_groups_init(ell_groups *g, const ell_point *points, size_t count) {
    *g =
        (ell_groups){.member_count = count, .members = flint_calloc(count + 1, sizeof *g->members)};
    for (uint32_t i = 0; i < count; i++)
        g->members[i] = (ell_group_member){.at = points[i], .point = i};
    if (count > 0)
        add_group(&(builder){.groups = g}, 0, (uint32_t)count);
}

void ell_groups_clear(ell_groups *g) {
    flint_free(g->members);
    flint_free(g->groups);
}

static void visit_below(const ell_groups *g, uint32_t group, const ell_window *w,
                        ell_group_visitor *visit, void *context) {
    const ell_group *own = &g->groups[group];
    double dx = fabs(own->middle.x - w->middle.x);
    double dy = fabs(own->middle.y - w->middle.y);
    if (dx > (w->reach.x + own->half.x) * (1 + HALF_MARGIN) ||
        dy > (w->reach.y + own->half.y) * (1 + HALF_MARGIN))
        return;
    bool within = dx + own->half.x <= w->reach.x && dy + own->half.y <= w->reach.y;
    if (within || own->second == 0) {
        visit(context, group);
        return;
    }
    visit_below(g, group + 1, w, visit, context);
    visit_below(g, own->second, w, visit, context);
}

void ell_visit_window(const ell_groups *g, ell_window window, ell_group_visitor *visit,
                      void *context) {
    if (g->group_count > 0)
        visit_below(g, 0, &window, visit, context);
}
