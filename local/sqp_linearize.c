/* Calls to the user's functions, and the elimination of the states from their derivatives. */
#include "local/sqp.h"

enum { NEWTON_STEPS = 50, NEWTON_CUTS = 20 };

static const double DIFFERENCE_STEP = 0x1p-26;

bool tmgo_sqp_solve_states(tmgo_sqp *sqp, double *result, const double *vector, bool transposed, const double *x)
{
    if (dense_largest(sqp->states, vector) == 0) {
        dense_fill(sqp->states, result, 0);
        return true;
    }
    sqp->linear_solves++;
    return sqp->solve(sqp->context, result, vector, transposed, x) == 0 && dense_is_finite(sqp->states, result);
}

static bool call_values(tmgo_sqp *sqp, tmgo_sqp_point *at)
{
    if (sqp->evaluations >= sqp->budget || !dense_is_finite(sqp->designs + sqp->states, at->x))
        return false;
    sqp->evaluations++;
    return sqp->values(sqp->context, at->values, at->x) == 0 &&
           dense_is_finite(1 + sqp->constraints + sqp->states, at->values);
}

static double relative_to_states(const tmgo_sqp *sqp, const double *change, const double *x)
{
    double largest = dense_largest(sqp->states, change);
    return largest == 0 ? 0 : largest / larger(dense_largest(sqp->states, x + sqp->designs), 1e-6);
}

/* Newton's method with step halving. The fall of the residual predicts the next step, which saves its solve. */
static bool converge_states(tmgo_sqp *sqp, tmgo_sqp_point *at)
{
    int count = sqp->states;
    double *states = at->x + sqp->designs;
    double *residuals = sqp_residuals(sqp, at);
    double *step = sqp->work[0];
    for (int iteration = 0; iteration < NEWTON_STEPS; iteration++) {
        double before = dense_norm(count, residuals);
        if (!tmgo_sqp_solve_states(sqp, step, residuals, false, at->x))
            return false;
        double error = relative_to_states(sqp, step, at->x);
        if (error <= 1e-14)
            return true;
        dense_add(count, states, -1, step);
        for (int cuts = 0; !call_values(sqp, at) || (dense_norm(count, residuals) >= before && error > 1e-9); cuts++) {
            if (cuts == NEWTON_CUTS)
                return false;
            dense_scale(count, step, 0.5);
            dense_add(count, states, 1, step);
        }
        if (error <= 1e-9 || smaller(error, 1) * dense_norm(count, residuals) <= 1e-13 * before)
            return true;
    }
    return false;
}

bool tmgo_sqp_evaluate(tmgo_sqp *sqp, tmgo_sqp_point *at)
{
    return call_values(sqp, at) && (sqp->states == 0 || !sqp_is_nested(sqp) || converge_states(sqp, at));
}

static bool difference_column(tmgo_sqp *sqp, int design, double step)
{
    const tmgo_sqp_point *at = &sqp->current;
    sqp_copy_point(sqp, &sqp->probe, at);
    sqp->probe.x[design] = clamped(at->x[design] + step, sqp->lower[design], sqp->upper[design]);
    step = sqp->probe.x[design] - at->x[design];
    if (step == 0 || !tmgo_sqp_evaluate(sqp, &sqp->probe))
        return false;
    for (int i = 0; i <= sqp->constraints; i++)
        sqp->reduced[i * sqp->designs + design] = (sqp->probe.values[i] - at->values[i]) / step;
    return true;
}

static bool reduce_by_differences(tmgo_sqp *sqp)
{
    dense_fill((1 + sqp->constraints) * sqp->designs, sqp->reduced, 0);
    for (int j = 0; j < sqp->designs; j++) {
        double x = sqp->current.x[j];
        double step = DIFFERENCE_STEP * larger(sqp->sizes[j], fabs(x));
        if (x + step > sqp->upper[j])
            step = -step;
        if (sqp->lower[j] < sqp->upper[j] && !difference_column(sqp, j, step) && !difference_column(sqp, j, -step))
            return false;
    }
    return true;
}

static const double *state_gradient(const tmgo_sqp *sqp, int function)
{
    return sqp->jacobian + (size_t)function * (sqp->designs + sqp->states) + sqp->designs;
}

