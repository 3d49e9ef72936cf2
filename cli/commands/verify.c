#include "commands/commands.h"
#include "formats/claimed.h"
#include "formats/recount.h"
#include "reports/reports.h"
#include "tables/json.h"
#include "tables/rows.h"

#include <ellcover/verify.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_LISTED_POINTS = 20 };

typedef struct {
    scene scene;
    stated_solution stated;
    borrowed_list taken;
    bool strict;
    double started; /* once the input was read */
    ell_certificate certificate;
    fingerprint named;       /* by the certificate */
    ell_point_state *states; /* NULL until the coverage is known */
    ell_coverage coverage;   /* with what the existing ellipses cover */
    double value_on_globe;
    ell_optimality proof;
    double bound;        /* the certificate's */
    const char *verdict; /* feasible, optimal, bounded, undecided or rejected */
    char *reason;        /* for the last two */
} verification;

static void conclude(verification *v, const char *verdict, char *reason) {
    v->verdict = verdict;
    v->reason = reason;
}

/* Room for a value that was summed in doubles or printed to nine digits, but never for a point. */
static double value_slack(const verification *v) {
    const ell_cover_problem *problem = &v->scene.input.instance.problem;
    double slack = 1e-8 * (v->coverage.weight + v->coverage.cost);
    for (size_t i = 0; i < problem->point_count; i++)
        if (problem->weights[i] > 0)
            slack = fmin(slack, problem->weights[i] / 4);
    double cost_rounding = (double)problem->k * DBL_EPSILON * v->coverage.cost;
    return fmax(slack, 1e-13 * v->coverage.weight + cost_rounding);
}

/* A point that is served counts as surely covered, whatever a new ellipse does for it. */
static void add_served(verification *v) {
    const scene *sc = &v->scene;
    for (size_t i = 0; sc->served && i < sc->problem.point_count; i++) {
        if (!sc->served[i])
            continue;
        v->coverage.covered += v->states[i] == ELL_UNCOVERED;
        v->coverage.covered_by_tolerance -= v->states[i] == ELL_COVERED_BY_TOLERANCE;
        v->states[i] = ELL_COVERED;
    }
    v->coverage.weight += sc->served_weight;
    v->coverage.value += sc->served_weight;
}

static void check_value(verification *v) {
    const ell_cover_problem *problem = &v->scene.problem;
    const stated_solution *stated = &v->stated;
    const char *error = ell_placement_error(problem, stated->ellipses, stated->count);
    char *fault = error ? formatted("%s", error) : places_error(&v->scene, stated);
    if (fault) {
        conclude(v, "rejected", fault);
        return;
    }
    ell_point_state *states = NEW(ell_point_state, problem->point_count);
    if (ell_verify_coverage(&v->coverage, states, problem, stated->ellipses, stated->count) !=
        ELL_OK) {
        free(states);
        conclude(v, "undecided", formatted("a point is too near a border to place"));
        return;
    }
    v->states = states;
    add_served(v);
    if (v->scene.map.projection)
        v->value_on_globe =
            weight_on_globe(&v->scene, stated->ellipses, stated->count) - v->coverage.cost;
    double value = v->coverage.value, slack = value_slack(v);
    if (fabs(stated->value - value) > slack)
        conclude(v, "rejected",
                 formatted("the solution states the value %s, but its ellipses give %s%s",
                           exactly(stated->value).text, exactly(value).text,
                           stated->tolerance > problem->tolerance ? "; it used a larger --tolerance"
                                                                  : ""));
    else if (stated->bound < value - slack)
        conclude(v, "rejected",
                 formatted("its bound, %s, is below its own value", exactly(stated->bound).text));
    else if (stated->claims_optimal &&
             stated->bound > value + fmax(slack, 1e-6 * v->coverage.weight))
        conclude(v, "rejected",
                 formatted("it claims to be optimal, but its own bound is %s",
                           exactly(stated->bound).text));
}

static bool report_proof(void *context, size_t done, size_t total) {
    (void)context;
    progress("checking the certificate: %.0f%%", 100 * (double)done / fmax((double)total, 1));
    return interrupted();
}

