/* What the SQP solver does where its subproblem is of no help: at undefined points, and where the linearised
 * constraints conflict. */
#include "local/sqp.h"

enum { START_ATTEMPTS = 24 };

static bool prepare_current(tmgo_sqp *sqp)
{
    return tmgo_sqp_evaluate(sqp, &sqp->current) && tmgo_sqp_linearize(sqp);
}

/* Moves each design at random by up to `reach` of its typical size, and stays off the bounds. */
static void perturb(tmgo_sqp *sqp, double *x, double reach, bool upward)
{
    for (int j = 0; j < sqp->designs; j++) {
        double radius = reach * typical_size(x[j], sqp->lower[j], sqp->upper[j]);
        double from = upward ? x[j] : larger(x[j] - radius, sqp->lower[j]);
        double to = smaller(x[j] + radius, sqp->upper[j]);
        x[j] = clamped(from + (to - from) * tmgo_random_unit(&sqp->random), sqp->lower[j], sqp->upper[j]);
    }
}

bool tmgo_sqp_find_defined_point(tmgo_sqp *sqp)
{
    sqp_copy_point(sqp, &sqp->trial, &sqp->current);
    for (int attempt = 0; attempt < START_ATTEMPTS; attempt++) {
        if (prepare_current(sqp))
            return true;
        sqp_copy_point(sqp, &sqp->current, &sqp->trial);
        /* Roots and logarithms are defined above something, so every other attempt goes up. */
        perturb(sqp, sqp->current.x, 0.01 * pow(1.5, attempt), attempt % 2 == 0);
    }
    sqp_copy_point(sqp, &sqp->current, &sqp->trial);
    return false;
}

static double squared_violation(const tmgo_sqp *sqp)
{
    double sum = 0;
    for (int i = 0; i < sqp->constraints; i++) {
        double excess = sqp->weights[i] * sqp_excess(sqp, i, sqp->current.values[1 + i]);
        sum += excess * excess;
    }
    return sum;
}

/* The states of the last defined point, kept in `trial`, start the next solve. */
static bool move_designs(tmgo_sqp *sqp, const double *designs)
{
    sqp_copy_point(sqp, &sqp->current, &sqp->trial);
    dense_copy(sqp->designs, sqp->current.x, designs);
    if (!prepare_current(sqp))
        return false;
    sqp_copy_point(sqp, &sqp->trial, &sqp->current);
    return true;
}

static bool evaluate_violation(void *context, double *value, double *gradient, const double *designs)
{
    tmgo_sqp *sqp = context;
    if (!move_designs(sqp, designs))
        return false;
    *value = squared_violation(sqp);
    dense_fill(sqp->designs, gradient, 0);
    for (int i = 0; i < sqp->constraints; i++) {
        double excess = sqp_excess(sqp, i, sqp->current.values[1 + i]);
        if (excess != 0)
            dense_add(sqp->designs, gradient, 2 * sqp->weights[i] * sqp->weights[i] * excess,
                      sqp_constraint_gradient(sqp, i));
    }
    return true;
}

static bool reduce_violation(tmgo_sqp *sqp)
{
    for (int i = 0; i < sqp->constraints; i++) {
        double scale = sqp->scales[1 + i] + 0.1 * fabs(sqp_excess(sqp, i, sqp->current.values[1 + i]));
        sqp->weights[i] = 1 / larger(scale, 1e-6);
    }
    double before = squared_violation(sqp);
    double *designs = sqp->step;
    tmgo_quasi_newton_problem problem = {
        sqp->designs, sqp->lower, sqp->upper, evaluate_violation, sqp, 60 + 5 * sqp->designs, 1e-8 * before,
    };
    sqp_copy_point(sqp, &sqp->trial, &sqp->current);
    dense_copy(sqp->designs, designs, sqp->current.x);
    double after = tmgo_quasi_newton_minimize(sqp->restoration, designs, &problem).value;
    if (!(after <= 0.5 * before)) {
        /* A symmetric start is often a saddle of the violation. */
        double *other = sqp->old_gradient;
        dense_copy(sqp->designs, other, designs);
        perturb(sqp, other, 0.3, false);
        double retried = tmgo_quasi_newton_minimize(sqp->restoration, other, &problem).value;
        designs = retried < after ? other : designs;
        after = smaller(retried, after);
    }
    if (move_designs(sqp, designs))
        return after <= 0.5 * before;
    sqp_copy_point(sqp, &sqp->current, &sqp->trial);
    return false;
}

bool tmgo_sqp_restore(tmgo_sqp *sqp)
{
    sqp->restoring = true;
    bool restored = reduce_violation(sqp);
    sqp->restoring = false;
    return restored;
}
