/* Near-exact ranges of a function of one argument, read from a table. The argument's range is cut into equal cells,
 * and row k holds the hull over each run of 2^k cells, so that two overlapping runs cover any interval. */
#ifndef TMGO_MODEL_RANGE_TABLE_H
#define TMGO_MODEL_RANGE_TABLE_H

#include "interval/arithmetic.h"

/* The entries of one run. A run where the function is not proved smooth has an unbounded slope, and one where it is
 * defined nowhere has an empty value. */
enum { TMGO_RUN_VALUE_LO, TMGO_RUN_VALUE_HI, TMGO_RUN_SLOPE_LO, TMGO_RUN_SLOPE_HI, TMGO_RUN_ENTRIES };

typedef struct tmgo_range_table {
    double origin, cell_width; /* cell i starts at origin + i * cell_width, exactly */
    int cell_count, row_count;
    double *runs; /* [row][first cell][entry] */
} tmgo_range_table;

/* The range over x, and if `slope` is not NULL the derivative's. Without `slope` no lane is reported smooth. A lane
 * that leaves the table gets the whole line. */
vinterval vtable_range(const tmgo_range_table *table, vinterval x, vinterval *slope, vmask *smooth)
    LANE_SYMBOL(vtable_range);

/* x without the cells at its ends where the function cannot have a value in c. */
vinterval vtable_reverse(const tmgo_range_table *table, vinterval c, vinterval x) LANE_SYMBOL(vtable_reverse);

#endif
