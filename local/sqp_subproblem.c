/* The quadratic subproblem in the design variables, and its Hessian. */
#include "local/sqp.h"

static const double LONGEST_STEP = 1e3;     /* in typical sizes */
static const double LEAST_CURVATURE = 1e-9; /* bounds the free minimum's distance, and with it the cancellation */

/* The curvature at which the objective's slope moves variable j by its typical size. */
static double unit_curvature(const tmgo_sqp *sqp, int j)
{
    double scale = sqp->scales[0] > 0 ? sqp->scales[0] : 1e-6;
    return clamped(scale / (sqp->sizes[j] * sqp->sizes[j]), 1e-150, 1e150);
}

void tmgo_sqp_reset_curvature(tmgo_sqp *sqp)
{
    int n = sqp->designs;
    dense_fill(n * n, sqp->curvature, 0);
    for (int j = 0; j < n; j++)
        sqp->curvature[j * n + j] = 2 * unit_curvature(sqp, j);
    sqp->updates = 0;
}

void tmgo_sqp_lagrangian_gradient(const tmgo_sqp *sqp, double *gradient)
{
    dense_copy(sqp->designs, gradient, sqp->reduced);
    for (int i = 0; i < sqp->constraints; i++)
        if (sqp->multipliers[i] != 0)
            dense_add(sqp->designs, gradient, sqp->multipliers[i], sqp_constraint_gradient(sqp, i));
}

/* BFGS, with Powell's damping where the step shows too little curvature. */
void tmgo_sqp_update_curvature(tmgo_sqp *sqp, const double *step, double *change)
{
    int n = sqp->designs;
    double *image = sqp->work[0];
    dense_multiply(n, n, image, sqp->curvature, step);
    double expected = dense_dot(n, step, image);
    double seen = dense_dot(n, step, change);
    if (!(expected > 1e-300 && isfinite(expected) && isfinite(seen)))
        return;
    /* BFGS soon raises a curvature that is too low, but is slow to lower one that is too high. */
    double shrink = seen < 0 ? 1 : clamped(seen / expected, sqp->updates == 0 ? 0.01 : 0.5, 1);
    dense_scale(n, image, shrink);
    expected *= shrink;
    if (seen < 0.2 * expected) {
        double share = 0.8 * expected / (expected - seen);
        dense_scale(n, change, share);
        dense_add(n, change, 1 - share, image);
        seen = 0.2 * expected;
    }
    for (int i = 0; i < n; i++) {
        double *row = sqp->curvature + i * n;
        double gain = change[i] / seen;
        double loss = image[i] / expected;
        for (int j = 0; j < n; j++)
            row[j] = shrink * row[j] + gain * change[j] - loss * image[j];
    }
    sqp->updates++;
}

/* The multipliers of the constraints, and those of the residuals that make the Lagrangian stationary in the states. */
static bool find_all_multipliers(tmgo_sqp *sqp, double *multipliers)
{
    int length = sqp->designs + sqp->states;
    double *load = sqp->work[0];
    dense_copy(sqp->constraints, multipliers, sqp->multipliers);
    dense_fill(sqp->states, load, 0);
    for (int i = 0; i <= sqp->constraints; i++)
        dense_add(sqp->states, load, i == 0 ? -1 : -multipliers[i - 1],
                  sqp->jacobian + (size_t)i * length + sqp->designs);
    return tmgo_sqp_solve_states(sqp, multipliers + sqp->constraints, load, true, sqp->current.x);
}

/* Adds Z' W v to `sum`, where W is the Hessian of the Lagrangian, the columns of Z span the null space of the
 * residuals, and v is in work[0]. */
static bool add_reduced_product(tmgo_sqp *sqp, double *sum, const double *multipliers)
{
    double *product = sqp->work[1];
    if (sqp->hessian(sqp->context, product, sqp->work[0], multipliers, sqp->current.x) != 0)
        return false;
    for (int j = 0; j < sqp->designs && sqp->states > 0; j++)
        product[j] += dense_dot(sqp->states, sqp->sensitivities + (size_t)j * sqp->states, product + sqp->designs);
    dense_add(sqp->designs, sum, 1, product);
    return dense_is_finite(sqp->designs, product);
}

static bool set_exact_hessian(tmgo_sqp *sqp)
{
    int n = sqp->designs;
    double *vector = sqp->work[0];
    double *multipliers = sqp->work[2];
    if (!find_all_multipliers(sqp, multipliers))
        return false;
    dense_fill(n * n, sqp->qp.hessian, 0);
    dense_fill(n, vector, 0);
    for (int j = 0; j < n; j++) {
        vector[j] = 1;
        if (sqp->states > 0)
            dense_copy(sqp->states, vector + n, sqp->sensitivities + (size_t)j * sqp->states);
        if (!add_reduced_product(sqp, sqp->qp.hessian + j * n, multipliers))
            return false;
        vector[j] = 0;
    }
    dense_copy(sqp->states, vector + n, sqp->newton_step);
    return sqp->states == 0 || add_reduced_product(sqp, sqp->qp.gradient, multipliers);
}

