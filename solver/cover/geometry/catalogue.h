/* A thin turning shape on few points has few maximal sets, and one search by boxes costs more than
 * listing them all. So they are listed once, and every later search only prices that *catalogue*.
 */
#ifndef ELL_CATALOGUE_H
#define ELL_CATALOGUE_H

#include "cover/model/model.h"

/* Lists the kinds for which that pays. A kind that is cut short by a limit gets none. Returns the
 * work. */
size_t ell_list_catalogues(ell_model *model);
/* From a model of the same kinds, which must outlive this one. It does nothing unless their
 * points are the same too. */
void ell_borrow_catalogues(ell_model *model, const ell_model *other);

#endif
