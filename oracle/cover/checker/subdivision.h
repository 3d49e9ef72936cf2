/* Proves one shape's claim for the placements that have a given point, the anchor, on their border.
 *
 * Any placement can slide in a fixed direction, losing no point, until a point that it covers
 * reaches the rear half of its border. So two angles describe every case: theta, and the position
 * gamma of the centre as seen from the anchor once the ellipse is mapped to the unit circle. */
#ifndef ELL_SUBDIVISION_H
#define ELL_SUBDIVISION_H

#include "cover/checker/checker.h"
#include "cover/checker/holders.h"

typedef struct {
    double x, y; /* from the anchor */
    int64_t price;
    uint32_t point;
} ell_neighbour;

/* `neighbours` are the points that matter and may be within reach, the anchor
 * among them. `done` and `total` are for the progress reports. A refutation or a limit is recorded
 * in the checker. Returns false if some placement is beyond double precision to decide. */
bool ell_subdivide(ell_checker *checker, size_t shape, const ell_holders *holders,
                   const ell_neighbour *neighbours, size_t count, uint32_t anchor, size_t done,
                   size_t total);

#endif
