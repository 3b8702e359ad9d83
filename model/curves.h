/* Curves: the parts of a tape that are functions of one slot, and use it more than once. */
#ifndef TMGO_MODEL_CURVES_H
#define TMGO_MODEL_CURVES_H

#include "model/tape.h"

typedef struct tmgo_curve {
    tmgo_tape *tape; /* of one variable and one output */
    int source;      /* the slot of the first tape that it is a function of */
} tmgo_curve;

typedef struct tmgo_curves {
    tmgo_tape *tape; /* the first tape with a TMGO_STEP_TABLE for each curve; its `tables` are left to the caller */
    tmgo_curve *curves;
    int count;
} tmgo_curves;

/* The new tape has no more slots, and no wider sum, than the old one; nor has any curve. The count is 0 if there is no
 * curve, more than `limit`, or no memory. */
tmgo_curves tmgo_tape_find_curves(tmgo_arena *arena, const tmgo_tape *tape, int limit);

bool tmgo_curves_are_equal(const tmgo_curve *a, const tmgo_curve *b);

#endif
