#include "harness/conventions.h"
#include "console/console.h"

#include <assert.h>
#include <inttypes.h>

/* The narrower reading comes first, since the first of equals is the one that is told. */
typedef enum { A_AXIS, MAJOR_AXIS, B_AXIS, X_FOR_Y, AXIS_CHOICES } axis_choice;

typedef struct {
    bool degrees, clockwise;
    axis_choice axis;
} convention;

static_assert(CONVENTIONS == 2 * 2 * AXIS_CHOICES, "each has a number");

static convention convention_at(int index) {
    return (convention){
        .degrees = index % 2, .clockwise = index / 2 % 2, .axis = (axis_choice)(index / 4)};
}

static ell_placement in_our_terms(ell_placement root, convention theirs, ell_shape shape) {
    root.theta *= theirs.degrees ? ELL_PI / 180 : 1;
    root.theta *= theirs.clockwise ? -1 : 1;
    if (theirs.axis == B_AXIS || (theirs.axis == MAJOR_AXIS && shape.a < shape.b))
        root.theta += ELL_PI / 2;
    if (theirs.axis == X_FOR_Y)
        return (ell_placement){.theta = ELL_PI / 2 - root.theta,
                               .centre = {root.centre.y, root.centre.x}};
    return root;
}

void try_conventions(uint64_t mended[CONVENTIONS], const ell_e3pnt *problem,
                     const ell_e3pnt_result *truth, const ell_e3pnt_result *claims,
                     ell_tolerance tolerance) {
    if (claims->count != truth->count || claims->count <= 0 ||
        ell_e3pnt_judge_result(problem->shape, truth, claims, tolerance).verdict == ELL_COMPLETE)
        return;
    for (int index = 1; index < CONVENTIONS; index++) {
        ell_e3pnt_result turned = *claims;
        for (int r = 0; r < claims->count; r++)
            turned.roots[r] = in_our_terms(claims->roots[r], convention_at(index), problem->shape);
        ell_judgement again = ell_e3pnt_judge_result(problem->shape, truth, &turned, tolerance);
        mended[index] += again.verdict == ELL_COMPLETE;
    }
}

void tell_convention(const uint64_t mended[CONVENTIONS], uint64_t failures,
                     const char *solver_name) {
    static const char *const axes[AXIS_CHOICES] = {[A_AXIS] = "",
                                                   [MAJOR_AXIS] = " as the angle of the major axis",
                                                   [B_AXIS] = " with the axes a and b swapped",
                                                   [X_FOR_Y] = " with the axes x and y swapped"};
    int best = 0;
    for (int index = 1; index < CONVENTIONS; index++)
        best = mended[index] > mended[best] ? index : best;
    if (2 * mended[best] <= failures)
        return;
    convention theirs = convention_at(best);
    warn("%s: %" PRIu64 " of the %" PRIu64 " failures vanish if theta is read%s%s%s; it should be "
         "in radians, from x towards y, to the `a` axis",
         solver_name, mended[best], failures, theirs.degrees ? " in degrees" : "",
         theirs.clockwise ? " clockwise" : "", axes[theirs.axis]);
}
