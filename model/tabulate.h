/* Finds the parts of a tape that are functions of one slot which they use more than once, and replaces each with a
 * table (model/range_table.h). On wide boxes that removes their overestimation, and most of their cost. */
#ifndef TMGO_MODEL_TABULATE_H
#define TMGO_MODEL_TABULATE_H

#include "model/tape_intervals.h"

/* The new tape has the same variables and outputs, holds on `box`, lives in the arena, and fits the scratch of the
 * old one. `cost` receives the counted operations that it takes to build. NULL if there is nothing to tabulate, if the
 * cost would pass `budget`, or without memory. */
const tmgo_tape *vtape_tabulate(tmgo_arena *arena, double *cost, const tmgo_tape *tape, vtape_scratch *scratch,
                                const tmgo_interval *box, double budget) LANE_SYMBOL(vtape_tabulate);

#endif
