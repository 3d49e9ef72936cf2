/* Branch and bound over the boxes of one tile. A box is dropped if all that it may cover is priced
 * at the target or below. It is enumerated if few points are undecided, and otherwise halved. The
 * tile is searched in slices of angles, since each kind of witness has its own (witnesses.h). */
#include "cover/geometry/subdivision.h"
#include "cover/geometry/items.h"
#include "cover/geometry/plateau.h"
#include "cover/geometry/witnesses.h"

/* A tile with at most this many points in reach takes them one by one, since they fit in the
 * fastest cache. */
enum { FEW_POINTS = 1500 };
/* A tile with more starts from whole nodes of the tree, whose radius is at most this share of the
 * tile's half-width. */
#define FIRST_NODE_SHARE 0.25
/* At a fixed angle, a box with at most this many undecided points is not halved again, since trying
 * their pairs is cheaper. */
enum { FLAT_LEAF = 6 };
/* The same limit for a shape that turns, where triples are tried. A box has three sides then, so
 * halving it gains less. */
enum { TURNING_LEAF = 7 };
/* If a box has at most this many undecided points, we first test whether they all lie to one side.
 * No placement that we need can then be in the box. */
enum { SCREENED_POINTS = 20 };
/* The angles are first cut into slices. Each slice tests all the tile's points again, so there is
 * at most one for this many points. */
enum { POINTS_PER_SLICE = 8 };
/* A turn moves a typical point of the border by this share of the furthest that it moves any. The
 * longest side of a box is chosen by that. */
#define TURN_WEIGHT 0.6
/* Halving a box that is smaller than this many radii should about halve its undecided points. */
#define STALL_SIZE 0.1
/* If more than this share of them stay, they lie on one border, and no halving will part them. */
#define STALL_SHARE 0.8
/* A box smaller than this many radii is not halved, since it is below the margin of any
 * tolerance. */
#define FINEST_SIZE 1e-11
/* Mapping a point into the frame of the ellipse has a relative error of at most this times the
 * ratio of the axes. It allows for about 90 roundings. */
#define ROUNDING 1e-14

/* A box's size and undecided items when its size had last halved, and how many halvings in a row
 * have stalled. */
typedef struct {
    double size;
    size_t count, stalls;
} progress;

/* The side of a box that moves a point of the border furthest, and how far, in radii. */
typedef struct {
    int side;
    double size;
} longest_side;

static void visit(ell_explorer *x, ell_box *box, size_t top, progress p);

static void explore_afresh(ell_explorer *x, ell_box *box, size_t top) {
    visit(x, box, top, (progress){.size = INFINITY});
}

static longest_side longest_side_of(const ell_explorer *x, const ell_box *box) {
    double aspect = x->items.aspect;
    double c = fabs(box->cosine);
    double s = fabs(box->sine);
    double moves[] = {[ELL_U] = box->half[ELL_U] * ell_larger(c, aspect * s),
                      [ELL_V] = box->half[ELL_V] * ell_larger(s, aspect * c),
                      [ELL_TURN] = box->half[ELL_TURN] * (aspect - 1 / aspect) * TURN_WEIGHT};
    int side = moves[ELL_V] > moves[ELL_U] ? ELL_V : ELL_U;
    side = moves[ELL_TURN] > moves[side] ? ELL_TURN : side;
    return (longest_side){.side = side, .size = moves[side]};
}

/* A turned slice's first box reaches beyond the tile. */
static bool meets_tile(const ell_explorer *x, const ell_box *box) {
    if (x->sine == 0)
        return true;
    ell_point centre = ell_centre_of(x, box);
    double c = fabs(x->cosine);
    double s = fabs(x->sine);
    double hu = box->half[ELL_U];
    double hv = box->half[ELL_V];
    return !(fabs(centre.x) > x->tile_half.x + c * hu + s * hv + x->items.margin ||
             fabs(centre.y) > x->tile_half.y + s * hu + c * hv + x->items.margin);
}

static bool raster_drops(ell_explorer *x, const ell_box *box) {
    double bound = x->rastered ? ell_raster_bound(&x->raster, box) : INFINITY;
    bool dropped = x->rastered && bound <= ell_target(x);
    if (dropped)
        ell_drop(x, bound);
    return dropped;
}

