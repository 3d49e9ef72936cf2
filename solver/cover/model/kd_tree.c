/* A node is cut near the middle of its longer side, which keeps the nodes fat, at a whole number of
 * blocks. */
#include "cover/model/kd_tree.h"
#include "splitmix.h"

/* Each cut leaves at least 1 in this many blocks on either side, which bounds the depth. */
enum { MAX_IMBALANCE = 8 };
/* A tree of more blocks takes over a millisecond, so its halves are built side by side. */
enum { PARALLEL_BLOCKS = 1 << 12 };

static void swap_points(ell_kd_tree *tree, size_t i, size_t j) {
    ell_point held = ell_kd_point(tree, i);
    uint32_t given = tree->given[i];
    tree->x[i] = tree->x[j];
    tree->y[i] = tree->y[j];
    tree->given[i] = tree->given[j];
    tree->x[j] = held.x;
    tree->y[j] = held.y;
    tree->given[j] = given;
}

/* Hoare's partition. Returns a place before `last`: no key up to it is above any after it. */
static size_t partition(ell_kd_tree *tree, const double *keys, size_t first, size_t last,
                        double pivot) {
    size_t i = first;
    size_t j = last;
    for (;;) {
        while (keys[i] < pivot)
            i++;
        while (keys[j] > pivot)
            j--;
        if (i >= j)
            return j == last ? j - 1 : j; /* at `last`, the pivot was the only greatest key */
        swap_points(tree, i, j);
        i++;
        j--;
    }
}

/* Afterwards no key before `rank` is above any from there on. */
static void select_rank(ell_kd_tree *tree, const double *keys, size_t first, size_t last,
                        size_t rank) {
    ell_random random = {.state = rank};
    while (first < last) {
        double pivot = keys[first + ell_next_below(&random, last - first)];
        size_t split = partition(tree, keys, first, last, pivot);
        if (rank <= split)
            last = split;
        else
            first = split + 1;
    }
}

/* Orders the points of a node, and returns the blocks of its first child. */
static uint32_t cut(ell_kd_tree *tree, size_t at) {
    const ell_kd_node *node = &tree->nodes[at];
    size_t first = ell_kd_first(tree, at);
    size_t end = ell_kd_end(tree, at);
    ell_point size = ell_minus(node->bounds.high, node->bounds.low);
    ell_point middle = ell_rectangle_middle(node->bounds);
    const double *keys = size.x >= size.y ? tree->x : tree->y;
    double threshold = size.x >= size.y ? middle.x : middle.y;
    size_t below = 0;
    for (size_t i = first; i < end; i++)
        below += keys[i] < threshold;
    size_t least = ell_divide_up(node->blocks, MAX_IMBALANCE);
    size_t blocks = (below + ELL_BLOCK / 2) / ELL_BLOCK;
    blocks = ell_more(least, ell_fewer(blocks, node->blocks - least));
    assert(blocks > 0 && blocks < node->blocks);
    select_rank(tree, keys, first, end - 1, first + blocks * ELL_BLOCK);
    return (uint32_t)blocks;
}

typedef struct {
    ell_kd_tree *tree;
    size_t nodes[2];
} siblings;

/* The node's blocks are set already. */
static void build_node(void *context, size_t index) {
    const siblings *of = context;
    ell_kd_tree *tree = of->tree;
    size_t at = of->nodes[index];
    ell_kd_node *node = &tree->nodes[at];
    ell_rectangle bounds = ell_no_rectangle();
    for (size_t i = ell_kd_first(tree, at), end = ell_kd_end(tree, at); i < end; i++)
        bounds = ell_rectangle_around(bounds, ell_rectangle_at(ell_kd_point(tree, i)));
    node->bounds = bounds;
    if (ell_kd_is_leaf(tree, at))
        return;
    uint32_t blocks = cut(tree, at);
    siblings children = {.tree = tree, .nodes = {at + 1, at + 2 * (size_t)blocks}};
    tree->nodes[children.nodes[0]] =
        (ell_kd_node){.first_block = node->first_block, .blocks = blocks};
    tree->nodes[children.nodes[1]] =
        (ell_kd_node){.first_block = node->first_block + blocks, .blocks = node->blocks - blocks};
    ell_for_each_if(at == 0 && node->blocks > PARALLEL_BLOCKS, 2, build_node, &children);
}

