#include "cover/proving/certificate.h"
#include "cover/model/copies.h"

#include <stdlib.h>

static size_t count_members(const ell_pool *pool, ell_copies of) {
    size_t count = 0;
    for (size_t s = 0; s < pool->count; s++) {
        ell_set set = ell_pool_set(pool, s);
        ELL_FOR_MEMBERS(point, set)
            count += of.starts[point + 1] - of.starts[point];
    }
    return count;
}

static bool list_sets(ell_shape_claim *claim, const ell_pool *pool, ell_copies of) {
    claim->starts = calloc(pool->count + 1, sizeof *claim->starts);
    claim->members = malloc(count_members(pool, of) * sizeof *claim->members + 1);
    if (!claim->starts || !claim->members)
        return false;
    size_t count = 0;
    for (size_t s = 0; s < pool->count; s++) {
        count += ell_write_originals(claim->members + count, ell_pool_set(pool, s), of);
        claim->starts[s + 1] = count;
    }
    claim->set_count = pool->count;
    return true;
}

/* Shapes of one kind may share the arrays of a claim only if the caller has said that it knows. */
static bool shares_claims(const ell_model *model) {
    return model->run->extras.certify_bound;
}

size_t ell_claim_bytes(const ell_core *core) {
    const ell_model *model = core->model;
    ell_scope scope = {.run = model->run};
    ell_copies of = ell_list_copies(model, &scope);
    size_t bytes = 0;
    for (size_t c = 0; c < model->class_count && !scope.failed; c++) {
        const ell_class *shapes = &model->classes[c];
        const ell_pool *pool = &core->pools[shapes->kind];
        size_t times = shares_claims(model) ? ell_is_cheapest_of_kind(model, c) : shapes->count;
        if (times > 0)
            bytes +=
                times * (count_members(pool, of) * sizeof(uint32_t) + pool->count * sizeof(size_t));
    }
    ell_scope_clear(&scope);
    return bytes;
}

/* `pools` and `thresholds` are by kind, and may be NULL. */
static bool list_claims(ell_certificate *c, const ell_model *model, const ell_pool *pools,
                        const double *thresholds, double margin) {
    size_t m = model->original->shape_count;
    c->shapes = calloc(m + 1, sizeof *c->shapes);
    c->shape_count = c->shapes ? m : 0;
    ell_scope scope = {.run = model->run};
    ell_copies of = pools ? ell_list_copies(model, &scope) : (ell_copies){0};
    bool listed = c->shapes && !scope.failed;
    uint32_t last_kind = ELL_NONE;
    for (size_t j = 0; listed && j < m; j++) {
        uint32_t shape = model->shape_order[j];
        uint32_t kind = model->classes[model->class_of[shape]].kind;
        ell_shape_claim *claim = &c->shapes[shape];
        if (kind == last_kind && shares_claims(model)) {
            *claim = c->shapes[model->shape_order[j - 1]];
            continue;
        }
        claim->threshold = thresholds ? thresholds[kind] + margin : 0;
        listed = !pools || list_sets(claim, &pools[kind], of);
        last_kind = kind;
    }
    ell_scope_clear(&scope);
    return listed;
}

static bool replace(ell_certificate *certificate, ell_certificate *made, bool complete,
                    ell_run *run) {
    if (complete) {
        ell_certificate_clear(certificate);
        *certificate = *made;
    } else {
        ell_certificate_clear(made);
        ell_run_stop(run, ELL_NO_MEMORY_REASON);
    }
    return complete;
}

/* Each shape's threshold is its highest price, so it lists no sets, and the tree is one leaf. */
bool ell_certify_prices(ell_certificate *certificate, const ell_model *model,
                        const ell_dual *dual) {
    ell_certificate made = {.nodes = calloc(1, sizeof *made.nodes)};
    made.node_count = made.nodes ? 1 : 0;
    double margin = ell_rounding_margin(model) / (double)ell_more(model->k, 1);
    bool complete = made.nodes && ell_list_prices(&made.prices, model, dual->prices) &&
                    list_claims(&made, model, NULL, dual->max_prices, margin);
    return replace(certificate, &made, complete, model->run);
}

/* A fixing is a branch of its own in a certificate, so the depths there are not the decisions'. */
typedef struct {
    ell_certificate *certificate;
    ell_run *run;
    double bound;
    uint32_t *depths; /* by the depth of a decision: how many branches stand above it */
} writer;

/* A record of the tree becomes at most this many nodes of the certificate: three to rule out
 * columns, and one for the branch. */
enum { MAX_NODES_PER_RECORD = 4 };

static bool is_leaf(const ell_record *record, double bound) {
    return !record->children[0] || !record->children[1] || record->bound <= bound;
}

