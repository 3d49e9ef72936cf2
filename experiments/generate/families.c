#include "generate/families.h"

#include <math.h>
#include <string.h>

static double any_angle(ell_random *random) {
    return ell_random_uniform(random, 0, ELL_PI);
}

static double power_of_ten(ell_random *random, double low, double high) {
    return pow(10, ell_random_uniform(random, low, high));
}

/* The points of eq. 2.9 at the parameters `t`, turned by `theta`. */
static ell_e3pnt at_parameters(ell_shape shape, double theta, const double t[3]) {
    ell_e3pnt problem = {.shape = shape};
    double cosine = cos(theta), sine = sin(theta);
    for (int i = 0; i < 3; i++) {
        double x = shape.a * cos(t[i]), y = shape.b * sin(t[i]);
        problem.points[i] = (ell_point){x * cosine - y * sine, x * sine + y * cosine};
    }
    return problem;
}

ell_e3pnt problem_on_ellipse(ell_random *random, ell_shape shape, double theta) {
    double t[3];
    for (int i = 0; i < 3; i++)
        t[i] = 2 * any_angle(random);
    return at_parameters(shape, theta, t);
}

ell_e3pnt problem_at_scale(ell_random *random, double scale) {
    ell_e3pnt problem = {.shape = {scale, scale / 2}};
    for (int i = 0; i < 3; i++) {
        ell_point p = ell_random_normal(random);
        problem.points[i] = (ell_point){scale * p.x, scale * p.y};
    }
    return problem;
}

static ell_e3pnt at_any_angle(ell_random *random, double a, double b) {
    return problem_on_ellipse(random, (ell_shape){a, b}, any_angle(random));
}

static ell_e3pnt normal(ell_random *random) {
    return problem_at_scale(random, 1);
}

static ell_e3pnt on_ellipse(ell_random *random) {
    return at_any_angle(random, 1, ell_random_uniform(random, 0.1, 0.95));
}

static ell_e3pnt six(ell_random *random) {
    ell_e3pnt problem = at_parameters((ell_shape){1.25, 1.25}, 2 * any_angle(random),
                                      (double[]){0, 2 * ELL_PI / 3, 4 * ELL_PI / 3});
    problem.shape = (ell_shape){2.7, 1};
    for (int i = 0; i < 3; i++) {
        problem.points[i].x += ell_random_uniform(random, -0.01, 0.01);
        problem.points[i].y += ell_random_uniform(random, -0.01, 0.01);
    }
    return problem;
}

static ell_e3pnt tangent(ell_random *random) {
    return at_parameters((ell_shape){2, 1}, any_angle(random), (double[]){0, ELL_PI / 2, ELL_PI});
}

static ell_e3pnt axis(ell_random *random) {
    double theta = (double)ell_random_below(random, 4) * ELL_PI / 4;
    return problem_on_ellipse(random, (ell_shape){3, 2}, theta);
}

static ell_e3pnt near_circle(ell_random *random) {
    return at_any_angle(random, 1 + power_of_ten(random, -10, -3), 1);
}

static ell_e3pnt needle(ell_random *random) {
    return at_any_angle(random, 1, power_of_ten(random, -6, -2));
}

static ell_e3pnt sliver(ell_random *random) {
    double t[3] = {2 * any_angle(random)}, arc = power_of_ten(random, -5, -2);
    t[1] = t[0] + arc * ell_random_uniform(random, 0.2, 0.8);
    t[2] = t[0] + arc;
    return at_parameters((ell_shape){2, 1}, any_angle(random), t);
}

static ell_e3pnt tiny(ell_random *random) {
    double size = power_of_ten(random, -300, -10);
    return at_any_angle(random, size, size / 2);
}

static ell_e3pnt huge(ell_random *random) {
    double size = power_of_ten(random, 10, 300);
    return at_any_angle(random, size, size / 2);
}

static ell_e3pnt far(ell_random *random) {
    ell_e3pnt problem = at_any_angle(random, 300, 200);
    for (int i = 0; i < 3; i++)
        problem.points[i] = (ell_point){problem.points[i].x + 5e6, problem.points[i].y + 5e6};
    return problem;
}

static ell_e3pnt grid(ell_random *random) {
    ell_e3pnt problem = {.shape = {5, 3}};
    for (int i = 0; i < 3; i++) {
        problem.points[i].x = (double)ell_random_below(random, 11) - 5;
        problem.points[i].y = (double)ell_random_below(random, 11) - 5;
    }
    return problem;
}

static const family families[] = {
    {"normal", "normal points and a 1 x 0.5 ellipse, eq. 6.24", normal},
    {"on-ellipse", "points on an ellipse with b/a from 0.1 to 0.95", on_ellipse},
    {"six", "nearly equilateral triangles with six solutions", six},
    {"tangent", "three ends of the axes: a double root, up to rounding", tangent},
    {"axis", "a solution at a multiple of pi/4, up to rounding", axis},
    {"near-circle", "a/b - 1 from 1e-10 to 1e-3", near_circle},
    {"needle", "b/a from 1e-6 to 1e-2", needle},
    {"sliver", "points on an arc of 1e-5 to 1e-2 radians", sliver},
    {"tiny", "sizes from 1e-300 to 1e-10", tiny},
    {"huge", "sizes from 1e10 to 1e300", huge},
    {"far", "a 300 x 200 ellipse at coordinates near 5e6", far},
    {"grid", "whole coordinates, with repeats, collinear points and ties", grid},
};

const family *family_at(size_t index) {
    return index < sizeof families / sizeof *families ? &families[index] : NULL;
}

const family *family_named(const char *name) {
    for (size_t i = 0; family_at(i); i++)
        if (strcmp(families[i].name, name) == 0)
            return &families[i];
    return NULL;
}

ell_e3pnt family_problem(const family *from, uint64_t seed, uint64_t index) {
    ell_random random = ell_random_stream(seed, index);
    return from->draw(&random);
}
