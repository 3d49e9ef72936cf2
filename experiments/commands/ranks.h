/* The processes of a campaign: several under mpirun, and otherwise one. */
#ifndef RANKS_H
#define RANKS_H

#include <stddef.h>
#include <stdint.h>

typedef struct {
    size_t index, count; /* rank 0 writes the results */
} ranks;

ranks ranks_start(void);
void ranks_finish(ranks r);
/* The least of all ranks' values. */
uint64_t ranks_least(ranks r, uint64_t value);
/* Every rank has `bytes` at the start of `data`. Rank 0 receives them all there, in order. */
void ranks_gather(ranks r, void *data, size_t bytes);

#endif
