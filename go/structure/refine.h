/* Cutting the tuples that hold the bound down. */
#ifndef TMGO_GO_STRUCTURE_REFINE_H
#define TMGO_GO_STRUCTURE_REFINE_H

#include "go/structure/grid.h"

typedef struct tmgo_refinement {
    double threshold;   /* tuples on which the objective is above it go */
    double least_error; /* tuples that lose less are left alone */
} tmgo_refinement;

/* A tuple holds the bound down if its own lies above that by less than half of what it may gain. The other tuples
 * sleep: their bounds rise as those of other bags are refined, and most are dropped without a cut. So the errors of
 * distant bags, which all lower one another's bounds, do not make every bag's tuples small. */
static inline bool tmgo_refinement_wants(const tmgo_refinement *refinement, double excess, double error)
{
    return error >= refinement->least_error && !(excess > 0.5 * error);
}

/* Chooses the variables to cut, given the error of each, and returns their bits. Marks the cells that this cuts, of
 * the table's own separator and of its children's. */
int tmgo_refine_order(const tmgo_grid *grid, const tmgo_table *table, tmgo_tuple tuple, const double *errors);

/* While the tuples from `first_new` on are those to cut, these two deal with an earlier one. Its place goes to the last
 * of those before `first_new`. */
void tmgo_refine_drop(tmgo_table *table, int index);
void tmgo_refine_put_last(tmgo_table *table, int index);

/* After its parent's orders and its own: cuts the marked cells, and sets `next_count`.
 * Both return false without memory. */
bool tmgo_refine_cells(tmgo_table *table);

/* After that has been done for all tables: cuts the tuples. Those from `first_new` on then need their bounds. */
bool tmgo_refine_tuples(const tmgo_grid *grid, tmgo_table *table);

#endif