/* The half with the higher bound goes first, since a better set raises the target for the other. */
static void split(ell_explorer *x, const ell_box *box, int side, size_t top, progress p) {
    ell_box halves[2] = {ell_half_of(box, side, false), ell_half_of(box, side, true)};
    for (ell_box *half = halves; half < halves + 2; half++) {
        if (meets_tile(x, half) && (side == ELL_TURN || !raster_drops(x, half))) {
            ell_narrow_box(x, half, top);
            top = half->end;
        } else {
            half->outer = -INFINITY;
        }
    }
    int higher = halves[1].outer > halves[0].outer;
    for (int i = 0; i < 2; i++)
        if (halves[higher ^ i].outer > -INFINITY)
            visit(x, &halves[higher ^ i], top, p);
}

static void scan(ell_explorer *x, ell_box *box, size_t top, double cell);

static void scan_half_turns(ell_explorer *x, const ell_box *box, size_t top, double cell) {
    bool worth_narrowing = ell_half_turn_sheds_items(box, x->items.aspect);
    for (int upper = 0; upper < 2; upper++) {
        ell_box half = ell_half_of(box, ELL_TURN, upper);
        if (worth_narrowing)
            ell_narrow_box(x, &half, top);
        scan(x, &half, worth_narrowing ? half.end : top, cell);
    }
}

/* Bounds a box of a plateau by a raster. What that leaves goes to a finer one, or is halved. */
static void scan(ell_explorer *x, ell_box *box, size_t top, double cell) {
    ell_poll(x);
    top = ell_open_nodes(x, box, top, ell_widest_node_for(cell, x->items.aspect));
    if (box->outer <= ell_target(x) || x->exhausted) {
        ell_give_up(x, box->outer);
    } else if (ell_turns_too_far_for(cell, box, x->items.aspect)) {
        scan_half_turns(x, box, top, cell);
    } else {
        ell_raster_verdict verdict = ell_judge_by_raster(x, box, cell);
        x->rastered = true;
        if (verdict.bound <= ell_target(x) || x->exhausted)
            ell_give_up(x, verdict.bound);
        else if (verdict.finer_cell > 0)
            scan(x, box, top, verdict.finer_cell);
        else
            explore_afresh(x, box, top);
    }
    x->rastered = false;
}

static void enumerate(ell_explorer *x, ell_box *box, size_t top) {
    ell_open_nodes(x, box, top, 0);
    if (x->exhausted)
        ell_give_up(x, box->outer);
    else if (x->kind->too_thin) /* its witnesses would be lost in rounding */
        ell_drop(x, box->outer);
    else
        ell_find_witnesses(x, box);
}

static progress progress_at(const ell_box *box, double size, progress before) {
    if (size > before.size / 2)
        return before;
    size_t count = ell_undecided(box);
    bool stalled =
        size < STALL_SIZE && box->widest == 0 && (double)count > STALL_SHARE * (double)before.count;
    return (progress){.size = size, .count = count, .stalls = stalled ? before.stalls + 1 : 0};
}

static bool can_halve(const ell_explorer *x, double size) {
    return size > FINEST_SIZE && x->items.margin < 1;
}

static void resolve(ell_explorer *x, ell_box *box, size_t top, progress p, longest_side longest) {
    if (x->query.wanted != ELL_EVERY_MAXIMAL && box->central > x->best)
        ell_take_middle(x, box);
    if (box->outer <= ell_target(x)) {
        ell_drop(x, box->outer);
        return;
    }
    double cell = ell_plateau_cell(x, box);
    if (cell > 0) {
        scan(x, box, top, cell);
        return;
    }
    p = progress_at(box, longest.size, p);
    /* Where halving stalls, ever more points count as few. */
    size_t few = (x->flat ? FLAT_LEAF : TURNING_LEAF) * (1 + p.stalls / 2);
    bool worth_screening = p.stalls > 0 || ell_undecided(box) <= SCREENED_POINTS;
    if (worth_screening && !ell_may_hold_witness(x, box))
        return; /* each of its sets lies in one whose witness is elsewhere */
    if ((ell_undecided(box) <= few && box->widest == 0) || !can_halve(x, longest.size))
        enumerate(x, box, top);
    else
        split(x, box, longest.side, top, p);
}

