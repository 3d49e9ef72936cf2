/* The centres are halved down to the size of a tile. A part is dropped if all that lies in its
 * reach is too cheap, and otherwise trimmed to the centres that reach a point. So the work follows
 * the points, however far apart they are. */
#include "cover/geometry/tiles.h"

/* The map is cut into tiles of centres, with a half-width of this many radii. A larger tile would
 * start from many points that it cannot cover, and a smaller one would list the same points again
 * for each of its neighbours. */
#define USUAL_TILE 0.8
/* A small map gets smaller tiles, down to this half-width, so that the threads have WANTED_TILES to
 * share. */
#define SMALLEST_TILE 0.25
#define WANTED_TILES 64
/* The clock is read after this many rectangles, which take a few hundred microseconds. */
enum { WINDOWS_PER_POLL = 1024 };

typedef struct {
    const ell_priced *priced;
    ell_scope *scope;
    double floor;
    ell_point reach, tile_size;
    ell_tiles tiles;
    size_t windows;
} tiler;

/* The price of the points in a window. `around` gets a rectangle that holds them. */
static double price_in(ell_rectangle *around, const ell_priced *priced, ell_rectangle window) {
    const ell_kd_tree *tree = &priced->model->tree;
    double price = 0;
    *around = ell_no_rectangle();
    for (size_t at = 0; at < tree->node_count;) {
        ell_rectangle bounds = tree->nodes[at].bounds;
        if (!ell_rectangles_meet(bounds, window)) {
            at = ell_kd_skip(tree, at);
            continue;
        }
        if (ell_rectangle_holds(window, bounds)) {
            price += priced->sums[at];
            *around = ell_rectangle_around(*around, bounds);
            at = ell_kd_skip(tree, at);
            continue;
        }
        size_t end = ell_kd_is_leaf(tree, at) ? ell_kd_end(tree, at) : 0;
        for (size_t i = ell_kd_first(tree, at); i < end; i++) {
            ell_rectangle point = ell_rectangle_at(ell_kd_point(tree, i));
            if (ell_rectangle_holds(window, point)) {
                price += priced->prices[i];
                *around = ell_rectangle_around(*around, point);
            }
        }
        at++;
    }
    return price;
}

/* How many tiles long a side is; 0 if doubles cannot halve it. */
static double length_in_tiles(double low, double middle, double high, double tile_size) {
    return low < middle && middle < high ? (high - low) / tile_size : 0;
}

static void halve(ell_rectangle halves[2], ell_rectangle whole, bool across_x) {
    ell_point middle = ell_rectangle_middle(whole);
    halves[0] = halves[1] = whole;
    if (across_x)
        halves[0].high.x = halves[1].low.x = middle.x;
    else
        halves[0].high.y = halves[1].low.y = middle.y;
}

static void add_tiles(tiler *t, ell_rectangle centres) {
    ell_rectangle points;
    double bound = price_in(&points, t->priced, ell_rectangle_widened(centres, t->reach));
    t->windows++;
    if (bound <= t->floor || points.low.x > points.high.x)
        return;
    if (t->windows % WINDOWS_PER_POLL == 0)
        ell_run_stopped(t->scope->run);
    if (!ell_run_goes_on(t->scope->run))
        return;
    centres = ell_rectangle_overlap(centres, ell_rectangle_widened(points, t->reach));
    ell_point middle = ell_rectangle_middle(centres);
    double width = length_in_tiles(centres.low.x, middle.x, centres.high.x, t->tile_size.x);
    double height = length_in_tiles(centres.low.y, middle.y, centres.high.y, t->tile_size.y);
    if (width <= 1 && height <= 1) {
        if (ELL_RESERVE(t->scope, t->tiles.items, t->tiles.count + 1))
            t->tiles.items[t->tiles.count++] = (ell_tile){.centres = centres, .bound = bound};
        return;
    }
    ell_rectangle halves[2];
    halve(halves, centres, width >= height);
    add_tiles(t, halves[0]);
    add_tiles(t, halves[1]);
}

/* In radii. */
static double half_width(const ell_model *model, const ell_query *query, ell_rectangle centres) {
    if (query->window || model->point_count <= ELL_POINTS_WORTH_SHARING)
        return 2 * USUAL_TILE; /* with so few points, it is the number of tiles that costs */
    const ell_kind *kind = &model->kinds[query->kind];
    ell_point unit = ell_unit_of(kind);
    ell_point size = ell_minus(centres.high, centres.low);
    double area = size.x / unit.x * (size.y / unit.y);
    return fmax(SMALLEST_TILE, fmin(USUAL_TILE, sqrt(area / WANTED_TILES) / 2));
}

ell_tiles ell_list_tiles(const ell_priced *priced, const ell_query *query, ell_scope *scope) {
    const ell_model *model = priced->model;
    const ell_kind *kind = &model->kinds[query->kind];
    assert(model->point_count > 0);
    ell_point unit = ell_unit_of(kind);
    double reach = kind->covering.a / kind->listed.a;
    tiler t = {.priced = priced,
               .scope = scope,
               .floor = query->floor,
               .reach = ell_point_of(reach * unit.x, reach * unit.y)};
    ell_rectangle centres = query->window
                                ? *query->window
                                : ell_rectangle_widened(model->tree.nodes[0].bounds, t.reach);
    double half = half_width(model, query, centres);
    t.tile_size = ell_point_of(2 * half * unit.x, 2 * half * unit.y);
    add_tiles(&t, centres);
    t.tiles.work = ELL_WORK_WINDOW * t.windows;
    return t.tiles;
}

/* The best placement lies in the reach of the highest tile. Each halving keeps half of that price,
 * until the rectangle fits in the ellipse, as one does whose sides are the semi-axes. */
ell_point ell_heavy_spot(const ell_priced *priced, size_t kind) {
    const ell_model *model = priced->model;
    ell_scope scope = {.run = model->run};
    ell_tiles tiles = ell_list_tiles(priced, &(ell_query){.kind = kind}, &scope);
    ell_tile highest = {.centres = ell_rectangle_at(ell_kd_point(&model->tree, 0))};
    for (size_t i = 0; i < tiles.count; i++)
        highest = tiles.items[i].bound > highest.bound ? tiles.items[i] : highest;
    ell_scope_clear(&scope);
    ell_shape fitting = model->kinds[kind].listed;
    ell_rectangle spot = ell_rectangle_widened(highest.centres, ell_unit_of(&model->kinds[kind]));
    for (;;) {
        ell_point middle = ell_rectangle_middle(spot);
        double width = length_in_tiles(spot.low.x, middle.x, spot.high.x, fitting.a);
        double height = length_in_tiles(spot.low.y, middle.y, spot.high.y, fitting.b);
        if (width <= 1 && height <= 1)
            return middle;
        ell_rectangle halves[2], unused;
        halve(halves, spot, width >= height);
        spot = halves[price_in(&unused, priced, halves[1]) > price_in(&unused, priced, halves[0])];
    }
}