static void check_optimality(verification *v, const settings *s) {
    ell_cover_problem *problem = &v->scene.problem;
    if (*v->named.text && strcmp(v->named.text, scene_fingerprint(&v->scene).text) != 0) {
        conclude(v, "rejected",
                 formatted("the certificate is for another instance, k or rotation"));
        return;
    }
    /* The recount of the value has had some of the time. A limit of 0 would mean none. */
    double seconds_left = fmax(s->time_limit - (seconds_now() - v->started), DBL_MIN);
    ell_proof_options options = {.time_limit = s->time_limit > 0 ? seconds_left : 0,
                                 .max_boxes = (uint64_t)or_default(s->max_boxes, DEFAULT_MAX_BOXES),
                                 .report = report_proof};
    stop_on_interrupt();
    ell_proof_extras extras = {sizeof extras, or_default(s->gap, 0), v->scene.served_weight,
                               &v->bound};
    ell_verify_optimality_with(&v->proof, problem, v->stated.ellipses, v->stated.count,
                               &v->certificate, &options, &extras);
    v->bound = whole_bound(&v->scene, v->bound);
    bool for_a_gap = isnan(s->gap) && v->stated.bound > v->stated.value;
    if (v->proof.verdict == ELL_PROOF_HOLDS)
        conclude(v, isnan(s->gap) ? "optimal" : "bounded", NULL);
    else if (v->proof.verdict == ELL_PROOF_FAILS)
        conclude(v, "rejected",
                 formatted("the certificate does not hold: %s%s", v->proof.reason,
                           for_a_gap ? "; --gap checks a bound that is not met" : ""));
    else
        conclude(v, "undecided", formatted("%s", v->proof.reason));
}

static void write_taken(FILE *to, const verification *v) {
    if (v->taken.count == 0)
        fputs("taken      nothing from the solution but its ellipses and its claims\n", to);
    for (const borrowed_option *o = v->taken.items; o < v->taken.items + v->taken.count; o++)
        fprintf(to, "taken      %s%s%s from the solution, which %s the problem\n", o->option,
                *o->setting ? " " : "", o->setting, o->differs ? "changes" : "does not change");
}

static json_t *taken_json(const borrowed_list *taken) {
    json_t *list = json_array();
    for (const borrowed_option *o = taken->items; o < taken->items + taken->count; o++)
        json_array_append_new(list, json_pack("{s:s, s:s, s:b}", "option", o->option, "setting",
                                              o->setting, "differs", o->differs));
    return list;
}

static void write_text(FILE *to, const verification *v) {
    const ell_cover_problem *problem = &v->scene.problem;
    const ell_coverage *c = &v->coverage;
    fprintf(to, "problem    %zu points, %zu of %zu shapes, %s rotation, tolerance %g\n",
            problem->point_count, problem->k, problem->shape_count,
            problem->rotate ? "with" : "without", problem->tolerance);
    write_map_line(to, "map        ", &v->scene);
    if (v->scene.existing.count > 0)
        fprintf(to, "existing   %zu, covering a weight of %s\n", v->scene.existing.count,
                exactly(v->scene.served_weight).text);
    if (v->states)
        fprintf(to, "value      %s (%zu points of weight %s, at a cost of %s)\n",
                exactly(c->value).text, c->covered, exactly(c->weight).text, exactly(c->cost).text);
    if (v->states && v->scene.map.projection)
        fprintf(to, "globe      %s, by a recount on the ellipsoid\n",
                exactly(v->value_on_globe).text);
    if (v->states && c->covered_by_tolerance > 0) {
        fprintf(to, "tolerance  a weight of %s counts only thanks to it, at point%s",
                exactly(c->weight_by_tolerance).text, c->covered_by_tolerance > 1 ? "s" : "");
        for (size_t i = 0, listed = 0; i < problem->point_count && listed < MAX_LISTED_POINTS; i++)
            if (v->states[i] == ELL_COVERED_BY_TOLERANCE)
                fprintf(to, "%s %zu", listed++ ? "," : "", i + 1);
        fputs(c->covered_by_tolerance > MAX_LISTED_POINTS ? " and more (--json lists all)\n" : "\n",
              to);
    }
    write_taken(to, v);
    fprintf(to, "verdict    %s: ", v->verdict);
    if (v->reason)
        fprintf(to, "%s\n", v->reason);
    else if (strcmp(v->verdict, "feasible") == 0)
        fputs("the ellipses reach this value; whether others do better needs --certificate\n", to);
    else if (v->proof.gap > 0 && strcmp(v->verdict, "bounded") == 0)
        fprintf(to, "no placement of the exact ellipses does better than %s, a gap of %.3g%%\n",
                exactly(v->bound).text, 100 * gap_of(v->coverage.value, v->bound));
    else if (v->proof.gap > 0)
        fprintf(to, "no placement of the exact ellipses does better by more than %.2g\n",
                v->proof.gap * 1.05);
    else
        fputs("no placement of the exact ellipses does better\n", to);
}