static bool reduce_directly(tmgo_sqp *sqp)
{
    const double *x = sqp->current.x;
    double *unit = sqp->work[0];
    double *column = sqp->work[1];
    dense_fill(sqp->designs, unit, 0);
    for (int j = 0; j < sqp->designs; j++) {
        double *sensitivity = sqp->sensitivities + (size_t)j * sqp->states;
        unit[j] = -1;
        if (sqp->multiply(sqp->context, column, unit, 0, x) != 0 ||
            !tmgo_sqp_solve_states(sqp, sensitivity, column, false, x))
            return false;
        unit[j] = 0;
        for (int i = 0; i <= sqp->constraints; i++)
            sqp->reduced[i * sqp->designs + j] += dense_dot(sqp->states, state_gradient(sqp, i), sensitivity);
    }
    dense_fill(sqp->states, sqp->newton_step, 0);
    if (sqp_is_nested(sqp))
        return true;
    if (!tmgo_sqp_solve_states(sqp, sqp->newton_step, sqp_residuals(sqp, &sqp->current), false, x))
        return false;
    dense_scale(sqp->states, sqp->newton_step, -1);
    for (int i = 0; i <= sqp->constraints; i++)
        sqp->drifts[i] = dense_dot(sqp->states, state_gradient(sqp, i), sqp->newton_step);
    return true;
}

static bool reduce_by_adjoints(tmgo_sqp *sqp)
{
    double *adjoint = sqp->work[0];
    double *product = sqp->work[1];
    for (int i = 0; i <= sqp->constraints; i++) {
        if (!tmgo_sqp_solve_states(sqp, adjoint, state_gradient(sqp, i), true, sqp->current.x) ||
            sqp->multiply(sqp->context, product, adjoint, 1, sqp->current.x) != 0)
            return false;
        dense_add(sqp->designs, sqp->reduced + i * sqp->designs, -1, product);
        if (!sqp_is_nested(sqp))
            sqp->drifts[i] = -dense_dot(sqp->states, adjoint, sqp_residuals(sqp, &sqp->current));
    }
    return true;
}

static bool reduce_gradients(tmgo_sqp *sqp)
{
    if (sqp->gradients(sqp->context, sqp->jacobian, sqp->current.x) != 0)
        return false;
    for (int i = 0; i <= sqp->constraints; i++)
        dense_copy(sqp->designs, sqp->reduced + i * sqp->designs, state_gradient(sqp, i) - sqp->designs);
    return sqp->states == 0 || (sqp_is_direct(sqp) ? reduce_directly(sqp) : reduce_by_adjoints(sqp));
}

bool tmgo_sqp_linearize(tmgo_sqp *sqp)
{
    for (int j = 0; j < sqp->designs; j++)
        sqp->sizes[j] = typical_size(sqp->current.x[j], sqp->lower[j], sqp->upper[j]);
    dense_fill(1 + sqp->constraints, sqp->drifts, 0);
    if (!(sqp_uses_differences(sqp) ? reduce_by_differences(sqp) : reduce_gradients(sqp)))
        return false;
    for (int i = 0; i <= sqp->constraints; i++) {
        double *row = sqp->reduced + i * sqp->designs;
        sqp->scales[i] = 0;
        for (int j = 0; j < sqp->designs; j++) {
            /* A root has an infinite slope at the edge of its domain. A steep one steers the same way. */
            if (!isfinite(row[j]))
                row[j] = isnan(row[j]) ? 0 : copysign(1e4 * (1 + fabs(sqp->current.values[i])), row[j]);
            sqp->scales[i] = larger(fabs(row[j]) * sqp->sizes[j], sqp->scales[i]);
        }
    }
    return true;
}

bool tmgo_sqp_complete_step(tmgo_sqp *sqp)
{
    int count = sqp->states;
    double *step = sqp->step + sqp->designs;
    double *load = sqp->work[0];
    const double *residuals = sqp_residuals(sqp, &sqp->current);
    dense_fill(count, step, 0);
    sqp->state_error = 0;
    sqp->step_is_mostly_design = true;
    if (count == 0 || (sqp_is_nested(sqp) && !sqp_is_direct(sqp)))
        return true;
    if (sqp->multiply(sqp->context, load, sqp->step, 0, sqp->current.x) != 0)
        return false;
    double residual = dense_norm(count, residuals);
    sqp->step_is_mostly_design = sqp_is_nested(sqp) || residual <= dense_norm(count, load);
    if (sqp_is_direct(sqp)) {
        dense_copy(count, step, sqp->newton_step);
        for (int j = 0; j < sqp->designs; j++)
            dense_add(count, step, sqp->step[j], sqp->sensitivities + (size_t)j * count);
        sqp->state_error = relative_to_states(sqp, sqp->newton_step, sqp->current.x);
        return true;
    }
    /* One solve gives the sum of both parts of the step. The Newton part is taken to be in proportion to its load. */
    dense_add(count, load, 1, residuals);
    if (!tmgo_sqp_solve_states(sqp, step, load, false, sqp->current.x))
        return false;
    dense_scale(count, step, -1);
    if (residual > 0)
        sqp->state_error = relative_to_states(sqp, step, sqp->current.x) * residual / dense_norm(count, load);
    return true;
}
