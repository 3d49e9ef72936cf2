/* A large box need not tell near points apart, so it takes a whole node of the k-d tree as one
 * item. Only the nodes that stay undecided are opened as the boxes shrink. So the cost of a box
 * follows the length of the ellipse's border, and not the number of points. */
#include "cover/geometry/items.h"

#include <string.h>

/* A kernel reads the padding, so new room is zeroed. */
static bool grow_column(ell_scope *scope, double **column, size_t needed) {
    size_t had = ELL_CAPACITY(*column);
    if (!ELL_RESERVE(scope, *column, needed))
        return false;
    memset(*column + had, 0, (ELL_CAPACITY(*column) - had) * sizeof **column);
    return true;
}

static bool grow_stack(ell_explorer *x, size_t needed) {
    enum { SPARE = 256 }; /* items, which is all that most tasks need */
    ell_items *s = &x->items;
    size_t had = ELL_CAPACITY(s->index);
    needed += SPARE;
    bool grown = grow_column(&x->scope, &s->u, needed) && grow_column(&x->scope, &s->v, needed) &&
                 grow_column(&x->scope, &s->price, needed) &&
                 grow_column(&x->scope, &s->radius, needed) &&
                 ELL_RESERVE(&x->scope, s->index, needed);
    if (grown)
        memset(s->index + had, 0, (ELL_CAPACITY(s->index) - had) * sizeof *s->index);
    x->exhausted |= !grown;
    return grown;
}

static bool reserve(ell_explorer *x, size_t needed) {
    return needed + ELL_BOX_PADDING <= ELL_CAPACITY(x->items.index) || grow_stack(x, needed);
}

typedef struct {
    ell_point at; /* in the slice's frame */
    double price, radius;
    size_t index;
} item;

static item item_at(const ell_items *s, size_t i) {
    return (item){.at = ell_point_of(s->u[i], s->v[i]),
                  .price = s->price[i],
                  .radius = s->radius[i],
                  .index = (size_t)s->index[i]};
}

static void push(ell_items *s, size_t *top, item pushed) {
    s->u[*top] = pushed.at.x;
    s->v[*top] = pushed.at.y;
    s->price[*top] = pushed.price;
    s->radius[*top] = pushed.radius;
    s->index[*top] = (int64_t)pushed.index;
    ++*top;
}

/* A point of no price matters only to which sets are maximal. */
static bool matters(const ell_explorer *x, double price) {
    return price > 0 || x->query.wanted == ELL_EVERY_MAXIMAL;
}

/* Returns false if the node is too wide to be one item. */
static bool push_node(ell_explorer *x, size_t *top, size_t node, double widest) {
    ell_rectangle bounds = x->model->tree.nodes[node].bounds;
    ell_point low = ell_in_tile(x, bounds.low);
    ell_point high = ell_in_tile(x, bounds.high);
    ell_point diagonal = ell_minus(high, low);
    double radius = sqrt(ell_dot(diagonal, diagonal)) / 2;
    if (!(radius > 0 && radius <= widest))
        return false;
    ell_point middle = ell_point_of((low.x + high.x) / 2, (low.y + high.y) / 2);
    push(&x->items, top,
         (item){.at = ell_in_slice(x, middle),
                .price = x->priced->sums[node],
                .radius = radius,
                .index = node});
    return true;
}

static void push_points(ell_explorer *x, size_t *top, size_t leaf, const ell_rectangle *window) {
    const ell_kd_tree *tree = &x->model->tree;
    for (size_t i = ell_kd_first(tree, leaf), end = ell_kd_end(tree, leaf); i < end; i++) {
        ell_point p = ell_kd_point(tree, i);
        double price = x->priced->prices[i];
        x->finding.work += ELL_WORK_PUSH_POINT;
        if (matters(x, price) && (!window || ell_rectangle_holds(*window, ell_rectangle_at(p))))
            push(&x->items, top,
                 (item){.at = ell_in_slice(x, ell_in_tile(x, p)), .price = price, .index = i});
    }
}

/* Pushes what lies below a node, and in the window unless that is NULL. */
static void push_below(ell_explorer *x, size_t *top, size_t root, double widest,
                       const ell_rectangle *window) {
    const ell_kd_tree *tree = &x->model->tree;
    size_t end = ell_kd_skip(tree, root);
    for (size_t at = root; at < end && reserve(x, *top + ELL_BLOCK);) {
        x->finding.work += ELL_WORK_PUSH_NODE;
        bool wanted = matters(x, x->priced->sums[at]) &&
                      (!window || ell_rectangles_meet(tree->nodes[at].bounds, *window));
        if (!wanted || (widest > 0 && push_node(x, top, at, widest))) {
            at = ell_kd_skip(tree, at);
            continue;
        }
        if (ell_kd_is_leaf(tree, at))
            push_points(x, top, at, window);
        at++;
    }
}

size_t ell_gather_items(ell_explorer *x, ell_rectangle window, double widest) {
    assert(x->sine == 0);
    size_t count = 0;
    push_below(x, &count, 0, widest, &window);
    return count;
}

/* If there is no room, the box keeps its bound and the explorer is exhausted. */
static void classify(ell_explorer *x, ell_box *box, size_t first, size_t end, size_t top) {
    assert(first <= end && end <= top);
    box->first = top + ELL_BOX_PADDING;
    box->end = box->first;
    if (reserve(x, box->first + (end - first)))
        x->classify(box, &x->items, first, end);
    size_t item_work = x->items.aspect == 1 ? ELL_WORK_DISK_ITEM : ELL_WORK_ELLIPSE_ITEM;
    x->finding.work += ELL_WORK_BOX + (end - first) * item_work;
}

/* The gathered items stay at the bottom of the stack, unturned, for the other slices. */
void ell_start_box(ell_explorer *x, ell_box *box, size_t count) {
    bool turned = x->angle != 0;
    size_t end = count;
    for (size_t i = 0; i < count; i++) {
        item gathered = item_at(&x->items, i);
        box->outer += gathered.price;
        box->widest = ell_larger(gathered.radius, box->widest);
        gathered.at = ell_in_slice(x, gathered.at);
        if (turned && reserve(x, end + 1))
            push(&x->items, &end, gathered);
    }
    if (!x->scope.failed)
        classify(x, box, turned ? count : 0, end, end);
}

void ell_narrow_box(ell_explorer *x, ell_box *part, size_t top) {
    classify(x, part, part->first, part->end, top);
}

size_t ell_open_nodes(ell_explorer *x, ell_box *box, size_t top, double widest) {
    if (!(box->widest > widest))
        return top;
    size_t first = top + ELL_BOX_PADDING;
    size_t end = first;
    for (size_t i = box->first; i < box->end && reserve(x, end + 1); i++) {
        item old = item_at(&x->items, i);
        if (old.radius > widest)
            push_below(x, &end, old.index, widest, NULL);
        else
            push(&x->items, &end, old);
    }
    if (!x->exhausted)
        classify(x, box, first, end, end);
    return ell_more(box->end, top);
}
