/* Users' text in plots, which gnuplot passes on as it is. */
#ifndef LETTERING_H
#define LETTERING_H

#include <stdbool.h>

/* A copy, for the caller to free, that is well formed inside SVG. Unless the viewer brings its own
 * fonts, a letter that no font here has is spelt as its number, such as <U+6771>. */
char *drawable_text(const char *text, bool viewer_has_fonts);

#endif
