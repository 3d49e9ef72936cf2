/* Chooses the tiles, and searches those that stay open at ever finer levels. Within a pass the
 * tiles share nothing, so the result does not depend on the threads. */
#include "cover/raster.h"

#include <math.h>
#include <stdlib.h>

/* With fewer points within the longer axis of the start, looking at the points themselves is
 * quicker. */
enum { DENSE = 45, DENSE_FOR_POLISHING = 450, MAX_ASPECT = 256 };
/* On a large map the tiles pay off sooner, as they dismiss its light parts more cheaply. */
enum { LARGE = 20000, DENSE_IF_LARGE = 12 };

typedef struct {
    ell_raster raster;
    ell_tile *tiles;
    size_t count, capacity, work;
    double passed_over; /* the highest bound of a region that got no tile */
} tiling;

/* At least the value within `half` of `middle` on both axes. */
static double value_near(tiling *t, ell_point middle, ell_point half) {
    const ell_tree *tree = t->raster.tree;
    double sum = 0, small = fmin(half.x, half.y) / 8;
    for (size_t i = 0; i < 2 * tree->count - 1; t->work++) {
        const ell_tree_node *node = &tree->nodes[i];
        double x = fabs(node->centre.x - middle.x) - half.x,
               y = fabs(node->centre.y - middle.y) - half.y;
        double beyond = x > y ? x : y;
        bool outside = beyond > node->radius,
             whole = beyond < -node->radius || node->radius < small;
        sum += !outside && whole ? node->sum : 0;
        i += outside || whole ? 2 * (size_t)node->count - 1 : 1;
    }
    return sum;
}

/* Adds those of a block of `across` x `up` tiles, from tile (x, y), that may beat the target. */
static void add_tiles(tiling *t, ell_point origin, double x, double y, double across, double up) {
    double side = ELL_TILE_CELLS * t->raster.cell, reach = (ELL_TILE_REACH + 0.01) * t->raster.cell;
    double nearby = value_near(
        t, (ell_point){origin.x + (x + across / 2) * side, origin.y + (y + up / 2) * side},
        (ell_point){across * side / 2 + reach, up * side / 2 + reach});
    if (nearby <= ell_deepest_target(t->raster.query)) {
        t->passed_over = fmax(t->passed_over, nearby);
    } else if (across > up) {
        add_tiles(t, origin, x, y, floor(across / 2), up);
        add_tiles(t, origin, x + floor(across / 2), y, ceil(across / 2), up);
    } else if (up > 1) {
        add_tiles(t, origin, x, y, across, floor(up / 2));
        add_tiles(t, origin, x, y + floor(up / 2), across, ceil(up / 2));
    } else if (ELL_RESERVE(t->raster.run, t->tiles, t->capacity, t->count + 1)) {
        t->tiles[t->count++] =
            (ell_tile){{origin.x + x * side, origin.y + y * side}, nearby, .bound = nearby};
    }
}

/* A range of angles moves the border about as far as a cell does. */
static bool make_level(ell_raster *raster, int index) {
    ell_level *level = &raster->levels[index];
    if (level->outer)
        return true;
    double cells = ldexp(1, index) / raster->cell,
           limit = 1 + raster->tree->model->problem.tolerance;
    ell_shape shape = {raster->query->shape.a * cells, raster->query->shape.b * cells};
    int reach = ELL_TILE_REACH << index;
    size_t rows = 2 * (size_t)reach + 1;
    for (level->angles = 1; raster->turns && level->angles < 1.4 * fabs(shape.a - shape.b);)
        level->angles *= 2;
    level->outer = ELL_NEW(raster->run, ell_span, 2 * rows * (size_t)level->angles);
    if (!level->outer)
        return false;
    level->central = level->outer + rows * (size_t)level->angles;
    double spread = raster->turns ? ELL_PI / 2 / level->angles : 0;
    for (size_t i = 0; i < (size_t)level->angles; i++) {
        double theta = (double)(2 * i + 1) * spread;
        ell_stencil_outer(level->outer + i * rows, reach,
                          (ell_shape){shape.a * limit, shape.b * limit}, theta, spread);
        ell_stencil_central(level->central + i * rows, reach, shape, theta);
    }
    return true;
}

/* Returns the work done. */
static size_t run_pass(tiling *t, ell_deepest *query, int level) {
    for (int l = 0; l <= level; l++)
        if (!make_level(&t->raster, l))
            return 0;
#pragma omp parallel for schedule(dynamic) if (t->count > 1)
    for (size_t i = 0; i < t->count; i++)
        if (t->tiles[i].bound > ell_deepest_target(query) && !ell_run_stopped(t->raster.run))
            ell_search_tile(&t->tiles[i], &t->raster, level);
    size_t work = 0;
    query->bound = t->passed_over;
    for (ell_tile *tile = t->tiles; tile < t->tiles + t->count; tile++) {
        query->bound = fmax(query->bound, tile->bound);
        work += tile->work;
        tile->work = 0;
        if (tile->value > query->value) {
            query->value = tile->value;
            query->best = tile->best;
        }
    }
    return work;
}

static bool suits_tiles(const ell_deepest *query, const ell_tree *tree) {
    double major = fmax(query->shape.a, query->shape.b),
           minor = fmin(query->shape.a, query->shape.b);
    double extent = fmax(fmax(fabs(tree->low.x), fabs(tree->high.x)),
                         fmax(fabs(tree->low.y), fabs(tree->high.y)));
    size_t points = ell_tree_count_near(tree, query->best.centre, major);
    /* Further out, a coordinate's rounding would pass the stencils' margin. */
    return points >= (query->local           ? DENSE_FOR_POLISHING
                      : tree->count >= LARGE ? DENSE_IF_LARGE
                                             : DENSE) &&
           major <= MAX_ASPECT * minor && extent <= 1e8 * major;
}

bool ell_find_deepest_by_tiles(ell_deepest *query, const ell_tree *tree, ell_run *run) {
    if (!suits_tiles(query, tree))
        return false;
    const ell_cover_problem *problem = &tree->model->problem;
    ell_shape shape = query->shape;
    tiling t = {.raster = {tree, query, run, problem->rotate && shape.a != shape.b,
                           .cell = fmax(shape.a, shape.b) * (1.001 + 2 * problem->tolerance) /
                                   ELL_TILE_REACH}};
    double side = ELL_TILE_CELLS * t.raster.cell,
           fine_enough = query->resolution * fmin(shape.a, shape.b);
    if (query->local)
        add_tiles(&t, (ell_point){query->best.centre.x - side / 2, query->best.centre.y - side / 2},
                  0, 0, 1, 1);
    else
        add_tiles(&t, tree->low, 0, 0, 1 + floor((tree->high.x - tree->low.x) / side),
                  1 + floor((tree->high.y - tree->low.y) / side));
    for (int level = 1; level <= ELL_FINEST_LEVEL && run->status == ELL_OK; level++) {
        size_t work = run_pass(&t, query, level);
        t.work += work;
        if (query->bound <= ell_deepest_target(query) ||
            ldexp(t.raster.cell, -level) <= fine_enough ||
            t.work + 2 * work > query->effort) /* the next pass would cost at least that */
            break;
    }
    for (int level = 0; level <= ELL_FINEST_LEVEL; level++)
        free(t.raster.levels[level].outer);
    free(t.tiles);
    return true;
}
