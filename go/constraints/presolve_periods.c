#include "go/constraints/presolve.h"

#include <math.h>

/* More than pi, by enough to cover the rounding of a centre up to FARTHEST. */
static const double HALF_PERIOD = 3.15, FARTHEST = 1e9;

/* Whether adding 2 pi to the operand leaves all that the step feeds unchanged. */
static bool passes_period(const tmgo_tape *tape, const bool *aperiodic, int slot, int index)
{
    const tmgo_step *step = &tape->steps[slot];
    if (step->op == TMGO_STEP_FUNCTION)
        return step->function == TMGO_FN_SIN || step->function == TMGO_FN_COS || step->function == TMGO_FN_TAN;
    if (step->op != TMGO_STEP_SUM || aperiodic[slot])
        return false;
    tmgo_interval weight = tape->terms[step->a + index].weight;
    return weight.lo == weight.hi && weight.lo == floor(weight.lo);
}

bool tmgo_presolve_periods(tmgo_problem *problem)
{
    const tmgo_tape *tape = problem->tape;
    bool *aperiodic = TMGO_ARENA_NEW(&problem->arena, bool, tape->slot_count);
    if (!aperiodic)
        return false;
    for (int root = 0; root < tape->output_count; root++)
        aperiodic[tape->outputs[root]] = true;
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--)
        for (int i = 0; i < tmgo_step_operand_count(&tape->steps[slot]); i++)
            aperiodic[tmgo_step_operand(tape, &tape->steps[slot], i)] |= !passes_period(tape, aperiodic, slot, i);
    for (int j = 0; j < tape->variable_count; j++) {
        tmgo_interval inner = problem->inner[j];
        double centre = fmin(fmax(0, inner.lo + 4), inner.hi - 4);
        if (!aperiodic[j] && inner.hi - inner.lo > 8 && fabs(centre) < FARTHEST) {
            problem->outer[j] = problem->inner[j] = (tmgo_interval){centre - HALF_PERIOD, centre + HALF_PERIOD};
            problem->moves_minimizers = true;
        }
    }
    return true;
}
