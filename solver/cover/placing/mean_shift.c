/* Each class has an offer: the best placement found for one more of its shapes. An offer can only
 * fall as ellipses are put down, so only the classes whose last offers were best are asked again.
 */
#include "cover/placing/mean_shift.h"
#include "cover/placing/modes.h"

#include <string.h>

/* To place an ellipse, mean shift climbs from this many random points. It then seldom misses a mode
 * that has a tenth of the uncovered weight. */
enum { SEEDS = 24 };
/* It takes only this many for a quick placement, which is just a start for annealing. */
enum { QUICK_SEEDS = 6 };
/* At most this many classes of shapes are tried for each ellipse. */
enum { ASKED_CLASSES = 6 };
/* On up to this many points a start takes only milliseconds. So MAX_STARTS are made, and a quick
 * placement uses no threads. */
enum { SMALL_INPUT = 2000 };
enum { MAX_STARTS = 6 };
/* With more ellipses than this, their luck averages out, so one start does as well as several. */
enum { MANY_ELLIPSES = 30 };
/* In each further start, 1 in this many ellipses goes on a random point, so that the starts
 * differ. */
enum { RANDOM_ELLIPSES = 3 };

/* The geometric search that refines a mode gets this much work, plus this much for each point. That
 * is about what the climbs to it took. */
#define SEARCH_WORK (200 * ELL_MICROSECOND)
enum { SEARCH_WORK_PER_POINT = 20 };
/* On a small input, a shape that turns gets this many times as much, since it has angles to search
 * too. */
enum { TURNING_FACTOR = 10 };
/* No such search gets more than this, so that a thousand ellipses still take only seconds. */
#define MAX_SEARCH_WORK (4 * ELL_MILLISECOND)
/* The whole map is searched for each ellipse only if k n is at most this. Beyond it, merely cutting
 * the map into tiles each time would take seconds in all. */
enum { WHOLE_MAP_LIMIT = 10000000 };
/* The share of an ellipse's weight that the search may overlook. */
#define SEARCH_SLACK 0.002
/* Replacing an ellipse counts as progress if it gains this share of that ellipse's weight. */
#define PROGRESS_SHARE 0.001

typedef struct {
    const ell_model *model;
    bool quick;
    const ell_facility *given; /* ellipses that are placed already */
    size_t given_count;
    ell_random random;
    ell_residual residual;
    ell_facility *facilities;
    uint32_t *used;       /* by class */
    ell_response *offers; /* by class */
    uint32_t *asked;      /* classes */
    uint64_t asking_seed;
    size_t work;
} shifter;

static void refine(ell_response *offer, const ell_priced *priced) {
    const ell_model *model = priced->model;
    size_t work = SEARCH_WORK + SEARCH_WORK_PER_POINT * model->point_count;
    if (ell_kind_of(model, offer->facility.class_index)->turns && model->point_count <= SMALL_INPUT)
        work *= TURNING_FACTOR;
    work = ell_fewer(work, MAX_SEARCH_WORK);
    if (model->k * model->point_count <= WHOLE_MAP_LIMIT)
        ell_respond(offer, priced, false, SEARCH_SLACK * offer->weight, work);
    ell_respond(offer, priced, true, SEARCH_SLACK * offer->weight, work);
}

static void renew_offer(void *context, size_t index) {
    const shifter *s = context;
    ell_response *offer = &s->offers[s->asked[index]];
    ell_random random = ell_random_stream(s->asking_seed, index);
    offer->work = 0;
    ell_seek_mode(offer, &s->residual.priced, s->quick ? QUICK_SEEDS : SEEDS, &random);
    if (!s->quick)
        refine(offer, &s->residual.priced);
}

static double gain_of(const shifter *s, const ell_response *offer) {
    return offer->weight - s->model->classes[offer->facility.class_index].cost;
}

/* Renews the offers of the first `count` asked classes, and returns the best of them. */
static const ell_response *ask(shifter *s, size_t count) {
    assert(count > 0);
    s->asking_seed = ell_random_bits(&s->random);
    ell_for_each_if(!s->quick || s->model->point_count > SMALL_INPUT, count, renew_offer, s);
    const ell_response *best = &s->offers[s->asked[0]];
    for (size_t i = 0; i < count; i++) {
        const ell_response *offer = &s->offers[s->asked[i]];
        if (gain_of(s, offer) > gain_of(s, best))
            best = offer;
        s->work += offer->work;
    }
    return best;
}

/* The free class with the best last offer that is not among the first `count` asked, or ELL_NONE.
 */
static uint32_t next_class(const shifter *s, size_t count) {
    uint32_t next = ELL_NONE;
    for (uint32_t c = 0; c < s->model->class_count; c++) {
        bool eligible = s->used[c] < s->model->classes[c].count;
        for (size_t i = 0; i < count; i++)
            eligible &= s->asked[i] != c;
        if (eligible &&
            (next == ELL_NONE || gain_of(s, &s->offers[c]) > gain_of(s, &s->offers[next])))
            next = c;
    }
    return next;
}

