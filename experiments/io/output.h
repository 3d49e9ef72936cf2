/* Files that appear whole or not at all, and the way values are written to them. */
#ifndef OUTPUT_H
#define OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

/* Writes to a temporary file, which output_close() renames. NULL or "-" is standard output. These
 * exit on any failure, a full disk included. */
__attribute__((returns_nonnull)) FILE *output_open(const char *path);
__attribute__((returns_nonnull)) FILE *output_open_in(const char *folder, const char *name);
void output_close(FILE *file);
/* Exits if a write has failed so far. */
void output_check(FILE *file);
/* Leaves any earlier file of that name as it was. */
void output_discard(FILE *file);
/* Safe in a signal handler. */
void output_discard_all(void);
/* Makes output_open() refuse this file, which is an input. */
void output_protect(const char *path);
/* Creates a folder and its parents, and checks that it can be written to. */
void make_folder(const char *path);

/* The shortest decimal of 15 to 17 digits that reads back exactly. */
typedef struct {
    char text[32];
} decimal;
decimal exactly(double value);

/* Writes one CSV row. Each letter of `types` takes an argument:
 *   s  text, quoted as needed, and kept from being read as a formula
 *   z  size_t      i  int
 *   x  a double, exactly      g  a measured double, to 6 digits      (NAN is an empty cell)
 * A final ',' leaves the row open for another call. */
void write_row(FILE *to, const char *types, ...);
/* Undoes the guard against formulas. */
const char *unguarded(const char *text);

/* A copy with control characters and bytes that are not UTF-8 replaced by '?'. */
char *printable(const char *text);

#endif
