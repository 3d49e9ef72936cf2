/* The lists come from malloc(), since they end in a certificate, which outlives the run. */
#include "cover/proving/record.h"

#include <stdlib.h>

/* The memory of one record apart from its lists, with the nodes that it becomes in a certificate
 * and the overhead of malloc(). */
enum { RECORD_BYTES = 500 };

size_t ell_list_bytes(const ell_prices *list) {
    return list->count * (sizeof *list->points + (list->prices ? sizeof *list->prices : 0));
}

void ell_list_free(const ell_prices *list) {
    free(list->points);
    free(list->prices);
}

/* An empty list with room. */
static bool allocate_list(ell_prices *list, size_t room, bool priced) {
    *list = (ell_prices){.points = malloc(room * sizeof *list->points + 1),
                         .prices = priced ? malloc(room * sizeof *list->prices + 1) : NULL};
    return list->points && (list->prices || !priced);
}

/* A list with no arrays only counts. */
static void append(ell_prices *list, size_t number, double price) {
    if (list->points)
        list->points[list->count] = (uint32_t)number;
    if (list->prices)
        list->prices[list->count] = price;
    list->count++;
}

/* Merged points share their price in proportion to their weights. */
static void append_prices(ell_prices *list, const ell_model *model, const double *prices) {
    for (size_t i = 0; i < model->original->point_count; i++) {
        uint32_t merged = model->merged_into[i];
        if (merged == ELL_NONE)
            continue;
        double price = prices ? prices[merged] : 0;
        if (price != model->weights[merged])
            append(list, i, price * (model->original->weights[i] / model->weights[merged]));
    }
}

bool ell_list_prices(ell_prices *list, const ell_model *model, const double *prices) {
    ell_prices counted = {0};
    append_prices(&counted, model, prices);
    if (!allocate_list(list, counted.count, true))
        return false;
    append_prices(list, model, prices);
    return true;
}

static bool list_multipliers(ell_prices *list, const ell_relaxation *r) {
    if (!allocate_list(list, ell_decision_count(r->decision) + 1, true)) /* and one for a fixing */
        return false;
    for (const ell_decision *d = r->decision; d; d = d->earlier)
        if (r->multipliers[d->depth] > 0)
            append(list, d->depth, r->multipliers[d->depth]);
    return true;
}

/* The columns at which a range starts or ends. A column that is no longer active may be on either
 * side, so it never ends a range. */
static void append_ranges(ell_prices *list, const ell_core *core, const uint64_t *family,
                          const uint64_t *active) {
    bool in_range = false;
    for (size_t column = 0; column < core->column_count; column++) {
        bool member = ell_has_bit(family, column);
        if (member != in_range && (member || ell_has_bit(active, column))) {
            append(list, column, 0);
            in_range = member;
        }
    }
    if (in_range)
        append(list, core->column_count, 0);
}

static bool list_ranges(ell_prices *list, const ell_core *core, const uint64_t *family,
                        const uint64_t *active) {
    ell_prices counted = {0};
    append_ranges(&counted, core, family, active);
    if (!allocate_list(list, counted.count, false))
        return false;
    append_ranges(list, core, family, active);
    return true;
}

size_t ell_record_bytes(const ell_record *record) {
    return RECORD_BYTES + ell_list_bytes(&record->prices) + ell_list_bytes(&record->multipliers) +
           ell_list_bytes(&record->fixed) + ell_list_bytes(&record->family);
}

ell_record *ell_record_new(const ell_core *core, const ell_relaxation *r) {
    ell_run *run = core->model->run;
    ell_record *record = calloc(1, sizeof *record);
    bool listed = record && ell_list_prices(&record->prices, core->model, r->prices) &&
                  list_multipliers(&record->multipliers, r);
    if (record) {
        record->bound = r->bound;
        ell_run_charge(run, ell_record_bytes(record));
    }
    if (listed)
        return record;
    ell_run_stop(run, ELL_NO_MEMORY_REASON);
    ell_record_free(record, run);
    return NULL;
}

bool ell_record_branch(ell_record *record, const ell_core *core, const ell_relaxation *r,
                       const ell_decision *decision) {
    assert(!record->family.points);
    ell_run *run = core->model->run;
    record->loss = r->loss;
    record->limit = decision->limit;
    bool listed = list_ranges(&record->family, core, decision->family, r->active);
    if (listed && r->fixed)
        listed = list_ranges(&record->fixed, core, r->fixed, r->active);
    ell_run_charge(run, ell_list_bytes(&record->fixed) + ell_list_bytes(&record->family));
    if (!listed)
        ell_run_stop(run, ELL_NO_MEMORY_REASON);
    return listed;
}

void ell_record_free(ell_record *record, ell_run *run) {
    if (!record)
        return;
    ell_run_refund(run, ell_record_bytes(record));
    ell_list_free(&record->prices);
    ell_list_free(&record->multipliers);
    ell_list_free(&record->fixed);
    ell_list_free(&record->family);
    ell_record_free(record->children[0], run);
    ell_record_free(record->children[1], run);
    free(record);
}