static size_t count_records(const ell_record *record, double bound) {
    if (is_leaf(record, bound))
        return 1;
    return 1 + count_records(record->children[0], bound) +
           count_records(record->children[1], bound);
}

/* The node takes over the list. The released struct keeps a limit in its field `shape`. */
static void add_node(writer *w, ell_node_kind kind, uint32_t limit, ell_prices *list) {
    w->certificate->nodes[w->certificate->node_count++] =
        (ell_proof_node){.kind = kind, .shape = limit, .prices = *list};
    ell_run_refund(w->run, ell_list_bytes(list));
    *list = (ell_prices){0};
}

static void renumber_multipliers(const writer *w, ell_prices *multipliers) {
    for (size_t i = 0; i < multipliers->count; i++)
        multipliers->points[i] = w->depths[multipliers->points[i]];
}

static void add_leaf(writer *w, ell_record *record) {
    if (record->multipliers.count > 0)
        add_node(w, ELL_NODE_MULTIPLIERS, 0, &record->multipliers);
    add_node(w, ELL_NODE_LEAF, 0, &record->prices);
}

/* Is any of the fixed columns taken? If so, the record's own prices close that side, with the loss
 * as the multiplier of this branch (master.c). */
static void add_fixing(writer *w, ell_record *record, uint32_t depth) {
    ell_prices *multipliers = &record->multipliers;
    add_node(w, ELL_NODE_COUNT, 0, &record->fixed);
    multipliers->points[multipliers->count] = depth;
    multipliers->prices[multipliers->count] = record->loss;
    multipliers->count++;
    ell_run_charge(w->run, sizeof *multipliers->points + sizeof *multipliers->prices);
    add_leaf(w, record);
}

static void add_subtree(writer *w, ell_record *record, size_t decisions, uint32_t depth) {
    renumber_multipliers(w, &record->multipliers);
    if (is_leaf(record, w->bound)) {
        add_leaf(w, record);
        return;
    }
    if (record->fixed.count > 0) {
        add_fixing(w, record, depth);
        depth++;
    }
    w->depths[decisions] = depth;
    add_node(w, ELL_NODE_COUNT, record->limit, &record->family);
    add_subtree(w, record->children[true], decisions + 1, depth + 1);
    add_subtree(w, record->children[false], decisions + 1, depth + 1);
}

bool ell_certify_tree(ell_certificate *certificate, const ell_core *core, ell_record *root,
                      double bound) {
    assert(!core->borrowed);
    const ell_model *model = core->model;
    size_t records = count_records(root, bound);
    ell_certificate made = {.nodes = calloc(MAX_NODES_PER_RECORD * records, sizeof *made.nodes)};
    writer w = {.certificate = &made,
                .run = model->run,
                .bound = bound,
                .depths = calloc(records, sizeof *w.depths)};
    bool complete = made.nodes && w.depths && ell_list_prices(&made.prices, model, core->prices) &&
                    list_claims(&made, model, core->pools, core->thresholds, 0);
    if (complete)
        add_subtree(&w, root, 0, 0);
    assert(made.node_count <= MAX_NODES_PER_RECORD * records);
    free(w.depths);
    return replace(certificate, &made, complete, model->run);
}

/* Whether an earlier shape has the same arrays. */
static bool is_shared(const ell_certificate *certificate, size_t shape) {
    const ell_shape_claim *claims = certificate->shapes;
    for (size_t earlier = shape; earlier-- > 0;)
        if (claims[earlier].starts == claims[shape].starts)
            return claims[earlier].members == claims[shape].members;
    return false;
}

size_t ell_certificate_bytes(const ell_certificate *c) {
    size_t bytes = ell_list_bytes(&c->prices);
    for (size_t j = 0; j < c->shape_count; j++) {
        const ell_shape_claim *claim = &c->shapes[j];
        if (claim->set_count > 0 && !is_shared(c, j))
            bytes += claim->set_count * sizeof *claim->starts +
                     claim->starts[claim->set_count] * sizeof *claim->members;
    }
    for (size_t i = 0; i < c->node_count; i++)
        bytes += sizeof *c->nodes + ell_list_bytes(&c->nodes[i].prices);
    return bytes;
}

void ell_certificate_clear(ell_certificate *certificate) {
    ell_list_free(&certificate->prices);
    for (size_t j = certificate->shape_count; j-- > 0;) {
        if (is_shared(certificate, j))
            continue;
        free(certificate->shapes[j].starts);
        free(certificate->shapes[j].members);
    }
    for (size_t i = 0; i < certificate->node_count; i++)
        ell_list_free(&certificate->nodes[i].prices);
    free(certificate->shapes);
    free(certificate->nodes);
    *certificate = (ell_certificate){0};
}
