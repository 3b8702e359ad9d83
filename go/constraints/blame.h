/* Which variables are to blame for the width of some slots: a guide for choosing the split. For lane sources only. */
#ifndef TMGO_GO_CONSTRAINTS_BLAME_H
#define TMGO_GO_CONSTRAINTS_BLAME_H

#include "go/stage.h"

/* Hands each slot's blame down to its operands, in proportion to their parts in its width, given the slots' ranges.
 * The variables' entries are then the result. Returns the cost. */
double vblame_hand_down(vec *blame, const tmgo_tape *tape, const vinterval *ranges) LANE_SYMBOL(vblame_hand_down);

/* Makes the variables' blame the group's slopes, in the lanes where there is any. The slopes that the group had keep
 * the given weight against it. */
void vblame_set_slopes(vgroup *group, const vec *blame, int variable_count, double old_weight, vmask lanes)
    LANE_SYMBOL(vblame_set_slopes);

#endif
