#include "plotting/lettering.h"
#include "tables/source.h"

#include <stdlib.h>
#include <string.h>

/* DejaVu Sans has the Latin, Greek and Cyrillic letters, which lie below this. */
enum { ALWAYS_DRAWN = 0x530 };
#define NO_WIDTH_SPACE "\u200b"

static unsigned code_point(const char *text, size_t length) {
    unsigned code = (unsigned char)text[0] & (0xffU >> (length + 1));
    for (size_t i = 1; i < length; i++)
        code = code << 6 | ((unsigned char)text[i] & 0x3fU);
    return code;
}

/* Cairo draws a missing letter as a box, which gnuplot blows up to half the page. */
static bool has_font(unsigned code) {
    char *command = formatted("fc-list ':charset=%x' family 2>/dev/null", code);
    FILE *families = popen(command, "r");
    bool found = families && getc(families) != EOF;
    if (families)
        pclose(families);
    free(command);
    return found;
}

char *drawable_text(const char *text, bool viewer_has_fonts) {
    buffer copy;
    FILE *to = buffer_open(&copy);
    for (const char *at = text; *at;) {
        size_t length = utf8_length(at);
        unsigned code = length > 1 ? code_point(at, length) : 0;
        bool outside_xml = code == 0xfffe || code == 0xffff;
        if (length == 0)
            fputc('?', to);
        else if (outside_xml || (code >= ALWAYS_DRAWN && !viewer_has_fonts && !has_font(code)))
            fprintf(to, "<U+%04X>", code);
        else
            fwrite(at, 1, length, to);
        /* In SVG, gnuplot lets these through as a character reference and the end of a section. */
        if (viewer_has_fonts && (strncmp(at, "&#", 2) == 0 || strncmp(at, "]>", 2) == 0))
            fputs(NO_WIDTH_SPACE, to);
        at += length > 0 ? length : 1;
    }
    return buffer_close(&copy);
}
