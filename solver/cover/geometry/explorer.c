#include "cover/geometry/explorer.h"
#include "cover/model/maximal.h"

/* The limits are checked after this much work. A check takes a few atomic operations, and reads the
 * clock. */
#define POLL_WORK ((size_t)1 << 17)

void ell_explorer_init(ell_explorer *x, ell_pool *found, const ell_priced *priced,
                       const ell_query *query, double floor, ell_spending *spending) {
    const ell_model *model = priced->model;
    const ell_kind *kind = &model->kinds[query->kind];
    assert(floor >= query->floor);
    *x = (ell_explorer){.priced = priced,
                        .model = model,
                        .kind = kind,
                        .query = *query,
                        .unit = ell_unit_of(kind),
                        .reach = kind->members.a / kind->listed.a,
                        .classify = ELL_KERNEL_FOR(ell_box_kernel, ell_run_isa(model->run)),
                        .scope.run = model->run,
                        .items.aspect = kind->turns ? ell_aspect_of(kind->listed) : 1,
                        .best = floor,
                        .found = found,
                        .finding = {.best = floor, .bound = query->floor, .complete = true},
                        .spending = spending};
    x->words = ell_new_words(model, &x->scope);
    x->exhausted = !x->words;
}

/* Bytes count at their peak. So what all tasks have spent only grows, and whether it passes a limit
 * in the end does not depend on their order. */
static void share_spending(ell_explorer *x) {
    size_t peak = ell_more(ell_pool_bytes(x->found), x->bytes_shared);
    x->spending->work += x->finding.work - x->work_shared;
    x->spending->bytes += peak - x->bytes_shared;
    x->work_shared = x->finding.work;
    x->bytes_shared = peak;
}

static bool passes(size_t amount, size_t limit) {
    return limit > 0 && amount > limit;
}

bool ell_is_overspent(const ell_spending *spending, const ell_query *query) {
    return passes(spending->work, query->max_work) || passes(spending->bytes, query->max_bytes);
}

void ell_check_limits(ell_explorer *x) {
    x->next_poll = x->finding.work + POLL_WORK;
    x->exhausted |= ell_run_stopped(x->model->run);
    if (x->spending) {
        share_spending(x);
        x->exhausted |= ell_is_overspent(x->spending, &x->query);
    } else {
        x->exhausted |= passes(x->finding.work, x->query.max_work);
    }
}

ell_finding ell_explorer_finish(ell_explorer *x) {
    assert(x->pending_count == 0);
    ell_keep_best(x);
    if (x->query.wanted == ELL_EVERY_MAXIMAL && !x->exhausted)
        ell_keep_maximal(x->found);
    if (x->spending)
        share_spending(x);
    x->finding.complete &= !x->scope.failed;
    ell_scope_clear(&x->scope);
    return x->finding;
}

ell_witness ell_witness_at(const ell_explorer *x, ell_point origin, ell_placement at) {
    return (ell_witness){
        .origin = origin,
        .at = {.theta = at.theta + ell_turn_to_a(x->kind),
               .centre = ell_point_of(at.centre.x * x->unit.x, at.centre.y * x->unit.y)},
        .pins = {ELL_NONE, ELL_NONE, ELL_NONE}};
}

/* A witness that has lost a pin may have lost a maximal set, so then nothing can be proved. */
static ell_set set_of(ell_explorer *x, const ell_witness *w) {
    const ell_kd_tree *tree = &x->model->tree;
    ell_frame frame = ell_frame_of(x->kind->members, w->origin, w->at);
    ell_set set = x->model->sets->covered(x->words, tree, &frame);
    x->finding.work += ell_work_to_find(set);
    for (int i = 0; i < 3 && w->pins[i] != ELL_NONE; i++)
        if (!(ell_left_side(&frame, ell_kd_point(tree, w->pins[i])) <= 1))
            ell_run_stop(
                x->model->run,
                "rounding spoiled a candidate, so optimality is open; raise the tolerance");
    return set;
}

static void keep_set(ell_explorer *x, ell_set set, const ell_witness *w, double price) {
    if (set.count == 0)
        return;
    ell_placement at = {.theta = ell_reduced_angle(w->at.theta),
                        .centre = ell_plus(w->origin, w->at.centre)};
    ell_set_origin origin = ell_origin_with_pin(at, ell_first_member(set));
    for (int i = 0; i < 3; i++)
        if (w->pins[i] != ELL_NONE && ell_set_holds(set, w->pins[i]))
            origin.pins[i] = w->pins[i];
    x->exhausted |= !ell_pool_add(x->found, set, origin);
    x->finding.best = fmax(x->finding.best, price);
}

static void hold_as_best(ell_explorer *x, const ell_witness *w, double price) {
    x->best = price;
    x->best_witness = *w;
    x->has_best_witness = true;
}

void ell_take(ell_explorer *x, const ell_witness *w) {
    ell_set set = set_of(x, w);
    double price = x->model->sets->sum(set, x->priced->prices);
    if (!(price > x->best))
        return;
    if (x->query.wanted == ELL_EVERY_MAXIMAL) {
        keep_set(x, set, w, price);
        ell_keep_maximal_when_grown(x->found, &x->pruned_count);
    } else {
        hold_as_best(x, w, price);
    }
}

void ell_take_middle(ell_explorer *x, const ell_box *box) {
    ell_placement at = {.theta = x->angle + box->middle[ELL_TURN], .centre = ell_centre_of(x, box)};
    ell_witness w = ell_witness_at(x, x->origin, at);
    /* Where some items are nodes, the central price is only an estimate. */
    if (box->widest == 0 && !x->kind->too_thin)
        hold_as_best(x, &w, box->central);
    else
        ell_take(x, &w);
}

void ell_keep_best(ell_explorer *x) {
    if (x->has_best_witness) {
        ell_set set = set_of(x, &x->best_witness);
        keep_set(x, set, &x->best_witness, x->model->sets->sum(set, x->priced->prices));
        ell_drop(x, x->best);
    }
    x->has_best_witness = false;
    x->best = x->query.floor;
}
