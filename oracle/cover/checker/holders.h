/* Which of a claim's sets hold each point. Sets go in words of 64, and a point lists only the words
 * in which it has a bit. */
#ifndef ELL_HOLDERS_H
#define ELL_HOLDERS_H

#include <ellcover/certificate.h>

typedef struct {
    size_t word;
    uint64_t sets;
} ell_set_word;

/* Point p has words[starts[p]] up to words[starts[p + 1]], rising. */
typedef struct {
    size_t *starts;
    ell_set_word *words;
} ell_holders;

void ell_holders_init(ell_holders *holders, const ell_shape_claim *claim, size_t point_count);
void ell_holders_clear(ell_holders *holders);
/* For each of the anchor's words, the bits of the sets that hold both points. */
void ell_common_holders(uint64_t *row, const ell_holders *holders, uint32_t anchor, uint32_t point);

#endif
