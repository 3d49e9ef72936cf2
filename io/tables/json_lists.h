/* Documents with long lists of numbers, for which Jansson would take a hundred bytes a number. It
 * reads only the outline, in which each such list has become [index], and the lists are read from
 * the text. */
#ifndef JSON_LISTS_H
#define JSON_LISTS_H

#include "tables/json.h"

typedef struct {
    source *in;
    source outline; /* with the same lines */
    size_t *offsets, count, capacity;
} outlined;

void outline_init(outlined *o, source *in);
/* Passes on any message about the outline to the source, unless `succeeded`, which it returns. */
bool outline_finish(outlined *o, bool succeeded);

/* Each function below returns false, with a message, if the text is not what it expects. */
typedef struct {
    outlined *document;
    const char *at;
    bool failed, first;
} list_cursor;

/* Starts inside the list for which `value` stands. */
bool list_open(list_cursor *c, outlined *o, const json_t *value, json_place where,
               const char *name);
/* Whether the current list has another element. If not, the cursor leaves it. */
bool list_has_next(list_cursor *c);
/* These take that element. `what` names it in a message. */
bool list_enter(list_cursor *c, const char *what);
bool list_number(list_cursor *c, double *number, const char *what);
/* Turns a number from 1 to `count` into an index from 0. */
bool list_index(list_cursor *c, uint32_t *index, size_t count, const char *what);
#define list_refuse(c, ...)                                                                        \
    ((c)->failed = true,                                                                           \
     refuse(&(c)->document->outline,                                                               \
            source_line((c)->document->in, (size_t)((c)->at - (c)->document->in->text)),           \
            __VA_ARGS__))

#endif
