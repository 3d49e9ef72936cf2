/* What the readers of GeoJSON (RFC 7946) share. */
#ifndef FEATURES_H
#define FEATURES_H

#include "console/number.h"
#include "formats/instance.h"
#include "tables/json.h"

/* A FeatureCollection, one Feature, or a bare geometry. */
typedef struct {
    source *in;
    json_t *features;
    char *system; /* that its old member `crs` names, or NULL */
    number_style style;
    size_t at; /* the feature that is being read */
} feature_list;

/* Clear the list whatever this returns. */
bool features_read(feature_list *list, source *in);
void features_clear(feature_list *list);

static inline const json_t *current_feature(const feature_list *list) {
    return json_array_get(list->features, list->at);
}

#define refuse_feature(list, format, ...)                                                          \
    refuse((list)->in, json_line_of((list)->in, "features", (list)->at), "feature %zu " format,    \
           (list)->at + 1, __VA_ARGS__)

bool has_type(const json_t *object, const char *type);
const json_t *geometry_of(const json_t *feature);
/* NULL if it has none of that name, or `key` is NULL. */
const json_t *property_of(const json_t *feature, const char *key);
/* A key of any feature's properties that is among `names`. The first name outranks the rest. */
const char *find_property(const feature_list *list, const char *names);
/* A number is written as it was read. NULL for anything else that is no text. The caller frees it.
 */
char *label_text(const json_t *value);
bool lacks_value(const json_t *value);

/* Looks at the numbers that are written as text under `key`, and warns if they can be read two
 * ways. */
void learn_number_style(feature_list *list, const char *key);
/* These read from the current feature. */
bool read_property(double *value, feature_list *list, const char *key, quantity kind);
bool read_position(ell_point *to, feature_list *list, const json_t *position);

#endif
