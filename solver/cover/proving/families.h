/* The branching rules. A rule describes families of columns. Any family gives a sound branch, since
 * a certificate lists its columns, so a rule can only make the tree larger or smaller. */
#ifndef ELL_FAMILIES_H
#define ELL_FAMILIES_H

#include "cover/bound/core.h"

#include <ellcover/random.h>

/* Each rule uses the fields that it needs. */
typedef struct {
    const struct ell_branching_rule *rule;
    uint32_t class_index; /* of its columns; ELL_NONE for every class */
    uint32_t index;       /* of a column or a point */
    ell_point centre, unit;
    double radius; /* in that unit */
} ell_family;

typedef struct ell_branching_rule {
    /* Draws a family near a column of the solution. */
    void (*draw)(ell_family *family, const ell_core *core, size_t column, ell_random *random);
    /* How far a column's ellipse is from the family's border, in radii; negative for a member. */
    double (*distance)(const ell_family *family, const ell_core *core, size_t column);
} ell_branching_rule;

/* By one of the rules, for that column's class or for all. */
ell_family ell_draw_family(const ell_core *core, size_t column, ell_random *random);
/* The family of one column. It always splits a fractional solution, but seldom moves the bound. */
ell_family ell_family_of_column(size_t column);

/* INFINITY for a column of another class. */
double ell_distance_from(const ell_family *family, const ell_core *core, size_t column);

static inline bool ell_is_in_family(const ell_family *family, const ell_core *core, size_t column) {
    return ell_distance_from(family, core, column) < 0;
}

#endif
