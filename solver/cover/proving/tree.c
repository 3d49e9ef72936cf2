/* A node keeps its relaxation only while it is open. Its decisions are kept for as long as any node
 * below it is, since those point to them. */
#include "cover/proving/tree.h"
#include "cover/bound/master.h"
#include "cover/proving/branching.h"
#include "cover/proving/rounding.h"

#include <stdlib.h>

/* At most this many nodes are split side by side. More would serve more threads, but would split
 * nodes that a better placement is about to close. */
enum { MAX_BATCH = 16 };
/* Only rounding errors make a tree this deep. The limit keeps the recursion that writes the
 * certificate within the stack. */
enum { MAX_DEPTH = 1000 };
/* A node may take this many times the work that the root was allowed. */
enum { NODE_PATIENCE = 4 };
/* The open nodes may take this much memory. That holds thousands of a large problem's, which is
 * more than a run reaches. */
enum { OPEN_NODE_BYTES = 128 << 20 };
/* They also take at most 1 in this many of the free bytes, since the record and Clp each need as
 * much. */
enum { ROOM_PER_OPEN_BYTE = 3 };

typedef struct ell_node {
    ell_scope scope; /* it owns the node itself */
    struct ell_node *parent, *children[2];
    size_t holders; /* the node while it is open, and each child that is still held */
    size_t number;
    double bound;          /* the least on its path */
    ell_decision decision; /* that led to it */
    ell_relaxation relaxation;
    ell_record *record;
    uint32_t *picks; /* k columns that its solution rounds to */
    double rounded;  /* their value */
    size_t work;     /* of its last step */
    bool solved, stuck;
} node;

static node *new_node(ell_run *run, node *parent) {
    ell_scope scope = {.run = run};
    node *n = ELL_NEW(&scope, node, 1);
    if (!n)
        return NULL;
    *n = (node){.scope = scope,
                .parent = parent,
                .holders = 1,
                .bound = parent ? parent->bound : INFINITY,
                .rounded = -INFINITY};
    if (parent)
        parent->holders++;
    return n;
}

static void release(node *n) {
    ell_scope_clear(&n->relaxation.scope);
    while (n) {
        assert(n->holders > 0);
        n->holders--;
        if (n->holders > 0)
            return;
        ell_scope scope = n->scope;
        n = n->parent;
        ell_scope_clear(&scope);
    }
}

static void solve(node *n, const ell_tree *tree) {
    const ell_core *core = tree->core;
    ell_relaxation *r = &n->relaxation;
    const ell_relaxation *parent = n->parent ? &n->parent->relaxation : NULL;
    const ell_decision *decision = n->parent ? &n->decision : NULL;
    n->solved = ell_relax(r, core, parent, decision, tree->cutoff, tree->max_node_work);
    n->work = r->work;
    if (!n->solved)
        return;
    n->bound = fmin(n->bound, r->bound);
    if (r->bound > tree->cutoff) {
        n->picks = ELL_NEW(&r->scope, uint32_t, core->model->k);
        n->rounded = n->picks ? ell_round(n->picks, &n->work, core, r) : -INFINITY;
    }
    if (tree->recorded) {
        n->record = ell_record_new(core, r);
        n->solved = n->record != NULL;
    }
}

/* The batch is at the front of the open nodes. */
static void solve_child(void *context, size_t index) {
    const ell_tree *tree = context;
    node *child = tree->open[index / 2]->children[index % 2];
    if (child)
        solve(child, tree);
}

