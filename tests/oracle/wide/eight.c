/* Compiled as for AVX-512, but with the immintrin.h beside it, so it runs on every processor. */
#include "e3pnt/count_across.h"
#include "e3pnt/sextic_across.h"
#include "oracle/wide/operations.h"
#include "oracle/wide/wide.h"

const char *wrong_operation_on_eight_lanes(uint64_t seed) {
    return wrong_operation(seed);
}

bool is_the_same_sextic_across_the_lanes(const ell_e3pnt *problem) {
    lanes input[8];
    for (int i = 0; i < 8; i++)
        input[i] = lanes_all(((const double *)problem)[i]);
    sextic usual = {0}, across = {0};
    sextic_of(&usual, input);
    sextic_by(sextic_across, &across, input);
    if (lanes_bits(usual.usable) != lanes_bits(across.usable))
        return false;
    const double *left = (const double *)&usual, *right = (const double *)&across;
    bool same = true;
    for (size_t i = 0; i < offsetof(sextic, usable) / sizeof(double); i++)
        same &= left[i] == right[i];
    return same || !lanes_bits(usual.usable);
}

static bool has_arc(const arc_queue *queue, const arc_queue *other, size_t arc) {
    for (size_t i = 0; i < queue->count; i++) {
        bool same = true;
        for (int field = 0; field < ARC_FIELDS; field++)
            same &= queue->fields[field][i] == other->fields[field][arc];
        if (same)
            return true;
    }
    return false;
}

bool is_the_same_sign_across_the_lanes(double value, double radius) {
    bounded_arc usual = {.value = {lanes_all(value)}, .radius = {lanes_all(radius)}};
    arc_across across = {lanes_all(value), lanes_all(radius)};
    return (known_signs(across) & 1) == (lanes_bits(sign_known(&usual, 0)) & 1);
}

bool is_the_same_count_across_the_lanes(const double terms[7], const double radii[7],
                                        int max_depth) {
    wide p[7];
    for (int k = 0; k < 7; k++)
        p[k] = (wide){lanes_all(terms[k]), lanes_all(0), lanes_all(radii[k])};
    lanes balance = lanes_all(2);
    arc_queue usual = {0}, across = {0};
    census c = {max_depth, .isolated = &usual};
    count_roots(&c, p, balance, lanes_mask_of(1));
    double doubt = NAN;
    if (!count_alone(&across, &doubt, p, balance, max_depth))
        return isinf(c.total[0]) && doubt == c.doubt[0];
    bool same = c.total[0] == (double)across.count;
    for (size_t arc = 0; arc < usual.count; arc++)
        same &= has_arc(&across, &usual, arc);
    return same;
}
