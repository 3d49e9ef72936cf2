/* The data of an optimality proof. The solver writes it and the oracle checks it; the argument is
 * in docs/precision.md. Points and shapes are numbered from 0. */
#ifndef ELLCOVER_CERTIFICATE_H
#define ELLCOVER_CERTIFICATE_H

#include <ellcover/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/* A price for each point. A point that is not listed has its weight as its price. */
typedef struct {
    size_t count;
    uint32_t *points;
    double *prices;
} ell_prices;

/* The claim that whatever a shape covers lies inside one of the listed sets, or has a price of at
 * most `threshold`. Set s is members[starts[s]] up to members[starts[s + 1]]. */
typedef struct {
    double threshold;
    size_t set_count;
    size_t *starts;
    uint32_t *members;
} ell_shape_claim;

/* A branch is followed by its "yes" subtree and then its "no" subtree. "No" applies to every shape
 * that is interchangeable with `shape` at that node. */
typedef enum {
    ELL_NODE_LEAF,  /* `prices` bound what remains */
    ELL_NODE_USES,  /* is `shape` chosen? */
    ELL_NODE_COVERS /* is `shape` chosen, with a set that holds `point`? */
} ell_node_kind;

typedef struct {
    ell_node_kind kind;
    uint32_t shape, point;
    ell_prices prices;
} ell_proof_node;

/* Every array is from malloc(). */
typedef struct {
    ell_prices prices;
    size_t shape_count;
    ell_shape_claim *shapes;
    size_t node_count;
    ell_proof_node *nodes;
} ell_certificate;

void ell_certificate_clear(ell_certificate *certificate);

#ifdef __cplusplus
}
#endif
#endif
