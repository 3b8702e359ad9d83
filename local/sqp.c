/* The SQP iteration: when to step, to start afresh, to restore feasibility and to stop. */
#include "local/sqp.h"

enum { RESTORATIONS = 8, FRESH_STARTS = 6, SHORT_STEPS = 4 };

/* Values that small are rounding, even where the gradient vanishes with them. */
static const double NEGLIGIBLE_VIOLATION = 1e-20;

typedef enum progress { MOVED, STATIONARY, STUCK } progress;

typedef struct history {
    double first_slope; /* what the objective's slope is measured against when it vanishes at the minimum */
    double value_at_fresh_start;
    int restorations, fresh_starts, short_steps, flat_steps;
    bool has_feasible;
} history;

static bool meets_constraints(const tmgo_sqp *sqp)
{
    for (int i = 0; i < sqp->constraints; i++) {
        double value = sqp->current.values[1 + i];
        /* A steep slope must not excuse a large violation. */
        double scale = smaller(sqp->scales[1 + i], 1e6) + fabs(value);
        if (fabs(sqp_excess(sqp, i, value)) > sqp->tolerance * scale + NEGLIGIBLE_VIOLATION)
            return false;
    }
    return true;
}

static bool is_feasible(const tmgo_sqp *sqp)
{
    return meets_constraints(sqp) && sqp->state_error <= sqp->tolerance;
}

/* What the Lagrangian could still gain over the typical sizes, and from closing the slack of held constraints. */
static double optimality_error(tmgo_sqp *sqp)
{
    double *gradient = sqp->work[0];
    double error = 0;
    tmgo_sqp_lagrangian_gradient(sqp, gradient);
    for (int j = 0; j < sqp->designs; j++)
        error = larger(fabs(gradient[j] + sqp->multipliers[sqp->constraints + j]) * sqp->sizes[j], error);
    for (int i = 0; i < sqp->constraints + sqp->designs; i++)
        if (sqp->sides[i] != 0)
            error = larger(fabs(sqp->multipliers[i] * (sqp->sides[i] > 0 ? sqp->qp.upper : sqp->qp.lower)[i]), error);
    return error;
}

static bool step_is_negligible(const tmgo_sqp *sqp)
{
    for (int j = 0; j < sqp->designs; j++)
        if (fabs(sqp->step[j]) > sqp->tolerance * sqp->sizes[j])
            return false;
    return true;
}

static void exchange_with_trial(tmgo_sqp *sqp)
{
    tmgo_sqp_point kept = sqp->current;
    sqp->current = sqp->trial;
    sqp->trial = kept;
}

static bool move_to_trial(tmgo_sqp *sqp)
{
    int n = sqp->designs;
    tmgo_sqp_lagrangian_gradient(sqp, sqp->old_gradient);
    exchange_with_trial(sqp);
    if (!tmgo_sqp_linearize(sqp)) {
        if (sqp->evaluations < sqp->budget) {
            exchange_with_trial(sqp);
            (void)tmgo_sqp_find_defined_point(sqp);
        }
        return false;
    }
    sqp->iterations++;
    if (!sqp->step_is_mostly_design)
        return true;
    double *change = sqp->work[1];
    tmgo_sqp_lagrangian_gradient(sqp, change);
    dense_add(n, change, -1, sqp->old_gradient);
    dense_subtract(n, sqp->step, sqp->current.x, sqp->trial.x);
    for (int j = 0; j < n; j++)
        if (sqp->step[j] == 0 && sqp->sides[sqp->constraints + j] != 0)
            change[j] = 0;
    tmgo_sqp_update_curvature(sqp, sqp->step, change);
    return true;
}

static void remember_if_best(tmgo_sqp *sqp, history *past)
{
    if (!past->has_feasible || sqp->current.values[0] < sqp->best_feasible.values[0])
        sqp_copy_point(sqp, &sqp->best_feasible, &sqp->current);
    past->has_feasible = true;
}

