/* The explorer's stack of items. In each function, nothing above `top` on the stack is in use. */
#ifndef ELL_ITEMS_H
#define ELL_ITEMS_H

#include "cover/geometry/explorer.h"

/* Starts the stack with what lies in a window: as nodes of at most the radius `widest`, or as
 * points. Returns their number. */
size_t ell_gather_items(ell_explorer *x, ell_rectangle window, double widest);
/* Gives a slice's first box what it leaves undecided of the `count` gathered items. */
void ell_start_box(ell_explorer *x, ell_box *box, size_t count);
/* Gives a part of a box what it leaves undecided of that box's items. */
void ell_narrow_box(ell_explorer *x, ell_box *part, size_t top);
/* Replaces the box's items by a list in which none is wider than `widest`. Returns the new top. */
size_t ell_open_nodes(ell_explorer *x, ell_box *box, size_t top, double widest);

#endif
