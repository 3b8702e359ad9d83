/* The objective as a function of its pieces, on a box of their values. */
#ifndef TMGO_GO_STRUCTURE_OUTER_H
#define TMGO_GO_STRUCTURE_OUTER_H

#include "model/tape_intervals.h"

typedef struct tmgo_outer {
    const tmgo_tape *tape;
    vtape_scratch scratch;
    tmgo_interval *slopes; /* of each piece, on the last box that was bounded; the whole line if nothing is known */
    int8_t *ends;          /* by slot: -1 if its least value is wanted, 1 if its greatest, 0 if neither */
} tmgo_outer;

/* False without memory. */
bool tmgo_outer_init(tmgo_outer *outer, tmgo_arena *arena, const tmgo_tape *tape);

/* A lower bound on the box, none of whose ranges is empty; inf if the function is defined nowhere there. */
double tmgo_outer_bound(tmgo_outer *outer, const tmgo_interval *box);

/* Guesses the corner of the box where the function is least, and leaves it in the first `ends`. Returns the value
 * there, or inf. */
double tmgo_outer_corner(tmgo_outer *outer, const tmgo_interval *box);

#endif
