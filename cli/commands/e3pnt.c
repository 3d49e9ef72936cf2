#include "commands/commands.h"
#include "harness/rounds.h"
#include "plotting/drawing.h"
#include "plotting/plot.h"

#include <ellcover/precise.h>
#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

/* The counts of a harvest. */
enum { UNDECIDED, CENTRES_ADDED };

typedef struct {
    slong digits; /* of the enclosures, if the method is arb */
    bool conditions;
    drawn_problem drawn[MAX_DRAWN_PROBLEMS];
} job;

/* The middle to `digits` digits, and a radius that also covers that rounding. */
static void add_ball(rows *to, const arb_t value, slong digits, double *radius) {
    mpfr_t middle;
    mpfr_init2(middle, FLINT_MAX(arf_bits(arb_midref(value)), 2));
    arf_get_mpfr(middle, arb_midref(value), MPFR_RNDN);
    char *text = NULL;
    if (mpfr_asprintf(&text, "%.*Rg", (int)digits, middle) < 0)
        fail("out of memory");
    rows_append(to, text, strlen(text));
    rows_append(to, ",", 1);
    arb_t error;
    arb_init(error);
    arb_set_str(error, text, 4 * digits + 64);
    arb_sub(error, error, value, 64);
    mag_t bound;
    mag_init(bound);
    arb_get_mag(bound, error);
    if (!mag_is_zero(bound)) /* as a power of ten, since it may be too small for a double */
        *radius = fmax(*radius, ceil(mag_get_d_log2_approx(bound) * log10(2) + 0.61));
    mag_clear(bound);
    arb_clear(error);
    mpfr_free_str(text);
    mpfr_clear(middle);
}

static void add_enclosures(rows *to, const char *id, const ell_e3pnt *problem, slong digits) {
    ell_ball_result exact;
    ell_ball_result_init(&exact);
    ell_exact_solve(&exact, problem, FLINT_MIN(digits * 10 / 3 + 8, ELL_MAX_PRECISION));
    for (int i = 0; i < exact.count; i++) {
        const ell_ball_root *root = &exact.roots[i];
        double radii[2] = {-INFINITY, -INFINITY};
        add_count(to, id, ELL_OK, exact.count);
        add_ball(to, root->theta, digits, &radii[0]);
        add_ball(to, root->cx, digits, &radii[1]);
        add_ball(to, root->cy, digits, &radii[1]);
        add_cells(to, CELLS(WHOLE("multiplicity", root->multiplicity)));
        for (int r = 0; r < 2; r++)
            to->size += (size_t)sprintf(rows_room(to, DECIMAL_SIZE),
                                        isinf(radii[r]) ? "0," : "1e%.0f,", radii[r]);
        end_row(to);
    }
    if (exact.count <= 0) {
        add_count(to, id, ELL_OK, exact.count);
        add_row(to, CELLS(TEXT("theta", NULL), TEXT("cx", NULL), TEXT("cy", NULL),
                          TEXT("multiplicity", NULL), TEXT("theta_radius", NULL),
                          TEXT("centre_radius", NULL)));
    }
    ell_ball_result_clear(&exact);
}

/* A program's roots as a method would give them: in order, within [0, pi), and with centres. */
static void tidy_claim(ell_e3pnt_result *to, const solved_chunk *chunk, size_t i) {
    const ell_e3pnt_result *given = &chunk->results[i];
    const claim *c = &chunk->claims[i];
    bool sound = given->status == ELL_OK && c->count <= ELL_MAX_ROOTS && claim_excess(c) == 0;
    to->count = given->count < 0 ? given->count : 0;
    for (int r = 0; r < given->count; r++) {
        if (claims_angles_only(c))
            ell_e3pnt_add_angle(to, &chunk->problems[i], given->roots[r].theta);
        else
            ell_e3pnt_add_root(to, given->roots[r]);
    }
    for (int r = 0; r < to->count; r++)
        sound &= isfinite(to->roots[r].theta) && !isnan(to->roots[r].centre.x) &&
                 !isnan(to->roots[r].centre.y);
    to->status = sound ? ELL_OK : ELL_UNDECIDED;
    to->count = sound ? to->count : 0;
}

