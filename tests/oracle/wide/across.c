/* It is compiled for AVX-512, so call it only where that is available. */
#include "oracle/wide/across.h"
#include "e3pnt/sextic_across.h"

bool is_the_same_across_the_lanes(const ell_e3pnt *problem) {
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
