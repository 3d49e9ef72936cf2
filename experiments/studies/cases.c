#include "studies/cases.h"
#include "formats/cover_input.h"

#include <dirent.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

enum { MAX_CASES = 100000 };

static int is_instance_file(const struct dirent *entry) {
    const char *dot = strrchr(entry->d_name, '.');
    return entry->d_name[0] != '.' && dot && strcasecmp(dot, ".txt") == 0;
}

static case_list load_folder(const settings *s) {
    struct dirent **entries = NULL;
    char *folder = formatted("%s/instances", s->data);
    int found = scandir(folder, &entries, is_instance_file, alphasort);
    if (found < 0) {
        folder[strlen(s->data)] = '\0';
        found = scandir(folder, &entries, is_instance_file, alphasort);
    }
    if (found <= 0)
        fail("cannot read instances from %s: %s", folder,
             found < 0 ? strerror(errno) : "no file there is named *.txt");
    case_list list = {(size_t)found, NEW(named_instance, (size_t)found)};
    for (size_t i = 0; i < list.count; i++) {
        char *path = formatted("%s/%s", folder, entries[i]->d_name);
        list.items[i].name = instance_name(path);
        load_instance(&list.items[i].in, path, s);
        free(path);
        free(entries[i]);
    }
    free(entries);
    free(folder);
    return list;
}

case_list load_cases(const settings *s, size_t count, size_t points) {
    if (s->data && (s->family || !isnan(s->count) || !isnan(s->points) || !isnan(s->shape_count) ||
                    !isnan(s->k) || !isnan(s->density) || s->costs))
        fail("--data does not go with the options that generate instances");
    if (s->data)
        return load_folder(s);
    if (count > MAX_CASES)
        fail("--count is at most %d here", MAX_CASES);
    word_list names = split_list(s->family ? s->family : "");
    layout_request request = layout_request_of(s, points);
    case_list list = {0};
    size_t capacity = 0;
    for (size_t f = 0; s->family ? f < names.count : layout_at(f) != NULL; f++) {
        const layout *from = s->family ? layout_named(names.items[f]) : layout_at(f);
        for (request.number = 0; request.number < count; request.number++) {
            named_instance *item = &RESERVE(list.items, capacity, list.count + 1)[list.count];
            item->name = formatted("%s-%zu", from->name, (size_t)request.number + 1);
            if (isnan(s->k)) /* every k in turn, so that `sweep` has its cases */
                request.k = 1 + request.number % request.shapes;
            generate_instance(&item->in, from, request);
            list.count++;
        }
    }
    free(names.items);
    return list;
}

void case_list_clear(case_list *list) {
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].name);
        instance_clear(&list->items[i].in);
    }
    free(list->items);
}

bool rotation_wanted(const settings *s, bool rotate) {
    return rotate ? !s->no_rotate : !s->rotate;
}
