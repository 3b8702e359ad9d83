/* Messages on the tree of a separator's cells. Each tuple sends to its own cell; a receiver needs one bound for all
 * that was sent to its cell, to those around it and to those within it. */
#ifndef TMGO_GO_STRUCTURE_ENVELOPE_H
#define TMGO_GO_STRUCTURE_ENVELOPE_H

#include "go/structure/grid.h"
#include "interval/lanes.h"

/* A lower bound of a + b, if that does not overflow upward. NaN only from inf - inf. Cheaper than a directed sum
 * without special instructions: the products move the rounded sum by at least one place, and a subnormal sum is exact.
 */
static inline double tmgo_sum_below(double a, double b)
{
    double sum = a + b;
    return v_min(sum * (1 - 0x1p-52), sum * (1 + 0x1p-52));
}

/* Makes room for the table's messages in one direction, and says of each cell that no point gets there. */
bool tmgo_envelope_start(double **messages, size_t *capacity, const tmgo_table *table);

/* Afterwards each cell's message lies, on that cell, below every message that any cell had before. Where there is a
 * choice of slope, it cancels that of the `opposite` message, which is needed only for the cells that are cut. */
void tmgo_envelope_finish(double *messages, const double *opposite, const tmgo_table *table);

/* Once both messages are finished: a lower bound of the objective at the points that the tuples hold. */
double tmgo_envelope_least_sum(const tmgo_table *table);

#endif
