/* The one generator, SplitMix64 (Steele, Lea and Flood, 2014), for loops that cannot afford a call.
 * Its mixing step also serves as a hash. */
#ifndef ELL_SPLITMIX_H
#define ELL_SPLITMIX_H

#include <ellcover/random.h>

/* 2^64 over the golden ratio. Its multiples are spread evenly. */
#define ELL_GOLDEN UINT64_C(0x9e3779b97f4a7c15)

static inline uint64_t ell_mix(uint64_t z) {
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

/* The same as ell_random_bits(). */
static inline uint64_t ell_next_bits(ell_random *random) {
    random->state += ELL_GOLDEN;
    return ell_mix(random->state);
}

/* Uniform in 0 .. limit - 1, with no division. The limit must be below 2^32. */
static inline size_t ell_next_below(ell_random *random, size_t limit) {
    return (size_t)((ell_next_bits(random) >> 32) * limit >> 32);
}

#endif
