/* Formats that are not read, told by their first bytes. */
#ifndef FOREIGN_H
#define FOREIGN_H

#include <stddef.h>

/* NULL, or for the caller to free, what the file is and a command that converts it. */
char *foreign_format_advice(const char *bytes, size_t size, const char *file_name);

#endif
