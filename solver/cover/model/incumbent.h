/* The incumbent, which is the best placement so far, and the least bound. Every stage reports to
 * it, and takes from it the cutoff below which nothing is worth finding. Its numbers are in the
 * model's values. */
#ifndef ELL_INCUMBENT_H
#define ELL_INCUMBENT_H

#include "cover/model/model.h"

/* One of the k ellipses. */
typedef struct {
    uint32_t class_index;
    ell_placement at;
} ell_facility;

typedef struct {
    const ell_model *model;
    ell_facility *facilities;
    double value, bound;
    double gap; /* the search may end once (bound - value) / |bound| is no more, in true values */
    /* If not 0, the only question is whether some placement has this value. */
    double goal;
    double base; /* what is covered already, and counts in those */
    bool shown;  /* in the run's progress, which a summary's or a sample's is not */
    /* The stage that found the placement, or on which its guarantee rests, and the points that it
     * had. */
    const char *stage;
    size_t stage_points;
} ell_incumbent;

/* Starts from the k cheapest shapes, and the bound of their covering everything. */
bool ell_incumbent_init(ell_incumbent *best, const ell_model *model, ell_scope *scope);
/* From now on it is the one in the progress reports. */
void ell_show(ell_incumbent *best);
/* Takes the placement if it is allowed and its value is higher, and returns whether it was. Every
 * placement enters here, so no fault of a search can make an answer that the problem forbids. */
bool ell_offer(ell_incumbent *best, const ell_facility *facilities);
/* Takes a bound if it is lower, rounded down to a value that the weights allow. */
void ell_lower_bound_to(ell_incumbent *best, double bound);
/* The same for the bound of another model with these costs, whose optimum is at most `loss` lower.
 */
void ell_take_bound(ell_incumbent *best, const ell_incumbent *other, double loss);
/* What has a bound no higher than this holds nothing worth finding. */
double ell_cutoff(const ell_incumbent *best);

/* A value or a bound as the user sees it. */
static inline double ell_true_value(const ell_incumbent *best, double value) {
    return value + (best->base - best->model->fixed_cost);
}

static inline bool ell_is_settled(const ell_incumbent *best) {
    return best->bound <= ell_cutoff(best) + 2 * ell_rounding_margin(best->model);
}

/* Whether the problem allows the placement: no class is used more often than it has shapes, no
 * ellipse is turned unless it may turn, and each is on a site if there are sites. */
bool ell_is_allowed(const ell_model *model, const ell_facility *facilities);
/* The covered weight less the cost. -INFINITY if memory runs out. */
double ell_value_of(const ell_model *model, const ell_facility *facilities);
/* The covered weight of a placement of this value. */
double ell_weight_of(const ell_model *model, const ell_facility *facilities, double value);

static inline double ell_incumbent_weight(const ell_incumbent *best) {
    return ell_weight_of(best->model, best->facilities, best->value);
}

/* About how many points one of its ellipses covers. */
double ell_points_per_ellipse(const ell_incumbent *best);
/* Whether its ellipses cover so little of the weight that they hardly compete for it. */
bool ell_covers_little(const ell_incumbent *best);
/* Whether less is uncovered than one ellipse covers, so that annealing hardly feels it. */
bool ell_covers_nearly_all(const ell_incumbent *best);

static inline ell_frame ell_facility_frame(const ell_model *model, ell_facility facility) {
    return ell_frame_at(ell_kind_of(model, facility.class_index)->covering, facility.at);
}

/* The points that it covers. */
static inline ell_set ell_facility_set(uint32_t *words, const ell_model *model,
                                       ell_facility facility) {
    ell_frame frame = ell_facility_frame(model, facility);
    return model->sets->covered(words, &model->tree, &frame);
}

#endif
