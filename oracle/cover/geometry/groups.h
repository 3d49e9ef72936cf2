/* The oracle's own index of the points: a tree of groups, each halved across its longer side. */
#ifndef ELL_GROUPS_H
#define ELL_GROUPS_H

#include <ellcover/types.h>

typedef struct {
    ell_point at;
    uint32_t point; /* its number in the problem */
} ell_group_member;

typedef struct {
    ell_point middle, half; /* every member is within `half` of it, but for one rounding */
    uint32_t first, end;    /* members */
    uint32_t second;        /* child; the first is the next group. 0 for a leaf */
} ell_group;

typedef struct {
    size_t member_count, group_count;
    ell_group_member *members;
    ell_group *groups; /* in preorder */
} ell_groups;

void ell_groups_init(ell_groups *g, const ell_point *points, size_t count);
void ell_groups_clear(ell_groups *g);

/* The places within `reach` of `middle`, along x and y. Give the reach a margin for rounding. */
typedef struct {
    ell_point middle, reach;
} ell_window;

/* Visits disjoint groups, which hold every point of the window and some near it. */
typedef void ell_group_visitor(void *context, uint32_t group);
void ell_visit_window(const ell_groups *g, ell_window window, ell_group_visitor *visit,
                      void *context);

#endif
