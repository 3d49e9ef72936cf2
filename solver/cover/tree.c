#include "cover/tree.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

/* Moves the points below `cut` on one axis to the front, and returns their number. */
static uint32_t partition(ell_tree *tree, uint32_t first, uint32_t count, bool on_x, double cut) {
    uint32_t below = first;
    for (uint32_t i = first; i < first + count; i++) {
        ell_point p = tree->points[i];
        double weight = tree->weights[i];
        tree->points[i] = tree->points[below];
        tree->weights[i] = tree->weights[below];
        tree->points[below] = p;
        tree->weights[below] = weight;
        below += (on_x ? p.x : p.y) < cut;
    }
    return below - first;
}

static void build(ell_tree *tree, uint32_t index, uint32_t first, uint32_t count) {
    const ell_point *points = tree->points + first;
    ell_point low = points[0], high = low;
    for (uint32_t i = 1; i < count; i++) {
        low = (ell_point){points[i].x < low.x ? points[i].x : low.x,
                          points[i].y < low.y ? points[i].y : low.y};
        high = (ell_point){points[i].x > high.x ? points[i].x : high.x,
                           points[i].y > high.y ? points[i].y : high.y};
    }
    if (index == 0) {
        tree->low = low;
        tree->high = high;
    }
    ell_tree_node *node = &tree->nodes[index];
    *node = (ell_tree_node){
        {(low.x + high.x) / 2, (low.y + high.y) / 2}, .first = first, .count = count};
    if (count == 1)
        return;
    double farthest = 0;
    for (uint32_t i = 0; i < count; i++) {
        double dx = points[i].x - node->centre.x, dy = points[i].y - node->centre.y;
        farthest = dx * dx + dy * dy > farthest ? dx * dx + dy * dy : farthest;
    }
    node->radius =
        farthest > 1e-290 ? sqrt(farthest) * (1 + 1e-15) : (high.x - low.x) + (high.y - low.y);
    bool on_x = high.x - low.x >= high.y - low.y;
    double cut = on_x ? node->centre.x : node->centre.y;
    if (cut <= (on_x ? low.x : low.y)) /* neighbouring doubles */
        cut = on_x ? high.x : high.y;
    uint32_t below = partition(tree, first, count, on_x, cut);
    node->second_child = index + 2 * below;
    build(tree, index + 1, first, below);
    build(tree, node->second_child, first + below, count - below);
}

bool ell_tree_init(ell_tree *tree, const ell_model *model, ell_run *run) {
    size_t n = model->problem.point_count;
    *tree = (ell_tree){model,
                       n,
                       ELL_NEW(run, ell_point, n),
                       ELL_NEW(run, double, n),
                       ELL_NEW(run, double, n),
                       .nodes = ELL_NEW(run, ell_tree_node, 2 * n)};
    if (!tree->points || !tree->weights || !tree->values || !tree->nodes)
        return false;
    memcpy(tree->points, model->problem.points, n * sizeof *tree->points);
    memcpy(tree->weights, model->problem.weights, n * sizeof *tree->weights);
    build(tree, 0, 0, (uint32_t)n);
    memcpy(tree->values, tree->weights, n * sizeof *tree->values);
    ell_tree_resum(tree);
    return true;
}

void ell_tree_clear(ell_tree *tree) {
    free(tree->points);
    free(tree->weights);
    free(tree->values);
    free(tree->nodes);
}

void ell_tree_resum(ell_tree *tree) {
    for (size_t i = 2 * tree->count - 1; i-- > 0;) {
        ell_tree_node *node = &tree->nodes[i];
        node->sum = node->count == 1 ? tree->values[node->first]
                                     : node[1].sum + tree->nodes[node->second_child].sum;
    }
}

double ell_tree_inside(const ell_tree *tree, ell_shape shape, ell_placement at,
                       ell_range_visitor *visit, void *context) {
    double cosine = cos(at.theta), sine = sin(at.theta), sum = 0;
    double over_a = 1 / shape.a, over_b = 1 / shape.b, over_minor = fmax(over_a, over_b);
    double limit = 1 + tree->model->problem.tolerance / 4, major = fmax(shape.a, shape.b) * limit;
    for (size_t i = 0; i < 2 * tree->count - 1;) {
        const ell_tree_node *node = &tree->nodes[i];
        double dx = node->centre.x - at.centre.x, dy = node->centre.y - at.centre.y;
        double u = (dx * cosine + dy * sine) * over_a, v = (dx * sine - dy * cosine) * over_b;
        double norm2 = u * u + v * v, spread = node->radius * over_minor,
               reach = major + node->radius;
        bool inside = spread < limit && norm2 <= (limit - spread) * (limit - spread);
        bool outside =
            norm2 > (limit + spread) * (limit + spread) || dx * dx + dy * dy > reach * reach;
        if (inside) {
            sum += node->sum;
            if (visit)
                visit(context, node->first, node->first + node->count);
        }
        i += inside || outside ? 2 * (size_t)node->count - 1 : 1;
    }
    return sum;
}

static void count_range(void *context, uint32_t first, uint32_t end) {
    *(size_t *)context += end - first;
}

size_t ell_tree_count_near(const ell_tree *tree, ell_point centre, double radius) {
    size_t count = 0;
    ell_tree_inside(tree, (ell_shape){radius, radius}, (ell_placement){0, centre}, count_range,
                    &count);
    return count;
}

typedef struct {
    int *depth, step;
} depth_change;

static void change_depth(void *context, uint32_t first, uint32_t end) {
    depth_change change = *(const depth_change *)context;
    for (uint32_t i = first; i < end; i++)
        change.depth[i] += change.step;
}

void ell_tree_add_depth(const ell_tree *tree, ell_shape shape, ell_placement at, int *depth,
                        int step) {
    ell_tree_inside(tree, shape, at, change_depth, &(depth_change){depth, step});
}