static void make_children(void *context, size_t index) {
    const ell_tree *tree = context;
    const ell_core *core = tree->core;
    ell_run *run = core->model->run;
    node *n = tree->open[index];
    const ell_relaxation *r = &n->relaxation;
    uint64_t *family = ell_new_bits(&n->scope, core->column_count);
    ell_decision branch = {.earlier = r->decision,
                           .family = family,
                           .depth = (uint32_t)ell_decision_count(r->decision)};
    n->work = 0;
    if (!family || ell_run_stopped(run))
        return;
    ell_random random = ell_random_stream(run->options.seed, n->number);
    n->stuck = branch.depth == MAX_DEPTH ||
               !ell_choose_branch(family, &branch.limit, &n->work, core, r, tree->cutoff, random);
    if (n->stuck || (n->record && !ell_record_branch(n->record, core, r, &branch)))
        return;
    for (int more = 0; more < 2; more++) {
        n->children[more] = new_node(run, n);
        if (!n->children[more])
            return;
        n->children[more]->decision = branch;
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

static void open_node(ell_tree *tree, node *n) {
    assert(tree->open_count < ELL_CAPACITY(tree->open));
    n->number = tree->node_count++;
    tree->work += n->work;
    tree->recorded_bytes += n->record ? ell_record_bytes(n->record) : 0;
    tree->open[tree->open_count++] = n;
    if (n->rounded > tree->best->value) {
        ell_offer_picks(tree->best, tree->core, n->picks);
        raise_cutoff(tree, n->rounded);
    }
}

/* Closes the nodes whose bound is at the cutoff, and the gaps in the list. A better placement
 * may raise the cutoff above what was proved before, and the earlier bound then stands. */
static void prune(ell_tree *tree) {
    raise_cutoff(tree, -INFINITY);
    size_t kept = 0;
    for (size_t i = 0; i < tree->open_count; i++) {
        node *n = tree->open[i];
        if (n && n->bound > tree->cutoff)
            tree->open[kept++] = n;
        else if (n)
            release(n);
    }
    tree->open_count = kept;
    double bound = fmax(tree->cutoff, tree->stuck);
    for (size_t i = 0; i < tree->open_count; i++)
        bound = fmax(bound, tree->open[i]->bound);
    tree->bound = fmin(tree->bound, bound);
}

bool ell_tree_init(ell_tree *tree, const ell_core *core, ell_incumbent *best, bool recorded,
                   size_t max_work) {
    ell_run *run = core->model->run;
    *tree =
        (ell_tree){.core = core,
                   .best = best,
                   .scope.run = run,
                   .max_node_work = max_work,
                   .byte_limit = ell_fewer(ell_run_room(run) / ROOM_PER_OPEN_BYTE, OPEN_NODE_BYTES),
                   .cutoff = core->unlisted,
                   .stuck = -INFINITY,
                   .bound = INFINITY,
                   .recorded = recorded};
    raise_cutoff(tree, -INFINITY);
    node *root = ELL_RESERVE(&tree->scope, tree->open, 1) ? new_node(run, NULL) : NULL;
    if (!root)
        return false;
    solve(root, tree);
    bool solved = root->solved && root->relaxation.work < max_work;
    tree->max_node_work *= NODE_PATIENCE;
    tree->root = root->record;
    open_node(tree, root);
    prune(tree);
    return solved;
}

void ell_tree_clear(ell_tree *tree) {
    for (size_t i = 0; i < tree->open_count; i++)
        release(tree->open[i]);
    ell_record_free(tree->root, tree->scope.run);
    ell_scope_clear(&tree->scope);
    *tree = (ell_tree){0};
}

static int highest_first(const void *left, const void *right) {
    const node *p = *(node *const *)left, *q = *(node *const *)right;
    if (p->bound != q->bound)
        return ell_order(q->bound, p->bound);
    return ell_order((double)q->number, (double)p->number);
}

static int deepest_first(const void *left, const void *right) {
    const node *p = *(node *const *)left, *q = *(node *const *)right;
    int order = ell_order((double)ell_decision_count(q->relaxation.decision),
                          (double)ell_decision_count(p->relaxation.decision));
    return order != 0 ? order : highest_first(left, right);
}

/* Each has three sets of columns, a price and a status for each point, and its working set. */
static size_t open_bytes(const ell_tree *tree) {
    size_t each =
        3 * tree->core->column_count / 8 + tree->core->model->padded_count * (sizeof(double) + 1);
    size_t columns = 0;
    for (size_t i = 0; i < tree->open_count; i++)
        columns += tree->open[i]->relaxation.column_count;
    return each * tree->open_count + columns * (sizeof(uint32_t) + sizeof(double));
}

/* Returns whether the node is done with. If the run has stopped, it may not be. */
static bool take_children(ell_tree *tree, node *n) {
    node **children = n->children;
    bool split = children[0] && children[0]->solved && children[1] && children[1]->solved;
    tree->work += n->work;
    for (int more = 0; more < 2 && children[more]; more++) {
        if (split && n->record)
            n->record->children[more] = children[more]->record;
        if (split) {
            open_node(tree, children[more]);
        } else {
            ell_record_free(children[more]->record, tree->scope.run);
            release(children[more]);
        }
    }
    if (n->stuck)
        tree->stuck = fmax(tree->stuck, n->bound);
    assert(split || n->stuck || !ell_run_goes_on(tree->scope.run));
    return split || n->stuck;
}

void ell_tree_step(ell_tree *tree) {
    prune(tree);
    size_t count = ell_fewer(tree->open_count, MAX_BATCH);
    if (!ELL_RESERVE(&tree->scope, tree->open, tree->open_count + 2 * count))
        return;
    qsort(tree->open, tree->open_count, sizeof(node *),
          open_bytes(tree) > tree->byte_limit ? deepest_first : highest_first);
    ell_for_each(count, make_children, tree);
    ell_for_each(2 * count, solve_child, tree);
    for (size_t i = 0; i < count; i++) {
        if (take_children(tree, tree->open[i])) {
            release(tree->open[i]);
            tree->open[i] = NULL;
        }
    }
    prune(tree);
}
