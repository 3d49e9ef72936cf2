/* Writing CSV. */
#ifndef ROWS_H
#define ROWS_H

#include "console/hash.h"
#include "console/number.h"
#include "console/output.h"

#include <stdint.h>

/* Text that grows, with no final zero byte. Start it zeroed. */
typedef struct {
    char *text;
    size_t size, capacity;
} rows;

/* Returns the end of the text, with room for `size` more bytes and a zero after it. */
__attribute__((returns_nonnull)) char *rows_room(rows *to, size_t size);
void rows_append(rows *to, const void *bytes, size_t size);
/* Writes the text and frees it. */
void rows_write(FILE *to, rows *from);

/* Writes one CSV row. Each letter of `types` takes an argument:
 *   s  text, quoted as needed, and kept from being read as a formula
 *   z  size_t      i  int
 *   x  a double, exactly      g  a measured double, to 6 digits      (NAN is an empty cell)
 * A final ',' leaves the row open for another call. */
void write_row(FILE *to, const char *types, ...);
void add_row(rows *to, const char *types, ...);
/* Writes the digits, with no zero byte, and returns their end. */
char *put_whole(char *to, uint64_t value);
/* Whether a cell needs no quotes. */
bool is_plain_text(const char *text);
/* Undoes the guard against formulas. */
const char *unguarded(const char *text);

/* A copy with control characters and bytes that are not UTF-8 replaced by '?'. */
char *printable(const char *text);

#endif
