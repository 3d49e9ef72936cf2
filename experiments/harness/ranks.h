/* The processes of a campaign: several under mpirun, and otherwise one. */
#ifndef RANKS_H
#define RANKS_H

#include "tables/rows.h"

typedef struct {
    size_t index, count; /* rank 0 writes the results */
} ranks;

ranks ranks_start(void);
void ranks_finish(ranks r);
/* The least of all ranks' values. */
uint64_t ranks_least(ranks r, uint64_t value);
/* Whether all ranks have the same value. */
static inline bool ranks_agree(ranks r, uint64_t value) {
    return ranks_least(r, value) == ~ranks_least(r, ~value);
}
/* Sends bytes to rank 0, which puts them in place of what `to` held. */
void ranks_send(const rows *bytes);
void ranks_receive(rows *to, size_t rank);

#endif
