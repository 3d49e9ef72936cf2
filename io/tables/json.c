#include "tables/json.h"

#include <math.h>
#include <string.h>

void write_json(FILE *to, json_t *object, bool indented) {
    if (!object)
        fail("out of memory");
    /* A failed write is left in the stream, for output_close() to report. */
    if (json_dumpf(object, to, indented ? JSON_INDENT(2) : JSON_COMPACT) != 0 && !ferror(to))
        fail("out of memory");
    fputc('\n', to);
    json_decref(object);
}

json_t *new_document(const char *format, int version) {
    return json_pack("{s:s, s:i}", "format", format, "version", version);
}

bool starts_as_json(const source *in) {
    const char *first = in->text + strspn(in->text, " \t\n");
    return *first == '{' && strchr("\"}", first[1 + strspn(first + 1, " \t\n")]);
}

json_t *read_json(source *in) {
    json_error_t error;
    json_t *document =
        json_loadb(in->text, in->size, JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL, &error);
    if (!document)
        source_error(in, in->first_line + (error.line > 0 ? (size_t)error.line - 1 : 0),
                     "this is not valid JSON: %s", error.text);
    return document;
}

/* Jansson keeps no positions, so this walks the text, which is known to be valid. */
void json_lines_of(size_t *lines, const source *in, const char *key, size_t first, size_t count) {
    size_t depth = 0, length = strlen(key), commas = 0, line = in->first_line, found = 0;
    const char *last_string = "";
    bool inside = false;
    for (const char *at = in->text; *at && found < count; at++) {
        if (inside && commas == first + found && (depth > 1 || *at != '[') && !strchr(" \t\n", *at))
            lines[found++] = line;
        line += *at == '\n';
        if (*at == '"')
            for (last_string = ++at; *at != '"'; at++)
                at += *at == '\\';
        else if (*at == ':' && depth == 1)
            inside = strncmp(last_string, key, length) == 0 && last_string[length] == '"';
        else if (*at == ',')
            commas += inside && depth == 2;
        else
            depth += (size_t)((*at == '[' || *at == '{') - (*at == ']' || *at == '}'));
    }
    while (found < count)
        lines[found++] = in->first_line;
}

size_t json_line_of(const source *in, const char *key, size_t index) {
    size_t line;
    json_lines_of(&line, in, key, index, 1);
    return line;
}

json_t *read_document(source *in, const char *format, int version, bool named) {
    json_t *document = read_json(in);
    if (!document)
        return NULL;
    const char *found = json_string_value(json_object_get(document, "format"));
    double found_version = json_number_value(json_object_get(document, "version"));
    if (!json_is_object(document) || (found ? strcmp(found, format) != 0 : named))
        source_error(in, 1, "this is not an %s file", format);
    else if (found && !json_is_number(json_object_get(document, "version")))
        source_error(in, 1, "its version is missing, or is not a number");
    else if (found && !(found_version >= 1 && found_version <= version))
        source_error(in, 1, "its format version is %g, but this release reads versions 1 to %d",
                     found_version, version);
    else
        return document;
    json_decref(document);
    return NULL;
}

bool json_to_number(double *number, const json_t *value, json_place where, const char *what) {
    *number = json_number_value(value);
    return json_is_number(value) ||
           refuse_at(where, "%s is %s", what, value ? "not a number" : "missing");
}

bool json_to_index(uint32_t *index, const json_t *value, size_t count, json_place where,
                   const char *what) {
    double number;
    if (!json_to_number(&number, value, where, what))
        return false;
    if (number < 1 || number > (double)count || number != floor(number))
        return refuse_at(where, "%s is %g, but must be a whole number from 1 to %zu", what, number,
                         count);
    *index = (uint32_t)number - 1;
    return true;
}
