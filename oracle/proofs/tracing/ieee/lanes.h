/* Stands in for solver/ieee/lanes.h. A value of this type computes nothing: it names a line of a
 * trace, and each operation prints one more. So the kernels' own headers, compiled against it,
 * print the operations that they perform. */
#ifndef ELL_LANES_H
#define ELL_LANES_H

#include <cmath>
#include <cstdio>
#include <initializer_list>

#define LANES_INLINE static inline __attribute__((unused))
#define UNROLLED

inline int lines_traced = 0;

struct lanes {
    int line = -1;
    lanes() = default;
    lanes(double constant) : line(lines_traced++) {
        std::printf("%d constant %a\n", line, constant);
    }
};

inline lanes traced(const char *operation, std::initializer_list<lanes> operands) {
    lanes result;
    result.line = lines_traced++;
    std::printf("%d %s", result.line, operation);
    for (lanes operand : operands)
        std::printf(" %d", operand.line);
    std::printf("\n");
    return result;
}

typedef lanes lane_mask;

#define TRACE_1(name, operation)                                                                   \
    inline lanes name(lanes x) {                                                                   \
        return traced(operation, {x});                                                             \
    }
#define TRACE_2(name, operation)                                                                   \
    inline lanes name(lanes x, lanes y) {                                                          \
        return traced(operation, {x, y});                                                          \
    }
#define TRACE_3(name, operation)                                                                   \
    inline lanes name(lanes x, lanes y, lanes z) {                                                 \
        return traced(operation, {x, y, z});                                                       \
    }
#define TRACE_ASSIGNMENT(sign)                                                                     \
    inline void operator sign##=(lanes &x, lanes y) {                                              \
        x = x sign y;                                                                              \
    }

TRACE_2(operator+, "add")
TRACE_2(operator-, "subtract")
TRACE_2(operator*, "multiply")
TRACE_2(operator/, "divide")
TRACE_1(operator-, "negate")
TRACE_1(lanes_abs, "abs")
TRACE_2(lanes_max, "max")
TRACE_2(lanes_min, "min")
TRACE_3(lanes_sum_error, "sum_error")
TRACE_3(lanes_ordered_sum_error, "ordered_sum_error")
TRACE_3(lanes_product_error, "product_error")
TRACE_2(lanes_less, "less")
TRACE_2(lanes_at_most, "less")
TRACE_2(operator&, "and")
TRACE_2(operator|, "or")
TRACE_1(operator~, "not")
TRACE_3(lanes_select, "select")
TRACE_1(lanes_power_below, "untraced")
TRACE_1(lanes_unit_scale, "untraced")
TRACE_1(lanes_rough_sixth_root, "untraced")
TRACE_ASSIGNMENT(+)
TRACE_ASSIGNMENT(*)
TRACE_ASSIGNMENT(&)
TRACE_ASSIGNMENT(|)

inline lanes lanes_all(double value) {
    return value;
}

inline lane_mask lanes_negative(lanes x) {
    return lanes_less(x, 0);
}

/* Only loops that no lemma traces use these. */
lane_mask lanes_mask_of(unsigned bits);
unsigned lanes_bits(lane_mask mask);

#endif
