/* Small functions of numbers that C lacks. */
#ifndef ELL_NUMBERS_H
#define ELL_NUMBERS_H

#include <stddef.h>

/* A macro's value as a string, so that a message cannot disagree with the limit that it names. */
#define ELL_TEXT_OF(macro) ELL_QUOTED(macro)
#define ELL_QUOTED(text) #text

static inline size_t ell_fewer(size_t x, size_t y) {
    return x < y ? x : y;
}

static inline size_t ell_more(size_t x, size_t y) {
    return x > y ? x : y;
}

static inline size_t ell_divide_up(size_t count, size_t divisor) {
    return (count + divisor - 1) / divisor;
}

/* Unlike fmin() and fmax(), these are one instruction. With a NaN they give y. */
static inline double ell_smaller(double x, double y) {
    return x < y ? x : y;
}

static inline double ell_larger(double x, double y) {
    return x > y ? x : y;
}

static inline double ell_clamp(double x, double low, double high) {
    return ell_larger(ell_smaller(x, high), low);
}

static inline double ell_square(double x) {
    return x * x;
}

/* For qsort(): negative, zero or positive as x is below, at or above y. */
static inline int ell_order(double x, double y) {
    return (x > y) - (x < y);
}

/* For qsort, on doubles. */
static inline int ell_descending(const void *left, const void *right) {
    return ell_order(*(const double *)right, *(const double *)left);
}

#endif
