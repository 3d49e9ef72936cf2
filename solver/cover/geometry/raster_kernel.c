/* The sums of a raster, for a run of neighbouring centres at a time. */
#include "cover/geometry/raster.h"
#include "ieee/lanes.h"

typedef uint32_t counts __attribute__((vector_size(sizeof(lanes))));
enum { COUNTS = sizeof(counts) / sizeof(uint32_t), PARTS = ELL_RASTER_RUN / COUNTS };

LANES_INLINE counts load(const uint32_t *from) {
    counts loaded;
    memcpy(&loaded, from, sizeof loaded);
    return loaded;
}

void KERNEL(ell_raster_kernel)(const ell_raster *r) {
    size_t columns = r->columns;
    size_t reach = r->reach;
    for (size_t at = columns; at < (r->height + 2 * reach + 1) * columns; at += COUNTS) {
        counts total = load(r->totals + at) + load(r->totals + at - columns);
        memcpy(r->totals + at, &total, sizeof total);
    }
    for (size_t y = 0; y < r->height; y++) {
        for (size_t x = 0; x < r->width; x += ELL_RASTER_RUN) {
            counts sums[PARTS] = {{0}};
            for (size_t step = 0; step <= 2 * reach; step++) {
                const uint32_t *middle = r->totals + (y + reach) * columns + x + step;
                const uint32_t *below = middle - r->spans[step] * columns;
                const uint32_t *above = middle + (r->spans[step] + 1) * columns;
                UNROLLED
                for (size_t part = 0; part < PARTS; part++)
                    sums[part] += load(above + part * COUNTS) - load(below + part * COUNTS);
            }
            memcpy(r->bounds + y * r->stride + x, sums, sizeof sums);
        }
    }
}
