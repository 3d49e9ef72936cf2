#include "maps/places.h"

#include <assert.h>
#include <math.h>

#define GLOBE_METRES 6371000 /* the mean radius */

const char *place_error(ell_point place) {
    if (fabs(place.y) > 90)
        return "a latitude is from -90 to 90";
    if (place.x < -180 || place.x > 360)
        return "a longitude is from -180 to 180, or from 0 to 360";
    return NULL;
}

static void in_space(double v[3], ell_point place) {
    double radius = cos(place.y * DEGREE);
    v[0] = radius * cos(place.x * DEGREE);
    v[1] = radius * sin(place.x * DEGREE);
    v[2] = sin(place.y * DEGREE);
}

ell_point middle_place(const ell_point *places, size_t count) {
    double low[3] = {1, 1, 1}, high[3] = {-1, -1, -1}, v[3];
    for (size_t i = 0; i < count; i++) {
        in_space(v, places[i]);
        for (int k = 0; k < 3; k++) {
            low[k] = fmin(low[k], v[k]);
            high[k] = fmax(high[k], v[k]);
        }
    }
    double x = low[0] + high[0], y = low[1] + high[1], z = low[2] + high[2];
    return (ell_point){atan2(y, x) / DEGREE, atan2(z, hypot(x, y)) / DEGREE};
}

ell_point central_place(const ell_point *places, size_t count) {
    assert(count > 0);
    double middle[3], v[3], nearest = -INFINITY;
    in_space(middle, middle_place(places, count));
    ell_point central = places[0];
    for (size_t i = 0; i < count; i++) {
        in_space(v, places[i]);
        double cosine = v[0] * middle[0] + v[1] * middle[1] + v[2] * middle[2];
        if (cosine > nearest) {
            nearest = cosine;
            central = places[i];
        }
    }
    return central;
}

double chord_between(ell_point place, ell_point other) {
    double u[3], v[3];
    in_space(u, place);
    in_space(v, other);
    return GLOBE_METRES * sqrt(pow(u[0] - v[0], 2) + pow(u[1] - v[1], 2) + pow(u[2] - v[2], 2));
}
