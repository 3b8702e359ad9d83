/* A tape's objective as one flat sum, and the independent groups of its terms. */
#ifndef TMGO_GO_STRUCTURE_SUM_H
#define TMGO_GO_STRUCTURE_SUM_H

#include "model/tape.h"

/* constant + the weighted slots of some tape */
typedef struct tmgo_sum {
    const tmgo_term *terms;
    int count;
    tmgo_interval constant;
} tmgo_sum;

/* The first output, with the sums within it opened. No term is a sum, and each has a slot of its own. A failure is
 * recorded in the arena. */
tmgo_sum tmgo_sum_of_tape(tmgo_arena *arena, const tmgo_tape *tape);

/* Sorts the terms into as many sums as share no variable, and returns their count. Their constants are 0. Returns 0
 * without memory. */
int tmgo_sum_groups(tmgo_sum **groups, tmgo_arena *arena, const tmgo_tape *tape, tmgo_sum sum);

#endif
