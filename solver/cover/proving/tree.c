#include "cover/proving/tree.h"
#include "cover/bound/master.h"
#include "cover/proving/branching.h"
#include "cover/proving/rounding.h"

#include <assert.h>
#include <stdlib.h>

enum { MAX_BATCH = 16, MAX_DEPTH = 1000, NODE_PATIENCE = 4, OPEN_NODE_BYTES = 128 << 20 };

typedef struct ell_node {
    ell_scope scope; /* it owns the node itself */
    struct ell_node *parent, *children[2];
    size_t number, holders; /* the node while it is open, and each child that is still held */
    double bound;           /* the least on its path */
    ell_decision decision, branch;
    ell_relaxation relaxation; /* while it is open */
    ell_step *step;
    uint32_t *picks;
    double rounded; /* their value */
    size_t work;
    bool solved, stuck;
} node;

static void release(node *n) {
    ell_scope_clear(&n->relaxation.scope);
    while (n && --n->holders == 0) {
        ell_scope scope = n->scope;
        n = n->parent;
        ell_scope_clear(&scope);
    }
}

static node *new_node(ell_run *run, node *parent) {
    ell_scope scope = {.run = run};
    node *n = ELL_NEW(&scope, node, 1);
    if (n)
        *n = (node){scope, parent, .holders = 1, .bound = parent ? parent->bound : INFINITY,
                    .rounded = -INFINITY};
    if (n && parent)
        parent->holders++;
    return n;
}

static void solve(node *n, const ell_tree *tree) {
    const ell_core *core = tree->core;
    ell_relaxation *r = &n->relaxation;
    n->solved = ell_relax(r, core, n->parent ? &n->parent->relaxation : NULL,
                          n->parent ? &n->decision : NULL, tree->cutoff, tree->max_node_work);
    n->work = r->work;
    if (!n->solved)
        return;
    n->bound = fmin(n->bound, r->bound);
    if (r->bound > tree->cutoff && (n->picks = ELL_NEW(&r->scope, uint32_t, core->model->k)))
        n->rounded = ell_round(n->picks, &n->work, core, r);
    n->solved = !tree->recorded || (n->step = ell_step_new(core, r));
}

typedef struct {
    const ell_tree *tree;
    node **nodes;
} batch;

static void solve_child(void *context, size_t index) {
    const batch *b = context;
    node *child = b->nodes[index / 2]->children[index % 2];
    if (child)
        solve(child, b->tree);
}

static void choose_branch(void *context, size_t index) {
    const batch *b = context;
    const ell_core *core = b->tree->core;
    ell_run *run = core->model->run;
    node *n = b->nodes[index];
    const ell_relaxation *r = &n->relaxation;
    uint64_t *family = ELL_NEW(&n->scope, uint64_t, ell_bit_words(core->column_count));
    n->branch =
        (ell_decision){r->decision, family, .depth = (uint32_t)ell_decision_count(r->decision)};
    n->work = 0;
    if (!family || ell_run_stopped(run))
        return;
    n->stuck = n->branch.depth == MAX_DEPTH ||
               !ell_choose_branch(family, &n->branch.limit, &n->work, core, r, b->tree->cutoff,
                                  ell_random_stream(run->options.seed, n->number));
    if (n->stuck || (n->step && !ell_step_branch(n->step, core, r, &n->branch)))
        return;
    for (int more = 0; more < 2 && (n->children[more] = new_node(run, n)); more++) {
        n->children[more]->decision = n->branch;
        n->children[more]->decision.more = more;
    }
}

/* The cutoff follows the sets' value even where doubles cannot place their ellipses, so the search
 * ends. */
static void raise_cutoff(ell_tree *tree, double value) {
    ell_incumbent imagined = *tree->best;
    imagined.value = fmax(imagined.value, value);
    tree->cutoff = fmax(tree->cutoff, ell_cutoff(&imagined));
}

/* There must be room in the list. */
static void open_node(ell_tree *tree, node *n) {
    assert(tree->open_count < tree->open_capacity);
    n->number = tree->node_count++;
    tree->work += n->work;
    tree->recorded_bytes += n->step ? ell_step_bytes(n->step) : 0;
    tree->open[tree->open_count++] = n;
    if (n->rounded > tree->best->value) {
        ell_offer_picks(tree->best, tree->core, n->picks);
        raise_cutoff(tree, n->rounded);
    }
}