static void write_report_json(FILE *to, const verification *v) {
    const ell_cover_problem *problem = &v->scene.problem;
    json_t *report = new_document("ellcover-verification", 1), *marginal = json_array();
    json_object_update_new(report,
                           json_pack("{s:s, s:s*, s:I, s:b, s:f}", "verdict", v->verdict, "reason",
                                     v->reason, "k", (json_int_t)problem->k, "rotate",
                                     problem->rotate, "tolerance", problem->tolerance));
    for (size_t i = 0; v->states && i < problem->point_count; i++)
        if (v->states[i] == ELL_COVERED_BY_TOLERANCE)
            json_array_append_new(marginal, json_integer((json_int_t)i + 1));
    if (v->states)
        json_object_update_new(report, json_pack("{s:f, s:f, s:I, s:O}", "value", v->coverage.value,
                                                 "covered_weight", v->coverage.weight,
                                                 "covered_points", (json_int_t)v->coverage.covered,
                                                 "covered_by_tolerance", marginal));
    if (strcmp(v->verdict, "optimal") == 0 || strcmp(v->verdict, "bounded") == 0)
        json_object_update_new(report, json_pack("{s:f, s:f, s:I, s:I}", "bound", v->bound, "gap",
                                                 v->proof.gap, "boxes", (json_int_t)v->proof.boxes,
                                                 "leaves", (json_int_t)v->proof.leaves));
    if (v->scene.existing.count > 0)
        json_object_set_new(report, "existing_weight", json_real(v->scene.served_weight));
    if (v->scene.map.projection)
        json_object_set_new(report, "scale_error", json_real(v->scene.map.scale_error));
    if (v->states && v->scene.map.projection)
        json_object_set_new(report, "recount_on_ellipsoid", json_real(v->value_on_globe));
    json_object_set_new(report, "strict", json_boolean(v->strict));
    json_object_set_new(report, "taken_from_solution", taken_json(&v->taken));
    json_decref(marginal);
    write_json(to, report, true);
}

int run_verify(const settings *s) {
    if (s->words.count != 2)
        fail("`verify` takes an instance and a solution; see `ellcover verify --help`");
    if (!isnan(s->gap) && !s->certificate)
        fail("--gap needs the --certificate that proves it");
    verification v = {.strict = s->strict, .verdict = "feasible"};
    if (s->certificate) {
        source in;
        source_load(&in, s->certificate, text_rules_of(s, false));
        source_finish(&in, read_certificate(&v.certificate, &v.named, &in));
    }
    load_claimed(&v.scene, &v.stated, &v.taken, v.named, s);
    FILE *to = output_open(s->output);
    v.started = seconds_now();
    check_value(&v);
    if (!v.reason && s->certificate)
        check_optimality(&v, s);
    progress_clear();
    if (s->strict && strcmp(v.verdict, "rejected") == 0)
        note("if the solution is for other options, the same command without --strict lists them");
    (s->json ? write_report_json : write_text)(to, &v);
    output_close(to);
    int status = !v.reason                            ? 0
                 : strcmp(v.verdict, "rejected") == 0 ? EXIT_CHECK_FAILED
                                                      : EXIT_AT_LIMIT;
    ell_certificate_clear(&v.certificate);
    stated_solution_clear(&v.stated);
    borrowed_clear(&v.taken);
    scene_clear(&v.scene);
    free(v.states);
    free(v.reason);
    return status;
}
