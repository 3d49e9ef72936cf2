#include "reports/reports.h"
#include "tables/rows.h"

static const char *or_empty(const char *text) {
    return text ? text : "";
}

void write_assignments(FILE *to, const siting *sited) {
    const instance *given = &sited->scene->input.instance;
    fprintf(to, "point,id,name,%s,weight,ellipse,kind,ellipse_name,distance\n",
            sited->scene->map.projection ? "lon,lat" : "x,y");
    for (size_t i = 0; i < given->problem.point_count; i++) {
        point_label label = given->labels ? given->labels[i] : (point_label){0};
        const site *e =
            sited->assignment[i] == ELL_NO_ELLIPSE ? NULL : &sited->sites[sited->assignment[i]];
        write_row(to, "zssxxxsssx", i + 1, or_empty(label.id), or_empty(label.name),
                  given->points[i].x, given->points[i].y, given->weights[i], e ? e->number : "",
                  e ? e->existing ? "existing" : "new" : "", e ? or_empty(e->name) : "",
                  distance_to_site(sited, i));
    }
}
