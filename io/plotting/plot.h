/* Runs the gnuplot scripts of plots/, which are built into the program. Tables go to gnuplot as
 * data blocks and the picture comes back on a pipe, so no file name ever reaches a script. */
#ifndef PLOT_H
#define PLOT_H

#include <stdbool.h>
#include <stdio.h>

/* A file of plots/ or reference/, by its name there. */
const char *embedded_file(const char *name);

/* Each of these defines a variable for a script, in the preamble `to`. */
void plot_table(FILE *to, const char *variable, const char *csv);
void plot_text(FILE *to, const char *variable, const char *text);

/* Exits unless `path` ends in .svg, .pdf or .png and gnuplot is there. */
void plot_check(const char *path);
/* Draws into `picture`, which was opened for `path`, and closes it. */
void plot_draw(FILE *picture, const char *path, const char *script, const char *preamble);
/* Draws plots/NAME.gp as NAME.svg, NAME.pdf and NAME.png. Without gnuplot it says so instead. */
void plot_all_formats(const char *folder, const char *name, const char *preamble);

#endif
