/* Backtracking on the merit function: the objective plus a penalty on each violation. */
#include "local/sqp.h"

#include <float.h>

enum { LINE_SEARCH_TRIALS = 16 };

static const double SUFFICIENT_DECREASE = 1e-4;
static const double LONGEST_FIRST_TRY = 10; /* in typical sizes */

static double residual_of(const tmgo_sqp *sqp, const tmgo_sqp_point *at)
{
    return sqp_is_nested(sqp) ? 0 : dense_norm(sqp->states, sqp_residuals(sqp, at));
}

static double penalty_at(const tmgo_sqp *sqp, const tmgo_sqp_point *at)
{
    double sum = sqp->state_penalty * residual_of(sqp, at);
    for (int i = 0; i < sqp->constraints; i++)
        sum += sqp->penalties[i] * fabs(sqp_excess(sqp, i, at->values[1 + i]));
    return sum;
}

/* A penalty rises at once to what descent needs, and falls slowly. */
static double next_penalty(double penalty, double needed)
{
    return larger(needed, 0.5 * (penalty + needed));
}

double tmgo_sqp_merit_slope(tmgo_sqp *sqp)
{
    int n = sqp->designs;
    double slope = dense_dot(n, sqp->reduced, sqp->step) + sqp->drifts[0];
    double drift = fabs(sqp->drifts[0]);
    for (int i = 0; i < sqp->constraints; i++) {
        double value = sqp->current.values[1 + i];
        double predicted = value + sqp->drifts[1 + i] + dense_dot(n, sqp_constraint_gradient(sqp, i), sqp->step);
        double excess = fabs(sqp_excess(sqp, i, value));
        /* Without a floor, a constraint whose multiplier is zero could be violated at no cost. */
        double least = 1e-3 * sqp->scales[0] / larger(sqp->scales[1 + i] + excess, 1e-3);
        sqp->penalties[i] = next_penalty(sqp->penalties[i], larger(1.5 * fabs(sqp->multipliers[i]), least));
        slope += sqp->penalties[i] * (fabs(sqp_excess(sqp, i, predicted)) - excess);
        drift += sqp->penalties[i] * fabs(sqp->drifts[1 + i]);
    }
    /* This penalty needs no multipliers: it only has to outweigh what the Newton step of the states costs. */
    double residual = residual_of(sqp, &sqp->current);
    double least_gain = 1e-3 * sqp->scales[0] * smaller(sqp->state_error, 1);
    if (residual > 0)
        sqp->state_penalty = next_penalty(sqp->state_penalty, (2 * drift + least_gain) / residual);
    return slope - sqp->state_penalty * residual;
}

double tmgo_sqp_merit_noise(const tmgo_sqp *sqp)
{
    double size = fabs(sqp->current.values[0]);
    for (int i = 0; i < sqp->constraints; i++)
        if (sqp->sides[i] != 0)
            size += sqp->penalties[i] * (sqp->scales[1 + i] + fabs(sqp->current.values[1 + i]));
    return 4 * DBL_EPSILON * size;
}

static void clamp_trial(tmgo_sqp *sqp, bool whole_step)
{
    for (int j = 0; j < sqp->designs; j++) {
        int side = whole_step ? sqp->sides[sqp->constraints + j] : 0;
        double x = side == 0 ? sqp->trial.x[j] : side > 0 ? sqp->upper[j] : sqp->lower[j];
        sqp->trial.x[j] = clamped(x, sqp->lower[j], sqp->upper[j]);
    }
}

/* How much the merit function rises from the current point to the trial. */
static double rise_at_trial(tmgo_sqp *sqp)
{
    if (!tmgo_sqp_evaluate(sqp, &sqp->trial))
        return INFINITY;
    return sqp->trial.values[0] - sqp->current.values[0] + penalty_at(sqp, &sqp->trial) -
           penalty_at(sqp, &sqp->current);
}

/* A good step along curved constraints can raise the merit function. This moves the trial back onto them. */
static bool correct_trial(tmgo_sqp *sqp, double length)
{
    double *misses = sqp->work[1];
    double *move = sqp->work[2];
    if (residual_of(sqp, &sqp->trial) > 0) {
        if (!tmgo_sqp_solve_states(sqp, move, sqp_residuals(sqp, &sqp->trial), false, sqp->current.x))
            return false;
        dense_add(sqp->states, sqp->trial.x + sqp->designs, -1, move);
        return true;
    }
    dense_fill(sqp->constraints + sqp->designs, misses, 0);
    for (int i = 0; i < sqp->constraints; i++) {
        if (sqp->sides[i] == 0)
            continue;
        double bound = (sqp->sides[i] > 0 ? sqp->constraint_upper : sqp->constraint_lower)[i];
        misses[i] = sqp->trial.values[1 + i] - bound - (1 - length) * (sqp->current.values[1 + i] - bound);
    }
    dense_fill(sqp->designs, move, 0);
    tmgo_qp_correct(&sqp->qp, move, misses);
    double reach = dense_norm(sqp->designs, move);
    dense_add(sqp->designs, sqp->trial.x, 1, move);
    clamp_trial(sqp, length == 1);
    return reach > 0 && reach < length * dense_norm(sqp->designs, sqp->step);
}

double tmgo_sqp_search_line(tmgo_sqp *sqp, double slope)
{
    double noise = tmgo_sqp_merit_noise(sqp);
    double length = 1;
    for (int j = 0; j < sqp->designs; j++)
        length = smaller(LONGEST_FIRST_TRY * sqp->sizes[j] / fabs(sqp->step[j]), length);
    for (int trials = 0; trials < LINE_SEARCH_TRIALS; trials++) {
        sqp_copy_point(sqp, &sqp->trial, &sqp->current);
        dense_add(sqp->designs + sqp->states, sqp->trial.x, length, sqp->step);
        clamp_trial(sqp, length == 1);
        double allowed = SUFFICIENT_DECREASE * length * smaller(slope, 0) + noise;
        double rise = rise_at_trial(sqp);
        if (rise <= allowed)
            return length;
        bool violation_is_to_blame = isfinite(rise) && rise < 2 * penalty_at(sqp, &sqp->trial) - 0.1 * length * slope;
        if (trials < 3 && violation_is_to_blame && correct_trial(sqp, length) && rise_at_trial(sqp) <= allowed)
            return length;
        length *= isfinite(rise) ? clamped(-0.5 * length * slope / (rise - length * slope), 0.1, 0.5) : 0.3;
        if (-length * slope <= noise)
            break;
    }
    return 0;
}
