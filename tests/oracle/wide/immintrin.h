/* Stands in for the compiler's header: the AVX-512 operations that lanes.h uses, lane by lane,
 * after Intel's Intrinsics Guide. With it, the code for 8 lanes is tested on every processor. */
#ifndef WIDE_IMMINTRIN_H
#define WIDE_IMMINTRIN_H

#include <assert.h>
#include <math.h>

// NOLINTBEGIN(clang-diagnostic-reserved-*): the names are Intel's
typedef double __m512d __attribute__((vector_size(64)));
typedef unsigned char __mmask8;

enum { _CMP_LT_OQ, _CMP_LE_OQ };

#define INTRINSIC static __attribute__((noinline, unused))

INTRINSIC __mmask8 _mm512_cmp_pd_mask(__m512d x, __m512d y, int relation) {
    unsigned mask = 0;
    for (int i = 0; i < 8; i++)
        mask |= (unsigned)(relation == _CMP_LT_OQ ? x[i] < y[i] : x[i] <= y[i]) << i;
    return (__mmask8)mask;
}

INTRINSIC __m512d _mm512_mask_blend_pd(__mmask8 mask, __m512d no, __m512d yes) {
    for (int i = 0; i < 8; i++)
        no[i] = mask >> i & 1 ? yes[i] : no[i];
    return no;
}

INTRINSIC __m512d _mm512_maskz_mov_pd(__mmask8 mask, __m512d x) {
    return _mm512_mask_blend_pd(mask, (__m512d){0}, x);
}

INTRINSIC __m512d _mm512_maskz_compress_pd(__mmask8 mask, __m512d x) {
    __m512d packed = {0};
    int count = 0;
    for (int i = 0; i < 8; i++)
        if (mask >> i & 1)
            packed[count++] = x[i];
    return packed;
}

INTRINSIC __m512d _mm512_sqrt_pd(__m512d x) {
    for (int i = 0; i < 8; i++)
        x[i] = sqrt(x[i]);
    return x;
}

/* Control 6 takes the smaller in size, and 7 the larger, each with its own sign. */
INTRINSIC __m512d _mm512_range_pd(__m512d x, __m512d y, int control) {
    assert(control == 6 || control == 7);
    for (int i = 0; i < 8; i++) {
        int x_is_larger = fabs(x[i]) == fabs(y[i]) ? !signbit(x[i]) : fabs(x[i]) > fabs(y[i]);
        x[i] = x_is_larger == (control == 7) ? x[i] : y[i];
    }
    return x;
}

INTRINSIC __m512d _mm512_fmsub_pd(__m512d x, __m512d y, __m512d z) {
    for (int i = 0; i < 8; i++)
        x[i] = fma(x[i], y[i], -z[i]);
    return x;
}
// NOLINTEND(clang-diagnostic-reserved-*)

#endif
