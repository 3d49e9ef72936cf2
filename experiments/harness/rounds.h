/* Takes a feed of problems through a solver in short rounds, each split between the ranks and their
 * threads. Rank 0 writes the rows in the problems' order, so memory is constant and no result
 * depends on how the work was split. */
#ifndef ROUNDS_H
#define ROUNDS_H

#include "harness/ranks.h"
#include "harness/root_feed.h"
#include "solvers/solver.h"

enum { MAIN_ROWS, FAILED_ROWS, FAULT_LINES, HARVEST_TEXTS };
enum { HARVEST_COUNTS = 32 };

/* What some problems gave. The meaning of the counts is the caller's. */
typedef struct {
    rows texts[HARVEST_TEXTS];
    uint64_t counts[HARVEST_COUNTS];
} harvest;

typedef struct {
    problem_feed *problems;
    root_feed *roots; /* or NULL */
    solver *solver;
    void (*reap)(void *context, harvest *h, const solved_chunk *chunk);
    void *context;
    FILE *files[FAULT_LINES]; /* may be NULL */
    ranks ranks;
    const char *verb; /* for the progress line */
    /* The results. */
    uint64_t counts[HARVEST_COUNTS], done, faults;
    bool unpinned; /* a program failed in a way that no single problem repeats */
} rounds;

/* Returns at the end of the feed, or after an interrupt. The faults of a program are told as
 * warnings. */
void run_rounds(rounds *r);

#endif
