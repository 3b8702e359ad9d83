/* Running a Taylor model program, on one box in each lane. Nothing is allocated. */
#ifndef TMGO_TM_PROGRAM_LANES_H
#define TMGO_TM_PROGRAM_LANES_H

#include "tm/bounders.h"
#include "tm/program.h"

/* `box` has a non-empty interval for each variable; `scratch` has tmgo_tm_program_scratch_size aligned vectors, and
 * holds the results. `ranges` may be NULL, as if every slot were -1.
 *
 * An output encloses its function at each point of the box where that is defined and every operation's value lies in
 * its range. So ranges that were narrowed by a constraint give models that hold where the constraint does.
 * Coefficients are always finite and remainders never empty or NaN; a remainder may be unbounded. */
void vtm_run(const tmgo_tm_program *program, const vinterval *box, const vinterval *ranges, vec *scratch)
    LANE_SYMBOL(vtm_run);

/* Views into the scratch of the last run. */
vtm vtm_output(const tmgo_tm_program *program, int output, const vec *scratch) LANE_SYMBOL(vtm_output);
vtm_frame vtm_run_frame(const tmgo_tm_program *program, const vec *scratch) LANE_SYMBOL(vtm_run_frame);

/* constant + the sum of weights[i] * register i of a combination. May be called many times after one run; each call
 * overwrites that output's last result. */
vtm vtm_combine(const tmgo_tm_program *program, int output, const vec *weights, vinterval constant, vec *scratch)
    LANE_SYMBOL(vtm_combine);

#endif
