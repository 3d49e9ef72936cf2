/* Sets of columns, with a bit for each. */
#ifndef ELL_BITS_H
#define ELL_BITS_H

#include "cover/model/scope.h"

static inline size_t ell_bit_words(size_t count) {
    return ell_divide_up(count, 64);
}

/* An empty set, or NULL. */
static inline uint64_t *ell_new_bits(ell_scope *scope, size_t count) {
    return ELL_NEW(scope, uint64_t, ell_bit_words(count));
}

static inline bool ell_has_bit(const uint64_t *bits, size_t at) {
    return bits[at / 64] >> at % 64 & 1;
}

static inline void ell_set_bit(uint64_t *bits, size_t at) {
    bits[at / 64] |= UINT64_C(1) << at % 64;
}

static inline void ell_clear_bit(uint64_t *bits, size_t at) {
    bits[at / 64] &= ~(UINT64_C(1) << at % 64);
}

static inline size_t ell_count_bits(const uint64_t *bits, size_t count) {
    size_t total = 0;
    for (size_t i = 0; i < ell_bit_words(count); i++)
        total += (size_t)__builtin_popcountll(bits[i]);
    return total;
}

/* Runs the next statement with `at` as each set bit in turn. */
#define ELL_FOR_BITS(at, bits, count)                                                              \
    for (size_t word_ = 0; word_ < ell_bit_words(count); word_++)                                  \
        for (uint64_t left_ = (bits)[word_], at;                                                   \
             left_ && (((at) = 64 * word_ + (uint64_t)__builtin_ctzll(left_)), true);              \
             left_ &= left_ - 1)

#endif
