/* Says how a sheet was read, and where it could have been read otherwise. */
#include "tables/header.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    size_t by_form[EITHER_MARK + 1];
    size_t example; /* a row with EITHER_MARK, and a final zero if there is one */
} column_forms;

static bool ends_in_zero(const char *cell) {
    const char *zero = strrchr(cell, '0');
    return zero && !zero[1];
}

static column_forms forms_of(const sheet *s, size_t field_index) {
    column_forms seen = {.example = ABSENT};
    for (size_t row = 0; row < s->row_count && !s->fields[field_index].text; row++) {
        const char *cell = sheet_text(s, row, field_index);
        number_form form = number_form_of(cell);
        seen.by_form[form]++;
        if (form == EITHER_MARK && (seen.example == ABSENT || ends_in_zero(cell)))
            seen.example = row;
    }
    return seen;
}

void warn_of_thousands(const source *in, size_t line, const char *number) {
    warn("%s:%zu: '%s' is read with a decimal mark, but that may be a thousands separator; "
         "--decimal point or --decimal comma settles it",
         in->name, line, number);
}

/* 1.200 is read as 1.2. But a column that has it beside 800, or that alone has any mark, and then
 * always before three digits, may be in thousands. */
static void doubt_thousands(const sheet *s) {
    column_forms forms[MAX_FIELDS];
    size_t marked_columns = 0;
    for (size_t i = 0; i < s->form.field_count; i++) {
        forms[i] = forms_of(s, i);
        const size_t *count = forms[i].by_form;
        marked_columns += count[DECIMAL_POINT] + count[DECIMAL_COMMA] + count[EITHER_MARK] > 0;
    }
    for (size_t i = 0; i < s->form.field_count; i++) {
        const size_t *count = forms[i].by_form;
        if (count[EITHER_MARK] == 0 || count[DECIMAL_POINT] + count[DECIMAL_COMMA] > 0)
            continue;
        const char *cell = sheet_text(s, forms[i].example, i);
        bool shown = s->style.point || s->style.comma, padded = ends_in_zero(cell);
        if (marked_columns == 1 || (count[NO_MARK] > 0 && (padded || !shown))) {
            warn_of_thousands(s->cells.in, sheet_line(s, forms[i].example), cell);
            return;
        }
    }
}

static void list_columns(FILE *to, const sheet *s) {
    const char *comma = "";
    for (size_t i = 0; i < s->form.field_count; i++) {
        if (s->columns[i] == ABSENT)
            continue;
        const field *f = &s->fields[i];
        const char *name = f->role ? f->role : f->names, *title = sheet_title(s, i);
        int length = (int)strcspn(name, "|");
        fprintf(to, "%s%.*s = column %zu", comma, length, name, s->columns[i] + 1);
        if (*title && (strncmp(title, name, (size_t)length) != 0 || title[length]))
            fprintf(to, " (%.40s)", title);
        comma = ", ";
    }
}

void sheet_report(const sheet *s, const char *things) {
    const char *name = s->cells.in->name;
    const sheet_tally *tally = &s->tally;
    buffer columns;
    list_columns(buffer_open(&columns), s);
    note("%s: %zu row%s taken as %s, %zu skipped%s; %s", name, tally->rows,
         tally->rows == 1 ? "" : "s", things, tally->leading + tally->comments,
         s->had_counts ? " (a line of counts)" : "", buffer_close(&columns));
    free(columns.text);
    for (int taken = 0; taken < 2; taken++)
        if (tally->doubtful_line[taken] > 0)
            warn("%s:%zu: this line starts like a comment but has the cells of a row, and is %s; "
                 "--comments all skips such lines, and --comments none reads them",
                 name, tally->doubtful_line[taken], taken ? "read as a row" : "skipped");
    if (tally->guessed_line > 0)
        doubt_thousands(s);
}