/* A cell is searched for its own best set, whatever the others had. */
static void resolve_cell(ell_explorer *x, ell_box *box, size_t top, progress p,
                         longest_side longest) {
    ell_keep_best(x);
    x->in_cell = true;
    resolve(x, box, top, p, longest);
    ell_solve_pending(x);
    ell_keep_best(x);
    x->in_cell = false;
    if (x->query.max_bytes > 0 && ell_pool_bytes(x->found) > x->query.max_bytes) {
        x->query.wanted = ELL_BEST_SET; /* the rest is one cell */
        x->best = x->finding.best;
    }
}

/* Nothing above `top` on the stack is in use. */
static void visit(ell_explorer *x, ell_box *box, size_t top, progress p) {
    assert(box->end <= top);
    ell_poll(x);
    x->finding.complete &= !x->exhausted;
    if (box->outer <= ell_target(x) || x->exhausted) {
        ell_drop(x, box->outer);
        return;
    }
    longest_side longest = longest_side_of(x, box);
    top = ell_open_nodes(x, box, top, longest.size / x->items.aspect);
    bool above_cells = x->query.wanted == ELL_BEST_BY_CELL && !x->in_cell;
    if (above_cells && (longest.size <= x->query.cell || ell_undecided(box) <= TURNING_LEAF))
        resolve_cell(x, box, top, p, longest);
    else if (above_cells && can_halve(x, longest.size))
        split(x, box, longest.side, top, p);
    else
        resolve(x, box, top, p, longest);
}

static void set_slice(ell_explorer *x, double angle) {
    x->angle = angle;
    x->cosine = cos(angle);
    x->sine = sin(angle);
}

/* `turn` is the half-range of angles, and `count` the number of the tile's items. */
static void explore_slice(ell_explorer *x, size_t count, double angle, double turn) {
    set_slice(x, angle);
    x->flat = turn == 0;
    double c = fabs(x->cosine);
    double s = fabs(x->sine);
    ell_point half = x->tile_half;
    ell_box box = {.half = {[ELL_U] = c * half.x + s * half.y,
                            [ELL_V] = s * half.x + c * half.y,
                            [ELL_TURN] = turn},
                   .cosine = 1};
    ell_start_box(x, &box, count);
    explore_afresh(x, &box, box.end);
    ell_solve_pending(x);
}

/* A thin ellipse needs boxes that lie along it, so it gets a frame for each range of angles. In
 * aspect / 2 of them, the ellipse leans across a box by about its own width at most. */
static size_t count_turning_slices(const ell_explorer *x, size_t points) {
    if (!x->kind->turns)
        return 0;
    return (size_t)fmax(1, fmin(x->items.aspect / 2, (double)points / POINTS_PER_SLICE));
}

void ell_explore_tile(ell_explorer *x, ell_rectangle tile) {
    double aspect = x->items.aspect;
    x->origin = ell_rectangle_middle(tile);
    ell_point low = ell_in_tile(x, tile.low);
    ell_point high = ell_in_tile(x, tile.high);
    x->tile_half = ell_point_of(fmax(-low.x, high.x), fmax(-low.y, high.y));
    x->items.margin = (x->reach - 1) + ROUNDING * aspect * (2 + x->tile_half.x + x->tile_half.y);
    set_slice(x, 0);

    double reach = x->reach * (1 + ROUNDING);
    ell_rectangle window =
        ell_rectangle_widened(tile, ell_point_of(reach * x->unit.x, reach * x->unit.y));
    size_t points = ELL_BLOCK * ell_kd_blocks_in(&x->model->tree, window);
    double widest = fmax(x->tile_half.x, x->tile_half.y) * FIRST_NODE_SHARE / sqrt(aspect);
    size_t count = ell_gather_items(x, window, points > FEW_POINTS ? widest : 0);
    if (count == 0 || x->scope.failed) /* a failure stops the run, and then nothing is claimed */
        return;

    explore_slice(x, count, 0, 0);
    size_t slices = count_turning_slices(x, points);
    for (size_t i = 0; i < slices; i++)
        explore_slice(x, count, ELL_PI * (double)i / (double)slices, ELL_PI / 2 / (double)slices);
}
