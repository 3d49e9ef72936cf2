#include "cover/proving/proof.h"

#include <stdlib.h>
#include <string.h>

/* With its nodes in a certificate, and what malloc() adds to its lists. */
enum { STEP_BYTES = 500 };

static size_t bytes_of(const ell_prices *list) {
    return list->count * (sizeof *list->points + (list->prices ? sizeof *list->prices : 0));
}

static bool allocate_list(ell_prices *list, size_t count, bool priced) {
    *list = (ell_prices){count, malloc(count * sizeof *list->points + 1),
                         priced ? malloc(count * sizeof *list->prices + 1) : NULL};
    return list->points && (list->prices || !priced);
}

/* Merged points share their price in proportion to their weights. */
static bool list_prices(ell_prices *list, const ell_model *model, const double *prices) {
    for (int pass = 0; pass < 2; pass++) {
        size_t count = 0;
        for (uint32_t i = 0; i < model->original->point_count; i++) {
            uint32_t merged = model->merged_into[i];
            double price = prices && merged != ELL_NONE ? prices[merged] : 0;
            if (merged == ELL_NONE || price == model->weights[merged])
                continue;
            if (pass == 1) {
                list->points[count] = i;
                list->prices[count] =
                    price * (model->original->weights[i] / model->weights[merged]);
            }
            count++;
        }
        if (pass == 0 && !allocate_list(list, count, true))
            return false;
    }
    return true;
}

static bool list_multipliers(ell_prices *list, const ell_relaxation *r) {
    if (!allocate_list(list, ell_decision_count(r->decision) + 1, true)) /* and one for a fixing */
        return false;
    list->count = 0;
    for (const ell_decision *d = r->decision; d; d = d->earlier) {
        list->points[list->count] = d->depth;
        list->prices[list->count] = r->multipliers[d->depth];
        list->count += r->multipliers[d->depth] > 0;
    }
    return true;
}

/* A dead column goes with its neighbour, since that makes fewer ranges. */
static bool list_ranges(ell_prices *list, const ell_core *core, const uint64_t *family,
                        const uint64_t *alive) {
    for (int pass = 0; pass < 2; pass++) {
        size_t count = 0;
        for (uint32_t column = 0; column <= core->column_count; column++) {
            bool last = column == core->column_count, member = !last && ell_has_bit(family, column);
            if (member == count % 2 || !(last || member || ell_has_bit(alive, column)))
                continue;
            if (pass == 1)
                list->points[count] = column;
            count++;
        }
        if (pass == 0 && !allocate_list(list, count, false))
            return false;
    }
    return true;
}

static bool run_out(ell_run *run) {
    ell_run_stop(run, "memory ran out");
    return false;
}

size_t ell_step_bytes(const ell_step *step) {
    return STEP_BYTES + bytes_of(&step->prices) + bytes_of(&step->multipliers) +
           bytes_of(&step->fixed) + bytes_of(&step->family);
}

ell_step *ell_step_new(const ell_core *core, const ell_relaxation *r) {
    ell_run *run = core->model->run;
    ell_step *step = calloc(1, sizeof *step);
    bool listed = step && list_prices(&step->prices, core->model, r->prices) &&
                  list_multipliers(&step->multipliers, r);
    if (step) {
        step->bound = r->bound;
        ell_run_charge(run, ell_step_bytes(step));
    }
    if (listed || run_out(run))
        return step;
    ell_step_free(step, run);
    return NULL;
}

bool ell_step_branch(ell_step *step, const ell_core *core, const ell_relaxation *r,
                     const ell_decision *decision) {
    step->loss = r->loss;
    step->limit = decision->limit;
    bool listed = (!r->fixed || list_ranges(&step->fixed, core, r->fixed, r->alive)) &&
                  list_ranges(&step->family, core, decision->family, r->alive);
    ell_run_charge(core->model->run, bytes_of(&step->fixed) + bytes_of(&step->family));
    return listed || run_out(core->model->run);
}

void ell_step_free(ell_step *step, ell_run *run) {
    if (!step)
        return;
    const ell_prices *lists[] = {&step->prices, &step->multipliers, &step->fixed, &step->family};
    for (size_t i = 0; i < sizeof lists / sizeof *lists; i++) {
        free(lists[i]->points);
        free(lists[i]->prices);
    }
    ell_run_refund(run, ell_step_bytes(step));
    ell_step_free(step->children[0], run);
    ell_step_free(step->children[1], run);
    free(step);
}

/* The original points that became point p are originals[starts[p]] up to originals[starts[p + 1]].
 */
typedef struct {
    uint32_t *starts, *originals;
} copies;

