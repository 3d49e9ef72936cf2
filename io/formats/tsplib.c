/* TSPLIB (Reinelt 1991): lines of KEY : VALUE, then sections of numbers. Covering papers often
 * leave out the node numbers. */
#include "formats/point_readers.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_WORDS = 4 };

typedef struct {
    size_t line, count; /* of words; only MAX_WORDS are kept */
    const char *words[MAX_WORDS];
} entry;

typedef struct {
    entry *entries;
    size_t count, capacity, line;
} section;

typedef struct {
    source *in;
    point_options options;
    section coordinates, display, demands;
    entry dimension, weight_type;
    size_t skipped;
    number_style style;
} tsplib;

static bool starts_with_word(const char *line, const char *word) {
    size_t length = strlen(word);
    return strncasecmp(line, word, length) == 0 && strchr(" \t\n:", line[length]);
}

bool is_tsplib(const source *in) {
    enum { MAX_LINES = 1000 };
    const char *line = in->text;
    for (size_t i = 0; *line && i < MAX_LINES; i++, line = strchr(line, '\n') + 1) {
        line += strspn(line, " \t");
        if (starts_with_word(line, "NODE_COORD_SECTION") ||
            starts_with_word(line, "EDGE_WEIGHT_SECTION"))
            return true;
    }
    return false;
}

static entry split_words(char *line, size_t number) {
    entry e = {.line = number};
    for (char *space; (space = strstr(line, "\xc2\xa0"));)
        memset(space, ' ', 2);
    for (char *rest, *word = strtok_r(line, " \t:", &rest); word;
         word = strtok_r(NULL, " \t:", &rest))
        if (e.count++ < MAX_WORDS)
            e.words[e.count - 1] = word;
    return e;
}

/* Sets `open` to the section that the keyword starts, or NULL if it is none that matters here. */
static bool read_keyword(tsplib *t, entry e, section **open) {
    const char *key = e.words[0];
    *open = strcasecmp(key, "NODE_COORD_SECTION") == 0     ? &t->coordinates
            : strcasecmp(key, "DISPLAY_DATA_SECTION") == 0 ? &t->display
            : strcasecmp(key, "DEMAND_SECTION") == 0       ? &t->demands
                                                           : NULL;
    if (strcasecmp(key, "DIMENSION") == 0 && e.count > 1)
        t->dimension = e;
    if (strcasecmp(key, "EDGE_WEIGHT_TYPE") == 0 && e.count > 1)
        t->weight_type = e;
    if (*open && (*open)->line > 0)
        return refuse(t->in, e.line, "%s comes a second time", key);
    if (*open)
        (*open)->line = e.line;
    return true;
}

static bool is_keyword(const char *word, const section *open) {
    return isalpha((unsigned char)*word) && !looks_numeric(word) &&
           (!open || strchr(word, '_') || strcasecmp(word, "EOF") == 0);
}

static bool read_sections(tsplib *t) {
    section *open = NULL;
    size_t number = t->in->first_line;
    for (char *line = t->in->text, *end; (end = strchr(line, '\n')); line = end + 1, number++) {
        *end = '\0';
        entry e = split_words(line, number);
        if (e.count == 0 || has_comment_mark(e.words[0]))
            continue;
        if (is_keyword(e.words[0], open)) {
            if (!read_keyword(t, e, &open))
                return false;
        } else if (open) {
            RESERVE(open->entries, open->capacity, open->count + 1);
            open->entries[open->count++] = e;
            for (size_t i = 0; i < e.count && i < MAX_WORDS; i++)
                number_observe(&t->style, e.words[i]);
        } else {
            t->skipped++;
        }
    }
    return true;
}

static bool read_word(tsplib *t, const entry *e, size_t word, quantity kind, double *value) {
    const char *cause = number_parse(value, e->words[word], &t->style);
    cause = cause ? cause : quantity_error(kind, *value);
    return !cause || refuse(t->in, e->line, "'%.60s' %s", e->words[word], cause);
}

/* A section's lines have `values` numbers each, or all have a node number before them. */
static bool check_widths(tsplib *t, const section *s, size_t values, const char *what) {
    for (size_t i = 0; i < s->count; i++) {
        const entry *e = &s->entries[i];
        if (e->count != s->entries->count || e->count < values || e->count > values + 1)
            return refuse(t->in, e->line,
                          "this line has %zu numbers, but each needs %s, and all or none a node "
                          "number before that",
                          e->count, what);
    }
    return true;
}

typedef struct {
    double number;
    size_t index;
} node;

