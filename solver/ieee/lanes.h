/* IEEE operations on a vector of doubles, for the instruction set that this file is compiled for.
 * Each gives the same bits on every set, so no result depends on the processor. */
#ifndef ELL_LANES_H
#define ELL_LANES_H

#include "ieee/arithmetic.h"

#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#if defined(ELL_KERNEL_avx512)
#include <immintrin.h>
#define LANES 8
#define KERNEL(name) name##_avx512
#elif defined(ELL_KERNEL_avx2)
#include <immintrin.h>
#define LANES 4
#define KERNEL(name) name##_avx2
#else
#define LANES 2
#define KERNEL(name) name##_portable
#endif

/* Without optimisation, forced inlining would only slow the compiler down. */
#ifdef __OPTIMIZE__
#define LANES_INLINE static inline __attribute__((always_inline, unused))
#else
#define LANES_INLINE static inline __attribute__((unused))
#endif
#define UNROLLED _Pragma("GCC unroll 16")

typedef double lanes __attribute__((vector_size(8 * LANES)));
typedef int64_t int_lanes __attribute__((vector_size(8 * LANES)));
typedef uint64_t word_lanes __attribute__((vector_size(8 * LANES)));

#ifdef __clang__
#define LANES_SHUFFLE(x, y, ...) __builtin_shufflevector(x, y, __VA_ARGS__)
#else /* GCC has Clang's form only from version 12 */
#define LANES_SHUFFLE(x, y, ...) __builtin_shuffle(x, y, (int_lanes){__VA_ARGS__})
#endif

LANES_INLINE lanes lanes_all(double value) {
    return value - (lanes){0};
}

LANES_INLINE lanes lanes_load(const void *from) {
    lanes value;
    memcpy(&value, from, sizeof value);
    return value;
}

LANES_INLINE void lanes_store(void *to, lanes value) {
    memcpy(to, &value, sizeof value);
}

