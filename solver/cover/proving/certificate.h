/* Writes what the search has proved as a certificate, in the numbering of the original problem.
 * docs/formats.md defines its parts. */
#ifndef ELL_WRITE_CERTIFICATE_H
#define ELL_WRITE_CERTIFICATE_H

#include "cover/proving/record.h"

/* Each of these replaces the certificate, or returns false and leaves it as it was. */

/* For the bound of the prices alone. Arrays that are NULL stand for zeros. */
bool ell_certify_prices(ell_certificate *certificate, const ell_model *model, const ell_dual *dual);
/* For a tree, which is cut off wherever a record's bound is at most `bound`. It uses up the
 * records' lists. */
bool ell_certify_tree(ell_certificate *certificate, const ell_core *core, ell_record *root,
                      double bound);

/* What the core's sets will take in a certificate. */
size_t ell_claim_bytes(const ell_core *core);
size_t ell_certificate_bytes(const ell_certificate *certificate);

#endif
