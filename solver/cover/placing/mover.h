/* One ellipse of a local search, with the points around it. A visit lifts it, gathers the points
 * that no other ellipse covers, tries some moves on that short list, and puts it down again. */
#ifndef ELL_MOVER_H
#define ELL_MOVER_H

#include "cover/model/model.h"

/* Its neighbours are what it would cover at its home if it were larger by this share. */
#define ELL_SKIN 0.45
enum { ELL_MOVE_BITS = 10, ELL_MOVE_TABLE = 1 << ELL_MOVE_BITS };

/* A placement as seen from the home, where the ellipse is the unit circle. */
typedef struct {
    ell_point centre;
    ell_point turn; /* the cosine and sine of the angle from the home's */
} ell_pose;

typedef struct {
    uint32_t class_index;
    ell_placement home;
    ell_frame frame; /* at the home */
    double aspect;   /* a / b if it may turn, and otherwise 1 */
    ell_pose pose;
    uint32_t *near, *held; /* words: its neighbours, and for each the points that it covers */
    size_t near_count, capacities[2];
    double own; /* the weight that it alone covered at its last visit */
} ell_mover;

typedef struct {
    const ell_model *model;
    double *depth;         /* by point: how many ellipses cover it */
    const double *weights; /* that the moves go by */
    double *u, *v, *w;     /* the gathered points */
    size_t count;
    struct {
        double u, v, turn;
    } steps[ELL_MOVE_TABLE];       /* in radii */
    double losses[ELL_MOVE_TABLE]; /* -log of a uniform number */
    uint64_t random;
} ell_ground;

static inline uint64_t ell_next_bits(ell_ground *g) {
    g->random = g->random * UINT64_C(6364136223846793005) + UINT64_C(1442695040888963407);
    return g->random >> 32;
}

/* How far the ellipse's border has strayed from where it is at the home, in radii. */
static inline double ell_stray(const ell_mover *m, ell_pose pose) {
    return sqrt(pose.centre.x * pose.centre.x + pose.centre.y * pose.centre.y) +
           (pose.turn.x > 0 ? fabs(pose.turn.y) : 1) * fabs(m->aspect - 1 / m->aspect) * 0.6;
}

typedef struct {
    /* Takes it off the depths, and gathers. Returns the true weight that it alone covered. */
    double (*lift)(ell_ground *g, const ell_mover *m);
    /* Metropolis steps over the gathered points. Returns their weight at the last pose. */
    double (*wander)(ell_ground *g, ell_mover *m, int moves, double temperature);
    /* Adds it to the depths. Returns the true weight that it alone covers. */
    double (*put)(ell_ground *g, ell_mover *m);
    /* The bits of a block's points that nothing covers. */
    unsigned (*bare)(const ell_ground *g, size_t block);
} ell_mover_kernels;

extern const ell_mover_kernels ell_movers_portable, ell_movers_avx2, ell_movers_avx512;

#endif
