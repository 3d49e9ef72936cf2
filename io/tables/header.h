/* Finds where a table's data starts, and which column holds each field. */
#ifndef HEADER_H
#define HEADER_H

#include "tables/sheet.h"

/* Sets the columns, titles and widths of a sheet whose cells are read, and its first row of data.
 */
bool find_columns(sheet *s, size_t *first_row);
/* The length of the field's name in messages. */
int field_name_length(const field *f);

#endif
