/* What `verify` has found, and its two reports. */
#ifndef VERIFICATION_H
#define VERIFICATION_H

#include "formats/claimed.h"

#include <ellcover/verify.h>

typedef struct {
    scene scene;
    stated_solution stated;
    borrowed_list taken;
    bool strict;
    double started; /* once the input was read */
    ell_certificate certificate;
    fingerprint named;       /* by the certificate */
    ell_point_state *states; /* NULL until the coverage is known */
    ell_coverage coverage;   /* with what the existing ellipses cover */
    double value_on_globe;
    ell_optimality proof;
    double bound;        /* the certificate's */
    const char *verdict; /* feasible, optimal, bounded, undecided or rejected */
    char *reason;        /* for the last two */
} verification;

void write_verification(FILE *to, const verification *v);
void write_verification_json(FILE *to, const verification *v);

#endif
