/* Bounds for all the centres of a box at once. In the frame of the middle placement the ellipse is
 * a disk. The prices go into square cells, rounded up to whole counts, and are totalled down each
 * column. The disk's bound at a cell of centres is then one difference of totals for each column
 * that it reaches. */
#ifndef ELL_RASTER_H
#define ELL_RASTER_H

#include "cover/geometry/box.h"
#include "cover/model/scope.h"

/* A row of bounds is padded to a multiple of this many counts, which fill two of the widest
 * vectors. */
enum { ELL_RASTER_RUN = 32 };

typedef struct {
    ell_box box;
    double aspect, cell;
    double radius;        /* of a disk that holds every ellipse of the box's angles */
    double unit;          /* the price of one count */
    size_t width, height; /* of the centres, in cells */
    size_t reach;         /* of the disk, in cells */
    size_t stride;        /* the length of a row of bounds */
    size_t columns;       /* and of a row of totals */
    uint32_t *totals, *bounds;
    uint32_t *spans; /* by column of the disk: the cells that it reaches above and below its own */
    size_t work;
} ell_raster;

/* Start the raster zeroed. It may be filled again. */
bool ell_raster_fill(ell_raster *r, const ell_box *box, const ell_items *items, double cell,
                     ell_isa isa, ell_scope *scope);
/* On the price of any placement in a part of its box. */
double ell_raster_bound(const ell_raster *r, const ell_box *part);
/* Counts the cells whose bound is above the target. `peak` gets the middle and the bound of the
 * highest, as a box. */
size_t ell_raster_survey(ell_box *peak, const ell_raster *r, double target);

/* Turns the counts in `totals` into running totals down each column, and sets the bounds. */
typedef void ell_raster_kernel(const ell_raster *r);
ELL_DECLARE_KERNELS(ell_raster_kernel, ell_raster_kernel);

#endif