/* 0, 1, 2, ... */
LANES_INLINE lanes lanes_index(void) {
    static const double index[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    return lanes_load(index);
}

LANES_INLINE lanes lanes_abs(lanes x) {
    return (lanes)((int_lanes)x & INT64_MAX);
}

/* Masks combine with &, |, ^ and ~. Comparisons are false for NaN. */
#if LANES == 8
typedef unsigned lane_mask;

LANES_INLINE lane_mask lanes_less(lanes x, lanes y) {
    return _mm512_cmp_pd_mask(x, y, _CMP_LT_OQ);
}

LANES_INLINE lane_mask lanes_at_most(lanes x, lanes y) {
    return _mm512_cmp_pd_mask(x, y, _CMP_LE_OQ);
}

LANES_INLINE lanes lanes_select(lane_mask mask, lanes yes, lanes no) {
    return _mm512_mask_blend_pd((__mmask8)mask, no, yes);
}

LANES_INLINE unsigned lanes_bits(lane_mask mask) {
    return mask & 0xff;
}
#else
typedef int_lanes lane_mask;

LANES_INLINE lane_mask lanes_less(lanes x, lanes y) {
    return (lane_mask)(x < y);
}

LANES_INLINE lane_mask lanes_at_most(lanes x, lanes y) {
    return (lane_mask)(x <= y);
}

LANES_INLINE lanes lanes_select(lane_mask mask, lanes yes, lanes no) {
#if LANES == 4
    return _mm256_blendv_pd(no, yes, (lanes)mask);
#else
    return (lanes)(((int_lanes)yes & mask) | ((int_lanes)no & ~mask));
#endif
}

LANES_INLINE unsigned lanes_bits(lane_mask mask) {
#if LANES == 4
    return (unsigned)_mm256_movemask_pd((lanes)mask);
#else
    return (unsigned)((mask[0] & 1) | (mask[1] & 2));
#endif
}
#endif

/* The inverse of lanes_bits(), for the lowest LANES bits. */
LANES_INLINE lane_mask lanes_mask_of(unsigned bits) {
#if LANES == 8
    return bits;
#elif LANES == 4
    return (lane_mask)(((int_lanes){1, 2, 4, 8} & (int64_t)bits) != 0);
#else
    return (lane_mask){-(int64_t)(bits & 1), -(int64_t)(bits >> 1 & 1)};
#endif
}

/* Zero in the other lanes. */
LANES_INLINE lanes lanes_only(lane_mask mask, lanes x) {
#if LANES == 8
    return _mm512_maskz_mov_pd((__mmask8)mask, x);
#else
    return (lanes)((int_lanes)x & mask);
#endif
}

/* Likewise. The others need not have been written, but must be there to read. */
LANES_INLINE lanes lanes_load_only(const void *from, unsigned bits) {
    return lanes_only(lanes_mask_of(bits), lanes_load(from));
}

/* The sum of the lanes, by adding the upper half to the lower until one is left. */
LANES_INLINE double lanes_total(lanes x) {
#if LANES == 8
    x += LANES_SHUFFLE(x, x, 4, 5, 6, 7, 0, 1, 2, 3);
    x += LANES_SHUFFLE(x, x, 2, 3, 0, 1, 6, 7, 4, 5);
#elif LANES == 4
    x += LANES_SHUFFLE(x, x, 2, 3, 0, 1);
#endif
    return x[0] + x[1];
}

LANES_INLINE lane_mask lanes_negative(lanes x) {
    return lanes_less(x, lanes_all(0));
}

LANES_INLINE lanes lanes_max(lanes x, lanes y) {
    return lanes_select(lanes_less(x, y), y, x);
}

LANES_INLINE lanes lanes_min(lanes x, lanes y) {
    return lanes_select(lanes_less(y, x), y, x);
}

LANES_INLINE lanes lanes_sqrt(lanes x) {
#if LANES == 8
    return _mm512_sqrt_pd(x);
#elif LANES == 4
    return _mm256_sqrt_pd(x);
#else
    return (lanes){sqrt(x[0]), sqrt(x[1])};
#endif
}

/* Stores the lanes named by `bits` side by side. It may write up to LANES values. */
LANES_INLINE void lanes_pack(void *to, lanes value, unsigned bits) {
#if LANES == 8
    lanes_store(to, _mm512_maskz_compress_pd((__mmask8)bits, value));
#elif LANES == 4
    static const uint64_t order[16] = {
        0,          0x0100,         0x0302,         0x03020100,        0x0504,     0x05040100,
        0x05040302, 0x050403020100, 0x0706,         0x07060100,        0x07060302, 0x070603020100,
        0x07060504, 0x070605040100, 0x070605040302, 0x0706050403020100};
    __m256i index = _mm256_cvtepu8_epi32(_mm_loadl_epi64((const __m128i *)&order[bits]));
    lanes_store(to, (lanes)_mm256_permutevar8x32_ps((__m256)value, index));
#else
    lanes_store(to, bits & 1 ? value : (lanes){value[1], value[1]});
#endif
}

/* Transposes LANES rows of `count` doubles into `count` vectors; `count` is a multiple of LANES. */
LANES_INLINE void lanes_from_rows(lanes *columns, const void *const rows[LANES], size_t count) {
    UNROLLED
    for (size_t first = 0; first < count; first += LANES) {
        lanes v[LANES], next[LANES];
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            v[i] = lanes_load((const char *)rows[i] + first * sizeof(double));
        UNROLLED
        for (size_t span = 1; span < LANES; span *= 2) {
            UNROLLED
            for (size_t i = 0; i < LANES / 2; i++) {
                lanes x = v[2 * i], y = v[2 * i + 1];
#if LANES == 8
                next[i] = LANES_SHUFFLE(x, y, 0, 2, 4, 6, 8, 10, 12, 14);
                next[i + 4] = LANES_SHUFFLE(x, y, 1, 3, 5, 7, 9, 11, 13, 15);
#elif LANES == 4
                next[i] = LANES_SHUFFLE(x, y, 0, 2, 4, 6);
                next[i + 2] = LANES_SHUFFLE(x, y, 1, 3, 5, 7);
#else
                next[i] = (lanes){x[0], y[0]};
                next[i + 1] = (lanes){x[1], y[1]};
#endif
            }
            UNROLLED
            for (size_t i = 0; i < LANES; i++)
                v[i] = next[i];
        }
        UNROLLED
        for (size_t i = 0; i < LANES; i++)
            columns[first + i] = v[i];
    }
}

/* The exact value of x + y - sum, where sum is x + y rounded and |y| <= |x| (Dekker). */
LANES_INLINE lanes lanes_ordered_sum_error(lanes x, lanes y, lanes sum) {
    return y - (sum - x);
}

/* The same for any sizes. */
LANES_INLINE lanes lanes_sum_error(lanes x, lanes y, lanes sum) {
#if LANES == 8 /* of two equal sizes, the positive number counts as the larger */
    enum { SMALLER_IN_SIZE = 6, LARGER_IN_SIZE = 7 };
    return lanes_ordered_sum_error(_mm512_range_pd(x, y, LARGER_IN_SIZE),
                                   _mm512_range_pd(x, y, SMALLER_IN_SIZE), sum);
#else /* Knuth */
    lanes from_y = sum - x;
    return (x - (sum - from_y)) + (y - from_y);
#endif
}

/* The exact value of x y - product, where product is x y rounded, barring underflow. */
LANES_INLINE lanes lanes_product_error(lanes x, lanes y, lanes product) {
#if LANES == 8
    return _mm512_fmsub_pd(x, y, product);
#elif LANES == 4
    return _mm256_fmsub_pd(x, y, product);
#else /* Dekker */
    lanes x_big = x * 134217729.0, x_high = x_big - (x_big - x), x_low = x - x_high;
    lanes y_big = y * 134217729.0, y_high = y_big - (y_big - y), y_low = y - y_high;
    return ((x_high * y_high - product) + x_high * y_low + x_low * y_high) + x_low * y_low;
#endif
}

/* The power of two at or below a positive x, kept between 2^-1022 and 2^1022. */
LANES_INLINE lanes lanes_power_below(lanes x) {
    x = lanes_min(lanes_max(x, lanes_all(0x1p-1022)), lanes_all(0x1p1022));
    return (lanes)((int_lanes)x & INT64_C(0x7ff0000000000000));
}

/* 1 / lanes_power_below(x), without the latency of a division. */
LANES_INLINE lanes lanes_unit_scale(lanes x) {
    return (lanes)(INT64_C(0x7fe0000000000000) - (int_lanes)lanes_power_below(x));
}

/* A power of two near the sixth root of a positive x. */
LANES_INLINE lanes lanes_rough_sixth_root(lanes x) {
    word_lanes exponent = ((word_lanes)x >> 52) & 0x7ff;
    return (lanes)(((((exponent + 6) * 10923) >> 16) + 852) << 52);
}

#endif