/* Ends each row from `start` on with the problem's condition number. An id may hold a newline, but
 * then it is quoted. */
static void add_condition(rows *to, size_t start, const ell_e3pnt *problem) {
    ell_condition condition;
    ell_e3pnt_condition(&condition, problem);
    rows plain = {0};
    rows_append(&plain, to->text + start, to->size - start);
    to->size = start;
    bool quoted = false;
    for (const char *at = plain.text; at < plain.text + plain.size; at++) {
        quoted ^= *at == '"';
        bool ends_row = *at == '\n' && !quoted;
        rows_append(to, ends_row ? "," : at, 1);
        if (ends_row)
            add_row(to, CELLS(MEASURED("condition", condition.angle),
                              MEASURED("count_margin", condition.count_margin)));
    }
    free(plain.text);
}

static void write_chunk(void *context, harvest *h, const solved_chunk *chunk) {
    job *j = context;
    for (size_t i = 0; i < chunk->span.count; i++) {
        id_room room;
        const char *id = span_id(&chunk->span, i, &room);
        bool drawn = chunk->span.first + i < MAX_DRAWN_PROBLEMS;
        ell_e3pnt_result own;
        const ell_e3pnt_result *result = j->digits > 0 || chunk->claims ? &own : &chunk->results[i];
        if (chunk->claims) {
            tidy_claim(&own, chunk, i);
            h->counts[CENTRES_ADDED] += claims_angles_only(&chunk->claims[i]);
        }
        size_t start = h->texts[MAIN_ROWS].size;
        if (j->digits > 0) {
            add_enclosures(&h->texts[MAIN_ROWS], id, &chunk->problems[i], j->digits);
            ell_e3pnt_solve(ell_method_named("arb"), &own, &chunk->problems[i], drawn, NULL);
        } else {
            add_roots(&h->texts[MAIN_ROWS], id, result);
            h->counts[UNDECIDED] += result->status != ELL_OK;
        }
        if (j->conditions)
            add_condition(&h->texts[MAIN_ROWS], start, &chunk->problems[i]);
        if (drawn) {
            drawn_problem *d = &j->drawn[chunk->span.first + i];
            *d = (drawn_problem){.problem = chunk->problems[i], .result = *result};
            snprintf(d->id, sizeof d->id, "%s", id);
        }
    }
}

int run_e3pnt(const settings *s) {
    solver chosen = solver_chosen(s, isnan(s->digits) ? "certified" : "arb");
    job j = {.conditions = s->condition};
    if (chosen.method == ell_method_named("arb")) {
        j.digits =
            (slong)or_default(s->digits, isnan(s->precision) ? 25 : floor(s->precision * log10(2)));
        chosen.method = NULL; /* its enclosures are wanted, and not its doubles */
    } else if (!isnan(s->digits)) {
        fail("--digits needs the method arb");
    }
    problem_feed problems;
    feed_open_operands(&problems, s, false);
    if (s->plot && problems.list.count == 0)
        fail("there is no problem to draw");
    if (s->plot)
        plot_check(s->plot);
    FILE *picture = s->plot ? output_open(s->plot) : NULL, *to = output_open(s->output);
    fprintf(to, ROOT_COLUMNS "%s%s\n",
            j.digits > 0 ? ",multiplicity,theta_radius,centre_radius" : "",
            j.conditions ? ",condition,count_margin" : "");
    rounds r = {&problems, NULL, &chosen, write_chunk, &j, {to}, {0, 1}, .verb = "solved"};
    run_rounds(&r);
    output_close(to);
    feed_close(&problems);
    if (picture)
        draw_roots(picture, s->plot, j.drawn, r.done);
    if (r.counts[CENTRES_ADDED] > 0)
        note("the solver gave angles alone, so the centres are those of Algorithm 4 for them");
    if (r.counts[UNDECIDED] > 0)
        note("%s left %" PRIu64 " of %" PRIu64 " problems undecided; certified and arb decide all",
             chosen.name, r.counts[UNDECIDED], r.done);
    return r.counts[UNDECIDED] > 0 || r.unpinned ? EXIT_AT_LIMIT : 0;
}
