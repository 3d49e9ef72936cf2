#include "cover/proving/prover.h"

/* A core and its root may take this much, and a share of the run's work. */
enum { LISTING_WORK = 1000000000, ROOT_WORK = 1000000000, WORK_DIVISOR = 4 };
enum { CORE_BYTES = 12 << 20, WORK_PER_CORE_BYTE = 2000, ROOM_PER_CORE_BYTE = 5 };
/* An early core is tried each time the gap has halved, if that is this share of an ellipse's
 * weight. */
enum { EARLY_WORK = 2000000, MAX_EARLY_WORK = 200000000, EARLY_BYTES = 1 << 18 };
#define EARLY_GAP 0.15
/* A tree has this long to close the second share of its gap. */
enum { TRIAL_WORK = 2000000000 };
#define PROMISING_SHARE 0.3
/* If a core is too large, one for this much less of the gap is tried, down to the second share. */
#define NARROWING 3
#define LEAST_SHARE 0.03
#define SECONDS_PER_CERTIFICATE_BYTE 8e-9

ell_prover ell_prover_of(ell_incumbent *best, ell_lagrangian *prices, ell_cover_solution *solution,
                         bool certified) {
    return (ell_prover){
        best, prices, solution, certified, .share = 1, .early_gap = INFINITY, .proved = INFINITY};
}

static double gap_of(const ell_prover *p) {
    return p->prices->bound - ell_cutoff(p->best);
}

static void close_tree(ell_prover *p) {
    ell_run *run = p->best->model->run;
    double bound = ell_tree_bound(&p->tree);
    ell_run_refund(run, p->claim_bytes);
    p->claim_bytes = 0;
    if (p->tree.root && bound < fmin(p->proved, p->prices->bound) &&
        ell_certify_tree(&p->solution->certificate, &p->core, p->tree.root, bound)) {
        ell_run_refund(run, p->certificate_bytes);
        p->proved = bound;
        run->bytes += p->certificate_bytes =
            ell_certificate_bytes(&p->solution->certificate); /* room was kept for it */
    }
    p->solution->nodes += p->tree.node_count;
    ell_tree_clear(&p->tree);
    ell_core_clear(&p->core);
}

static void follow_tree(ell_prover *p) {
    ell_run *run = p->best->model->run;
    ell_lower_bound_to(p->best, ell_tree_bound(&p->tree));
    ell_run_stage(run, "branching", p->tree.node_count, 0);
    if (p->certified)
        run->reserve =
            SECONDS_PER_CERTIFICATE_BYTE *
            fmax((double)p->certificate_bytes, (double)(p->claim_bytes + p->tree.recorded_bytes));
    if (p->tree.open_count > 0)
        return;
    p->exhausted = p->share == 1 || ell_tree_bound(&p->tree) > p->core.unlisted;
    p->share = fmin(1, p->share * NARROWING);
    close_tree(p);
}

/* Until the run has done as much work again. The prices use the time. */
static void postpone(ell_prover *p, size_t total_work) {
    p->next_listing = 2 * (total_work + p->work);
    ell_reheat(p->prices);
}

static bool list_core(ell_prover *p, size_t max_work, size_t max_bytes) {
    const ell_model *model = p->best->model;
    ell_run_stage(model->run, "listing", 0, 0);
    bool listed =
        ell_core_list(&p->core, p->prices, ell_cutoff(p->best) + (1 - p->share) * gap_of(p),
                      &max_work, max_bytes);
    p->work += max_work;
    size_t claim_bytes = listed && p->certified ? ell_claim_bytes(&p->core) : 0;
    if (!listed || claim_bytes > ell_run_room(model->run) / 2) {
        p->short_of_memory |= listed;
        ell_core_clear(&p->core);
        return false;
    }
    ell_run_charge(model->run, p->claim_bytes = claim_bytes);
    p->solution->candidates = 0;
    for (const ell_class *c = model->classes; c < model->classes + model->class_count; c++)
        p->solution->candidates += c->count * p->core.pools[c->kind].count;
    return true;
}

static void open_tree(ell_prover *p, size_t total_work) {
    ell_run_stage(p->best->model->run, "branching", 0, 0);
    bool rooted = ell_tree_init(&p->tree, &p->core, p->best, p->certified,
                                ROOT_WORK + total_work / WORK_DIVISOR);
    p->work += p->tree.work;
    p->root_bound = ell_tree_bound(&p->tree);
    p->short_of_memory = false;
    if (rooted) {
        follow_tree(p);
    } else {
        close_tree(p);
        postpone(p, total_work);
    }
}

void ell_prover_try_early(ell_prover *p, size_t round_work, size_t total_work) {
    if (p->share < 1 || p->next_listing > 0 ||
        !(gap_of(p) < fmin(p->early_gap / 2, EARLY_GAP * p->prices->unit)))
        return;
    p->early_gap = gap_of(p);
    if (list_core(p, (size_t)fmin(EARLY_WORK + 2 * (double)round_work, MAX_EARLY_WORK),
                  EARLY_BYTES))
        open_tree(p, total_work);
}

bool ell_prover_step(ell_prover *p, size_t total_work) {
    if (p->tree.core) {
        size_t before = p->tree.work;
        ell_tree_step(&p->tree);
        p->work += p->tree.work - before;
        follow_tree(p);
        return true;
    }
    if (total_work < p->next_listing)
        return false;
    size_t bytes = CORE_BYTES + total_work / WORK_PER_CORE_BYTE,
           room = 1 + ell_run_room(p->best->model->run) / ROOM_PER_CORE_BYTE;
    double narrower = p->share / NARROWING;
    p->short_of_memory = room < bytes;
    if (list_core(p, LISTING_WORK + total_work / WORK_DIVISOR, room < bytes ? room : bytes))
        open_tree(p, total_work);
    else if (narrower >= LEAST_SHARE &&
             p->prices->bound - (narrower - LEAST_SHARE / 2) * gap_of(p) < p->best->bound)
        p->share = narrower; /* its tree could still lower the bound */
    else
        postpone(p, total_work);
    return true;
}

bool ell_prover_is_promising(const ell_prover *p) {
    return p->tree.core && ((p->share == 1 && p->tree.work < TRIAL_WORK) ||
                            p->root_bound - ell_tree_bound(&p->tree) >
                                PROMISING_SHARE * (p->root_bound - ell_cutoff(p->best)));
}

void ell_prover_finish(ell_prover *p) {
    if (p->tree.core)
        close_tree(p);
    if (p->certified && !(p->proved < p->prices->bound))
        ell_certify_prices(&p->solution->certificate, p->best->model, p->prices->prices,
                           p->prices->dearest);
}
