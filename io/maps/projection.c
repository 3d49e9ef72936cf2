/* PROJ is loaded when it is first needed. Linking it would load some forty libraries for every
 * command, and add half to the time that a small one takes. */
#include "maps/projection.h"
#include "console/console.h"

#include <dlfcn.h>
#include <geodesic.h>
#include <math.h>
#include <proj.h>
#include <stdlib.h>
#include <string.h>

// clang-format off
#define PROJ_FUNCTIONS(F) \
    F(proj_context_create) F(proj_context_destroy) F(proj_context_set_enable_network) \
    F(proj_log_func) F(proj_normalize_for_visualization) F(proj_destroy) F(proj_trans) \
    F(proj_create) F(proj_get_type) F(proj_get_source_crs) F(proj_crs_get_sub_crs) \
    F(proj_crs_get_coordinate_system) F(proj_cs_get_axis_info) \
    F(proj_create_operation_factory_context) F(proj_operation_factory_context_destroy) \
    F(proj_operation_factory_context_set_spatial_criterion) \
    F(proj_operation_factory_context_set_grid_availability_use) F(proj_create_operations) \
    F(proj_get_suggested_operation) F(proj_coordoperation_get_grid_used_count) \
    F(proj_list_get_count) F(proj_list_get) F(proj_list_destroy) \
    F(geod_init) F(geod_direct) F(geod_inverse)
#define DECLARE(name) __typeof__(name) *name; // NOLINT(bugprone-macro-parentheses): a declaration
// clang-format on

static struct {
    PROJ_FUNCTIONS(DECLARE)
    struct geod_geodesic wgs84;
} proj;

/* Long enough that rounding does not matter to a direction, and short enough that curvature does
 * not. */
#define DIRECTION_METRES 10
#define NO_PROJECTION "it is no map projection"

struct projection {
    char *definition, *complaint;
    PJ_CONTEXT *context;
    PJ *operation;
    bool flat;
    double metres_per_unit; /* 1 unless it is flat */
};

static void bind(void *function, void *library, const char *name) {
    void *address = dlsym(library, name);
    if (!address)
        fail(NEEDS_PROJ ", in version 7.1 or later: %s is missing", name);
    memcpy(function, &address, sizeof address);
}

