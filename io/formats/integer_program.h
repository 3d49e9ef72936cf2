/* The covering problem over its candidates, as an integer program in free MPS:
 *
 *     minimise  sum of cost x  -  sum of weight y
 *     so that   each point's y <= the sum of the x of the candidates that hold it,
 *               each shape's x add up to its copies at most, and all x to k,
 *
 * with whole x >= 0 and y from 0 to 1. It minimises because some readers ignore a request to
 * maximise. Call the three functions in their order. */
#ifndef INTEGER_PROGRAM_H
#define INTEGER_PROGRAM_H

#include <ellcover/cover.h>
#include <stdio.h>

/* Start it with the first three fields. */
typedef struct {
    FILE *to;
    const ell_cover_problem *problem; /* with one of each shape */
    const size_t *copies;             /* by shape */
    size_t column_count;
} program_writer;

void begin_program(program_writer *w);
void add_program_column(program_writer *w, const ell_candidate *candidate);
void end_program(const program_writer *w, size_t k);

#endif
