#include "formats/problems.h"

#include <stdlib.h>
#include <string.h>

static const field fields[] = {
    {.names = "a"},  {.names = "b"},  {.names = "ux"},
    {.names = "uy"}, {.names = "vx"}, {.names = "vy"},
    {.names = "wx"}, {.names = "wy"}, {.names = "id", .optional = true, .text = true}};

static ell_e3pnt problem_of(const double v[PROBLEM_NUMBERS]) {
    return (ell_e3pnt){{v[0], v[1]}, {{v[2], v[3]}, {v[4], v[5]}, {v[6], v[7]}}};
}

static void make_room(problem_list *list, size_t more) {
    RESERVE(list->problems, list->capacities[0], list->count + more);
    RESERVE(list->id_offsets, list->capacities[1], list->count + more);
}

void problem_list_add(problem_list *list, const ell_e3pnt *problem, const char *id) {
    make_room(list, 1);
    list->problems[list->count] = *problem;
    list->id_offsets[list->count++] = list->ids.size;
    rows_append(&list->ids, id, strlen(id) + 1);
}

void problem_list_drop(problem_list *list, size_t count) {
    if (count == 0)
        return;
    size_t dropped = count < list->count ? list->id_offsets[count] : list->ids.size;
    list->count -= count;
    memmove(list->problems, list->problems + count, list->count * sizeof *list->problems);
    memmove(list->ids.text, list->ids.text + dropped, list->ids.size -= dropped);
    for (size_t i = 0; i < list->count; i++)
        list->id_offsets[i] = list->id_offsets[count + i] - dropped;
}

void problem_list_clear(problem_list *list) {
    free(list->problems);
    free(list->id_offsets);
    free(list->ids.text);
    *list = (problem_list){0};
}

static bool parse_block(void *part, sheet *s) {
    make_room(part, s->row_count);
    for (size_t row = 0; row < s->row_count; row++) {
        double values[PROBLEM_NUMBERS] = {0};
        for (size_t i = 0; i < PROBLEM_NUMBERS && !s->form.skimmed; i++) {
            if (!sheet_number(s, row, i, &values[i]))
                return false;
            if (i < 2 && !(values[i] > 0))
                return refuse(s->cells.in, sheet_line(s, row), "axis %s, '%.60s', is not positive",
                              fields[i].names, sheet_text(s, row, i));
        }
        ell_e3pnt problem = problem_of(values);
        problem_list_add(part, &problem, unguarded(sheet_text(s, row, PROBLEM_NUMBERS)));
    }
    return true;
}

static void join_block(void *whole, void *part) {
    problem_list *list = whole, *more = part;
    make_room(list, more->count);
    for (size_t i = 0; i < more->count; i++) {
        list->problems[list->count] = more->problems[i];
        list->id_offsets[list->count++] = list->ids.size + more->id_offsets[i];
    }
    rows_append(&list->ids, more->ids.text, more->ids.size);
    problem_list_clear(more);
}

bool read_problems(problem_list *list, sheet_stream *from) {
    block_reader reader = {FORM_OF(fields), sizeof *list, parse_block, join_block};
    return sheet_stream_read(from, &reader, list);
}

ell_e3pnt typed_problem(word_list words) {
    double values[PROBLEM_NUMBERS];
    for (size_t i = 0; i < PROBLEM_NUMBERS; i++) {
        const char *cause = number_parse(&values[i], words.items[i], &(number_style){0});
        if (cause || (i < 2 && !(values[i] > 0)))
            fail("%s, '%s', %s", fields[i].names, words.items[i],
                 cause ? cause : "is not positive");
    }
    return problem_of(values);
}

void add_numbers(rows *to, const ell_e3pnt *problem) {
    const ell_point *p = problem->points;
    add_cells(to, CELLS(EXACT("a", problem->shape.a), EXACT("b", problem->shape.b),
                        EXACT("ux", p[0].x), EXACT("uy", p[0].y), EXACT("vx", p[1].x),
                        EXACT("vy", p[1].y), EXACT("wx", p[2].x), EXACT("wy", p[2].y)));
}

void add_problem(rows *to, const char *id, const ell_e3pnt *problem) {
    add_cells(to, CELLS(TEXT("id", id)));
    add_numbers(to, problem);
    end_row(to);
}
