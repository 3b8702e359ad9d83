/* What the search for minimizers may spend. */
#ifndef TMGO_GO_MINIMIZERS_BUDGET_H
#define TMGO_GO_MINIMIZERS_BUDGET_H

#include "base/fp_mode.h"
#include "go/options.h"
#include "go/result.h"

typedef struct tmgo_budget {
    const tmgo_options *options;
    tmgo_result so_far; /* what the monitor sees; it borrows the result's arrays */
    tmgo_fp_mode callers_mode;
    double start, cost, most_cost, next_look, next_monitor;
    uint64_t boxes;
    const char *spent; /* why nothing more may be done, or NULL */
} tmgo_budget;

tmgo_budget tmgo_budget_make(const tmgo_result *result, const tmgo_options *options, tmgo_fp_mode callers_mode);

/* Counts operations, and now and then asks the clock and the monitor. */
void tmgo_budget_charge(tmgo_budget *budget, double cost);

#endif
