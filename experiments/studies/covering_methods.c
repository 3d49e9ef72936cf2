/* Every covering method on every instance, against the optimum where `exact` proves one. */
#include "plotting/plot.h"
#include "studies/cases.h"
#include "studies/measure.h"
#include "studies/studies.h"
#include "tables/rows.h"

#include <math.h>
#include <stdlib.h>

#define DEFAULT_SECONDS 10

typedef struct {
    const ell_cover_method *method;
    size_t runs, refused, stopped, rated;
    double ratio_sum, worst_ratio, seconds;
    const char *worst_case;
    size_t valued;
    double value_sum, worst_value; /* as shares of the optimum */
} standing;

typedef struct {
    ell_cover_options options;
    ell_cover_extras extras;
    size_t count, contradictions;
    standing *standings;
    result_table csv;
} contest;

static double weight_of(const measured_solve *run, const ell_cover_problem *problem) {
    return has_solution(run) ? ell_covered_weight(problem, run->answer.solution.ellipses,
                                                  run->answer.solution.count, NULL)
                             : NAN;
}

static void score(standing *t, const measured_solve *run, double ratio, const char *name) {
    t->runs += has_solution(run);
    t->refused += !has_solution(run);
    t->stopped += run->status == ELL_STOPPED;
    t->seconds += run->seconds;
    if (isnan(ratio))
        return;
    t->ratio_sum += ratio;
    if (t->rated++ == 0 || ratio < t->worst_ratio) {
        t->worst_ratio = ratio;
        t->worst_case = name;
    }
}

/* The methods maximise the value. The covered weight of a worse solution may well be higher. */
static double score_value(standing *t, double value, double optimum) {
    double share = value == optimum ? 1 : 1 - (optimum - value) / fabs(optimum);
    if (!isfinite(share))
        return NAN;
    t->value_sum += share;
    t->worst_value = t->valued++ == 0 ? share : fmin(t->worst_value, share);
    return share;
}

static void run_case(contest *c, const char *name, const ell_cover_problem *problem) {
    const ell_cover_method *exact = ell_cover_method_named("exact");
    measured_solve best = solve_measured(exact, problem, &c->options, c->extras);
    bool proved = best.status == ELL_OK && best.answer.solution.outcome == ELL_COVER_OPTIMAL;
    double optimum = proved ? best.answer.solution.value : NAN;
    double best_weight = proved ? weight_of(&best, problem) : NAN;
    for (standing *t = c->standings; t < c->standings + c->count; t++) {
        measured_solve run =
            t->method == exact ? best : solve_measured(t->method, problem, &c->options, c->extras);
        double weight = weight_of(&run, problem),
               ratio = best_weight == 0 && has_solution(&run) ? 1 : weight / best_weight;
        double value_ratio = score_value(t, run.answer.solution.value, optimum);
        result_end(&c->csv,
                   CELLS(TEXT("instance", name), WHOLE("rotate", problem->rotate),
                         TEXT("method", ell_cover_method_name(t->method)),
                         TEXT("status", status_of(&run)), EXACT("value", run.answer.solution.value),
                         EXACT("bound", run.answer.solution.bound), EXACT("optimum", optimum),
                         EXACT("covered_weight", weight), MEASURED("weight_ratio", ratio),
                         MEASURED("seconds", has_solution(&run) ? run.seconds : NAN),
                         TEXT("stage", run.answer.stage), MEASURED("value_ratio", value_ratio),
                         WHOLE("repairs", run.answer.solution.repairs)));
        score(t, &run, ratio, name);
        if (fmax(run.answer.solution.value - optimum, optimum - run.answer.solution.bound) >
            1e-9 * (best_weight + fabs(optimum))) {
            note("%s: the optimum is not between the value and the bound of %s", name,
                 ell_cover_method_name(t->method));
            c->contradictions++;
        }
        if (t->method != exact)
            ell_cover_solution_clear(&run.answer.solution);
    }
    ell_cover_solution_clear(&best.answer.solution);
}

static char *summary_of(const contest *c) {
    buffer listed;
    fprintf(buffer_open(&listed), "%-12s %6s %8s %8s %12s %12s %9s  %-20s %11s %11s\n", "method",
            "runs", "refused", "stopped", "mean weight", "worst weight", "seconds", "worst case",
            "mean value", "worst value");
    for (const standing *t = c->standings; t < c->standings + c->count; t++) {
        fprintf(listed.stream, "%-12s %6zu %8zu %8zu ", ell_cover_method_name(t->method), t->runs,
                t->refused, t->stopped);
        if (t->rated > 0)
            fprintf(listed.stream, "%11.2f%% %11.2f%% %9.2f  %-20s %10.2f%% %10.2f%%\n",
                    100 * t->ratio_sum / (double)t->rated, 100 * t->worst_ratio, t->seconds,
                    t->worst_case, 100 * t->value_sum / (double)t->valued, 100 * t->worst_value);
        else
            fprintf(listed.stream, "%12s %12s %9.2f\n", "-", "-", t->seconds);
    }
    return buffer_close(&listed);
}

int study_covering_methods(const settings *s, const char *folder) {
    contest c = {.options = cover_options_of(s), cover_extras_of(s)};
    c.options.time_limit = or_default(s->time_limit, DEFAULT_SECONDS);
    word_list names = split_list(s->method ? s->method : "");
    size_t capacity = 0;
    for (; s->method ? c.count < names.count : ell_cover_method_at(c.count) != NULL; c.count++)
        RESERVE(c.standings, capacity, c.count + 1)
    [c.count] = (standing){.method = s->method ? cover_method_named(names.items[c.count])
                                               : ell_cover_method_at(c.count)};
    free(names.items);
    case_list cases = load_cases(s, (size_t)or_default(s->count, 3), 60);
    if (folder)
        make_folder(folder);
    FILE *to = output_open(s->output);
    for (size_t i = 0; i < 2 * cases.count; i++) {
        named_instance *item = &cases.items[i / 2];
        item->in.problem.rotate = i % 2;
        progress("comparing: %.40s, %zu of %zu", item->name, i / 2 + 1, cases.count);
        if (rotation_wanted(s, i % 2))
            run_case(&c, item->name, &item->in.problem);
    }
    progress_clear();
    char *csv = result_text(&c.csv);
    fputs(csv, to);
    output_close(to);
    char *summary = summary_of(&c);
    fputs(s->quiet ? "" : summary, stderr);
    if (folder) {
        save_text(folder, "covering-methods.txt", summary);
        save_text(folder, "covering-methods.csv", csv);
        plot_data(folder, "covering-methods", csv, NULL);
    }
    free(summary);
    free(csv);
    free(c.standings);
    case_list_clear(&cases);
    return c.contradictions > 0 ? EXIT_CHECK_FAILED : 0;
}
