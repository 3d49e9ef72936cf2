#include "commands/commands.h"
#include "commands/verification.h"
#include "formats/recount.h"
#include "tables/rows.h"

#include <ellcover/questions.h>
#include <float.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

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

static ell_proof_options proof_options(const verification *v, const settings *s) {
    /* The recount of the value has had some of the time. A limit of 0 would mean none. */
    double seconds_left = fmax(s->time_limit - (seconds_now() - v->started), DBL_MIN);
    return (ell_proof_options){.time_limit = s->time_limit > 0 ? seconds_left : 0,
                               .max_boxes = (uint64_t)or_default(s->max_boxes, DEFAULT_MAX_BOXES),
                               .report = report_proof};
}

static ell_proof_extras proof_extras(verification *v, const settings *s) {
    return (ell_proof_extras){.size = sizeof(ell_proof_extras),
                              .gap = or_default(s->gap, 0),
                              .base_value = v->scene.served_weight,
                              .bound = &v->bound,
                              .site_count = site_count(&v->scene),
                              .sites = v->scene.plane_sites};
}

static void conclude_by_proof(verification *v, const char *if_it_holds, const char *hint) {
    if (v->proof.verdict == ELL_PROOF_HOLDS)
        conclude(v, if_it_holds, NULL);
    else if (v->proof.verdict == ELL_PROOF_FAILS)
        conclude(v, "rejected",
                 formatted("the certificate does not hold: %s%s", v->proof.reason, hint));
    else
        conclude(v, "undecided", formatted("%s", v->proof.reason));
}

static void check_optimality(verification *v, const settings *s) {
    ell_cover_problem *problem = &v->scene.problem;
    ell_proof_options options = proof_options(v, s);
    ell_proof_extras extras = proof_extras(v, s);
    ell_verify_optimality_with(&v->proof, problem, v->stated.ellipses, v->stated.count,
                               &v->certificate, &options, &extras);
    v->bound = whole_bound(&v->scene, v->bound);
    bool for_a_gap = isnan(s->gap) && v->stated.bound > v->stated.value;
    conclude_by_proof(v, isnan(s->gap) ? "optimal" : "bounded",
                      for_a_gap ? "; --gap checks a bound that is not met" : "");
}

static void check_share(verification *v) {
    const scene *sc = &v->scene;
    const question *asked = &sc->asked;
    if (!ell_reaches_share(&sc->problem, v->states, asked->share, sc->served_weight))
        conclude(
            v, "rejected",
            formatted(
                "its ellipses cover a weight of %s out of %s, which falls short of the share %s",
                exactly(v->coverage.weight).text, exactly(sc->total_weight).text,
                exactly(asked->share).text));
    else if (asked->size_bound > asked->size)
        conclude(v, "rejected",
                 formatted("its lower end, %s, is above its own answer",
                           exactly(asked->size_bound).text));
    else if (v->stated.claims_optimal && asked->size_bound < asked->size)
        conclude(v, "rejected",
                 formatted("it claims to be optimal, but its own lower end is %s",
                           exactly(asked->size_bound).text));
}

/* No number below 0 and no scale of 0 needs a proof. */
static void prove_lower_end(verification *v, const settings *s) {
    const scene *sc = &v->scene;
    const question *asked = &sc->asked;
    v->proof = (ell_optimality){.verdict = ELL_PROOF_HOLDS};
    if (asked->size_bound == 0)
        return;
    ell_cover_problem lesser = sc->problem;
    const ell_shape *given = sc->input.instance.problem.shapes;
    double scale = asked->kind == SMALLEST ? asked->size_bound : 1;
    if (asked->kind == FEWEST)
        lesser.k = lesser.shape_count = (size_t)asked->size_bound - 1;
    ell_shape *shapes = NEW(ell_shape, lesser.shape_count);
    for (size_t j = 0; j < lesser.shape_count; j++)
        shapes[j] = (ell_shape){given[j].a * scale, given[j].b * scale};
    lesser.shapes = shapes;
    ell_proof_options options = proof_options(v, s);
    ell_proof_extras extras = proof_extras(v, s);
    ell_verify_shortfall(&v->proof, &lesser, asked->share, &v->certificate, &options, &extras);
    free(shapes);
}

/* An answer that states no lower end claims that its own k is the least. */
static void check_lower_end(verification *v, const settings *s) {
    question *asked = &v->scene.asked;
    bool fewest = asked->kind == FEWEST;
    asked->size_bound = isnan(asked->size_bound) && fewest ? asked->size : asked->size_bound;
    double allowed = or_default(s->gap, fewest ? 0 : ELL_DEFAULT_SCALE_GAP);
    if (isnan(asked->size_bound)) {
        conclude(v, "rejected", formatted("it has no scale_bound for the certificate to prove"));
    } else if (gap_of_size(asked) > allowed) {
        conclude(
            v, "rejected",
            formatted("its lower end leaves a gap of %.3g, where %g is allowed; --gap allows more",
                      gap_of_size(asked), allowed));
    } else {
        prove_lower_end(v, s);
        conclude_by_proof(v, fewest && isnan(s->gap) ? "optimal" : "bounded", "");
    }
}

static void check_certificate(verification *v, const settings *s) {
    stop_on_interrupt();
    if (*v->named.text && strcmp(v->named.text, scene_fingerprint(&v->scene).text) != 0)
        conclude(v, "rejected",
                 formatted(
                     "the certificate is for another instance, k or rotation, or for other sites"));
    else if (v->scene.asked.kind == MOST_WEIGHT)
        check_optimality(v, s);
    else
        check_lower_end(v, s);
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
    if (!v.reason && v.scene.asked.kind != MOST_WEIGHT)
        check_share(&v);
    if (!v.reason && s->certificate)
        check_certificate(&v, s);
    progress_clear();
    if (s->strict && strcmp(v.verdict, "rejected") == 0)
        note("if the solution is for other options, the same command without --strict lists them");
    (s->json ? write_verification_json : write_verification)(to, &v);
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
