/* The two passes of min-sum dynamic programming over a grid. Messages have slopes, so that a term's slope cancels
 * against its neighbours' and the bounds converge to second order. False means that the memory ran out. */
#ifndef TMGO_GO_STRUCTURE_MESSAGES_H
#define TMGO_GO_STRUCTURE_MESSAGES_H

#include "go/structure/refine.h"

/* After those of its children: sets a table's `up`. */
bool tmgo_pass_up(const tmgo_grid *grid, tmgo_table *table);

/* After all passes up, and its parent's pass down: bounds the objective on each tuple, drops those above the threshold,
 * orders the cuts of others, and sets the children's `down`. */
bool tmgo_pass_down(const tmgo_grid *grid, tmgo_table *table, const tmgo_refinement *refinement);

/* After all passes up: a lower bound of the objective at the points that the tuples hold. */
double tmgo_grid_bound(const tmgo_grid *grid);

/* Likewise: a point near which that bound is reached, made of the ends of tuples or else of their middles. Only the
 * tree's variables are written. Returns the sum of the magnitudes that the passes handle on the way to it. */
double tmgo_grid_best_point(double *point, const tmgo_grid *grid, bool middles);

#endif
