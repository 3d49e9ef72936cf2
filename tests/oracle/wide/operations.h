/* Holds each operation of lanes.h to plain C, at the width that the including file has. The proofs
 * take these operations as given. */
#ifndef WIDE_OPERATIONS_H
#define WIDE_OPERATIONS_H

#include "ieee/lanes.h"

#include <ellcover/random.h>

#define REQUIRE(condition)                                                                         \
    if (!(condition))                                                                              \
    return #condition

static inline const char *wrong_in_lane(lanes x, lanes y, unsigned bits, int i) {
    bool chosen = bits >> i & 1;
    lane_mask mask = lanes_mask_of(bits);
    double larger = fabs(x[i]) > fabs(y[i]) ? x[i] : y[i];
    double smaller = fabs(x[i]) > fabs(y[i]) ? y[i] : x[i];
    double power = ldexp(1, ilogb(x[i]));
    REQUIRE(lanes_all(x[0])[i] == x[0] && lanes_index()[i] == i);
    REQUIRE(lanes_abs(x)[i] == fabs(x[i]) && lanes_sqrt(lanes_abs(x))[i] == sqrt(fabs(x[i])));
    REQUIRE((lanes_bits(lanes_less(x, y)) >> i & 1) == (x[i] < y[i]));
    REQUIRE((lanes_bits(lanes_at_most(x, y)) >> i & 1) == (x[i] <= y[i]));
    REQUIRE((lanes_bits(lanes_negative(x)) >> i & 1) == (x[i] < 0));
    REQUIRE(lanes_select(mask, x, y)[i] == (chosen ? x[i] : y[i]));
    REQUIRE(lanes_only(mask, x)[i] == (chosen ? x[i] : 0));
    REQUIRE(lanes_load_only(&x, bits)[i] == (chosen ? x[i] : 0));
    REQUIRE(lanes_max(x, y)[i] == fmax(x[i], y[i]) && lanes_min(x, y)[i] == fmin(x[i], y[i]));
    REQUIRE(lanes_sum_error(x, y, x + y)[i] == smaller - ((x[i] + y[i]) - larger));
    REQUIRE(lanes_product_error(x, y, x * y)[i] == fma(x[i], y[i], -(x[i] * y[i])));
    REQUIRE(lanes_power_below(lanes_abs(x))[i] == power);
    REQUIRE(lanes_unit_scale(lanes_abs(x))[i] == 1 / power);
    REQUIRE(lanes_power_below(lanes_all(0x1p-1070))[i] == 0x1p-1022);
    REQUIRE(lanes_power_below(lanes_all(0x1.8p1023))[i] == 0x1p1022);
    double root = lanes_rough_sixth_root(lanes_abs(x))[i];
    REQUIRE(root == ldexp(1, ilogb(root)) && fabs(log2(root) - log2(fabs(x[i])) / 6) < 1.5);
    return NULL;
}

static inline const char *wrong_across_lanes(lanes x, unsigned bits) {
    double packed[LANES], halves[LANES], table[LANES][8];
    const void *rows[LANES];
    lanes columns[8];
    lanes_pack(packed, x, bits);
    lanes_store(halves, x);
    for (int i = 0, count = 0; i < LANES; i++) {
        REQUIRE(!(bits >> i & 1) || packed[count++] == x[i]);
        for (int k = 0; k < 8; k++)
            table[i][k] = 8 * i + k;
        rows[i] = table[i];
    }
    for (int half = LANES / 2; half > 0; half /= 2)
        for (int i = 0; i < half; i++)
            halves[i] += halves[i + half];
    REQUIRE(lanes_total(x) == halves[0]);
    REQUIRE(lanes_bits(lanes_mask_of(bits)) == bits);
    lanes_from_rows(columns, rows, 8);
    for (int i = 0; i < LANES * 8; i++)
        REQUIRE(columns[i % 8][i / 8] == i);
    return NULL;
}

/* The text of the first requirement that fails, or NULL. */
static inline const char *wrong_operation(uint64_t seed) {
    const char *wrong = NULL;
    for (unsigned round = 0; round < 1024 && !wrong; round++) {
        ell_random random = ell_random_stream(seed, round);
        unsigned bits = round % (1U << LANES);
        lanes x = {0}, y = {0};
        for (int i = 0; i < LANES; i++) {
            x[i] = ldexp(ell_random_uniform(&random, -1, 1) / 3, (int)round % 120 - 60);
            y[i] = ell_random_uniform(&random, -1, 1) / 3;
        }
        y[round % LANES] = round % 3 ? x[round % LANES] : -x[round % LANES];
        wrong = wrong_across_lanes(x, bits);
        for (int i = 0; i < LANES && !wrong; i++)
            wrong = wrong_in_lane(x, y, bits, i);
    }
    return wrong;
}

#endif
