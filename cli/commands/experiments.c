/* `reproduce` and `compare`, which choose among the studies. */
#include "commands/commands.h"
#include "console/output.h"
#include "studies/studies.h"

#include <string.h>

typedef struct {
    const char *name, *options;
    study_function *run;
} study;

#define DEGREE_OPTIONS "instance data precision seed out " TEXT_OPTIONS
#define SCALE_OPTIONS "count seed out " OUTSIDE_OPTIONS

static const study studies[] = {
    {"degree", DEGREE_OPTIONS, study_degree},
    {"scale", SCALE_OPTIONS, study_scale},
    {"covering", SEARCH_OPTIONS TEXT_OPTIONS "data verify rotate no-rotate out ", study_covering},
    {"field", SEARCH_OPTIONS "data verify out ", study_field},
    {"sites", "seed time-limit memory-limit gap data verify out ", study_sites},
    {"centre", "seed time-limit memory-limit gap data verify out ", study_centre},
    {"church", "seed time-limit memory-limit data verify out ", study_church},
    {"counts", "count seed out ", study_counts},
    {"growth", SEARCH_OPTIONS "points out ", study_growth},
};

int run_reproduce(const settings *s) {
    const char *folder = s->out ? s->out : "results";
    const study *first = studies, *end = studies + 2;
    if (s->words.count > 1)
        fail("`reproduce` takes one experiment at most; see `ellcover reproduce --help`");
    if (s->words.count == 1) {
        while (first < studies + COUNT_OF(studies) && strcmp(first->name, s->words.items[0]) != 0)
            first++;
        if (first == studies + COUNT_OF(studies))
            fail("there is no experiment '%s'; they are degree, scale, covering, field, sites, "
                 "centre, "
                 "church, counts and "
                 "growth",
                 s->words.items[0]);
        end = first + 1;
    }
    settings_allow_only(s, s->words.count ? first->options : DEGREE_OPTIONS SCALE_OPTIONS,
                        s->words.count ? first->name : "the degree and scale experiments");
    int status = 0;
    for (const study *chosen = first; chosen < end && status == 0; chosen++) {
        status = chosen->run(s, folder);
        write_record(folder, chosen->name, s);
    }
    note("the results are in %s", folder);
    return status;
}

int run_compare(const settings *s) {
    bool covering = s->words.count == 1 && strcmp(s->words.items[0], "covering") == 0;
    if (s->words.count > covering)
        fail("`compare` takes no operand but 'covering'; see `ellcover compare --help`");
    covering |= s->data != NULL;
    settings_allow_only(s,
                        covering ? SEARCH_OPTIONS TEXT_OPTIONS
                            "data family count points shape-count k density costs rotate no-rotate "
                            "out output solver solver-name "
                                 : E3PNT_OPTIONS JUDGE_OPTIONS TEXT_OPTIONS
                            "family instance count seed batch out output ",
                        covering ? "`compare covering`" : "comparing E3PNT methods");
    int status = covering ? study_covering_methods(s, s->out) : study_methods(s, s->out);
    if (s->out)
        write_record(s->out, covering ? "covering-methods" : "methods", s);
    else
        note("--out DIR would also draw the plots");
    return status;
}
