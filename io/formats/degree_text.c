#include "formats/degree_text.h"
#include "console/memory.h"
#include "console/number.h"
#include "maps/places.h"
#include "tables/names.h"

#include <ctype.h>
#include <math.h>
#include <string.h>

enum { MAX_TITLE = 100 };

/* Its letters and digits up to any unit, in lower case. */
static void stem_of(char stem[MAX_TITLE], const char *title) {
    size_t length = 0;
    for (const char *end = unit_of(title); title < end && length + 1 < MAX_TITLE; title++)
        if (isalnum((unsigned char)*title) || (*title & 0x80))
            stem[length++] = (char)tolower((unsigned char)*title);
    stem[length] = '\0';
}

/* The rest of the text after the word, or NULL if it does not start with that. */
static const char *after(const char *text, const char *word) {
    return strncmp(text, word, strlen(word)) == 0 ? text + strlen(word) : NULL;
}

bool are_degree_pair(const char *longitude, const char *latitude) {
    static const char *const words[][2] = {{"long", "lat"}, {"lon", "lat"}, {"lng", "lat"}};
    char first[MAX_TITLE], second[MAX_TITLE];
    stem_of(first, longitude);
    stem_of(second, latitude);
    for (size_t at = 0; first[at] && first[at] == second[at]; at++) {
        for (size_t w = 0; w < COUNT_OF(words); w++) {
            const char *rest = after(first + at, words[w][0]),
                       *other = after(second + at, words[w][1]);
            if (rest && other && strcmp(rest, other) == 0)
                return true;
        }
    }
    return false;
}

/* Copies the next run of letters, which a capital after a small letter ends too. Returns its end,
 * or NULL if there is none. */
static const char *next_word(char word[MAX_TITLE], const char *at) {
    while (*at && !isalpha((unsigned char)*at))
        at++;
    size_t length = 0;
    while (isalpha((unsigned char)*at) && length + 1 < MAX_TITLE &&
           !(length > 0 && isupper((unsigned char)*at) && islower((unsigned char)at[-1])))
        word[length++] = *at++;
    word[length] = '\0';
    return length > 0 ? at : NULL;
}

static bool has_word(const char *text, const char *names) {
    char word[MAX_TITLE];
    while ((text = next_word(word, text)))
        if (name_among(word, names))
            return true;
    return false;
}

degree_axis axis_in_title(const char *title) {
    bool longitude = has_word(title, LONGITUDE), latitude = has_word(title, LATITUDE);
    return longitude == latitude ? NEITHER_AXIS : longitude ? LONGITUDE_AXIS : LATITUDE_AXIS;
}

#define RADIANS "rad|radian|radians"
#define BACKWARDS "s|south|w|west"
#define PLAIN_DEGREES                                                                              \
    "deg|degree|degrees|dec|decimal|dd|dms|in|n|north|e|east|x|y|wgs|nad|etrs|epsg"

double degrees_per_unit(const char *title) {
    char word[MAX_TITLE];
    for (const char *at = unit_of(title); (at = next_word(word, at));)
        if (!name_among(word, RADIANS "|" BACKWARDS "|" PLAIN_DEGREES "|" LONGITUDE "|" LATITUDE))
            return NAN;
    bool backwards = has_word(unit_of(title), BACKWARDS);
    bool both_ways = backwards && has_word(unit_of(title), "n|north|e|east"); /* "N/S" */
    return (has_word(title, RADIANS) ? 1 / DEGREE : 1) * (backwards && !both_ways ? -1 : 1);
}

/* Passes over what may follow part 0, 1 or 2: degrees, minutes or seconds. */
static const char *past_mark(const char *at, int part) {
    static const char *const marks[3][4] = {{"\u00b0", "\u00ba", "d", ":"},
                                            {"'", "\u2032", "\u2019", ":"},
                                            {"\"", "\u2033", "\u201d", "''"}};
    at += strspn(at, " ");
    const char *rest = NULL;
    for (size_t m = 0; m < COUNT_OF(marks[part]) && !rest; m++)
        rest = after(at, marks[part][m]);
    return rest ? rest + strspn(rest, " ") : at;
}

static const char *past_hemisphere(const char *at, char *hemisphere) {
    if (!*at || *hemisphere || !strchr("NSEW", *at))
        return at;
    *hemisphere = *at++;
    return at + strspn(at, " ");
}

/* Returns the end of the number, or NULL. Only the last part may have a fraction. */
static const char *read_part(double *value, bool *whole, const char *at) {
    char digits[DECIMAL_SIZE];
    size_t length = strspn(at, "0123456789.,");
    if (length >= sizeof digits)
        return NULL;
    for (size_t i = 0; i < length; i++)
        digits[i] = (char)(at[i] == ',' ? '.' : at[i]);
    digits[length] = '\0';
    *whole = !strchr(digits, '.');
    return number_parse(value, digits, &(number_style){.mark = '.'}) ? NULL : at + length;
}

bool parse_sexagesimal(double *degrees, degree_axis *axis, const char *text) {
    char hemisphere = 0;
    const char *at = past_hemisphere(text, &hemisphere);
    const char *past_minus = after(at, "-") ? after(at, "-") : after(at, "\u2212");
    at = past_minus ? past_minus : at + (*at == '+');
    double parts[3] = {0, 0, 0};
    int count = 0;
    for (bool whole = true; count < 3 && whole && isdigit((unsigned char)*at); count++) {
        if (!(at = read_part(&parts[count], &whole, at)))
            return false;
        at = past_mark(at, count);
    }
    at = past_hemisphere(at, &hemisphere);
    if (*at || count == 0 || parts[1] >= 60 || parts[2] >= 60 || (past_minus && hemisphere))
        return false;
    double size = parts[0] + (parts[1] + parts[2] / 60) / 60;
    *degrees = past_minus || hemisphere == 'S' || hemisphere == 'W' ? -size : size;
    *axis = !hemisphere ? NEITHER_AXIS : strchr("NS", hemisphere) ? LATITUDE_AXIS : LONGITUDE_AXIS;
    return true;
}
