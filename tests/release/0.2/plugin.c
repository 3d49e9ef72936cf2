/* A plug-in with one method: it looks for changes of sign of xi on a grid, and bisects each.
 *
 *     cc -O2 -shared -fPIC plugin.c $(pkg-config --cflags --libs ellcover-solver) -lm -o plugin.so
 *     ellcover certify --plugin plugin.so --family on-ellipse --count 100000
 *
 * It misses two roots that lie between the same two grid points, and `certify` finds those cases.
 */
#include <ellcover/e3pnt.h>

#include <math.h>

enum { GRID = 256, BISECTIONS = 48 };

/* Eq. 6.3 over b^6: zero where the triangle's circumradius is 1 once the ellipse is a unit circle.
 */
static double xi(const ell_e3pnt *problem, double theta) {
    double cosine = cos(theta), sine = sin(theta), product = 1;
    ell_point sides[3];
    for (int i = 0; i < 3; i++) {
        ell_point from = problem->points[i], to = problem->points[(i + 1) % 3];
        double x = to.x - from.x, y = to.y - from.y;
        sides[i] = (ell_point){(x * cosine + y * sine) / problem->shape.a,
                               (y * cosine - x * sine) / problem->shape.b};
        product *= sides[i].x * sides[i].x + sides[i].y * sides[i].y;
    }
    double twice_area = sides[0].x * sides[1].y - sides[0].y * sides[1].x;
    return 4 * twice_area * twice_area - product;
}

static ell_status scan(ell_e3pnt_result *result, const ell_e3pnt *problem,
                       const ell_e3pnt_options *options) {
    (void)options;
    ell_status status = ELL_OK;
    bool negative = xi(problem, 0) < 0;
    for (int i = 0; i < GRID && status == ELL_OK; i++) {
        double low = ELL_PI * i / GRID, high = ELL_PI * (i + 1) / GRID;
        if (negative == (xi(problem, high) < 0))
            continue;
        for (int step = 0; step < BISECTIONS; step++) {
            double middle = (low + high) / 2;
            *((xi(problem, middle) < 0) == negative ? &low : &high) = middle;
        }
        negative = !negative;
        status = ell_e3pnt_add_angle(result, problem, low); /* this finds the centre */
    }
    return status;
}

const ell_e3pnt_method *ell_plugin_method(size_t index) {
    static const ell_e3pnt_method method = {"scan", "bisection between the points of a grid", scan,
                                            NULL};
    return index == 0 ? &method : NULL;
}
