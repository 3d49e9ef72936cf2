#include "reports/reports.h"
#include "tables/rows.h"

#include <stdlib.h>

void write_map_line(FILE *to, const char *label, const scene *sc) {
    if (!sc->map.projection)
        return;
    char *definition = printable(projection_definition(sc->map.projection));
    fprintf(to, "%sscale error at most %g%%, in the projection %s\n", label,
            100 * sc->map.scale_error, definition);
    free(definition);
}

static void write_site(FILE *to, const siting *sited, const site *e) {
    fprintf(to, "%5s %10.6g %10.6g %10.6g %24s %24s %22s", e->number, e->shape.a, e->shape.b,
            e->cost, exactly(e->in_plane.centre.x).text, exactly(e->in_plane.centre.y).text,
            exactly(e->in_plane.theta).text);
    if (sited->scene->map.projection)
        fprintf(to, " %13.8f %12.8f", e->on_globe.centre.x, e->on_globe.centre.y);
    fprintf(to, " %10.8g %6.2f%% %6.2f%%", e->share.weight, 100 * share_of(sited, e->share.weight),
            100 * share_of(sited, e->share.weight_alone));
    if (e->site_number > 0)
        fprintf(to, " site %zu", e->site_number);
    const char *labels[] = {e->site_id, e->name};
    for (size_t i = 0; i < COUNT_OF(labels); i++) {
        char *label = labels[i] ? printable(labels[i]) : NULL;
        fprintf(to, "%s%s", label ? " " : "", label ? label : "");
        free(label);
    }
    fputc('\n', to);
}

static void write_ends(FILE *to, const siting *sited) {
    const question *asked = &sited->scene->asked;
    double gap = gap_of_size(asked);
    if (asked->kind == MOST_WEIGHT) {
        fprintf(to, "value    %s\nbound    %s", exactly(sited->value).text,
                exactly(sited->bound).text);
        if (sited->bound > sited->value && sited->bound != 0)
            fprintf(to, " (a gap of %.2f%%)", 100 * gap_of(sited->value, sited->bound));
    } else if (asked->kind == FEWEST) {
        fprintf(to, "k        %.0f\nbound    %.0f: fewer cannot reach the share %s", asked->size,
                asked->size_bound, exactly(asked->share).text);
    } else {
        fprintf(
            to,
            "scale    %s\nbound    %s: no scale up to this reaches the share %s (a gap of %.3g%%)",
            exactly(asked->size).text, exactly(asked->size_bound).text, exactly(asked->share).text,
            100 * gap);
    }
}

void write_summary(FILE *to, const siting *sited, ell_cover_outcome outcome) {
    const scene *sc = sited->scene;
    fprintf(to, "status   %s\n", ell_cover_outcome_name(outcome));
    write_ends(to, sited);
    fprintf(to, "\ncovered  %zu of %zu points, of weight %s\n", sited->covered_points,
            sc->problem.point_count, exactly(sited->covered_weight).text);
    fprintf(to, "share    %.2f%% of the total weight, %s\n",
            100 * share_of(sited, sited->covered_weight), exactly(sc->total_weight).text);
    if (sc->existing.count > 0)
        fprintf(to, "before   %.2f%%: the existing ellipses cover %zu points, of weight %s\n",
                100 * share_of(sited, sc->served_weight), sc->served_points,
                exactly(sc->served_weight).text);
    write_map_line(to, "map      ", sc);
    if (sc->map.projection)
        fprintf(to, "globe    %s, by a recount on the ellipsoid\n",
                exactly(sited->value_on_globe).text);
    fprintf(to, "\n%5s %10s %10s %10s %24s %24s %22s", "index", "a", "b", "cost", "cx", "cy",
            "theta");
    if (sc->map.projection)
        fprintf(to, " %13s %12s", "lon", "lat");
    fprintf(to, " %10s %7s %7s\n", "weight", "share", "alone");
    for (const site *e = sited->sites; e < sited->sites + sited->count; e++)
        write_site(to, sited, e);
}
