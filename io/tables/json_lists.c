#include "tables/json_lists.h"
#include "tables/rows.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static const char *skip_space(const char *at) {
    while (*at == ' ' || *at == '\t' || *at == '\n')
        at++;
    return at;
}

/* The bracket that closes a list, or else the first sign that it holds more than numbers and lists.
 */
static const char *end_of_numbers(const char *at) {
    for (size_t depth = 0;; at++) {
        at += strcspn(at, "[]{}\"");
        if (*at == '[')
            depth++;
        else if (*at != ']' || --depth == 0)
            return at;
    }
}

static const char *end_of_string(const char *at) {
    for (at++; *at && *at != '"'; at++)
        at += *at == '\\' && at[1];
    return at + (*at == '"');
}

void outline_init(outlined *o, source *in) {
    *o = (outlined){in, *in, NULL, 0, 0};
    rows text = {0};
    const char *copied = in->text, *mixed_until = in->text;
    for (const char *at = in->text; *(at += strcspn(at, "[\""));) {
        const char *end =
            *at == '"' || at < mixed_until ? NULL : (mixed_until = end_of_numbers(at));
        if (!end || *end != ']' || skip_space(at + 1) == end) {
            at = *at == '"' ? end_of_string(at) : at + 1;
            continue;
        }
        char digits[DECIMAL_SIZE];
        rows_append(&text, copied, (size_t)(at + 1 - copied));
        rows_append(&text, digits, (size_t)(put_whole(digits, o->count) - digits));
        RESERVE(o->offsets, o->capacity, o->count + 1)[o->count] = (size_t)(at + 1 - in->text);
        o->count++;
        for (; (at = memchr(at, '\n', (size_t)(end - at))); at++)
            rows_append(&text, "\n", 1);
        at = copied = end;
    }
    rows_append(&text, copied, (size_t)(in->text + in->size - copied));
    *rows_room(&text, 0) = '\0';
    o->outline.text = text.text;
    o->outline.size = text.size;
}

bool outline_finish(outlined *o, bool succeeded) {
    if (!succeeded)
        memcpy(o->in->error, o->outline.error, sizeof o->in->error);
    free(o->outline.text);
    free(o->offsets);
    return succeeded;
}

bool list_open(list_cursor *c, outlined *o, const json_t *value, json_place where,
               const char *name) {
    const json_t *index = json_array_get(value, 0);
    *c = (list_cursor){o, "]", false, true};
    if (!json_is_array(value))
        return refuse_at(where, "\"%s\" is missing, or is not a list", name);
    if (!index)
        return true;
    double number = json_number_value(index);
    if (json_array_size(value) > 1 || !json_is_number(index) ||
        !(number >= 0 && number < (double)o->count))
        return refuse_at(where, "\"%s\" holds something that is not a number", name);
    c->at = o->in->text + o->offsets[(size_t)number];
    return true;
}

bool list_has_next(list_cursor *c) {
    bool first = c->first;
    c->at = skip_space(c->at);
    c->first = false;
    if (c->failed || *c->at == ']') {
        c->at += !c->failed;
        return false;
    }
    if (!first && *c->at != ',')
        return list_refuse(c, "this is not valid JSON: a comma or ']' is expected");
    c->at = skip_space(c->at + !first);
    return true;
}

bool list_enter(list_cursor *c, const char *what) {
    if (*c->at != '[')
        return list_refuse(c, "%s is not a list", what);
    c->at++;
    c->first = true;
    return true;
}

bool list_number(list_cursor *c, double *number, const char *what) {
    const source *in = c->document->in;
    const char *end = decimal_read(number, c->at, in->text + in->size);
    if (end == c->at || !isfinite(*number))
        return list_refuse(c, "%s is not a number", what);
    c->at = end;
    return true;
}

bool list_index(list_cursor *c, uint32_t *index, size_t count, const char *what) {
    double number;
    if (!list_number(c, &number, what))
        return false;
    if (number < 1 || number > (double)count || number != (uint32_t)number)
        return list_refuse(c, "%s is %g, but must be a whole number from 1 to %zu", what, number,
                           count);
    *index = (uint32_t)number - 1;
    return true;
}
