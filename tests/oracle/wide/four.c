#include "oracle/wide/operations.h"
#include "oracle/wide/wide.h"

const char *wrong_operation_on_four_lanes(uint64_t seed) {
    return wrong_operation(seed);
}
