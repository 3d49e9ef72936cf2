/* One ellipse of a local search, with the points around it. A visit lifts it, gathers the points
 * that no other ellipse covers, tries some moves on that short list, and puts it down again. Moves
 * are made in the frame of its home, where it is the unit circle, so they need no trigonometry. */
#ifndef ELL_MOVER_H
#define ELL_MOVER_H

#include "cover/model/model.h"

#include <ellcover/random.h>

/* A moving ellipse looks only at its neighbours: the points that it would cover at its home if it
 * were this many radii larger. A thicker skin would make each move dearer, and a thinner one would
 * have it gather them from the tree more often. */
#define ELL_SKIN 0.45
/* A turn moves a typical point of the border by this share of the furthest that it moves any. */
#define ELL_TYPICAL_TURN 0.6
/* Random steps and acceptable losses are read from tables, which at this size stay in the fastest
 * cache. */
enum { ELL_MOVE_BITS = 10, ELL_MOVE_TABLE = 1 << ELL_MOVE_BITS };

/* A placement as seen from the home. */
typedef struct {
    ell_point centre;
    ell_point turn; /* the cosine and sine of the angle from the home's */
} ell_pose;

typedef struct {
    uint32_t class_index;
    ell_placement home;
    ell_pose pose;
} ell_stand;

typedef struct {
    ell_stand stand;
    ell_frame frame; /* at the home */
    double aspect;   /* a / b if it may turn, and otherwise 1 */
    size_t near_count;
    uint32_t *near; /* words: its neighbours */
    uint32_t *held; /* for each of those, the bits of the points that it covers */
    double own;     /* the weight that it alone covered at its last visit */
} ell_mover;

typedef struct {
    double u, v, turn; /* in radii */
} ell_move;

/* What the movers share. */
typedef struct {
    const ell_model *model;
    double *depths;        /* by point: how many ellipses cover it */
    const double *weights; /* that the moves go by */
    double *u, *v, *w;     /* the gathered points */
    size_t count;
    ell_move moves[ELL_MOVE_TABLE];
    double losses[ELL_MOVE_TABLE]; /* -log of a uniform number */
    ell_random random;
} ell_ground;

/* About how far the ellipse's border has strayed from where it is at the home, in radii. */
static inline double ell_stray(const ell_mover *m, ell_pose pose) {
    double sine = pose.turn.x > 0 ? fabs(pose.turn.y) : 1;
    return sqrt(ell_dot(pose.centre, pose.centre)) +
           sine * fabs(m->aspect - 1 / m->aspect) * ELL_TYPICAL_TURN;
}

typedef struct {
    /* Takes it off the depths, and gathers. Returns the true weight that it alone covered. */
    double (*lift)(ell_ground *g, const ell_mover *m);
    /* Metropolis steps over the gathered points. Returns their weight at the last pose. */
    double (*wander)(ell_ground *g, ell_mover *m, int moves, double temperature);
    /* Adds it to the depths. Returns the true weight that it alone covers. */
    double (*put)(ell_ground *g, ell_mover *m);
    /* The bits of a block's points that nothing covers. */
    unsigned (*uncovered)(const ell_ground *g, size_t block);
} ell_mover_kernels;

extern const ell_mover_kernels ell_movers_portable, ell_movers_avx2, ell_movers_avx512;

#endif