bool have_proj(void) {
    return proj.geod_init || dlopen(ELL_PROJ_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
}

static void load_proj(void) {
    if (proj.geod_init)
        return;
    void *library = dlopen(ELL_PROJ_LIBRARY, RTLD_LAZY | RTLD_LOCAL);
    if (!library)
        fail(NEEDS_PROJ ": %s", dlerror());
#define BIND(name) bind(&proj.name, library, #name);
    PROJ_FUNCTIONS(BIND)
    proj.geod_init(&proj.wgs84, 6378137, 1 / 298.257223563);
}

static void keep_complaint(void *context, int level, const char *message) {
    projection *p = context;
    if (level == PJ_LOG_ERROR && !p->complaint)
        p->complaint = formatted("%s", message);
}

/* 0 unless it is a projected system. One with a datum shift attached holds its projection inside.
 */
static double unit_in_metres(const projection *p, const PJ *system) {
    if (proj.proj_get_type(system) == PJ_TYPE_BOUND_CRS) {
        PJ *inner = proj.proj_get_source_crs(p->context, system);
        double unit = unit_in_metres(p, inner);
        proj.proj_destroy(inner);
        return unit;
    }
    double unit = 0;
    if (proj.proj_get_type(system) == PJ_TYPE_PROJECTED_CRS) {
        PJ *axes = proj.proj_crs_get_coordinate_system(p->context, system);
        proj.proj_cs_get_axis_info(p->context, axes, 0, NULL, NULL, NULL, &unit, NULL, NULL, NULL);
        proj.proj_destroy(axes);
    }
    return unit;
}

/* Drops the heights of a compound system. Takes over `system`. */
static PJ *horizontal_part(const projection *p, PJ *system) {
    if (!system || proj.proj_get_type(system) != PJ_TYPE_COMPOUND_CRS)
        return system;
    PJ *part = proj.proj_crs_get_sub_crs(p->context, system, 0);
    proj.proj_destroy(system);
    return part;
}

static bool is_of_angles(const PJ *system) {
    PJ_TYPE type = proj.proj_get_type(system);
    return type == PJ_TYPE_GEOGRAPHIC_2D_CRS || type == PJ_TYPE_GEOGRAPHIC_3D_CRS;
}

/* Where no operation claims the place, the first that needs no grid is taken. */
static PJ *suggested_operation(const projection *p, PJ_OBJ_LIST *operations, ell_point near) {
    PJ_COORD place = {{remainder(near.x, 360), near.y, 0, HUGE_VAL}};
    int count = proj.proj_list_get_count(operations);
    int index = count > 1 ? proj.proj_get_suggested_operation(p->context, operations, PJ_FWD, place)
                          : count - 1;
    if (index >= 0)
        return proj.proj_list_get(p->context, operations, index);
    for (index = 0; index < count; index++) {
        PJ *operation = proj.proj_list_get(p->context, operations, index);
        if (proj.proj_coordoperation_get_grid_used_count(p->context, operation) == 0)
            return operation;
        proj.proj_destroy(operation);
    }
    return NULL;
}

/* The one that proj_create_crs_to_crs() would use at that place. */
static PJ *operation_near(const projection *p, const PJ *system, ell_point near) {
    PJ *degrees = proj.proj_create(p->context, "+proj=longlat +datum=WGS84 +type=crs");
    PJ_OPERATION_FACTORY_CONTEXT *rules =
        proj.proj_create_operation_factory_context(p->context, NULL);
    proj.proj_operation_factory_context_set_spatial_criterion(
        p->context, rules, PROJ_SPATIAL_CRITERION_PARTIAL_INTERSECTION);
    proj.proj_operation_factory_context_set_grid_availability_use(
        p->context, rules, PROJ_GRID_AVAILABILITY_DISCARD_OPERATION_IF_MISSING_GRID);
    PJ_OBJ_LIST *operations = proj.proj_create_operations(p->context, degrees, system, rules);
    PJ *chosen = operations ? suggested_operation(p, operations, near) : NULL;
    PJ *east_first = chosen ? proj.proj_normalize_for_visualization(p->context, chosen) : NULL;
    proj.proj_destroy(chosen);
    proj.proj_list_destroy(operations);
    proj.proj_operation_factory_context_destroy(rules);
    proj.proj_destroy(degrees);
    return east_first;
}

projection *system_open(const char *definition, ell_point near, char **error) {
    load_proj();
    projection *p = NEW(projection, 1);
    p->definition = formatted("%s", definition);
    p->context = proj.proj_context_create();
    proj.proj_context_set_enable_network(p->context, false);
    proj.proj_log_func(p->context, p, keep_complaint);
    bool is_string = strstr(definition, "proj=") && !strchr(definition, '[');
    char *target = formatted("%s%s", definition, is_string ? " +type=crs" : "");
    PJ *system = horizontal_part(p, proj.proj_create(p->context, target));
    free(target);
    double unit = system ? unit_in_metres(p, system) : 0;
    p->flat = unit > 0;
    p->metres_per_unit = p->flat ? unit : 1;
    if (p->flat || (system && is_of_angles(system)))
        p->operation = operation_near(p, system, near);
    proj.proj_destroy(system);
    if (p->operation)
        return p;
    *error = formatted("%s", p->complaint ? p->complaint : NO_PROJECTION);
    projection_close(p);
    return NULL;
}

projection *projection_open(const char *definition, ell_point near, char **error) {
    projection *p = system_open(definition, near, error);
    if (!p || p->flat)
        return p;
    *error = formatted(NO_PROJECTION);
    projection_close(p);
    return NULL;
}

bool is_flat(const projection *p) {
    return p->flat;
}

double plane_unit(const projection *p) {
    return p->metres_per_unit;
}

void projection_close(projection *p) {
    if (!p)
        return;
    proj.proj_destroy(p->operation);
    proj.proj_context_destroy(p->context);
    free(p->definition);
    free(p->complaint);
    free(p);
}

const char *projection_definition(const projection *p) {
    return p->definition;
}

static ell_point transform(const projection *p, PJ_DIRECTION direction, double x, double y) {
    PJ_XY to = proj.proj_trans(p->operation, direction, (PJ_COORD){{x, y, 0, HUGE_VAL}}).xy;
    return isfinite(to.x + to.y) ? (ell_point){to.x, to.y} : (ell_point){INFINITY, INFINITY};
}

ell_point to_plane(const projection *p, ell_point place) {
    ell_point point = transform(p, PJ_FWD, remainder(place.x, 360), place.y);
    return (ell_point){point.x * p->metres_per_unit, point.y * p->metres_per_unit};
}

ell_point to_globe(const projection *p, ell_point point) {
    return transform(p, PJ_INV, point.x / p->metres_per_unit, point.y / p->metres_per_unit);
}

static double half_turn(double theta) {
    theta -= ELL_PI * floor(theta / ELL_PI);
    return theta < ELL_PI ? theta : 0;
}

ell_placement placement_to_plane(const projection *p, ell_placement on_globe) {
    ell_point place = on_globe.centre, ahead;
    proj.geod_direct(&proj.wgs84, place.y, place.x, 90 - on_globe.theta / DEGREE, DIRECTION_METRES,
                     &ahead.y, &ahead.x, NULL);
    ell_point centre = to_plane(p, place), tip = to_plane(p, ahead);
    return (ell_placement){half_turn(atan2(tip.y - centre.y, tip.x - centre.x)), centre};
}

ell_placement placement_to_globe(const projection *p, ell_placement in_plane) {
    ell_point centre = in_plane.centre, place = to_globe(p, centre);
    ell_point ahead = to_globe(p, (ell_point){centre.x + DIRECTION_METRES * cos(in_plane.theta),
                                              centre.y + DIRECTION_METRES * sin(in_plane.theta)});
    double azimuth;
    proj.geod_inverse(&proj.wgs84, place.y, place.x, ahead.y, ahead.x, NULL, &azimuth, NULL);
    return (ell_placement){half_turn((90 - azimuth) * DEGREE), place};
}

double geodesic_distance(ell_point place, ell_point other) {
    double metres;
    proj.geod_inverse(&proj.wgs84, place.y, place.x, other.y, other.x, &metres, NULL, NULL);
    return metres;
}

ell_point geodesic_offset(ell_point place, ell_point other) {
    double metres, azimuth;
    proj.geod_inverse(&proj.wgs84, place.y, place.x, other.y, other.x, &metres, &azimuth, NULL);
    return (ell_point){metres * sin(azimuth * DEGREE), metres * cos(azimuth * DEGREE)};
}
