/* Exact conversion between doubles and plain decimal text, whatever the locale. */
#ifndef DECIMAL_H
#define DECIMAL_H

#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

enum { DECIMAL_SIZE = 32 };

/* Writes the shortest decimal that reads back as `value`, laid out as by %.15g, with no final zero
 * byte. Returns its end. */
char *decimal_write(char *to, double value);
/* Returns the end of the number at the start of the text, or `text` if there is none. A number
 * beyond the range of doubles is none. */
const char *decimal_read(double *value, const char *text, const char *end);

#ifdef __cplusplus
}
#endif
#endif
