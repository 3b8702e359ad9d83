/* The SQP solver's public calls. */
#include "local/sqp.h"

#include "base/error.h"
#include "base/fp_mode.h"

#include <stdlib.h>

/* These keep every index into a dense matrix within an int. */
enum { MOST_DESIGNS = 10000, MOST_CONSTRAINTS = 100000, MOST_STATES = 1000000000 };

static void allocate(tmgo_sqp *sqp)
{
    size_t n = sqp->designs;
    size_t m = sqp->constraints;
    size_t all = 1 + n + m + sqp->states;
    const struct {
        double **array;
        size_t length;
    } arrays[] = {
        {&sqp->lower, n},
        {&sqp->upper, n},
        {&sqp->constraint_lower, m},
        {&sqp->constraint_upper, m},
        {&sqp->current.x, all},
        {&sqp->current.values, all},
        {&sqp->trial.x, all},
        {&sqp->trial.values, all},
        {&sqp->probe.x, all},
        {&sqp->probe.values, all},
        {&sqp->best_feasible.x, all},
        {&sqp->best_feasible.values, all},
        {&sqp->sizes, n},
        {&sqp->jacobian, (1 + m) * (n + sqp->states)},
        {&sqp->reduced, (1 + m) * n},
        {&sqp->drifts, 1 + m},
        {&sqp->scales, 1 + m},
        {&sqp->newton_step, sqp->states},
        {&sqp->curvature, n * n},
        {&sqp->step, all},
        {&sqp->penalties, m},
        {&sqp->old_gradient, n},
        {&sqp->weights, m},
        {&sqp->work[0], all},
        {&sqp->work[1], all},
        {&sqp->work[2], all},
        {&sqp->multipliers, m + n},
    };
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++)
        *arrays[i].array = TMGO_ARENA_NEW(&sqp->arena, double, arrays[i].length);
    sqp->sides = TMGO_ARENA_NEW(&sqp->arena, int, m + n);
    tmgo_qp_init(&sqp->qp, &sqp->arena, sqp->designs, sqp->constraints);
    sqp->restoration = tmgo_quasi_newton_new(sqp->designs);
}

tmgo_status tmgo_sqp_new(tmgo_sqp **sqp, int designs, int constraints, int states, tmgo_error **error)
{
    *sqp = NULL;
    if (designs < 0 || constraints < 0 || states < 0)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the counts of designs, constraints and states cannot be negative");
    if (designs > MOST_DESIGNS || constraints > MOST_CONSTRAINTS || states > MOST_STATES)
        return tmgo_fail(error, TMGO_TOO_LARGE, "SQP takes at most %d designs, %d constraints and %d states",
                         MOST_DESIGNS, MOST_CONSTRAINTS, MOST_STATES);
    tmgo_sqp *made = malloc(sizeof *made);
    if (!made)
        return tmgo_fail_memory(error);
    *made = (tmgo_sqp){.designs = designs,
                       .constraints = constraints,
                       .states = states,
                       .method = TMGO_SQP_SIMULTANEOUS_ADJOINT,
                       .tolerance = 1e-9,
                       .budget = 10000,
                       .outcome = TMGO_SQP_UNDEFINED};
    allocate(made);
    if (made->arena.failed || !made->restoration) {
        tmgo_sqp_free(made);
        return tmgo_fail_memory(error);
    }
    dense_fill(designs, made->lower, -INFINITY);
    dense_fill(designs, made->upper, INFINITY);
    dense_fill(constraints, made->constraint_lower, -INFINITY);
    *sqp = made;
    return TMGO_OK;
}

void tmgo_sqp_free(tmgo_sqp *sqp)
{
    if (!sqp)
        return;
    tmgo_quasi_newton_free(sqp->restoration);
    tmgo_arena_clear(&sqp->arena);
    free(sqp->sensitivities);
    free(sqp);
}

void tmgo_sqp_set_functions(tmgo_sqp *sqp, tmgo_sqp_function *values, tmgo_sqp_function *gradients, void *context)
{
    sqp->values = values;
    sqp->gradients = gradients;
    sqp->context = context;
}

void tmgo_sqp_set_state_operators(tmgo_sqp *sqp, tmgo_sqp_operator *solve, tmgo_sqp_operator *multiply)
{
    sqp->solve = solve;
    sqp->multiply = multiply;
}

void tmgo_sqp_set_hessian(tmgo_sqp *sqp, tmgo_sqp_hessian *hessian)
{
    sqp->hessian = hessian;
}

static tmgo_status copy_bounds(int count, double *to_lower, double *to_upper, const double *lower, const double *upper,
                               const char *what, tmgo_error **error)
{
    for (int i = 0; i < count; i++)
        if (isnan(lower[i]) || isnan(upper[i]) || lower[i] > upper[i] || lower[i] == INFINITY || upper[i] == -INFINITY)
            return tmgo_fail(error, TMGO_BAD_INPUT, "no number lies within the bounds of %s %d", what, i);
    dense_copy(count, to_lower, lower);
    dense_copy(count, to_upper, upper);
    return TMGO_OK;
}

