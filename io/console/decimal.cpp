// The C++ library converts ten times as fast as printf() and strtod(), and as exactly.
#include "console/decimal.h"

#include <charconv>
#include <cmath>
#include <cstdlib>

char *decimal_write(char *to, double value) {
    double size = std::fabs(value);
    bool plain = size == 0 || (size >= 1e-4 && size < 1e15);
    return std::to_chars(to, to + DECIMAL_SIZE - 1, size == 0 ? 0 : value,
                         plain ? std::chars_format::fixed : std::chars_format::scientific)
        .ptr;
}

const char *decimal_read(double *value, const char *text, const char *end) {
#ifdef __cpp_lib_to_chars
    std::from_chars_result read = std::from_chars(text, end, *value);
    return read.ec == std::errc() ? read.ptr : text;
#else // libc++ before version 20; the caller's tolerant reading takes over
    (void)value, (void)end;
    return text;
#endif
}