static copies list_copies(const ell_model *model, ell_scope *scope) {
    copies of = {ELL_NEW(scope, uint32_t, model->point_count + 2),
                 ELL_NEW(scope, uint32_t, model->original->point_count)};
    if (scope->failed)
        return of;
    for (size_t i = 0; i < model->original->point_count; i++)
        if (model->merged_into[i] != ELL_NONE)
            of.starts[model->merged_into[i] + 2]++;
    for (size_t p = 2; p < model->point_count + 2; p++)
        of.starts[p] += of.starts[p - 1];
    for (uint32_t i = 0; i < model->original->point_count; i++)
        if (model->merged_into[i] != ELL_NONE)
            of.originals[of.starts[model->merged_into[i] + 1]++] = i;
    return of;
}

static size_t count_members(const ell_pool *pool, copies of) {
    size_t count = 0;
    ell_set all = {pool->words, pool->word_count};
    if (pool->word_count > 0)
        ELL_FOR_MEMBERS(point, all)
            count += of.starts[point + 1] - of.starts[point];
    return count;
}

static bool list_sets(ell_shape_claim *claim, const ell_pool *pool, copies of) {
    claim->starts = calloc(pool->count + 1, sizeof *claim->starts);
    claim->members = malloc(count_members(pool, of) * sizeof *claim->members + 1);
    if (!claim->starts || !claim->members)
        return false;
    for (size_t count = 0; claim->set_count < pool->count;
         claim->starts[++claim->set_count] = count) {
        ell_set set = ell_pool_set(pool, claim->set_count);
        ELL_FOR_MEMBERS(point, set)
            for (uint32_t at = of.starts[point]; at < of.starts[point + 1]; at++)
                claim->members[count++] = of.originals[at];
    }
    return true;
}

size_t ell_claim_bytes(const ell_core *core) {
    const ell_model *model = core->model;
    ell_scope scope = {.run = model->run};
    copies of = list_copies(model, &scope);
    size_t bytes = 0;
    for (size_t c = 0; c < model->class_count && !scope.failed; c++) {
        const ell_class *shapes = &model->classes[c];
        const ell_pool *pool = &core->pools[shapes->kind];
        size_t times = !model->run->extras.certify_bound
                           ? shapes->count
                           : c == 0 || shapes->kind != shapes[-1].kind;
        bytes += times > 0 ? times * (count_members(pool, of) * sizeof(uint32_t) +
                                      pool->count * sizeof(size_t))
                           : 0;
    }
    ell_scope_clear(&scope);
    return bytes;
}

/* `pools` and `thresholds` may be NULL. */
static bool list_claims(ell_certificate *c, const ell_model *model, const ell_pool *pools,
                        const double *thresholds, double margin) {
    ell_scope scope = {.run = model->run};
    copies of = pools ? list_copies(model, &scope) : (copies){0};
    c->shapes = calloc(model->original->shape_count + 1, sizeof *c->shapes);
    c->shape_count = c->shapes ? model->original->shape_count : 0;
    bool listed = c->shapes && !scope.failed;
    const ell_shape_claim *last = NULL;
    for (const ell_class *shapes = model->classes;
         listed && shapes < model->classes + model->class_count; shapes++) {
        last = shapes > model->classes && shapes->kind == shapes[-1].kind &&
                       model->run->extras.certify_bound
                   ? last
                   : NULL;
        for (uint32_t j = shapes->first; listed && j < shapes->first + shapes->count; j++) {
            ell_shape_claim *claim = &c->shapes[model->shape_order[j]];
            *claim = last ? *last
                          : (ell_shape_claim){
                                .threshold = thresholds ? thresholds[shapes->kind] + margin : 0};
            listed = last || !pools || list_sets(claim, &pools[shapes->kind], of);
            last = model->run->extras.certify_bound ? claim : NULL;
        }
    }
    ell_scope_clear(&scope);
    return listed;
}

static bool replace(ell_certificate *certificate, ell_certificate *made, bool complete,
                    ell_run *run) {
    ell_certificate_clear(complete ? certificate : made);
    if (complete)
        *certificate = *made;
    return complete || run_out(run);
}

bool ell_certify_prices(ell_certificate *certificate, const ell_model *model, const double *prices,
                        const double *dearest) {
    ell_certificate made = {.nodes = calloc(1, sizeof *made.nodes)};
    made.node_count = made.nodes != NULL;
    double margin = model->allowed_gap /
                    (8 * (double)model->k + 1); /* the checker's sums are exact, and ours are not */
    return replace(certificate, &made,
                   made.nodes && list_prices(&made.prices, model, prices) &&
                       list_claims(&made, model, NULL, dearest, margin),
                   model->run);
}

