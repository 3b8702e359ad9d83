/* A tape as a linear relaxation: each slot is a quantity, and each nonlinear step lies between planes. For lane sources
 * only. */
#ifndef TMGO_GO_CONSTRAINTS_ENVELOPES_H
#define TMGO_GO_CONSTRAINTS_ENVELOPES_H

#include "go/constraints/relaxation.h"
#include "model/tape.h"

static inline bool tmgo_step_is_nonlinear(const tmgo_step *step)
{
    return step->op != TMGO_STEP_VARIABLE && step->op != TMGO_STEP_CONSTANT && step->op != TMGO_STEP_SUM;
}

/* Each group belongs to a nonlinear step, whose slot is its first quantity. False without memory. */
bool venvelopes_init(vrelaxation *relaxation, tmgo_arena *arena, const tmgo_tape *tape) LANE_SYMBOL(venvelopes_init);

/* Sets the facets from the ranges. They hold wherever the steps are defined and their operands lie in those ranges.
 * `touch` has a value for each slot where curves get one more tangent, or is NULL. */
void venvelopes_set(vrelaxation *relaxation, const tmgo_tape *tape, const double *touch) LANE_SYMBOL(venvelopes_set);

/* About how far a nonlinear step's value at the minimizer is from what its operands give there. */
vec venvelopes_miss(const vrelaxation *relaxation, const tmgo_tape *tape, int slot) LANE_SYMBOL(venvelopes_miss);

#endif