tmgo_status tmgo_sqp_set_bounds(tmgo_sqp *sqp, const double *lower, const double *upper, tmgo_error **error)
{
    return copy_bounds(sqp->designs, sqp->lower, sqp->upper, lower, upper, "design variable", error);
}

tmgo_status tmgo_sqp_set_constraint_bounds(tmgo_sqp *sqp, const double *lower, const double *upper, tmgo_error **error)
{
    return copy_bounds(sqp->constraints, sqp->constraint_lower, sqp->constraint_upper, lower, upper, "constraint",
                       error);
}

tmgo_status tmgo_sqp_set_method(tmgo_sqp *sqp, tmgo_sqp_method method, tmgo_error **error)
{
    if ((unsigned)method > TMGO_SQP_SIMULTANEOUS_ADJOINT)
        return tmgo_fail(error, TMGO_BAD_INPUT, "there is no SQP method %d", (int)method);
    sqp->method = method;
    return TMGO_OK;
}

tmgo_status tmgo_sqp_set_tolerance(tmgo_sqp *sqp, double tolerance, tmgo_error **error)
{
    if (isnan(tolerance) || tolerance < 1e-15 || tolerance >= 1)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the SQP tolerance must be at least 1e-15 and below 1");
    sqp->tolerance = tolerance;
    return TMGO_OK;
}

tmgo_status tmgo_sqp_set_budget(tmgo_sqp *sqp, long evaluations, tmgo_error **error)
{
    if (evaluations < 1)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the SQP budget must be at least one evaluation");
    sqp->budget = evaluations;
    return TMGO_OK;
}

static const char *setup_fault(const tmgo_sqp *sqp, const double *x)
{
    if (!sqp->values)
        return "has no function for the values";
    if (sqp->states > 0 && !sqp->solve)
        return "has states, but no operator that solves for them";
    if (sqp->states > 0 && !sqp->multiply && !sqp_uses_differences(sqp))
        return "has states, but no operator that multiplies by dr/du";
    if (sqp->hessian && sqp_uses_differences(sqp))
        return "has exact second derivatives, but first derivatives by differences";
    if (sqp->hessian && sqp->states > 0 && !sqp_is_direct(sqp))
        return "has states and exact second derivatives, which need a method with direct sensitivities";
    if (!dense_is_finite(sqp->designs + sqp->states, x))
        return "has a start that is not finite";
    return NULL;
}

static void run(tmgo_sqp *sqp, double *x)
{
    int held = sqp->constraints + sqp->designs;
    sqp->iterations = sqp->evaluations = sqp->linear_solves = 0;
    sqp->random.state = 0;
    dense_fill(held, sqp->multipliers, 0);
    memset(sqp->sides, 0, (size_t)held * sizeof *sqp->sides);
    dense_copy(sqp->designs + sqp->states, sqp->current.x, x);
    for (int j = 0; j < sqp->designs; j++)
        sqp->current.x[j] = clamped(x[j], sqp->lower[j], sqp->upper[j]);
    sqp->outcome = tmgo_sqp_run(sqp);
    dense_copy(sqp->designs + sqp->states, x, sqp->current.x);
}

tmgo_status tmgo_sqp_minimize(tmgo_sqp *sqp, double *x, tmgo_error **error)
{
    const char *fault = setup_fault(sqp, x);
    if (fault)
        return tmgo_fail(error, TMGO_BAD_INPUT, "the SQP problem %s", fault);
    if (sqp_is_direct(sqp) && !sqp->sensitivities) {
        sqp->sensitivities = calloc((size_t)sqp->designs * sqp->states + 1, sizeof *sqp->sensitivities);
        if (!sqp->sensitivities)
            return tmgo_fail_memory(error);
    }
    tmgo_fp_mode mode = tmgo_fp_enter();
    run(sqp, x);
    tmgo_fp_leave(mode);
    return TMGO_OK;
}

tmgo_sqp_outcome tmgo_sqp_result(const tmgo_sqp *sqp)
{
    return sqp->outcome;
}

double tmgo_sqp_value(const tmgo_sqp *sqp)
{
    return sqp->outcome == TMGO_SQP_UNDEFINED ? NAN : sqp->current.values[0];
}

double tmgo_sqp_violation(const tmgo_sqp *sqp)
{
    if (sqp->outcome == TMGO_SQP_UNDEFINED)
        return INFINITY;
    double largest = dense_largest(sqp->states, sqp_residuals(sqp, &sqp->current));
    for (int i = 0; i < sqp->constraints; i++)
        largest = larger(fabs(sqp_excess(sqp, i, sqp->current.values[1 + i])), largest);
    return largest;
}

const double *tmgo_sqp_multipliers(const tmgo_sqp *sqp)
{
    return sqp->multipliers;
}

const int *tmgo_sqp_active_set(const tmgo_sqp *sqp)
{
    return sqp->sides;
}

long tmgo_sqp_iterations(const tmgo_sqp *sqp)
{
    return sqp->iterations;
}

long tmgo_sqp_evaluations(const tmgo_sqp *sqp)
{
    return sqp->evaluations;
}

long tmgo_sqp_linear_solves(const tmgo_sqp *sqp)
{
    return sqp->linear_solves;
}
