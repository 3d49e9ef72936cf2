#include "cover/checker/holders.h"

#include <ellcover/flint.h>

void ell_holders_init(ell_holders *h, const ell_shape_claim *claim, size_t point_count) {
    size_t *next =
        flint_calloc(point_count + 1, sizeof *next); /* at first: one past its last word */
    h->starts = flint_calloc(point_count + 1, sizeof *h->starts);
    for (size_t s = 0; s < claim->set_count; s++) {
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1]; at++) {
            h->starts[claim->members[at] + 1] += next[claim->members[at]] != s / 64 + 1;
            next[claim->members[at]] = s / 64 + 1;
        }
    }
    for (size_t p = 0; p < point_count; p++)
        h->starts[p + 1] += next[p] = h->starts[p];
    h->words = flint_calloc(h->starts[point_count] + 1, sizeof *h->words);
    for (size_t s = 0; s < claim->set_count; s++) {
        for (size_t at = claim->starts[s]; at < claim->starts[s + 1]; at++) {
            uint32_t p = claim->members[at];
            if (next[p] == h->starts[p] || h->words[next[p] - 1].word != s / 64)
                h->words[next[p]++].word = s / 64;
            h->words[next[p] - 1].sets |= UINT64_C(1) << s % 64;
        }
    }
    flint_free(next);
}

void ell_holders_clear(ell_holders *h) {
    flint_free(h->starts);
    flint_free(h->words);
}

void ell_common_holders(uint64_t *row, const ell_holders *h, uint32_t anchor, uint32_t point) {
    const ell_set_word *other = h->words + h->starts[point], *end = h->words + h->starts[point + 1];
    for (const ell_set_word *own = h->words + h->starts[anchor];
         own < h->words + h->starts[anchor + 1]; own++) {
        while (other < end && other->word < own->word)
            other++;
        *row++ = other < end && other->word == own->word ? own->sets & other->sets : 0;
    }
}