static int by_number(const void *left, const void *right) {
    double x = ((const node *)left)->number, y = ((const node *)right)->number;
    return (x > y) - (x < y);
}

static bool read_nodes(instance *to, node *nodes, tsplib *t, const section *s) {
    size_t first = s->entries->count - 2;
    for (size_t i = 0; i < s->count; i++) {
        const entry *e = &s->entries[i];
        nodes[i] = (node){(double)i + 1, i};
        to->weights[i] = t->demands.line > 0 ? NAN : 1;
        if (to->labels)
            instance_label(to, i, first > 0 ? e->words[0] : NULL, NULL);
        to->lines[i] = e->line;
        if ((first > 0 && !read_word(t, e, 0, WEIGHT, &nodes[i].number)) ||
            !read_word(t, e, first, COORDINATE, &to->points[i].x) ||
            !read_word(t, e, first + 1, COORDINATE, &to->points[i].y))
            return false;
        if (nodes[i].number != floor(nodes[i].number))
            return refuse(t->in, e->line, "'%.60s' is no node number", e->words[0]);
    }
    qsort(nodes, s->count, sizeof *nodes, by_number);
    for (size_t i = 1; i < s->count; i++)
        if (nodes[i].number == nodes[i - 1].number)
            return refuse(t->in, s->entries[nodes[i].index].line, "two nodes have the number %.0f",
                          nodes[i].number);
    return true;
}

static bool read_demands(instance *to, const node *nodes, tsplib *t) {
    const section *s = &t->demands;
    size_t n = to->problem.point_count;
    if (s->line > 0 && s->count != n)
        return refuse(t->in, s->line, "there are %zu demands for %zu nodes", s->count, n);
    for (size_t i = 0; i < s->count; i++) {
        const entry *e = &s->entries[i];
        node key = {0, i};
        if (e->count > 1 && !read_word(t, e, 0, WEIGHT, &key.number))
            return false;
        const node *named = e->count > 1 ? bsearch(&key, nodes, n, sizeof key, by_number) : &key;
        if (!named || !isnan(to->weights[named->index]))
            return refuse(t->in, e->line, "node %g %s", key.number,
                          named ? "has a second demand" : "does not exist");
        if (!read_word(t, e, e->count - 1, WEIGHT, &to->weights[named->index]))
            return false;
    }
    return true;
}

static bool read_contents(instance *to, tsplib *t) {
    const section *s = t->coordinates.count > 0 ? &t->coordinates : &t->display;
    const char *type = t->weight_type.line > 0 ? t->weight_type.words[1] : "";
    double dimension = (double)s->count;
    if (s->count == 0 || s->count > ELL_MAX_POINTS)
        return refuse(t->in, s->line,
                      "it has the coordinates of %zu nodes, but must have from 1 to %d", s->count,
                      ELL_MAX_POINTS);
    if (strstr(type, "3D"))
        return refuse(t->in, t->weight_type.line,
                      "its nodes are in space, but the model is planar");
    if (t->dimension.line > 0 && !read_word(t, &t->dimension, 1, WEIGHT, &dimension))
        return false;
    if (dimension != (double)s->count)
        return refuse(t->in, t->dimension.line, "DIMENSION is %g, but there are %zu nodes",
                      dimension, s->count);
    if (!check_widths(t, s, 2, "two coordinates") || !check_widths(t, &t->demands, 1, "a demand"))
        return false;
    instance_make_room(to, s->count, t->options.labelled);
    to->coordinates = strcasecmp(type, "GEO") == 0 ? LATITUDE_FIRST_IN_MINUTES
                      : strcasecmp(type, "COORD") == 0 || strcasecmp(type, "GEOM") == 0
                          ? LATITUDE_FIRST
                          : UNDECLARED;
    node *nodes = NEW(node, s->count);
    bool read = read_nodes(to, nodes, t, s) && read_demands(to, nodes, t);
    free(nodes);
    if (read)
        note("%s: %zu rows taken as points, %zu skipped; TSPLIB, %s node numbers, weights %s",
             t->in->name, s->count, t->skipped, s->entries->count > 2 ? "with" : "without",
             t->demands.line > 0 ? "from DEMAND_SECTION" : "of 1");
    return read;
}

bool read_tsplib(instance *to, source *in, point_options options) {
    tsplib t = {in, options, .style.mark = in->rules.decimal_mark};
    bool read = read_sections(&t) && read_contents(to, &t);
    free(t.coordinates.entries);
    free(t.display.entries);
    free(t.demands.entries);
    return read;
}
