#include "console/number.h"
#include "console/decimal.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LENGTH = 1200 }; /* the exact decimal form of any double fits */

const char NOT_FINITE[] = "is not a finite number";

#define DIGITS "0123456789"

/* Rewrites typographic minus signs and spaces, and Fortran's exponent letter, in plain ASCII. */
static bool normalise(char plain[MAX_LENGTH], const char *text) {
    static const struct {
        const char *from;
        char to;
    } forms[] = {{"\xe2\x88\x92", '-'}, {"\xe2\x80\x93", '-'}, {"\xc2\xa0", ' '},
                 {"\xe2\x80\xaf", ' '}, {"\xe2\x80\x89", ' '}, {"\xe2\x80\x99", '\''}};
    size_t length = 0;
    for (; *text && length < MAX_LENGTH - 1; text++) {
        char c = *text;
        for (size_t i = 0; (c & 0x80) && i < sizeof forms / sizeof *forms; i++) {
            if (strncmp(text, forms[i].from, strlen(forms[i].from)) == 0) {
                text += strlen(forms[i].from) - 1;
                c = forms[i].to;
            }
        }
        if (length > 0 || (c != ' ' && c != '\t'))
            plain[length++] = (char)(c == 'd' || c == 'D' ? 'e' : c);
    }
    while (length > 0 && (plain[length - 1] == ' ' || plain[length - 1] == '\t'))
        length--;
    plain[length] = '\0';
    return !*text;
}

static const char *unsigned_part(const char *plain) {
    return plain + (*plain == '-' || *plain == '+');
}

/* The decimal mark that the text itself shows, 0 if it shows none, or '?' for a form like 1,234. */
static int evident_mark(const char *plain) {
    const char *point = strrchr(plain, '.'), *comma = strrchr(plain, ',');
    if (!point && !comma)
        return 0;
    if (point && comma)
        return point > comma ? '.' : ',';
    const char *last = point ? point : comma, *digits = unsigned_part(plain);
    if (strchr(plain, *last) != last)
        return point ? ',' : '.';
    size_t before = strspn(digits, DIGITS);
    if (digits + before == last && before >= 1 && before <= 3 && *digits != '0' &&
        strspn(last + 1, DIGITS) == 3 && !last[4])
        return '?';
    return *last;
}

/* Takes out the thousands separators, which must part groups of three, and sets the mark to '.'. */
static bool remove_groups(char *plain, int mark) {
    char *to = plain + (unsigned_part(plain) - plain);
    const char *from = to;
    size_t leading = strspn(from, DIGITS);
    bool may_group = leading >= 1 && leading <= 3 && *from != '0';
    from += leading;
    to += leading;
    for (char separator = *from; *from && *from != mark && strchr(".,' ", *from);
         from += 4, to += 3) {
        if (!may_group || *from != separator || strspn(from + 1, DIGITS) != 3)
            return false;
        memmove(to, from + 1, 3);
    }
    memmove(to, from, strlen(from) + 1);
    if (*to == mark)
        *to = '.';
    return true;
}

static bool read_plain(double *value, char *plain, int mark) {
    if (strpbrk(plain, "xX(") || isspace((unsigned char)*plain) || !remove_groups(plain, mark))
        return false;
    char *end;
    *value = strtod(plain, &end);
    return end != plain && !*end;
}

number_form number_form_of(const char *text) {
    char plain[MAX_LENGTH];
    double value;
    int mark = normalise(plain, text) ? evident_mark(plain) : -1;
    if (mark < 0 || !read_plain(&value, plain, mark == ',' ? ',' : '.'))
        return NOT_A_NUMBER;
    return mark == '?' ? EITHER_MARK : mark == ',' ? DECIMAL_COMMA : mark ? DECIMAL_POINT : NO_MARK;
}

void number_observe(number_style *style, const char *text) {
    if (!strchr(text, style->point ? ',' : '.') && (style->comma || !strchr(text, ',')))
        return; /* nothing new to learn */
    number_form form = number_form_of(text);
    style->point |= form == DECIMAL_POINT;
    style->comma |= form == DECIMAL_COMMA;
}

bool number_is_plain(double *value, const char *text, const number_style *style) {
    const char *end = text + strlen(text), *digits = unsigned_part(text);
    bool may_be_grouped = end - digits > 4 && end - digits <= 7 && end[-4] == '.' && *digits != '0';
    return style->mark != ',' && (style->mark || !may_be_grouped) && end > text &&
           decimal_read(value, text, end) == end && isfinite(*value);
}

const char *number_parse(double *value, const char *text, const number_style *style) {
    char plain[MAX_LENGTH];
    if (number_is_plain(value, text, style))
        return NULL;
    if (!normalise(plain, text))
        return "is too long for a number";
    if (!*plain)
        return "is empty";
    int mark = style->mark ? style->mark : evident_mark(plain);
    if (mark == '?') {
        mark = strchr(plain, ',') ? ',' : '.';
        bool settled = mark == ',' ? !style->point && (style->comma || style->semicolons)
                                   : !style->comma && (style->point || !style->semicolons);
        if (!settled)
            return "may have a decimal mark or a thousands separator; give --decimal point or "
                   "--decimal comma";
    }
    if (!read_plain(value, plain, mark ? mark : '.'))
        return "is not a number";
    return isfinite(*value) ? NULL : NOT_FINITE;
}

bool looks_numeric(const char *text) {
    return number_form_of(text) != NOT_A_NUMBER;
}

decimal exactly(double value) {
    decimal d;
    *decimal_write(d.text, value) = '\0';
    return d;
}

double gap_of(double value, double bound) {
    return bound == value ? 0 : (bound - value) / fabs(bound);
}

double gap_to_ask(double value, double bound) {
    return value < 0 && bound >= 0 ? INFINITY : gap_of(value, bound);
}

int ascending(const void *left, const void *right) {
    double x = *(const double *)left, y = *(const double *)right;
    return (x > y) - (x < y);
}

double quantile(double *values, size_t count, double share) {
    if (count == 0)
        return NAN;
    qsort(values, count, sizeof *values, ascending);
    return values[(size_t)round(share * (double)(count - 1))];
}

double sum_of(const double *values, size_t count) {
    double sum = 0, lost = 0;
    for (size_t i = 0; i < count; i++) {
        double next = sum + values[i];
        lost += (fmax(sum, values[i]) - next) + fmin(sum, values[i]);
        sum = next;
    }
    return sum + lost;
}
