#include "cover/placing/site_annealing.h"
#include "cover/model/depths.h"
#include "splitmix.h"

#include <string.h>

/* A walk lifts one ellipse off the map, tries this many neighbouring sites, and puts it down. The
 * steps then cost about as much as the lifting and putting down. */
enum { STEPS_PER_WALK = 16 };
/* A jump to a distant site is tried once in this many walks. Few are accepted, unless the site
 * happens to be good. */
enum { WALKS_PER_JUMP = 6 };
/* After this many walks the temperature is lowered, and the clock is read. */
enum { WALKS_PER_STAGE = 64 };
/* A loss of more than this many temperatures would be accepted only once in 20,000 times. So it is
 * refused without drawing a random number. */
#define RAREST_LOSS 10

typedef struct {
    uint32_t class_index, set;
} stand;

typedef struct {
    const ell_model *model;
    ell_random random;
    ell_depths depths;
    size_t count;
    stand *stands, *best; /* of those that may move */
    uint32_t *used;       /* by class */
    double value, best_value;
    size_t work;
} annealer;

static const ell_site_list *sites_of(const annealer *a, uint32_t class_index) {
    return &a->model->sites[a->model->classes[class_index].kind];
}

static ell_set set_of(const annealer *a, stand s) {
    return ell_pool_set(&sites_of(a, s.class_index)->pool, s.set);
}

static double gain_of(annealer *a, stand s) {
    ell_set set = set_of(a, s);
    a->work += ell_work_to_sum(set);
    return ell_added_weight(&a->depths, set) - a->model->classes[s.class_index].cost;
}

static bool accepts(annealer *a, double loss, double temperature) {
    return loss <= 0 || (loss < RAREST_LOSS * temperature &&
                         ell_random_uniform(&a->random, 0, 1) < exp(-loss / temperature));
}

/* Returns the gain where it ends. */
static double walk(annealer *a, stand *s, double gain, double temperature) {
    const uint32_t *neighbours = sites_of(a, s->class_index)->neighbours;
    for (int step = 0; step < STEPS_PER_WALK; step++) {
        stand next = *s;
        next.set = neighbours[(size_t)s->set * ELL_SITE_NEIGHBOURS +
                              ell_next_below(&a->random, ELL_SITE_NEIGHBOURS)];
        double found = gain_of(a, next);
        if (accepts(a, gain - found, temperature)) {
            *s = next;
            gain = found;
        }
    }
    return gain;
}

static stand draw_landing(annealer *a, stand from) {
    uint32_t drawn = (uint32_t)ell_next_below(&a->random, a->model->class_count);
    uint32_t class_index =
        a->used[drawn] < a->model->classes[drawn].count ? drawn : from.class_index;
    return (stand){.class_index = class_index,
                   .set =
                       (uint32_t)ell_next_below(&a->random, sites_of(a, class_index)->pool.count)};
}

static void visit(annealer *a, stand *s, double temperature) {
    ell_depths_remove(&a->depths, set_of(a, *s));
    a->used[s->class_index]--;
    double before = gain_of(a, *s);
    double after = walk(a, s, before, temperature);
    if (ell_next_below(&a->random, WALKS_PER_JUMP) == 0) {
        stand landing = draw_landing(a, *s);
        double found = walk(a, &landing, gain_of(a, landing), 0);
        if (accepts(a, after - found, temperature)) {
            *s = landing;
            after = found;
        }
    }
    ell_depths_add(&a->depths, set_of(a, *s));
    a->used[s->class_index]++;
    a->value += after - before;
    a->work += ELL_WORK_RESUM_WORD * set_of(a, *s).count;
}

/* The first half must be free to leave the start behind, so its placements are not kept. */
static void cool(annealer *a, const ell_schedule *schedule, double ellipse_weight) {
    memcpy(a->best, a->stands, a->count * sizeof *a->best);
    while (a->work < schedule->work && !ell_run_stopped(a->model->run)) {
        double share = (double)a->work / (double)schedule->work;
        double temperature = ellipse_weight * ell_temperature_after(schedule, share);
        for (int i = 0; i < WALKS_PER_STAGE; i++) {
            visit(a, &a->stands[ell_next_below(&a->random, a->count)], temperature);
            if (2 * share >= 1 && a->value > a->best_value) {
                /* The running sum drifts a little. */
                a->best_value = a->value + a->model->allowed_gap;
                memcpy(a->best, a->stands, a->count * sizeof *a->best);
                a->work += a->count / ELL_BLOCK;
            }
        }
    }
}

static stand stand_of(const annealer *a, ell_facility facility) {
    return (stand){.class_index = facility.class_index,
                   .set = ell_nearest_site(sites_of(a, facility.class_index), facility.at.centre)};
}

static void anneal(annealer *a, ell_facility *facilities, const ell_schedule *schedule) {
    const ell_model *model = a->model;
    double weight = 0;
    for (const ell_facility *facility = facilities; facility < facilities + model->k; facility++) {
        ell_set set = set_of(a, stand_of(a, *facility));
        weight += ell_added_weight(&a->depths, set);
        ell_depths_add(&a->depths, set);
        a->used[facility->class_index]++;
    }
    for (size_t e = 0; e < a->count; e++)
        a->stands[e] = stand_of(a, facilities[ell_movable_facility(schedule, e)]);
    cool(a, schedule, weight / (double)model->k);
    for (size_t e = 0; e < a->count; e++)
        facilities[ell_movable_facility(schedule, e)] = (ell_facility){
            .class_index = a->best[e].class_index,
            .at = sites_of(a, a->best[e].class_index)->pool.origins[a->best[e].set].at};
}

size_t ell_anneal_on_sites(ell_facility *facilities, const ell_model *model, ell_schedule schedule,
                           ell_random random) {
    ell_scope scope = {.run = model->run};
    size_t count = schedule.movable ? schedule.movable_count : model->k;
    annealer a = {.model = model,
                  .random = random,
                  .count = count,
                  .stands = ELL_NEW(&scope, stand, count),
                  .best = ELL_NEW(&scope, stand, count),
                  .used = ELL_NEW(&scope, uint32_t, model->class_count),
                  .best_value = -INFINITY};
    if (ell_depths_init(&a.depths, model, &scope) && !scope.failed)
        anneal(&a, facilities, &schedule);
    ell_scope_clear(&scope);
    return a.work + model->padded_count + ELL_WORK_VALUE_ELLIPSE * model->k;
}
