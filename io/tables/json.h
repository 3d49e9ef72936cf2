/* What the JSON formats share. */
#ifndef JSON_H
#define JSON_H

#include "tables/source.h"

#include <jansson.h>

/* Writes the object and drops the reference to it. */
void write_json(FILE *to, json_t *object, bool indented);
/* An object that starts with the format's name and version. */
json_t *new_document(const char *format, int version);
/* NULL, with a message, unless the text is an object of that format and no later version. A file
 * that names no format passes unless `named`. */
json_t *read_document(source *in, const char *format, int version, bool named);

/* Whether the text starts as a JSON object does. */
bool starts_as_json(const source *in);
/* Any JSON, or NULL with a message. */
json_t *read_json(source *in);

/* Element `index` of the list under `key` in the document's top object, or that value itself. */
typedef struct {
    source *in;
    const char *key;
    size_t index;
} json_place;

size_t json_line_of(const source *in, const char *key, size_t index);
/* The same for `count` elements in a row. */
void json_lines_of(size_t *lines, const source *in, const char *key, size_t first, size_t count);
#define refuse_at(where, ...)                                                                      \
    refuse((where).in, json_line_of((where).in, (where).key, (where).index), __VA_ARGS__)

/* `what` names the value in a message. */
bool json_to_number(double *number, const json_t *value, json_place where, const char *what);
/* Turns a number from 1 to `count` into an index from 0. */
bool json_to_index(uint32_t *index, const json_t *value, size_t count, json_place where,
                   const char *what);

#endif
