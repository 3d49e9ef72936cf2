/* Numbers as people write them, in any locale. "1,234" can mean two things, so a file's other
 * numbers are consulted, and it is refused if they do not settle it. */
#ifndef NUMBER_H
#define NUMBER_H

#include "console/decimal.h"

#include <stdbool.h>

typedef struct {
    char mark;         /* the decimal mark, if the user named it */
    bool point, comma; /* the marks that the file's unambiguous numbers use */
    bool semicolons;   /* it separates its cells as files with decimal commas do */
} number_style;

/* The decimal mark that a number itself shows. EITHER_MARK is a form like 1,234 or 1.234. */
typedef enum { NOT_A_NUMBER, NO_MARK, DECIMAL_POINT, DECIMAL_COMMA, EITHER_MARK } number_form;

number_form number_form_of(const char *text);
void number_observe(number_style *style, const char *text);
/* The quick way, for a finite number as programs write it, whose value no other can change. */
bool number_is_plain(double *value, const char *text, const number_style *style);
/* Returns NULL for a finite number, or else a phrase such as "is not a number". With NOT_FINITE the
 * value is set all the same. */
extern const char NOT_FINITE[];
const char *number_parse(double *value, const char *text, const number_style *style);
/* Whether it is meant as a number, even an unusable one such as NaN. */
bool looks_numeric(const char *text);

/* The shortest decimal that reads back exactly. */
typedef struct {
    char text[DECIMAL_SIZE];
} decimal;
decimal exactly(double value);

/* (bound - value) / |bound|, or 0 if they are equal. */
double gap_of(double value, double bound);
/* The least gap that a check of this bound is sure to meet. The check may prove a lower bound, and
 * between a negative value and a positive bound that makes the gap larger, without limit. */
double gap_to_ask(double value, double bound);

/* Of values that are not negative, with the rounding errors added back (Neumaier). So decimal
 * weights give a round total. */
double sum_of(const double *values, size_t count);
/* Compares two doubles, for qsort(). */
int ascending(const void *left, const void *right);
/* Sorts the values. NAN if there are none. */
double quantile(double *values, size_t count, double share);

#endif