bool ell_kd_build(ell_kd_tree *tree, const ell_point *points, size_t count, ell_scope *scope) {
    size_t blocks = ell_divide_up(count, ELL_BLOCK);
    size_t padded = blocks * ELL_BLOCK;
    *tree = (ell_kd_tree){.count = count,
                          .block_count = blocks,
                          .node_count = blocks > 0 ? 2 * blocks - 1 : 0,
                          .x = ELL_NEW(scope, double, padded),
                          .y = ELL_NEW(scope, double, padded),
                          .given = ELL_NEW(scope, uint32_t, count),
                          .nodes = ELL_NEW(scope, ell_kd_node, 2 * blocks)};
    if (!tree->x || !tree->y || !tree->given || !tree->nodes)
        return false;
    for (size_t i = 0; i < padded; i++) {
        tree->x[i] = i < count ? points[i].x : NAN;
        tree->y[i] = i < count ? points[i].y : NAN;
    }
    for (size_t i = 0; i < count; i++)
        tree->given[i] = (uint32_t)i;
    if (count > 0) {
        tree->nodes[0].blocks = (uint32_t)blocks;
        build_node(&(siblings){.tree = tree}, 0);
    }
    return true;
}

/* From its points, or from its children's sums. */
static void sum_node(double *sums, const ell_kd_tree *tree, const double *values, size_t at) {
    static_assert(ELL_BLOCK == 8, "a block is summed in pairs");
    const double *v = values + ell_kd_first(tree, at);
    if (ell_kd_is_leaf(tree, at))
        sums[at] = ((v[0] + v[1]) + (v[2] + v[3])) + ((v[4] + v[5]) + (v[6] + v[7]));
    else
        sums[at] = sums[at + 1] + sums[ell_kd_skip(tree, at + 1)];
}

void ell_kd_sum(double *sums, const ell_kd_tree *tree, const double *values) {
    for (size_t at = tree->node_count; at-- > 0;)
        sum_node(sums, tree, values, at);
}

void ell_kd_sum_in(double *sums, const ell_kd_tree *tree, const double *values, size_t node,
                   ell_rectangle window) {
    if (!ell_rectangles_meet(tree->nodes[node].bounds, window))
        return;
    if (!ell_kd_is_leaf(tree, node)) {
        ell_kd_sum_in(sums, tree, values, node + 1, window);
        ell_kd_sum_in(sums, tree, values, ell_kd_skip(tree, node + 1), window);
    }
    sum_node(sums, tree, values, node);
}

bool ell_kd_points_in(ell_indices *found, const ell_kd_tree *tree, ell_rectangle window,
                      ell_scope *scope) {
    found->count = 0;
    for (size_t at = 0; at < tree->node_count;) {
        if (!ell_rectangles_meet(tree->nodes[at].bounds, window)) {
            at = ell_kd_skip(tree, at);
            continue;
        }
        if (ell_kd_is_leaf(tree, at)) {
            if (!ELL_RESERVE(scope, found->items, found->count + ELL_BLOCK))
                return false;
            for (size_t i = ell_kd_first(tree, at); i < ell_kd_end(tree, at); i++)
                if (ell_rectangle_holds(window, ell_rectangle_at(ell_kd_point(tree, i))))
                    found->items[found->count++] = (uint32_t)i;
        }
        at++;
    }
    return true;
}

size_t ell_kd_blocks_in(const ell_kd_tree *tree, ell_rectangle window) {
    size_t blocks = 0;
    for (size_t at = 0; at < tree->node_count;) {
        const ell_kd_node *node = &tree->nodes[at];
        bool meets = ell_rectangles_meet(node->bounds, window);
        if (meets && !ell_kd_is_leaf(tree, at) && !ell_rectangle_holds(window, node->bounds)) {
            at++;
            continue;
        }
        blocks += meets ? node->blocks : 0;
        at = ell_kd_skip(tree, at);
    }
    return blocks;
}
