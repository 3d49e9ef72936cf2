/* An ellipse as rows of grid cells, around the cell that holds its centre. */
#ifndef ELL_STENCIL_H
#define ELL_STENCIL_H

#include <ellcover/types.h>

/* Cells `first` up to `end` of one row; none if they are equal. */
typedef struct {
    int16_t first, end;
} ell_span;

/* Both write rows -reach to reach. The axes are in cells, and below reach - 0.002. */

/* Every cell that the shape can touch, with its centre anywhere in the middle cell and its angle
 * within `spread` of theta. */
void ell_stencil_outer(ell_span *rows, int reach, ell_shape shape, double theta, double spread);
/* The cells whose middles it covers from the middle of that cell. */
void ell_stencil_central(ell_span *rows, int reach, ell_shape shape, double theta);

#endif
