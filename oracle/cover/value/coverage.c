/* Which points a solution covers, in ball arithmetic. */
#include "cover/value/exact_sums.h"
#include "ieee/environment.h"

#include <math.h>

/* Without a turn all arithmetic is exact at this precision. With one, a tie is impossible, because
 * the sine of a nonzero rational is transcendental. */
enum { FIRST_BITS = 64, LAST_BITS = 16384 };

const char *ell_placement_error(const ell_cover_problem *problem, const ell_ellipse *ellipses,
                                size_t count) {
    ELL_DEFAULT_ENVIRONMENT;
    if (count != problem->k)
        return "the number of ellipses is not k";
    for (size_t e = 0; e < count; e++) {
        ell_placement at = ellipses[e].placement;
        if (ellipses[e].shape >= problem->shape_count)
            return "an ellipse's index is not that of a shape";
        if (!isfinite(at.theta) || !isfinite(at.centre.x) || !isfinite(at.centre.y))
            return "a centre or an angle is not finite";
        ell_shape shape = problem->shapes[ellipses[e].shape];
        if (!problem->rotate && at.theta != 0 && shape.a != shape.b)
            return "an ellipse is turned, but the problem has no rotation";
        for (size_t earlier = 0; earlier < e; earlier++)
            if (ellipses[earlier].shape == ellipses[e].shape)
                return "a shape is used twice";
    }
    return NULL;
}

enum { A, B, COSINE, SINE, DX, DY, TERM, LEFT, RIGHT, VALUES };

static void set_ellipse(arb_ptr v, ell_shape shape, double theta, slong bits) {
    arb_set_d(v + A, shape.a);
    arb_set_d(v + B, shape.b);
    arb_set_d(v + TERM, shape.a == shape.b ? 0 : theta);
    arb_sin_cos(v + SINE, v + COSINE, v + TERM, bits);
}

static void set_difference(arb_t difference, arb_t scratch, double to, double from, slong bits) {
    arb_set_d(difference, to);
    arb_set_d(scratch, from);
    arb_sub(difference, difference, scratch, bits);
}

/* Eq. 2.11, multiplied by (a b)^2. Returns false if the precision does not decide it. */
static bool locate(ell_point_state *state, arb_ptr v, ell_point p, ell_point centre,
                   double tolerance, slong bits) {
    set_difference(v + DX, v + TERM, p.x, centre.x, bits);
    set_difference(v + DY, v + TERM, p.y, centre.y, bits);
    arb_mul(v + TERM, v + DX, v + COSINE, bits);
    arb_addmul(v + TERM, v + DY, v + SINE, bits);
    arb_mul(v + TERM, v + TERM, v + B, bits);
    arb_sqr(v + LEFT, v + TERM, bits);
    arb_mul(v + TERM, v + DX, v + SINE, bits);
    arb_submul(v + TERM, v + DY, v + COSINE, bits);
    arb_mul(v + TERM, v + TERM, v + A, bits);
    arb_addmul(v + LEFT, v + TERM, v + TERM, bits);
    arb_mul(v + RIGHT, v + A, v + B, bits);
    arb_sqr(v + RIGHT, v + RIGHT, bits);
    *state = ELL_COVERED;
    if (!arb_gt(v + LEFT, v + RIGHT))
        return arb_le(v + LEFT, v + RIGHT);
    arb_set_d(v + TERM, tolerance);
    arb_add_ui(v + TERM, v + TERM, 1, bits);
    arb_mul(v + RIGHT, v + RIGHT, v + TERM, bits);
    *state = arb_le(v + LEFT, v + RIGHT) ? ELL_COVERED_BY_TOLERANCE : ELL_UNCOVERED;
    return *state == ELL_COVERED_BY_TOLERANCE || arb_gt(v + LEFT, v + RIGHT);
}

static bool mark_covered(ell_point_state *states, const ell_cover_problem *problem,
                         ell_ellipse ellipse) {
    ell_shape shape = problem->shapes[ellipse.shape];
    ell_placement at = ellipse.placement;
    double tolerance = problem->tolerance > 0 ? problem->tolerance : ELL_DEFAULT_TOLERANCE;
    double far = 1.5 * fmax(shape.a, shape.b);
    arb_ptr v = _arb_vec_init(VALUES);
    set_ellipse(v, shape, at.theta, FIRST_BITS);
    bool decided = true;
    for (size_t i = 0; i < problem->point_count && decided; i++) {
        ell_point p = problem->points[i];
        if (states[i] == ELL_COVERED || fabs(p.x - at.centre.x) > far ||
            fabs(p.y - at.centre.y) > far)
            continue;
        ell_point_state state;
        decided = locate(&state, v, p, at.centre, tolerance, FIRST_BITS);
        for (slong bits = 4L * FIRST_BITS; !decided && bits <= LAST_BITS; bits *= 4) {
            set_ellipse(v, shape, at.theta, bits);
            decided = locate(&state, v, p, at.centre, tolerance, bits);
        }
        states[i] = state > states[i] ? state : states[i];
    }
    _arb_vec_clear(v, VALUES);
    return decided;
}

ell_status ell_verify_coverage(ell_coverage *coverage, ell_point_state *states,
                               const ell_cover_problem *problem, const ell_ellipse *ellipses,
                               size_t count) {
    ELL_DEFAULT_ENVIRONMENT;
    *coverage = (ell_coverage){0};
    if (ell_cover_problem_error(problem) || ell_placement_error(problem, ellipses, count))
        return ELL_INVALID;
    for (size_t i = 0; i < problem->point_count; i++)
        states[i] = ELL_UNCOVERED;
    for (size_t e = 0; e < count; e++)
        if (!mark_covered(states, problem, ellipses[e]))
            return ELL_UNDECIDED;
    fmpz *value = _fmpz_vec_init(3), *cost = value + 1, *marginal = value + 2;
    ell_exact_value(value, cost, problem, states, ellipses);
    for (size_t i = 0; i < problem->point_count; i++) {
        coverage->covered += states[i] != ELL_UNCOVERED;
        if (states[i] == ELL_COVERED_BY_TOLERANCE) {
            coverage->covered_by_tolerance++;
            ell_exact_add(marginal, problem->weights[i]);
        }
    }
    coverage->value = ell_exact_rounded(value, ARF_RND_NEAR);
    coverage->cost = ell_exact_rounded(cost, ARF_RND_NEAR);
    coverage->weight_by_tolerance = ell_exact_rounded(marginal, ARF_RND_NEAR);
    fmpz_add(value, value, cost);
    coverage->weight = ell_exact_rounded(value, ARF_RND_NEAR);
    _fmpz_vec_clear(value, 3);
    return ELL_OK;
}
