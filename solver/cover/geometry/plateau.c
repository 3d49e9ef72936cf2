/* On even points, a raster's bound is the true price times the area of its disk, which its cells
 * have widened, over that of the unit circle. Every choice here comes from that estimate. None
 * affects what is proved. */
#include "cover/geometry/plateau.h"

/* A box gets a raster only if its breadth, in radii of the ellipse, is between these two. A smaller
 * one has too few cells to repay the raster. */
#define SMALLEST_BOX 0.2
/* The points of a larger one are seldom evenly spread, and its raster would not fit in the
 * cache. */
#define LARGEST_BOX 12
/* It also gets none if its angles can move the border by more than this many radii. Most of its
 * points are then out of reach at any one angle. */
#define MAX_STRETCH 2
/* Nor does it if an ellipse covers fewer points than this, since halving the box is then
 * quicker. */
#define LEAST_POINTS 40
/* Nor does it if the price to beat is over this many times the mean price of an ellipse. Large
 * boxes are then dropped without a raster. */
#define MAX_RATIO 10
/* A raster bounds the price in a region a little larger than the unit disk. With cells of side h,
 * its area is larger by a share of about this many times h. */
#define GROWTH_PER_CELL 5
/* This part of that growth comes from the square cells. The rest comes from the range of angles,
 * and from taking nodes of the tree whole. */
#define GROWTH_OF_SQUARES 2.5
/* The cells are made this share of the size that would just do for evenly spread points. */
#define AIM 0.8
/* The cells of a box's first raster are no smaller than this many radii, since it mostly shows
 * where to look further. */
#define FINEST_FIRST_CELL 0.12
/* They are no larger than this, at which the bound is already three times too high. */
#define COARSEST_CELL 0.4
/* No raster has smaller cells than this, since there would be millions of them. */
#define FINEST_CELL 0.003
/* A finer raster's cells are at least this share of the last one's, which gives 8 times as many. */
#define LEAST_REFINEMENT 0.35
/* They are at most this share, which gives twice as many. */
#define MOST_REFINEMENT 0.7
/* The angles of one raster may move the border by this many cells. That loosens the bound about as
 * much as the square cells do. */
#define STRETCH_PER_CELL 1.4
/* A node of the tree goes into a raster whole if its radius is at most this many cells. Its parts
 * would mostly fall in the same cells. */
#define NODE_PER_CELL 0.5
/* A box of one cell leaves the points in a band about this many cells wide undecided. */
#define BAND_PER_CELL 3
/* A raster holds prices as whole multiples of a unit. For a price to beat below this, that unit
 * would underflow. */
#define LEAST_PRICE 1e-280
/* If rounding may move a point by more than this many radii, it cannot be put in a cell. */
#define MAX_MARGIN 1e-3

static double breadth_of(const ell_box *box, double aspect) {
    ell_point extent = ell_extent_of(box, aspect);
    return fmax(extent.x, extent.y);
}

double ell_plateau_cell(const ell_explorer *x, const ell_box *box) {
    double points = (double)ell_undecided(box) * (box->widest > 0 ? ELL_BLOCK : 1);
    if (points < LEAST_POINTS || x->rastered || x->query.wanted == ELL_BEST_BY_CELL)
        return 0;
    if (!(x->items.margin < MAX_MARGIN) || ell_target(x) < LEAST_PRICE)
        return 0;
    double aspect = x->items.aspect;
    double breadth = breadth_of(box, aspect);
    double stretch = ell_stretch(box, aspect);
    if (breadth < SMALLEST_BOX || breadth > LARGEST_BOX || stretch > MAX_STRETCH)
        return 0;
    ell_point extent = ell_extent_of(box, aspect);
    double ellipses_in_reach = 4 / ELL_PI * (1 + extent.x) * (1 + extent.y + stretch);
    double ratio = ell_target(x) * ellipses_in_reach / box->outer;
    if (ratio > MAX_RATIO || points < LEAST_POINTS * ellipses_in_reach)
        return 0;
    /* The mean price, grown by 1 + GROWTH_PER_CELL h, should stay below the target. */
    return fmax(FINEST_FIRST_CELL, fmin((AIM * ratio - 1) / GROWTH_PER_CELL, COARSEST_CELL));
}

double ell_widest_node_for(double cell, double aspect) {
    return NODE_PER_CELL * cell / aspect;
}

bool ell_turns_too_far_for(double cell, const ell_box *box, double aspect) {
    return ell_stretch(box, aspect) > STRETCH_PER_CELL * cell;
}

/* They do if it is the angles, more than the centres, that set how far the box reaches. */
bool ell_half_turn_sheds_items(const ell_box *box, double aspect) {
    return 2 * ell_stretch(box, aspect) > 1 + breadth_of(box, aspect);
}

/* Halving down to the cells that are left makes about two boxes for each. */
static double work_of_halving(const ell_raster *r, size_t cells_left) {
    double share = fmin(1, BAND_PER_CELL * r->cell / breadth_of(&r->box, r->aspect));
    double items = (double)ell_undecided(&r->box) * share;
    return 2 * (double)cells_left * (ELL_WORK_BOX + ELL_WORK_ELLIPSE_ITEM * items);
}

ell_raster_verdict ell_judge_by_raster(ell_explorer *x, const ell_box *box, double cell) {
    ell_raster *r = &x->raster;
    if (!ell_raster_fill(r, box, &x->items, cell, ell_run_isa(x->model->run), &x->scope)) {
        x->exhausted = true;
        return (ell_raster_verdict){.bound = box->outer};
    }
    x->finding.work += r->work;
    ell_box peak;
    size_t cells_left = ell_raster_survey(&peak, r, ell_target(x));
    double growth = r->radius * r->radius + GROWTH_OF_SQUARES * cell;
    double likely_price = peak.outer / growth;
    peak.widest = INFINITY; /* so that its price is computed */
    if (x->query.wanted == ELL_BEST_SET && likely_price > x->best)
        ell_take_middle(x, &peak);

    /* The growth above 1 shrinks with the cell, and should fit between that price and the target.
     */
    double share = AIM * (ell_target(x) / likely_price - 1) / (growth - 1);
    share = fmax(LEAST_REFINEMENT, fmin(MOST_REFINEMENT, share));
    bool refine = share * cell >= FINEST_CELL &&
                  (double)r->work / (share * share) < work_of_halving(r, cells_left);
    return (ell_raster_verdict){.bound = peak.outer, .finer_cell = refine ? share * cell : 0};
}