typedef struct {
    ell_certificate *certificate;
    ell_run *run;
    double bound;
    uint32_t *depths; /* by the depth of a decision: how many count branches stand above it */
} writer;

static bool is_leaf(const ell_step *step, double bound) {
    return !step->children[0] || !step->children[1] || step->bound <= bound;
}

/* Each step becomes four nodes at most. */
static size_t count_steps(const ell_step *step, double bound) {
    return is_leaf(step, bound)
               ? 1
               : 1 + count_steps(step->children[0], bound) + count_steps(step->children[1], bound);
}

static void add_node(writer *w, ell_node_kind kind, uint32_t number, ell_prices *list) {
    w->certificate->nodes[w->certificate->node_count++] = (ell_proof_node){kind, number, 0, *list};
    ell_run_refund(w->run, bytes_of(list));
    *list = (ell_prices){0};
}

/* A leaf below a fixing has one multiplier more: the loss, for the branch at `depth`. */
static void add_leaf(writer *w, ell_step *step, bool fixing, uint32_t depth) {
    ell_prices *multipliers = &step->multipliers;
    for (size_t i = 0; i < multipliers->count; i++)
        multipliers->points[i] = w->depths[multipliers->points[i]];
    if (fixing) {
        multipliers->points[multipliers->count] = depth;
        multipliers->prices[multipliers->count++] = step->loss;
        ell_run_charge(w->run, sizeof *multipliers->points + sizeof *multipliers->prices);
    }
    if (multipliers->count > 0)
        add_node(w, ELL_NODE_MULTIPLIERS, 0, multipliers);
    add_node(w, ELL_NODE_LEAF, 0, &step->prices);
}

static void add_subtree(writer *w, ell_step *step, size_t decisions, uint32_t depth) {
    if (is_leaf(step, w->bound)) {
        add_leaf(w, step, false, depth);
        return;
    }
    if (step->fixed.count > 0) { /* is any of the fixed columns taken? */
        add_node(w, ELL_NODE_COUNT, 0, &step->fixed);
        add_leaf(w, step, true, depth++);
    }
    w->depths[decisions] = depth;
    add_node(w, ELL_NODE_COUNT, step->limit, &step->family);
    add_subtree(w, step->children[1], decisions + 1, depth + 1);
    add_subtree(w, step->children[0], decisions + 1, depth + 1);
}

bool ell_certify_tree(ell_certificate *certificate, const ell_core *core, ell_step *root,
                      double bound) {
    const ell_model *model = core->model;
    size_t steps = count_steps(root, bound);
    ell_certificate made = {.nodes = calloc(4 * steps, sizeof *made.nodes)};
    writer w = {&made, model->run, bound, calloc(steps, sizeof *w.depths)};
    bool complete = made.nodes && w.depths && list_prices(&made.prices, model, core->prices) &&
                    list_claims(&made, model, core->pools, core->thresholds, 0);
    if (complete)
        add_subtree(&w, root, 0, 0);
    free(w.depths);
    return replace(certificate, &made, complete, model->run);
}

/* Whether an earlier shape has the same arrays. */
static bool is_shared(const ell_certificate *certificate, size_t shape) {
    for (size_t earlier = shape; earlier-- > 0;)
        if (certificate->shapes[earlier].starts == certificate->shapes[shape].starts)
            return certificate->shapes[earlier].members == certificate->shapes[shape].members;
    return false;
}

size_t ell_certificate_bytes(const ell_certificate *c) {
    size_t bytes = bytes_of(&c->prices);
    for (const ell_shape_claim *claim = c->shapes; claim < c->shapes + c->shape_count; claim++)
        if (claim->set_count > 0 && !is_shared(c, (size_t)(claim - c->shapes)))
            bytes += claim->set_count * sizeof *claim->starts +
                     claim->starts[claim->set_count] * sizeof *claim->members;
    for (size_t i = 0; i < c->node_count; i++)
        bytes += sizeof *c->nodes + bytes_of(&c->nodes[i].prices);
    return bytes;
}

void ell_certificate_clear(ell_certificate *certificate) {
    free(certificate->prices.points);
    free(certificate->prices.prices);
    for (size_t j = certificate->shape_count; j-- > 0;) {
        if (is_shared(certificate, j))
            continue;
        free(certificate->shapes[j].starts);
        free(certificate->shapes[j].members);
    }
    for (size_t i = 0; i < certificate->node_count; i++) {
        free(certificate->nodes[i].prices.points);
        free(certificate->nodes[i].prices.prices);
    }
    free(certificate->shapes);
    free(certificate->nodes);
    *certificate = (ell_certificate){0};
}
