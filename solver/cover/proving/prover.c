/* Nobody can tell beforehand how large a core will be. So each try has a budget that grows with the
 * length of the run, and a failed one is repeated once the run is twice as long. */
#include "cover/proving/prover.h"
#include "cover/proving/certificate.h"

/* Listing a core may take this much work, and so may solving the root of its tree. A user hardly
 * notices that wait. */
#define FIRST_BUDGET ELL_SECOND
/* Each of the two may also take the run's work so far, divided by this. */
enum { WORK_DIVISOR = 4 };
/* A first core may have this many bytes. Pricing a larger one would take over ten milliseconds at
 * each node. */
enum { CORE_BYTES = 12 << 20 };
/* That limit grows by a byte for this much work of the run, which is half a megabyte a second. */
enum { WORK_PER_CORE_BYTE = 2000 };
/* A core may take at most 1 in this many of the free bytes, since its tree and its certificate need
 * more. */
enum { ROOM_PER_CORE_BYTE = 5 };

/* Once the gap is below this share of an ellipse's weight, the core may be tiny. So it is tried
 * early, each time that the gap has halved. */
#define EARLY_GAP 0.15
/* An early try may take this much work, plus that of two rounds of prices, and at most
 * MAX_EARLY_WORK. So a failure costs little. */
#define EARLY_WORK (2 * ELL_MILLISECOND)
#define MAX_EARLY_WORK (200 * ELL_MILLISECOND)
/* An early core may have this many bytes. With more, improving the prices is cheaper than solving
 * its linear program. */
enum { EARLY_BYTES = 1 << 18 };

/* Most trees that end at all do so within this much work. Until then a tree counts as promising. */
#define YOUNG_TREE_WORK (2 * ELL_SECOND)
/* After that, it still does if it has closed this share of its root's gap. */
#define PROMISING_SHARE 0.3
/* If a core is too large, the next aims to close a part of the gap that is this many times smaller.
 * It then has far fewer sets. */
#define NARROWING 3
/* A tree that could close less than this share of the gap is not worth its work. */
#define LEAST_SHARE 0.03
/* Writing a certificate as JSON takes this long for each byte that it has in memory. That time is
 * kept back from the time limit. */
#define SECONDS_PER_CERTIFICATE_BYTE 8e-9

ell_prover ell_prover_of(ell_incumbent *best, const ell_lagrangian *prices,
                         ell_cover_solution *solution, bool certified) {
    return (ell_prover){.best = best,
                        .prices = prices,
                        .solution = solution,
                        .certified = certified,
                        .share = 1,
                        .early_gap = INFINITY,
                        .proved = INFINITY};
}

static ell_run *run_of(const ell_prover *p) {
    return p->best->model->run;
}

static double gap_of(const ell_prover *p) {
    return p->prices->best.bound - ell_cutoff(p->best);
}

/* Room was kept for the certificate, so it is counted but cannot stop the run. */
static void certify_tree(ell_prover *p) {
    double bound = p->tree.bound;
    if (!p->tree.root || !(bound < fmin(p->proved, p->prices->best.bound)))
        return;
    ell_certificate *certificate = &p->solution->certificate;
    if (!ell_certify_tree(certificate, &p->core, p->tree.root, bound))
        return;
    p->proved = bound;
    ell_run_refund(run_of(p), p->certificate_bytes);
    p->certificate_bytes = ell_certificate_bytes(certificate);
    run_of(p)->bytes += p->certificate_bytes;
}

static void close_tree(ell_prover *p) {
    ell_run_refund(run_of(p), p->claim_bytes);
    p->claim_bytes = 0;
    certify_tree(p);
    p->solution->nodes += p->tree.node_count;
    ell_tree_clear(&p->tree);
    ell_core_clear(&p->core);
}

/* Reports the tree's bound, and closes a tree that has ended. */
static void follow_tree(ell_prover *p) {
    ell_run *run = run_of(p);
    double bound = p->tree.bound;
    ell_lower_bound_to(p->best, bound);
    ell_run_stage(run, "branching", p->tree.node_count, 0);
    if (p->certified) {
        size_t bytes = ell_more(p->certificate_bytes, p->claim_bytes + p->tree.recorded_bytes);
        run->reserve = SECONDS_PER_CERTIFICATE_BYTE * (double)bytes;
    }
    if (p->tree.open_count > 0)
        return;
    p->exhausted = p->share == 1 || bound > p->core.unlisted;
    p->share = fmin(1, p->share * NARROWING);
    close_tree(p);
}

