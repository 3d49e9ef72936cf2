#include <ellcover/random.h>

#include <math.h>

static uint64_t mix(uint64_t z) {
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

uint64_t ell_random_bits(ell_random *random) {
    random->state += UINT64_C(0x9e3779b97f4a7c15);
    return mix(random->state);
}

ell_random ell_random_stream(uint64_t seed, uint64_t stream) {
    ell_random root = {seed};
    return (ell_random){mix(ell_random_bits(&root) + mix(stream))};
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
