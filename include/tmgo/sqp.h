/* Reduced-space sequential quadratic programming: a local minimiser for smooth problems. It proves nothing.
 *
 * A point x holds the design variables u and then the states y, of which there may be none. The problem is
 *
 *     minimise f(u, y)   with   bounds on u,   bounds on each constraint c_i(u, y),   r(u, y) = 0,
 *
 * where there is one residual r_j for each state, and dr/dy is regular. That matrix is never asked for. */
#ifndef TMGO_SQP_H
#define TMGO_SQP_H

#include <tmgo/error.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmgo_sqp tmgo_sqp;

/* Every callback returns 0, or non-zero where it is undefined; the search then steps back. */
typedef int tmgo_sqp_function(void *context, double *result, const double *x);
/* `result` and `vector` never overlap. */
typedef int tmgo_sqp_operator(void *context, double *result, const double *vector, int transposed, const double *x);
/* The Hessian of f + multipliers . (c, r), times a vector as long as x. */
typedef int tmgo_sqp_hessian(void *context, double *result, const double *vector, const double *multipliers,
                             const double *x);

/* Nested methods solve r = 0 at every point; simultaneous ones reach it only in the limit. Direct sensitivities take a
 * linear solve for each design variable, adjoint ones a transposed solve for f and for each constraint. */
typedef enum tmgo_sqp_method {
    TMGO_SQP_NESTED_DIFFERENCES = 0,
    TMGO_SQP_NESTED_DIRECT = 1,
    TMGO_SQP_NESTED_ADJOINT = 2,
    TMGO_SQP_SIMULTANEOUS_DIRECT = 3,
    TMGO_SQP_SIMULTANEOUS_ADJOINT = 4 /* the default */
} tmgo_sqp_method;

typedef enum tmgo_sqp_outcome {
    TMGO_SQP_CONVERGED = 0,  /* feasible and stationary, within the tolerance */
    TMGO_SQP_STALLED = 1,    /* feasible, but no step gains and the point is not stationary */
    TMGO_SQP_BUDGET = 2,     /* the evaluations ran out */
    TMGO_SQP_INFEASIBLE = 3, /* found no feasible point; there may be one elsewhere */
    TMGO_SQP_UNDEFINED = 4   /* found no point where the callbacks succeed */
} tmgo_sqp_outcome;

/* Allocates all that any number of runs need, but for the matrix of direct sensitivities. At first the variables are
 * free and every constraint is `<= 0`. */
TMGO_API tmgo_status tmgo_sqp_new(tmgo_sqp **sqp, int designs, int constraints, int states, tmgo_error **error);
TMGO_API void tmgo_sqp_free(tmgo_sqp *sqp);

/* `values` writes f, the constraints, and the residuals. `gradients` writes one row as long as x for f and for each
 * constraint; it is called at the point of the latest call of `values`. If it is NULL, differences are used. */
TMGO_API void tmgo_sqp_set_functions(tmgo_sqp *sqp, tmgo_sqp_function *values, tmgo_sqp_function *gradients,
                                     void *context);
/* `solve` applies the inverse of dr/dy, and `multiply` applies dr/du; or their transposes. Only adjoint methods and
 * exact second derivatives ask for the transposed solve, and differences need no `multiply`. */
TMGO_API void tmgo_sqp_set_state_operators(tmgo_sqp *sqp, tmgo_sqp_operator *solve, tmgo_sqp_operator *multiply);
/* Exact second derivatives in place of BFGS, or NULL. With states they need direct sensitivities. */
TMGO_API void tmgo_sqp_set_hessian(tmgo_sqp *sqp, tmgo_sqp_hessian *hessian);

/* Bounds are copied, and may be infinite or equal. A setter that refuses its values changes nothing. */
TMGO_API tmgo_status tmgo_sqp_set_bounds(tmgo_sqp *sqp, const double *lower, const double *upper, tmgo_error **error);
TMGO_API tmgo_status tmgo_sqp_set_constraint_bounds(tmgo_sqp *sqp, const double *lower, const double *upper,
                                                    tmgo_error **error);
TMGO_API tmgo_status tmgo_sqp_set_method(tmgo_sqp *sqp, tmgo_sqp_method method, tmgo_error **error);
TMGO_API tmgo_status tmgo_sqp_set_tolerance(tmgo_sqp *sqp, double tolerance, tmgo_error **error); /* 1e-9 */
TMGO_API tmgo_status tmgo_sqp_set_budget(tmgo_sqp *sqp, long evaluations, tmgo_error **error);    /* 10000 */

/* `x` is the start, which need not be feasible, and becomes the result. Every outcome is TMGO_OK. */
TMGO_API tmgo_status tmgo_sqp_minimize(tmgo_sqp *sqp, double *x, tmgo_error **error);

/* What the latest run found. */
TMGO_API tmgo_sqp_outcome tmgo_sqp_result(const tmgo_sqp *sqp);
TMGO_API double tmgo_sqp_value(const tmgo_sqp *sqp);
TMGO_API double tmgo_sqp_violation(const tmgo_sqp *sqp); /* the largest, of constraints and residuals */
/* One for each constraint and then one for each design variable, such that the reduced gradients satisfy
 * grad f + sum_i m_i grad c_i + sum_j m_j e_j = 0: not negative at an upper bound, not positive at a lower one. */
TMGO_API const double *tmgo_sqp_multipliers(const tmgo_sqp *sqp);
/* In the same order: 1 if held at the upper bound, -1 at the lower, else 0. The gradients of those held are
 * independent, so of a repeated equality only one copy is held. */
TMGO_API const int *tmgo_sqp_active_set(const tmgo_sqp *sqp);
TMGO_API long tmgo_sqp_iterations(const tmgo_sqp *sqp);
TMGO_API long tmgo_sqp_evaluations(const tmgo_sqp *sqp); /* calls of `values` */
TMGO_API long tmgo_sqp_linear_solves(const tmgo_sqp *sqp);

#ifdef __cplusplus
}
#endif

#endif
