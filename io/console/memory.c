#include "console/memory.h"
#include "console/console.h"

#include <math.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

void *allocate(size_t count, size_t size) {
    void *memory = calloc(count > 0 ? count : 1, size);
    if (!memory)
        fail("out of memory");
    return memory;
}

void *reserve(void *array, size_t *capacity, size_t needed, size_t size) {
    if (array && needed <= *capacity)
        return array;
    *capacity = needed + needed / 2 + 16;
    array = *capacity <= SIZE_MAX / size ? realloc(array, *capacity * size) : NULL;
    if (!array)
        fail("out of memory");
    return array;
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    va_end(arguments);
    char *text = NEW(char, size);
    va_start(arguments, format);
    vsnprintf(text, size, format, arguments);
    va_end(arguments);
    return text;
}

FILE *buffer_open(buffer *b) {
    b->stream = open_memstream(&b->text, &b->size);
    if (!b->stream)
        fail("out of memory");
    return b->stream;
}

char *buffer_close(buffer *b) {
    if (ferror(b->stream) || fclose(b->stream) != 0)
        fail("out of memory");
    return b->text;
}

static double status_mib(const char *key) {
    FILE *status = fopen("/proc/self/status", "r");
    double mib = NAN;
    for (char line[256]; status && fgets(line, sizeof line, status);)
        if (strncmp(line, key, strlen(key)) == 0)
            mib = strtod(line + strlen(key), NULL) / 1024;
    if (status)
        fclose(status);
    return mib;
}

double resident_mib(void) {
    return status_mib("VmRSS:");
}

double peak_mib(void) {
    return status_mib("VmHWM:");
}