static void postpone(ell_prover *p, size_t total_work) {
    p->next_listing = 2 * (total_work + p->work);
}

static size_t count_candidates(const ell_core *core) {
    const ell_model *model = core->model;
    size_t count = 0;
    for (const ell_class *c = model->classes; c < model->classes + model->class_count; c++)
        count += c->count * core->pools[c->kind].count;
    return count;
}

static bool list_core(ell_prover *p, size_t max_work, size_t max_bytes) {
    assert(!ell_prover_has_tree(p));
    const ell_model *model = p->best->model;
    ell_run_stage(model->run, "listing", 0, 0);
    double cutoff = ell_cutoff(p->best) + (1 - p->share) * gap_of(p);
    bool listed = ell_core_list(&p->core, model, &p->prices->best, cutoff, max_work, max_bytes);
    p->work += ell_fewer(p->core.work, max_work);
    size_t claim_bytes = listed && p->certified ? ell_claim_bytes(&p->core) : 0;
    if (!listed || claim_bytes > ell_run_room(model->run) / 2) {
        p->short_of_memory |= listed;
        ell_core_clear(&p->core);
        return false;
    }
    p->claim_bytes = claim_bytes;
    ell_run_charge(model->run, claim_bytes);
    p->solution->candidates = count_candidates(&p->core);
    return true;
}

static size_t budget_after(size_t total_work) {
    return FIRST_BUDGET + total_work / WORK_DIVISOR;
}

static void open_tree(ell_prover *p, size_t total_work) {
    ell_run_stage(run_of(p), "branching", 0, 0);
    bool rooted =
        ell_tree_init(&p->tree, &p->core, p->best, p->certified, budget_after(total_work));
    p->work += p->tree.work;
    p->root_bound = p->tree.bound;
    p->short_of_memory = false;
    if (rooted) {
        follow_tree(p);
    } else {
        close_tree(p);
        postpone(p, total_work);
    }
}

void ell_prover_try_early(ell_prover *p, size_t round_work, size_t total_work) {
    bool has_failed = p->share < 1 || p->next_listing > 0;
    if (has_failed || !(gap_of(p) < fmin(p->early_gap / 2, EARLY_GAP * p->prices->ellipse_weight)))
        return;
    p->early_gap = gap_of(p);
    if (list_core(p, ell_fewer(EARLY_WORK + 2 * round_work, MAX_EARLY_WORK), EARLY_BYTES))
        open_tree(p, total_work);
}

/* Whether the tree of a core for this share could still lower the bound by something. */
static bool is_worth_a_core(const ell_prover *p, double share) {
    double reachable = p->prices->best.bound - (share - LEAST_SHARE / 2) * gap_of(p);
    return share >= LEAST_SHARE && reachable < p->best->bound;
}

static void try_core(ell_prover *p, size_t total_work) {
    size_t bytes = CORE_BYTES + total_work / WORK_PER_CORE_BYTE;
    size_t room = 1 + ell_run_room(run_of(p)) / ROOM_PER_CORE_BYTE;
    p->short_of_memory = room < bytes;
    if (list_core(p, budget_after(total_work), ell_fewer(room, bytes)))
        open_tree(p, total_work);
    else if (is_worth_a_core(p, p->share / NARROWING))
        p->share /= NARROWING;
    else
        postpone(p, total_work);
}

bool ell_prover_step(ell_prover *p, size_t total_work) {
    if (ell_prover_has_tree(p)) {
        size_t before = p->tree.work;
        ell_tree_step(&p->tree);
        p->work += p->tree.work - before;
        follow_tree(p);
        return true;
    }
    if (total_work < p->next_listing)
        return false;
    try_core(p, total_work);
    return true;
}

bool ell_prover_is_promising(const ell_prover *p) {
    if (!ell_prover_has_tree(p))
        return false;
    bool young = p->share == 1 && p->tree.work < YOUNG_TREE_WORK;
    double closed = p->root_bound - p->tree.bound;
    return young || closed > PROMISING_SHARE * (p->root_bound - ell_cutoff(p->best));
}

void ell_prover_finish(ell_prover *p) {
    if (ell_prover_has_tree(p))
        close_tree(p);
    if (p->certified && !(p->proved < p->prices->best.bound))
        ell_certify_prices(&p->solution->certificate, p->best->model, &p->prices->best);
    p->certified = false;
}