static void prune(ell_tree *tree) {
    size_t kept = 0;
    raise_cutoff(tree, -INFINITY);
    for (size_t i = 0; i < tree->open_count; i++) {
        if (tree->open[i] && tree->open[i]->bound > tree->cutoff)
            tree->open[kept++] = tree->open[i];
        else if (tree->open[i])
            release(tree->open[i]);
    }
    tree->open_count = kept;
}

bool ell_tree_init(ell_tree *tree, const ell_core *core, ell_incumbent *best, bool recorded,
                   size_t max_work) {
    ell_run *run = core->model->run;
    *tree = (ell_tree){core,
                       best,
                       {.run = run},
                       .max_node_work = max_work,
                       .cutoff = core->unlisted,
                       .stuck = -INFINITY,
                       recorded};
    tree->byte_limit =
        ell_run_room(run) / 3 < OPEN_NODE_BYTES ? ell_run_room(run) / 3 : OPEN_NODE_BYTES;
    raise_cutoff(tree, -INFINITY);
    node *root =
        ELL_RESERVE(&tree->scope, tree->open, tree->open_capacity, 1) ? new_node(run, NULL) : NULL;
    if (!root)
        return false;
    solve(root, tree);
    bool solved = root->solved && root->relaxation.work < max_work;
    tree->max_node_work *= NODE_PATIENCE;
    tree->root = root->step;
    open_node(tree, root);
    prune(tree);
    return solved;
}

void ell_tree_clear(ell_tree *tree) {
    for (size_t i = 0; i < tree->open_count; i++)
        release(tree->open[i]);
    ell_step_free(tree->root, tree->scope.run);
    ell_scope_clear(&tree->scope);
    *tree = (ell_tree){0};
}

static int highest_first(const void *left, const void *right) {
    const node *p = *(node *const *)left, *q = *(node *const *)right;
    return p->bound != q->bound ? (p->bound < q->bound) - (p->bound > q->bound)
                                : (p->number < q->number) - (p->number > q->number);
}

static int deepest_first(const void *left, const void *right) {
    size_t p = ell_decision_count((*(node *const *)left)->relaxation.decision),
           q = ell_decision_count((*(node *const *)right)->relaxation.decision);
    return p != q ? (p < q) - (p > q) : highest_first(left, right);
}

static size_t open_bytes(const ell_tree *tree) {
    size_t bytes = 0, shared = 3 * tree->core->column_count / 8 +
                               tree->core->model->padded_count * (sizeof(double) + 1);
    for (size_t i = 0; i < tree->open_count; i++)
        bytes +=
            shared + tree->open[i]->relaxation.column_count * (sizeof(uint32_t) + sizeof(double));
    return bytes;
}

/* Returns whether the node is done with. If the run has stopped, it may not be. */
static bool take_children(ell_tree *tree, node *n) {
    bool split =
        n->children[0] && n->children[0]->solved && n->children[1] && n->children[1]->solved;
    tree->work += n->work;
    for (int more = 0; more < 2 && n->children[more]; more++) {
        if (split && n->step)
            n->step->children[more] = n->children[more]->step;
        if (split) {
            open_node(tree, n->children[more]);
        } else {
            ell_step_free(n->children[more]->step, tree->scope.run);
            release(n->children[more]);
        }
    }
    tree->stuck = fmax(tree->stuck, n->stuck ? n->bound : -INFINITY);
    return split || n->stuck;
}

void ell_tree_step(ell_tree *tree) {
    prune(tree);
    size_t count = tree->open_count < MAX_BATCH ? tree->open_count : MAX_BATCH;
    if (!ELL_RESERVE(&tree->scope, tree->open, tree->open_capacity, tree->open_count + 2 * count))
        return;
    qsort(tree->open, tree->open_count, sizeof(node *),
          open_bytes(tree) > tree->byte_limit ? deepest_first : highest_first);
    batch b = {tree, tree->open};
    ell_for_each(count, choose_branch, &b);
    ell_for_each(2 * count, solve_child, &b);
    for (size_t i = 0; i < count; i++) {
        if (take_children(tree, tree->open[i])) {
            release(tree->open[i]);
            tree->open[i] = NULL;
        }
    }
    prune(tree);
}

double ell_tree_bound(const ell_tree *tree) {
    double bound = fmax(tree->cutoff, tree->stuck);
    for (size_t i = 0; i < tree->open_count; i++)
        bound = fmax(bound, tree->open[i]->bound);
    return bound;
}
