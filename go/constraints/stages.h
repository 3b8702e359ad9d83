/* The stages for problems with constraints; `vstage_envelopes` serves the others too. For lane sources only. */
#ifndef TMGO_GO_CONSTRAINTS_STAGES_H
#define TMGO_GO_CONSTRAINTS_STAGES_H

#include "go/constraints/relaxation.h"
#include "go/stage.h"

extern const vstage vstage_fixed_point LANE_SYMBOL(vstage_fixed_point);
extern const vstage vstage_envelopes LANE_SYMBOL(vstage_envelopes);
extern const vstage vstage_lagrangian LANE_SYMBOL(vstage_lagrangian);

/* One forward and one backward pass over all the roots, charged to the bounder. The scratch values then
 * enclose the slots at the feasible points at or below the threshold. Returns whether any lane is still live. */
bool vstep_propagate_all(tmgo_stepper *stepper, vgroup *group, tmgo_bounder bounder, const tmgo_tape *tape,
                         vtape_scratch *scratch) LANE_SYMBOL(vstep_propagate_all);

/* Offers the minimizer of the lowest solved lane to the local search. */
void vstep_suggest_start(const tmgo_stepper *stepper, const vgroup *group, const vrelaxation *relaxation)
    LANE_SYMBOL(vstep_suggest_start);

#endif
