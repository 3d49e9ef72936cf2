/* Takes the place of projection.c in a build without PROJ. No projection can then be opened. */
#include "console/console.h"
#include "maps/projection.h"

_Noreturn static void refuse(void) {
    fail(NEEDS_PROJ ", and this program was built without it");
}

#pragma GCC diagnostic ignored "-Wunused-parameter"
// NOLINTBEGIN(misc-unused-parameters)
// clang-format off
bool have_proj(void) { return false; }
projection *projection_open(const char *definition, ell_point near, char **error) { refuse(); }
projection *system_open(const char *definition, ell_point near, char **error) { refuse(); }
bool is_flat(const projection *p) { refuse(); }
double plane_unit(const projection *p) { refuse(); }
ell_point geodesic_offset(ell_point place, ell_point other) { refuse(); }
void projection_close(projection *p) {}
const char *projection_definition(const projection *p) { refuse(); }
ell_point to_plane(const projection *p, ell_point place) { refuse(); }
ell_point to_globe(const projection *p, ell_point point) { refuse(); }
ell_placement placement_to_plane(const projection *p, ell_placement on_globe) { refuse(); }
ell_placement placement_to_globe(const projection *p, ell_placement in_plane) { refuse(); }
double geodesic_distance(ell_point place, ell_point other) { refuse(); }
// clang-format on
// NOLINTEND(misc-unused-parameters)
