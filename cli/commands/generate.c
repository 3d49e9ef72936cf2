#include "commands/commands.h"
#include "console/output.h"
#include "generate/layouts.h"
#include "harness/rounds.h"

#include <math.h>
#include <string.h>

static void write_problems(void *context, harvest *h, const solved_chunk *chunk) {
    (void)context;
    for (size_t i = 0; i < chunk->span.count; i++) {
        id_room room;
        add_problem(&h->texts[MAIN_ROWS], span_id(&chunk->span, i, &room), &chunk->problems[i]);
    }
}

static void generate_problems(const settings *s) {
    settings_allow_only(s, "family instance count start seed output " TEXT_OPTIONS,
                        "an E3PNT family");
    problem_feed problems;
    feed_open_generated(&problems, s, 100);
    FILE *to = output_open(s->output);
    fputs("id," PROBLEM_COLUMNS "\n", to);
    run_rounds(&(rounds){
        &problems, NULL, &(solver){0}, write_problems, NULL, {to}, {0, 1}, .verb = "generated"});
    output_close(to);
    feed_close(&problems);
}

int run_generate(const settings *s) {
    if (s->words.count + (s->family || s->instance) != 1)
        fail("`generate` takes the name of a covering family, or --family; see `ellcover generate "
             "--help`");
    if (s->words.count == 0 &&
        (s->instance || family_named(s->family) || strcmp(s->family, "triples") == 0)) {
        generate_problems(s);
        return 0;
    }
    settings_allow_only(s, "family points shape-count k density costs seed output ",
                        "a covering family");
    instance made;
    generate_instance(&made, layout_named(s->family ? s->family : s->words.items[0]),
                      layout_request_of(s, 100));
    FILE *to = output_open(s->output);
    write_instance(to, &made.problem);
    output_close(to);
    instance_clear(&made);
    return 0;
}
