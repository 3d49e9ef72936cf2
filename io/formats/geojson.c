/* Points from GeoJSON. */
#include "formats/features.h"
#include "formats/point_readers.h"
#include "maps/places.h"
#include "tables/names.h"

#include <stdlib.h>
#include <string.h>

typedef struct {
    feature_list *list;
    point_options options;
    const char *weight;    /* the property, or NULL if every point weighs 1 */
    const char *id, *name; /* properties, or NULL */
    size_t unplaced;
} geojson;

bool is_geojson(const source *in) {
    return starts_as_json(in) || strstr(in->text, "\"FeatureCollection\"");
}

static void add_point(instance *to, const geojson *g, ell_point p, double weight) {
    size_t i = to->problem.point_count++;
    const json_t *feature = current_feature(g->list);
    if (to->labels) {
        to->labels[i].id =
            label_text(g->id ? property_of(feature, g->id) : json_object_get(feature, "id"));
        to->labels[i].name = label_text(property_of(feature, g->name));
    }
    to->lines[i] = g->list->at;
    to->points[i] = p;
    to->weights[i] = weight;
}

/* Some programs write an empty point as [] or as [null, null]. */
static bool lacks_a_value(const geojson *g, const json_t *positions) {
    return lacks_value(json_array_get(positions, 0)) ||
           (g->weight && lacks_value(property_of(current_feature(g->list), g->weight)));
}

static bool read_positions(instance *to, geojson *g, const json_t *positions, bool several) {
    double weight = 1;
    if (g->weight && !read_property(&weight, g->list, g->weight, WEIGHT))
        return false;
    size_t count = several ? json_array_size(positions) : 1;
    if (g->weight && count > 1)
        return refuse_feature(g->list, "has one weight for %zu points; split it", count);
    for (size_t i = 0; i < count; i++) {
        ell_point p;
        if (!read_position(&p, g->list, several ? json_array_get(positions, i) : positions))
            return false;
        add_point(to, g, p, weight);
    }
    return true;
}

static bool read_feature(instance *to, geojson *g) {
    const json_t *geometry = geometry_of(current_feature(g->list));
    if (json_is_null(geometry)) {
        g->unplaced++;
        return true;
    }
    const char *type = json_string_value(json_object_get(geometry, "type"));
    bool several = has_type(geometry, "MultiPoint");
    if (!several && !has_type(geometry, "Point"))
        return refuse_feature(g->list, "is a %.40s, but only points are read; take centroids first",
                              type ? type : "thing with no geometry");
    const json_t *positions = json_object_get(geometry, "coordinates");
    if (g->options.drop_missing && lacks_a_value(g, positions)) {
        add_point(to, g, (ell_point){0, 0}, MISSING_WEIGHT);
        return true;
    }
    bool read = read_positions(to, g, positions, several);
    if (!read && lacks_a_value(g, positions))
        source_hint(g->list->in, DROP_MISSING_HINT);
    return read;
}

static bool may_be_weight(const geojson *g, const char *key, const json_t *value) {
    bool numeric = json_is_number(value) || (!lacks_value(value) && json_is_string(value) &&
                                             looks_numeric(json_string_value(value)));
    return numeric && !(g->id && strcmp(key, g->id) == 0) && !name_among(key, LABEL_NAMES "|x|y") &&
           axis_in_title(key) == NEITHER_AXIS;
}

static void doubt_unit_weights(const geojson *g) {
    enum { SAMPLE = 100 }; /* features, since the first may lack the value */
    for (size_t i = 0; i < SAMPLE; i++) {
        const char *key;
        const json_t *value;
        json_t *properties = json_object_get(json_array_get(g->list->features, i), "properties");
        json_object_foreach(properties, key, value) {
            if (!may_be_weight(g, key, value))
                continue;
            warn(
                "%s has no property named weight, so every point weighs 1 and '%.40s' is not used; "
                "--weight NAME takes a property",
                g->list->in->name, key);
            return;
        }
    }
}

static bool identifies_features(const feature_list *list, const char *key) {
    size_t count = json_array_size(list->features);
    char **ids = NEW(char *, count);
    bool distinct = true;
    for (size_t i = 0; i < count; i++) {
        ids[i] = label_text(property_of(json_array_get(list->features, i), key));
        distinct &= ids[i] != NULL;
    }
    distinct = distinct && all_distinct((const char **)ids, count);
    for (size_t i = 0; i < count; i++)
        free(ids[i]);
    free(ids);
    return distinct;
}

/* A property outranks the feature's own id, where GeoPandas writes the number of the row. */
static const char *choose_id(const feature_list *list, point_options options) {
    const char *key = find_property(list, options.id ? options.id : ID_NAMES);
    bool guessed = key && !options.id && !same_name(key, "id");
    return guessed && options.labelled && !identifies_features(list, key) ? NULL : key;
}

static size_t most_points(const feature_list *list) {
    size_t room = 0;
    for (size_t i = 0; i < json_array_size(list->features); i++) {
        const json_t *geometry = geometry_of(json_array_get(list->features, i));
        room += 1 + (has_type(geometry, "MultiPoint")
                         ? json_array_size(json_object_get(geometry, "coordinates"))
                         : 0);
    }
    return room;
}

static bool read_features(instance *to, feature_list *list, point_options options) {
    source *in = list->in;
    geojson g = {.list = list,
                 .options = options,
                 .weight = find_property(list, options.weight ? options.weight : WEIGHT_NAMES),
                 .id = choose_id(list, options),
                 .name = find_property(list, NAME_NAMES)};
    const char *missing = options.weight && !g.weight ? options.weight : g.id ? NULL : options.id;
    if (missing)
        return refuse(in, 1, "no feature has a property named '%.60s'", missing);
    learn_number_style(list, g.weight);
    instance_make_room(to, most_points(list), options.labelled);
    to->problem.point_count = 0;
    for (; list->at < json_array_size(list->features); list->at++)
        if (!read_feature(to, &g))
            return false;
    size_t n = to->problem.point_count;
    if (n == 0 || n > ELL_MAX_POINTS)
        return refuse(in, 1, "there are %zu points, but there must be from 1 to %d", n,
                      ELL_MAX_POINTS);
    note("%s: %zu points taken, %zu features skipped; GeoJSON, weights %s%.60s", in->name, n,
         g.unplaced, g.weight ? "from the property " : "of 1", g.weight ? g.weight : "");
    if (g.unplaced > 0)
        warn("%s: %zu features have a null geometry, and are left out", in->name, g.unplaced);
    if (!g.weight)
        doubt_unit_weights(&g);
    return true;
}

bool read_geojson(instance *to, source *in, point_options options) {
    feature_list list;
    bool read = features_read(&list, in) && read_features(to, &list, options);
    bool degrees = true; /* as the standard says, unless they cannot be */
    for (size_t i = 0; i < to->problem.point_count && !options.degrees; i++)
        degrees &= !place_error(to->points[i]);
    to->coordinates = degrees ? LONGITUDE_FIRST : UNDECLARED;
    to->system = list.system ? formatted("%s", list.system) : NULL;
    features_clear(&list);
    return read;
}
