#include "cover/model/cells.h"
#include "cover/model/model.h"
#include "ieee/sum.h"

#include <stdlib.h>
#include <string.h>

/* A problem of fewer points is solved quickly without merging. */
enum { LEAST_POINTS = 2000 };
/* Merging pays if it leaves at most 1 point in this many. */
enum { POINTS_PER_CELL = 3 };
/* Each site makes several cells. So with fewer than this many points for each site, merging cannot
 * pay, and is not tried. */
enum { POINTS_PER_SITE = 10 };
/* The checker forms its cells from the exact ellipses, and the solver from those with the
 * tolerance. So a point between the two borders is merged with no other. That band is widened by
 * this much of the ellipse's equation, which is far above its rounding. */
#define BORDER_MARGIN 1e-13

typedef struct {
    size_t last_cut; /* the last ellipse that cut it */
    uint32_t inside; /* the cell that its covered points moved to then */
    uint32_t size;
} cell;

typedef struct {
    const ell_cover_problem *given;
    ell_scope scope;
    const ell_set_kernels *sets;
    ell_kd_tree tree;
    uint32_t *cell_of; /* by point of the tree */
    bool *on_border;   /* likewise */
    cell *cells;
    uint32_t *spare; /* cells that are empty */
    size_t spare_count, max_cells;
    size_t cuts;
    uint32_t *inner_words, *outer_words;
} cutting;

static void move_inside(cutting *c, size_t point) {
    uint32_t number = c->cell_of[point];
    cell *from = &c->cells[number];
    if (from->last_cut != c->cuts) {
        from->last_cut = c->cuts;
        from->inside = c->spare[--c->spare_count];
    }
    c->cell_of[point] = from->inside;
    c->cells[from->inside].size++;
    from->size--;
    if (from->size == 0)
        c->spare[c->spare_count++] = number;
}

static ell_set points_within(const cutting *c, uint32_t *words, ell_shape shape, ell_point site) {
    ell_frame frame = ell_frame_at(shape, (ell_placement){.centre = site});
    return c->sets->covered(words, &c->tree, &frame);
}

static void cut(cutting *c, ell_shape shape, ell_point site) {
    double tolerance = ell_tolerance_of(c->given);
    ell_set inner = points_within(c, c->inner_words, ell_enlarged(shape, -BORDER_MARGIN), site);
    ell_set outer =
        points_within(c, c->outer_words, ell_enlarged(shape, tolerance + BORDER_MARGIN), site);
    c->cuts++;
    ELL_FOR_MEMBERS(point, inner)
        move_inside(c, point);
    size_t next = 0;
    for (const uint32_t *word = outer.words; word < outer.words + outer.count; word++) {
        bool is_shared =
            next < inner.count && ell_word_block(inner.words[next]) == ell_word_block(*word);
        uint32_t between = is_shared ? *word & ~ell_word_bits(inner.words[next++]) : *word;
        ELL_FOR_MEMBERS(point, ((ell_set){.words = &between, .count = 1}))
            c->on_border[point] = true;
    }
}

static bool has_new_axes(const ell_shape *shapes, size_t j) {
    for (size_t earlier = j; earlier-- > 0;)
        if (shapes[earlier].a == shapes[j].a && shapes[earlier].b == shapes[j].b)
            return false;
    return true;
}

/* Returns false if the cells become too many, or the run stops. A cut at most doubles them. */
static bool cut_at_sites(cutting *c) {
    ell_run *run = c->scope.run;
    size_t n = c->given->point_count;
    size_t room = 2 * c->max_cells + 1;
    c->cell_of = ELL_NEW(&c->scope, uint32_t, n);
    c->on_border = ELL_NEW(&c->scope, bool, n);
    c->cells = ELL_NEW(&c->scope, cell, room);
    c->spare = ELL_NEW(&c->scope, uint32_t, room);
    if (c->scope.failed || !ell_kd_build(&c->tree, c->given->points, n, &c->scope))
        return false;
    c->inner_words = ELL_NEW(&c->scope, uint32_t, c->tree.block_count);
    c->outer_words = ELL_NEW(&c->scope, uint32_t, c->tree.block_count);
    c->cells[0].size = (uint32_t)n;
    for (size_t number = room - 1; number > 0; number--)
        c->spare[c->spare_count++] = (uint32_t)number;
    for (size_t j = 0; j < c->given->shape_count; j++) {
        size_t site_count = has_new_axes(c->given->shapes, j) ? run->extras.site_count : 0;
        for (size_t site = 0; site < site_count; site++) {
            if (ell_run_stopped(run))
                return false;
            cut(c, c->given->shapes[j], run->extras.sites[site]);
            if (room - c->spare_count > c->max_cells)
                return false;
        }
    }
    return true;
}

