#include "cover/geometry/raster.h"

#include <string.h>

/* A raster holds prices as whole counts, of which the whole box has this many. Each item's count is
 * rounded up, and the total still fits in 31 bits. */
#define TOTAL_COUNT 0x1p30
/* Distances are widened by this share of a cell, which is far above the rounding of a position. */
#define CELL_MARGIN 1e-6

/* An offset from the middle of the raster's box, in cells of its frame. */
static ell_point in_cells(const ell_raster *r, double du, double dv) {
    ell_point image = ell_box_image(&r->box, r->aspect, du, dv);
    return ell_point_of(image.x / r->cell, image.y / r->cell);
}

/* The half-widths of a part's centres, likewise. */
static ell_point half_in_cells(const ell_raster *r, const ell_box *part) {
    ell_box turned = r->box;
    turned.half[ELL_U] = part->half[ELL_U];
    turned.half[ELL_V] = part->half[ELL_V];
    ell_point extent = ell_extent_of(&turned, r->aspect);
    return ell_point_of(extent.x / r->cell + CELL_MARGIN, extent.y / r->cell + CELL_MARGIN);
}

static size_t padded(size_t count) {
    return ell_divide_up(count, ELL_RASTER_RUN) * ELL_RASTER_RUN;
}

/* In this frame a turn by t is a map of determinant 1, whose singular values differ by
 * (aspect - 1 / aspect) |sin t| <= 2 stretch. So the larger is at most stretch + sqrt(1 +
 * stretch^2). A node counts at its centre, which is within its radius of each of its points. */
static double radius_for(const ell_box *box, const ell_items *items) {
    double stretch = ell_stretch(box, items->aspect);
    double turned = stretch + sqrt(1 + stretch * stretch);
    return turned * (1 + items->margin) + box->widest * items->aspect;
}

/* Two cells that are d apart hold places that are at least d - 1 apart. */
static void set_spans(ell_raster *r) {
    double radius = r->radius / r->cell + CELL_MARGIN;
    for (size_t step = 0; step <= 2 * r->reach; step++) {
        double across = fmax(fabs((double)step - (double)r->reach) - 1, 0);
        r->spans[step] = 1 + (uint32_t)sqrt(radius * radius - across * across);
        assert(r->spans[step] <= r->reach);
    }
}

static void add_items(ell_raster *r, const ell_items *items) {
    double width = (double)(r->width + 2 * r->reach);
    double height = (double)(r->height + 2 * r->reach);
    double counts_per_price = 1 / r->unit;
    ell_point along_u = in_cells(r, 1, 0);
    ell_point along_v = in_cells(r, 0, 1);
    size_t columns = r->columns;
    uint32_t *rows = r->totals + columns; /* the first row stays zero */
    for (size_t i = r->box.first; i < r->box.end; i++) {
        double du = items->u[i] - r->box.middle[ELL_U];
        double dv = items->v[i] - r->box.middle[ELL_V];
        double x = du * along_u.x + dv * along_v.x + width / 2;
        double y = du * along_u.y + dv * along_v.y + height / 2;
        if (x >= 0 && x < width && y >= 0 && y < height) /* through int, which is faster */
            rows[(size_t)(int)y * columns + (size_t)(int)x] +=
                1 + (uint32_t)(items->price[i] * counts_per_price);
    }
}

bool ell_raster_fill(ell_raster *r, const ell_box *box, const ell_items *items, double cell,
                     ell_isa isa, ell_scope *scope) {
    assert(cell > 0 && box->outer > 0);
    r->box = *box;
    r->aspect = items->aspect;
    r->cell = cell;
    r->radius = radius_for(box, items);
    r->unit = box->outer / TOTAL_COUNT;
    ell_point half = half_in_cells(r, box);
    r->width = 1 + (size_t)(2 * half.x);
    r->height = 1 + (size_t)(2 * half.y);
    r->reach = 1 + (size_t)(r->radius / cell + CELL_MARGIN);
    r->stride = padded(r->width);
    r->columns = padded(r->stride + 2 * r->reach);
    size_t total_count = (r->height + 2 * r->reach + 1) * r->columns;
    size_t bound_count = r->height * r->stride;
    if (!ELL_RESERVE(scope, r->totals, total_count) ||
        !ELL_RESERVE(scope, r->bounds, bound_count) ||
        !ELL_RESERVE(scope, r->spans, 2 * r->reach + 1))
        return false;
    memset(r->totals, 0, total_count * sizeof *r->totals);
    set_spans(r);
    add_items(r, items);
    ELL_KERNEL_FOR(ell_raster_kernel, isa)(r);
    r->work = ELL_WORK_PUSH_POINT * ell_undecided(box) + total_count / ELL_RASTER_CELLS_A_UNIT +
              bound_count * (1 + 2 * r->reach / ELL_RASTER_SUMS_A_UNIT);
    return true;
}

/* The one count more covers the rounding of this sum. */
static double price_of(const ell_raster *r, double counts) {
    return r->box.inside + r->unit * (counts + 1);
}

static size_t cell_at(double place, size_t count) {
    return place < 0 ? 0 : place < (double)count ? (size_t)place : count - 1;
}

double ell_raster_bound(const ell_raster *r, const ell_box *part) {
    ell_point at = in_cells(r, part->middle[ELL_U] - r->box.middle[ELL_U],
                            part->middle[ELL_V] - r->box.middle[ELL_V]);
    at = ell_plus(at, ell_point_of((double)r->width / 2, (double)r->height / 2));
    ell_point half = half_in_cells(r, part);
    size_t left = cell_at(at.x - half.x, r->width);
    size_t right = cell_at(at.x + half.x, r->width);
    size_t bottom = cell_at(at.y - half.y, r->height);
    size_t top = cell_at(at.y + half.y, r->height);
    uint32_t most = 0;
    for (size_t y = bottom; y <= top; y++) {
        const uint32_t *bounds = r->bounds + y * r->stride;
        for (size_t x = left; x <= right; x++)
            most = bounds[x] > most ? bounds[x] : most;
    }
    return price_of(r, most);
}

/* It compares signed counts, which every instruction set can do in vectors. */
size_t ell_raster_survey(ell_box *peak, const ell_raster *r, double target) {
    int32_t limit = (int32_t)fmax(-1, fmin((target - r->box.inside) / r->unit - 1, TOTAL_COUNT));
    int32_t most = -1;
    size_t above = 0;
    size_t row = 0;
    for (size_t y = 0; y < r->height; y++) {
        const int32_t *bounds = (const int32_t *)r->bounds + y * r->stride;
        int32_t highest = 0;
        int32_t count = 0;
        for (size_t x = 0; x < r->width; x++) {
            count += bounds[x] > limit;
            highest = bounds[x] > highest ? bounds[x] : highest;
        }
        above += (size_t)count;
        if (highest > most) {
            most = highest;
            row = y;
        }
    }
    size_t column = 0;
    while ((int32_t)r->bounds[row * r->stride + column] != most)
        column++;
    ell_point offset =
        ell_point_of(((double)column + 0.5 - (double)r->width / 2) * r->cell,
                     ((double)row + 0.5 - (double)r->height / 2) * r->cell / r->aspect);
    offset = ell_turned(offset, r->box.cosine, r->box.sine);
    *peak = r->box;
    peak->middle[ELL_U] += offset.x;
    peak->middle[ELL_V] += offset.y;
    peak->outer = price_of(r, most);
    return above;
}
