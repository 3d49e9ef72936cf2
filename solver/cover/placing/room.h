/* The last step of every method. */
#ifndef ELL_ROOM_H
#define ELL_ROOM_H

#include "cover/model/incumbent.h"

/* Moves each ellipse to leave the most room around the points that only it covers. No point is
 * lost. */
void ell_leave_room(ell_incumbent *best);

#endif
