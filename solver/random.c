#include "splitmix.h"

#include <math.h>

uint64_t ell_random_bits(ell_random *random) {
    return ell_next_bits(random);
}

ell_random ell_random_stream(uint64_t seed, uint64_t stream) {
    ell_random root = {seed};
    return (ell_random){ell_mix(ell_random_bits(&root) + ell_mix(stream))};
}

double ell_random_uniform(ell_random *random, double low, double high) {
    return low + (high - low) * ((double)(ell_random_bits(random) >> 11) * 0x1p-53);
}

size_t ell_random_below(ell_random *random, size_t limit) {
    return (size_t)(ell_random_bits(random) % limit);
}

ell_point ell_random_normal(ell_random *random) {
    double radius = sqrt(-2 * log(1 - ell_random_uniform(random, 0, 1)));
    double angle = ell_random_uniform(random, 0, 2 * ELL_PI);
    return (ell_point){radius * cos(angle), radius * sin(angle)};
}