/* Numbers the merged points, and returns how many there are. The checker gives a cell's weight to
 * its first named point, so those on a border come last. */
static size_t number_points(uint32_t *merged_into, cutting *c) {
    for (size_t number = 0; number <= 2 * c->max_cells; number++)
        c->cells[number].inside = ELL_NONE;
    uint32_t count = 0;
    for (size_t i = 0; i < c->tree.count; i++) {
        uint32_t *number = &c->cells[c->cell_of[i]].inside;
        if (*number == ELL_NONE && !c->on_border[i])
            *number = count++;
        merged_into[i] = *number;
    }
    for (size_t i = 0; i < c->tree.count; i++)
        if (c->on_border[i])
            merged_into[i] = count++;
    return count;
}

static void merge(ell_cells *to, cutting *c, bool needs_exact_sums) {
    const ell_cover_problem *given = c->given;
    uint32_t *merged_into = ELL_NEW(&c->scope, uint32_t, given->point_count);
    size_t count = merged_into ? number_points(merged_into, c) : SIZE_MAX;
    if (count > c->max_cells)
        return;
    ell_sum *sums = ELL_NEW(&c->scope, ell_sum, count);
    ell_point *points = ELL_NEW(&to->scope, ell_point, count);
    double *weights = ELL_NEW(&to->scope, double, count);
    uint32_t *named = ELL_NEW(&to->scope, uint32_t, count);
    if (!sums || to->scope.failed)
        return;
    bool exact = true;
    for (size_t i = 0; i < given->point_count; i++) {
        named[merged_into[i]] = c->tree.given[i];
        ell_sum_add(&sums[merged_into[i]], given->weights[c->tree.given[i]]);
        exact &= sums[merged_into[i]].lost == 0;
    }
    for (size_t i = 0; i < count; i++) {
        points[i] = given->points[named[i]];
        weights[i] = ell_sum_value(sums[i]);
    }
    ell_cover_problem merged = *given;
    merged.point_count = count;
    merged.points = points;
    merged.weights = weights;
    if ((needs_exact_sums && !exact) || ell_cover_problem_error(&merged))
        return;
    to->problem = merged;
    to->named = named;
    to->scope.run->has_rounded_weights = !exact;
}

void ell_cells_init(ell_cells *cells, const ell_cover_problem *given, ell_run *run,
                    bool needs_exact_sums) {
    *cells = (ell_cells){.scope.run = run, .problem = *given};
    size_t n = given->point_count;
    size_t site_count = run->extras.site_count;
    if (site_count == 0 || n < LEAST_POINTS || n < POINTS_PER_SITE * site_count)
        return;
    cutting c = {.given = given,
                 .scope.run = run,
                 .sets = &ELL_KERNELS_FOR(ell_sets, ell_run_isa(run)),
                 .max_cells = n / POINTS_PER_CELL};
    if (cut_at_sites(&c))
        merge(cells, &c, needs_exact_sums);
    ell_scope_clear(&c.scope);
}

void ell_cells_clear(ell_cells *cells) {
    ell_scope_clear(&cells->scope);
}

bool ell_name_cells(ell_certificate *certificate, const ell_cells *cells) {
    if (!cells->named || certificate->node_count == 0)
        return true;
    size_t count = cells->problem.point_count;
    ell_proof_node *nodes =
        realloc(certificate->nodes, (certificate->node_count + 1) * sizeof *nodes);
    if (!nodes)
        return false;
    certificate->nodes = nodes;
    uint32_t *named = malloc(count * sizeof *named);
    if (!named)
        return false;
    memcpy(named, cells->named, count * sizeof *named);
    memmove(nodes + 1, nodes, certificate->node_count++ * sizeof *nodes);
    nodes[0] =
        (ell_proof_node){.kind = ELL_NODE_CELLS, .prices = {.count = count, .points = named}};
    return true;
}
