/* The insides of the SQP solver. */
#ifndef TMGO_LOCAL_SQP_H
#define TMGO_LOCAL_SQP_H

#include "base/random.h"
#include "local/dense.h"
#include "local/qp.h"
#include "local/quasi_newton.h"

#include <tmgo/sqp.h>

typedef struct tmgo_sqp_point {
    double *x;      /* designs, states */
    double *values; /* objective, constraints, residuals */
} tmgo_sqp_point;

/* Arrays over the "functions" list the objective and then the constraints. */
struct tmgo_sqp {
    tmgo_arena arena;
    int designs, constraints, states;

    tmgo_sqp_function *values, *gradients;
    tmgo_sqp_operator *solve, *multiply;
    tmgo_sqp_hessian *hessian;
    void *context;
    double *lower, *upper, *constraint_lower, *constraint_upper;
    tmgo_sqp_method method;
    double tolerance;
    long budget;

    tmgo_sqp_point current, trial, probe, best_feasible;
    bool restoring; /* makes every method nested */
    double *sizes;  /* typical of each design variable */

    /* The linearisation at the current point, with the states eliminated. */
    double *jacobian;      /* a row as long as x for each function */
    double *reduced;       /* a row over the designs for each function */
    double *drifts;        /* how the Newton step of the states changes each function */
    double *scales;        /* how each function changes over the typical sizes */
    double *sensitivities; /* dy/du, a design after another; direct methods only */
    double *newton_step;   /* of the states; direct methods only */
    double state_error;    /* the latest Newton step, or an estimate, relative to the states */

    double *curvature; /* the BFGS estimate of the Lagrangian's reduced Hessian */
    int updates;
    tmgo_qp qp;
    double *step;
    bool step_is_mostly_design; /* otherwise it teaches nothing of the reduced Hessian */
    double *penalties, state_penalty;
    double *old_gradient, *weights;
    double *work[3]; /* each as long as x and the constraints together */
    tmgo_quasi_newton *restoration;
    tmgo_random random;

    tmgo_sqp_outcome outcome;
    double *multipliers;
    int *sides;
    long iterations, evaluations, linear_solves;
};

static inline bool sqp_uses_differences(const tmgo_sqp *sqp)
{
    return sqp->method == TMGO_SQP_NESTED_DIFFERENCES || !sqp->gradients;
}

static inline bool sqp_is_nested(const tmgo_sqp *sqp)
{
    return sqp->method <= TMGO_SQP_NESTED_ADJOINT || !sqp->gradients || sqp->restoring;
}

/* Whether the matrix of sensitivities is kept. */
static inline bool sqp_is_direct(const tmgo_sqp *sqp)
{
    return sqp->states > 0 && !sqp_uses_differences(sqp) &&
           (sqp->method == TMGO_SQP_NESTED_DIRECT || sqp->method == TMGO_SQP_SIMULTANEOUS_DIRECT);
}

static inline double *sqp_residuals(const tmgo_sqp *sqp, const tmgo_sqp_point *at)
{
    return at->values + 1 + sqp->constraints;
}

static inline double *sqp_constraint_gradient(const tmgo_sqp *sqp, int constraint)
{
    return sqp->reduced + (1 + constraint) * sqp->designs;
}

/* How far a constraint's value lies above its bounds; negative below them. */
static inline double sqp_excess(const tmgo_sqp *sqp, int constraint, double value)
{
    return value - clamped(value, sqp->constraint_lower[constraint], sqp->constraint_upper[constraint]);
}

static inline void sqp_copy_point(const tmgo_sqp *sqp, tmgo_sqp_point *to, const tmgo_sqp_point *from)
{
    dense_copy(sqp->designs + sqp->states, to->x, from->x);
    dense_copy(1 + sqp->constraints + sqp->states, to->values, from->values);
}

/* sqp_linearize.c. Each returns false where a callback is undefined or the budget is spent. */
bool tmgo_sqp_solve_states(tmgo_sqp *sqp, double *result, const double *vector, bool transposed, const double *x);
bool tmgo_sqp_evaluate(tmgo_sqp *sqp, tmgo_sqp_point *at); /* a nested method also moves the states */
bool tmgo_sqp_linearize(tmgo_sqp *sqp);                    /* at the current point, which was evaluated last */
bool tmgo_sqp_complete_step(tmgo_sqp *sqp);                /* the states' part, from the designs' */

/* sqp_subproblem.c */
void tmgo_sqp_reset_curvature(tmgo_sqp *sqp);
void tmgo_sqp_lagrangian_gradient(const tmgo_sqp *sqp, double *gradient);
void tmgo_sqp_update_curvature(tmgo_sqp *sqp, const double *step, double *change);
bool tmgo_sqp_solve_subproblem(tmgo_sqp *sqp); /* sets the designs' step, the multipliers and the sides */

/* sqp_line_search.c */
double tmgo_sqp_merit_slope(tmgo_sqp *sqp); /* first sets the penalties for the step */
double tmgo_sqp_merit_noise(const tmgo_sqp *sqp);
double tmgo_sqp_search_line(tmgo_sqp *sqp, double slope); /* the length of the step to `trial`, or 0 */

/* sqp_restore.c. Both leave the current point linearised when they succeed. */
bool tmgo_sqp_find_defined_point(tmgo_sqp *sqp);
bool tmgo_sqp_restore(tmgo_sqp *sqp); /* true if the violation fell well */

/* sqp.c */
tmgo_sqp_outcome tmgo_sqp_run(tmgo_sqp *sqp);

#endif
