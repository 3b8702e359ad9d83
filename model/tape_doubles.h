/* A tape in plain doubles, for searches that prove nothing. */
#ifndef TMGO_MODEL_TAPE_DOUBLES_H
#define TMGO_MODEL_TAPE_DOUBLES_H

#include "model/tape.h"

/* The caller puts a point in the first values, which has room for every slot. False if a step is undefined or
 * overflows there. */
bool tmgo_tape_values(const tmgo_tape *tape, double *values);

/* After tmgo_tape_values: the caller zeroes the adjoints, one for each slot, and gives some slots a weight. The first
 * adjoints become the gradient of that weighted sum. It is always finite; at a kink it is one of the slopes. */
void tmgo_tape_adjoints(const tmgo_tape *tape, const double *values, double *adjoints);

/* The same for one slot, without the preparation. */
void tmgo_tape_gradient(const tmgo_tape *tape, const double *values, double *adjoints, int slot);

#endif