/* At a minimum the Hessian need only be positive along the held constraints. Adding a multiple of their squared misses
 * makes it positive everywhere, and does not move a solution that holds them. */
static void stiffen_held_constraints(tmgo_sqp *sqp, double stiffness)
{
    tmgo_qp *qp = &sqp->qp;
    int n = sqp->designs;
    for (int i = 0; i < sqp->constraints + n; i++) {
        if (sqp->sides[i] == 0 || qp->scales[i] == 0)
            continue;
        double weight = stiffness / (qp->scales[i] * qp->scales[i]);
        double target = sqp->sides[i] > 0 ? qp->upper[i] : qp->lower[i];
        if (i >= sqp->constraints) {
            qp->hessian[(i - sqp->constraints) * (n + 1)] += weight;
            qp->gradient[i - sqp->constraints] -= weight * target;
            continue;
        }
        const double *row = sqp_constraint_gradient(sqp, i);
        for (int j = 0; j < n; j++)
            dense_add(n, qp->hessian + j * n, weight * row[j], row);
        dense_add(n, qp->gradient, -weight * target, row);
    }
}

static bool factor_with_shift(tmgo_sqp *sqp, double shift)
{
    for (int j = 0; j < sqp->designs; j++)
        sqp->qp.hessian[j * (sqp->designs + 1)] += shift * unit_curvature(sqp, j);
    return tmgo_qp_factor(&sqp->qp);
}

/* False where the exact Hessian is undefined or not convex along the held constraints. */
static bool factor_exact_hessian(tmgo_sqp *sqp)
{
    int n = sqp->designs;
    if (!set_exact_hessian(sqp))
        return false;
    if (factor_with_shift(sqp, LEAST_CURVATURE))
        return true;
    double stiffness = 0;
    for (int i = 0; i < n * n; i++)
        stiffness = larger(fabs(sqp->qp.hessian[i]) * sqp->sizes[i / n] * sqp->sizes[i % n], stiffness);
    for (int attempt = 0; attempt < 4; attempt++) {
        stiffen_held_constraints(sqp, stiffness);
        if (tmgo_qp_factor(&sqp->qp))
            return true;
        stiffness *= 10;
    }
    return false;
}

static bool factor_estimate(tmgo_sqp *sqp)
{
    dense_copy(sqp->designs, sqp->qp.gradient, sqp->reduced);
    dense_copy(sqp->designs * sqp->designs, sqp->qp.hessian, sqp->curvature);
    return factor_with_shift(sqp, LEAST_CURVATURE);
}

static void set_bounds(tmgo_sqp *sqp)
{
    tmgo_qp *qp = &sqp->qp;
    int m = sqp->constraints;
    qp->rows = sqp_constraint_gradient(sqp, 0);
    for (int i = 0; i < m; i++) {
        double value = sqp->current.values[1 + i] + sqp->drifts[1 + i];
        qp->lower[i] = sqp->constraint_lower[i] - value;
        qp->upper[i] = sqp->constraint_upper[i] - value;
        qp->scales[i] = sqp->scales[1 + i];
    }
    for (int j = 0; j < sqp->designs; j++) {
        qp->lower[m + j] = larger(sqp->lower[j] - sqp->current.x[j], -LONGEST_STEP * sqp->sizes[j]);
        qp->upper[m + j] = smaller(sqp->upper[j] - sqp->current.x[j], LONGEST_STEP * sqp->sizes[j]);
        qp->scales[m + j] = sqp->sizes[j];
    }
}

static void take_solution(tmgo_sqp *sqp)
{
    const tmgo_qp *qp = &sqp->qp;
    int m = sqp->constraints;
    dense_copy(sqp->designs, sqp->step, qp->x);
    for (int i = 0; i < m + sqp->designs; i++) {
        int side = qp->sides[i];
        bool is_step_limit = i >= m && fabs(side > 0 ? qp->upper[i] : qp->lower[i]) == LONGEST_STEP * sqp->sizes[i - m];
        sqp->sides[i] = is_step_limit ? 0 : side;
        sqp->multipliers[i] = is_step_limit ? 0 : qp->multipliers[i];
        if (qp->lower[i] != qp->upper[i] && side * sqp->multipliers[i] < 0)
            sqp->multipliers[i] = 0;
    }
}

bool tmgo_sqp_solve_subproblem(tmgo_sqp *sqp)
{
    set_bounds(sqp);
    dense_copy(sqp->designs, sqp->qp.gradient, sqp->reduced);
    /* The exact Hessian needs multipliers, which the first step provides. */
    bool exact = sqp->hessian && (sqp->iterations > 0 || sqp->constraints == 0) && factor_exact_hessian(sqp);
    if (!exact && !factor_estimate(sqp)) {
        tmgo_sqp_reset_curvature(sqp);
        if (!factor_estimate(sqp))
            return false;
    }
    if (!tmgo_qp_solve(&sqp->qp))
        return false;
    take_solution(sqp);
    return true;
}
