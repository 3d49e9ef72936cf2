/* What one rounding of each input does to a problem's sextic P. The eight changes to its exact
 * coefficients are found one by one. The sum of their sizes in a direction is the *noise* there,
 * and P's Taylor series turns that into a movement of a root. These are estimates, not bounds. */
#ifndef ELL_NEIGHBOURHOOD_H
#define ELL_NEIGHBOURHOOD_H

#include "e3pnt/integer_sextic.h"

enum { ELL_INPUTS = 8 };

typedef struct {
    const ell_e3pnt *problem;
    ell_ball_problem given, moved[ELL_INPUTS];
    fmpz *sextics; /* P, and then what each moved input adds to it */
} ell_neighbourhood;

void ell_neighbourhood_init(ell_neighbourhood *n, const ell_e3pnt *problem);
void ell_neighbourhood_clear(ell_neighbourhood *n);

/* Whether two points are the same, or P is zero. Then its roots say nothing. */
bool ell_is_degenerate(const ell_neighbourhood *n);
/* The roundings that would change the number of solutions of such a problem. */
double ell_degenerate_margin(const ell_neighbourhood *n);

/* The real roots of a derivative of P by theta, by rising angle. Order 0 is P itself, and order 1
 * gives its turning points. A derivative that is zero, as a circle's is, gets one root. */
void ell_derivative_roots(ell_real_roots *roots, const ell_neighbourhood *n, int order);
/* The roundings that would bring a derivative to zero in that direction: its size over its noise.
 */
double ell_margin_at(const ell_neighbourhood *n, int order, ell_real_root *direction);

/* A root of P, or a direction in which P is within its noise of having one. */
typedef struct {
    ell_placement at;      /* the angle is from -pi/4 to 3 pi/4 */
    double angle, centre;  /* how far the root can move; the centre over max(a, b) */
    double joining_margin; /* about how many roundings it takes to join it to another */
} ell_movement;

ell_movement ell_movement_of(const ell_neighbourhood *n, ell_real_root *direction,
                             double roundings);

/* The pair of roots that a turning point stands for. */
typedef struct {
    bool real;
    double margin; /* the roundings that would join them */
    double angle;  /* how far one rounding moves them */
} ell_root_pair;

ell_root_pair ell_pair_at(const ell_neighbourhood *n, ell_real_root *turn);

#endif
