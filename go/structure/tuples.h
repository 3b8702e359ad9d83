/* Bounding a bag's terms on its tuples, one tuple in each lane. */
#ifndef TMGO_GO_STRUCTURE_TUPLES_H
#define TMGO_GO_STRUCTURE_TUPLES_H

#include "go/structure/grid.h"

typedef struct tmgo_tuples_kernel {
    /* One worker's scratch, in the grid's arena, once the tables are ready. NULL without memory. */
    void *(*prepare)(tmgo_grid *grid);
    /* Sets the corners and the errors of these tuples. */
    void (*bound)(const tmgo_grid *grid, const tmgo_table *table, int first, int end, void *scratch);
} tmgo_tuples_kernel;

TMGO_KERNEL_TABLE(tmgo_tuples_kernel, tmgo_tuples_kernel);

#endif