/* Adds to the `count` classes that are asked already, and returns their new number. */
static size_t list_free_classes(shifter *s, size_t count) {
    for (; count < ASKED_CLASSES; count++) {
        uint32_t next = next_class(s, count);
        if (next == ELL_NONE)
            break;
        s->asked[count] = next;
    }
    return count;
}

static size_t list_all_free_classes(shifter *s) {
    size_t count = 0;
    for (uint32_t c = 0; c < s->model->class_count; c++)
        if (s->used[c] < s->model->classes[c].count)
            s->asked[count++] = c;
    return count;
}

/* With `shuffled` it is of a random free class. Once the run has stopped, it goes anywhere. */
static ell_facility choose_ellipse(shifter *s, bool first, bool shuffled) {
    size_t count = first && !shuffled ? list_all_free_classes(s) : list_free_classes(s, 0);
    if (shuffled) {
        s->asked[0] = s->asked[ell_random_below(&s->random, count)];
        count = 1;
    }
    bool hurried = !first && ell_run_stopped(s->model->run);
    ell_facility facility = s->offers[s->asked[0]].facility;
    if (!hurried)
        facility = ask(s, count)->facility;
    if (hurried || (shuffled && ell_random_below(&s->random, RANDOM_ELLIPSES) == 0))
        facility.at.centre = ell_allowed_centre(s->model, facility.class_index,
                                                ell_draw_by_price(&s->residual.priced, &s->random));
    return facility;
}

static void place_all(shifter *s, bool shuffled) {
    for (size_t e = 0; e < s->model->k; e++) {
        s->facilities[e] =
            e < s->given_count ? s->given[e] : choose_ellipse(s, e == s->given_count, shuffled);
        s->used[s->facilities[e].class_index]++;
        s->work += ell_put_down(&s->residual, s->facilities[e]);
    }
}

static bool replace_by_best_offer(void *context, ell_response *lifted) {
    shifter *s = context;
    uint32_t own = lifted->facility.class_index;
    s->used[own]--;
    s->offers[own] = *lifted;
    s->asked[0] = own;
    const ell_response *best = ask(s, list_free_classes(s, 1));
    bool progress = gain_of(s, best) - gain_of(s, lifted) > PROGRESS_SHARE * lifted->weight;
    lifted->facility = best->facility;
    s->used[best->facility.class_index]++;
    return progress;
}

static void run_start(void *context, size_t start) {
    shifter *s = (shifter *)context + start;
    const ell_model *model = s->model;
    if (!ell_residual_init(&s->residual, model))
        return;
    ell_scope *scope = &s->residual.scope;
    s->random = ell_random_stream(model->run->options.seed, start);
    s->facilities = ELL_NEW(scope, ell_facility, model->k);
    s->used = ELL_NEW(scope, uint32_t, model->class_count);
    s->offers = ELL_NEW(scope, ell_response, model->class_count);
    s->asked = ELL_NEW(scope, uint32_t, model->class_count);
    if (scope->failed)
        return;
    for (uint32_t c = 0; c < model->class_count; c++)
        s->offers[c].facility =
            (ell_facility){.class_index = c, .at.centre = ell_kd_point(&model->tree, 0)};
    place_all(s, start > 0);
    if (!s->quick && model->k > 1) {
        size_t work =
            ell_lift_and_replace(s->facilities, &s->residual, replace_by_best_offer, s, SIZE_MAX);
        s->work += work;
    }
}

static size_t run_starts(ell_incumbent *best, size_t count, bool quick) {
    assert(count <= MAX_STARTS);
    shifter starts[MAX_STARTS];
    ell_run_stage(best->model->run, quick ? "placing" : "mean shift", 0, 0);
    for (size_t i = 0; i < count; i++)
        starts[i] = (shifter){.model = best->model, .quick = quick};
    ell_for_each(count, run_start, starts);
    size_t work = 0;
    for (shifter *s = starts; s < starts + count; s++) {
        if (!s->residual.scope.failed)
            ell_offer(best, s->facilities);
        work += s->work;
        ell_scope_clear(&s->residual.scope);
    }
    return work;
}

size_t ell_place_greedily(ell_incumbent *best) {
    return run_starts(best, 1, true);
}

void ell_complete_greedily(ell_facility *facilities, size_t placed, const ell_model *model) {
    shifter s = {.model = model, .quick = true, .given = facilities, .given_count = placed};
    run_start(&s, 0);
    if (!s.residual.scope.failed)
        memcpy(facilities, s.facilities, model->k * sizeof *facilities);
    ell_scope_clear(&s.residual.scope);
}

size_t ell_mean_shift(ell_incumbent *best) {
    const ell_model *model = best->model;
    size_t starts = model->point_count <= SMALL_INPUT ? MAX_STARTS : 2;
    return run_starts(best, model->k == 1 || model->k > MANY_ELLIPSES ? 1 : starts, false);
}
