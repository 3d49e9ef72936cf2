#include "tables/rows.h"
#include "tables/source.h"

#include <math.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

/* A spreadsheet would run it. Leading apostrophes are looked through, so the guard can be undone.
 */
static bool looks_like_formula(const char *text) {
    text += strspn(text, "' ");
    return *text && strchr("=+-@\t\r\n", *text) &&
           text[1 + strspn(text + 1, "0123456789.")] != '\0';
}

const char *unguarded(const char *text) {
    return text[0] == '\'' && looks_like_formula(text) ? text + 1 : text;
}

char *rows_room(rows *to, size_t size) {
    if (!to->text || to->size + size >= to->capacity)
        RESERVE(to->text, to->capacity, to->size + size + 1);
    return to->text + to->size;
}

void rows_append(rows *to, const void *bytes, size_t size) {
    if (size > 0)
        memcpy(rows_room(to, size), bytes, size);
    to->size += size;
}

bool is_plain_text(const char *text) {
    size_t length = strcspn(text, ",;|\"\t\r\n#");
    return !text[length] && !has_comment_mark(text) &&
           (length == 0 || (text[0] != ' ' && text[length - 1] != ' '));
}

static char *put_text(char *to, const char *text) {
    bool quoted = !is_plain_text(text);
    if (quoted)
        *to++ = '"';
    if (looks_like_formula(text))
        *to++ = '\'';
    if (!quoted)
        return stpcpy(to, text);
    for (; *text; *to++ = *text++)
        if (*text == '"')
            *to++ = '"';
    *to++ = '"';
    return to;
}

char *put_whole(char *to, uint64_t value) {
    char digits[DECIMAL_SIZE];
    size_t count = 0;
    do
        digits[count++] = (char)('0' + value % 10);
    while ((value /= 10) > 0);
    while (count > 0)
        *to++ = digits[--count];
    return to;
}

static void add_cells(rows *to, const char *types, va_list values) {
    for (; *types && *types != ','; types++) {
        const char *text = *types == 's' ? va_arg(values, const char *) : "";
        char *at = rows_room(to, 2 * strlen(text) + DECIMAL_SIZE);
        if (*types == 's') {
            at = put_text(at, text);
        } else if (*types == 'z') {
            at = put_whole(at, va_arg(values, size_t));
        } else if (*types == 'i') {
            int64_t value = va_arg(values, int);
            *at = '-';
            at = put_whole(at + (value < 0), (uint64_t)llabs(value));
        } else {
            double value = va_arg(values, double);
            if (!isnan(value))
                at = *types == 'x' ? decimal_write(at, value) : at + sprintf(at, "%.6g", value);
        }
        *at++ = types[1] ? ',' : '\n';
        to->size = (size_t)(at - to->text);
    }
}

void add_row(rows *to, const char *types, ...) {
    va_list values;
    va_start(values, types);
    add_cells(to, types, values);
    va_end(values);
}

void rows_write(FILE *to, rows *from) {
    if (from->size > 0)
        fwrite(from->text, 1, from->size, to);
    free(from->text);
    *from = (rows){0};
}

void write_row(FILE *to, const char *types, ...) {
    rows row = {0};
    va_list values;
    va_start(values, types);
    add_cells(&row, types, values);
    va_end(values);
    rows_write(to, &row);
}

char *printable(const char *text) {
    char *copy = formatted("%s", text);
    for (char *at = copy; *at;) {
        size_t length = utf8_length(at);
        if (length == 0 || (unsigned char)*at < ' ' || *at == 0x7f)
            *at = '?';
        at += length > 0 ? length : 1;
    }
    return copy;
}