/* The last step is tiny, but brings the constraints from the tolerance down to rounding. */
static progress finish(tmgo_sqp *sqp)
{
    if (tmgo_sqp_search_line(sqp, 0) > 0)
        exchange_with_trial(sqp);
    return STATIONARY;
}

static progress iterate(tmgo_sqp *sqp, history *past)
{
    if (!tmgo_sqp_solve_subproblem(sqp) || !tmgo_sqp_complete_step(sqp))
        return STUCK;
    bool feasible = is_feasible(sqp);
    double error = feasible ? optimality_error(sqp) : INFINITY;
    double slope = tmgo_sqp_merit_slope(sqp);
    bool negligible = feasible && step_is_negligible(sqp);
    if (feasible)
        remember_if_best(sqp, past);
    /* Once the values no longer tell points apart, the gradient is only expected to reach the tolerance's root. */
    double size = larger(larger(sqp->scales[0], fabs(sqp->current.values[0])), past->first_slope);
    bool nearly = error <= sqrt(sqp->tolerance) * size;
    if (error <= sqp->tolerance * sqp->scales[0] || (negligible && nearly))
        return negligible ? finish(sqp) : STATIONARY;
    past->flat_steps = -slope <= tmgo_sqp_merit_noise(sqp) ? past->flat_steps + 1 : 0;
    double length = negligible || past->flat_steps > 3 ? 0 : tmgo_sqp_search_line(sqp, slope);
    past->short_steps = length < 0.01 ? past->short_steps + 1 : 0;
    if (length == 0)
        return nearly ? STATIONARY : STUCK;
    if (!move_to_trial(sqp))
        return STUCK;
    if (past->short_steps > 1 && nearly && sqp_uses_differences(sqp))
        return STATIONARY;
    return past->short_steps > SHORT_STEPS ? STUCK : MOVED;
}

static void start_afresh(tmgo_sqp *sqp, history *past)
{
    tmgo_sqp_reset_curvature(sqp);
    dense_fill(sqp->constraints, sqp->penalties, 0);
    sqp->state_penalty = 0;
    past->short_steps = 0;
    past->flat_steps = 0;
}

/* False if nothing is left to try. */
static bool recover(tmgo_sqp *sqp, history *past)
{
    if (is_feasible(sqp)) {
        double value = sqp->current.values[0];
        if (past->fresh_starts++ == FRESH_STARTS || !(value < past->value_at_fresh_start - 1e-12 * fabs(value)))
            return false;
        past->value_at_fresh_start = value;
    } else {
        if (past->restorations++ == RESTORATIONS)
            return false;
        bool was_for_states = meets_constraints(sqp);
        if (!tmgo_sqp_restore(sqp) && !was_for_states)
            return false;
        sqp->state_error = 0;
    }
    start_afresh(sqp, past);
    return true;
}

tmgo_sqp_outcome tmgo_sqp_run(tmgo_sqp *sqp)
{
    if (!tmgo_sqp_find_defined_point(sqp))
        return TMGO_SQP_UNDEFINED;
    history past = {.first_slope = smaller(sqp->scales[0], 1), .value_at_fresh_start = INFINITY};
    sqp->state_error = sqp->states > 0 && !sqp_is_nested(sqp) ? INFINITY : 0;
    start_afresh(sqp, &past);
    progress last = MOVED;
    while (sqp->evaluations < sqp->budget && (last == MOVED || recover(sqp, &past))) {
        last = iterate(sqp, &past);
        if (last == STATIONARY)
            return TMGO_SQP_CONVERGED;
    }
    bool spent = sqp->evaluations >= sqp->budget;
    if (!spent && is_feasible(sqp))
        remember_if_best(sqp, &past);
    if (past.has_feasible)
        sqp_copy_point(sqp, &sqp->current, &sqp->best_feasible);
    return spent ? TMGO_SQP_BUDGET : past.has_feasible ? TMGO_SQP_STALLED : TMGO_SQP_INFEASIBLE;
}
