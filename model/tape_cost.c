/* What each pass over a tape costs on lanes, in counted operations. The figures only steer the search. */
#include "model/tape.h"

typedef struct costs {
    double forward, gradient, backward;
} costs;

static costs function_costs(tmgo_function function)
{
    switch (function) {
    case TMGO_FN_ABS:
    case TMGO_FN_SIGN:
    case TMGO_FN_FLOOR:
    case TMGO_FN_CEIL:
        return (costs){12, 40, 40};
    case TMGO_FN_RECIP:
        return (costs){50, 40, 70};
    case TMGO_FN_SQRT:
        return (costs){70, 100, 40};
    case TMGO_FN_EXP:
        return (costs){100, 25, 120};
    case TMGO_FN_LN:
        return (costs){110, 90, 120};
    case TMGO_FN_SIN:
    case TMGO_FN_COS:
        return (costs){180, 60, 400};
    default:
        return (costs){300, 150, 350};
    }
}

static costs step_costs(const tmgo_step *step)
{
    switch (step->op) {
    case TMGO_STEP_SUM:
        return (costs){8 + 7.0 * step->n, 8 + 9.0 * step->n, 10 + 24.0 * step->n};
    case TMGO_STEP_MUL:
        return (costs){20, 45, 150};
    case TMGO_STEP_SQR:
        return (costs){12, 28, 90};
    case TMGO_STEP_DIV:
        return (costs){60, 95, 110};
    case TMGO_STEP_POWN:
        return (costs){70, 90, 400};
    case TMGO_STEP_TABLE:
        return (costs){70, 25, 200};
    case TMGO_STEP_FUNCTION:
        return function_costs((tmgo_function)step->function);
    case TMGO_STEP_POW:
        return (costs){500, 550, 500};
    case TMGO_STEP_ATAN2:
        return (costs){500, 200, 0};
    default:
        return (costs){8, 40, 30};
    }
}

void tmgo_tape_count_step(tmgo_tape *tape, const tmgo_step *step)
{
    costs cost = step_costs(step);
    tape->cost += cost.forward;
    tape->gradient_cost += cost.gradient;
    tape->backward_cost += cost.backward;
}

double tmgo_step_cost(const tmgo_step *step)
{
    return step_costs(step).forward;
}
