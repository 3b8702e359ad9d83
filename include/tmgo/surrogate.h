/* Manifold mapping: minimises |f(x) - target| for a costly fine model f, with few evaluations of it and many of a
 * coarse model that resembles it. Nothing is proved. */
#ifndef TMGO_SURROGATE_H
#define TMGO_SURROGATE_H

#include <tmgo/blackbox.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct tmgo_surrogate tmgo_surrogate;

/* Searches a whole box for the optimum of the corrected coarse model. `mapping` has a row for each response and each
 * constraint, and multiplies the vector of the coarse responses, the coarse constraints, x and 1. The sum of squares of
 * the responses' rows is to be least, with the other rows at least 0 and the cheap constraints met. `x` comes as a
 * local optimum, and may be left so; a rough answer is polished. Returns 0, or non-zero to stop the search. */
typedef int tmgo_surrogate_solver(void *context, double *x, const double *lower, const double *upper,
                                  const double *mapping);

/* Both models give, for each point, `responses` values and then `constraints` values that must be at least 0. The
 * bounds must be finite, and are copied. On failure *search is NULL. */
TMGO_API tmgo_status tmgo_surrogate_new(tmgo_surrogate **search, int size, const double *lower, const double *upper,
                                        int responses, int constraints, tmgo_error **error);
TMGO_API void tmgo_surrogate_free(tmgo_surrogate *search);

/* A setter that refuses its value changes nothing. The defaults are a target of zeros, the centre of the box as the
 * start of the first coarse search, 20 (size + 1) fine evaluations, 1e-5 of each side, and a trust region. */
TMGO_API tmgo_status tmgo_surrogate_set_target(tmgo_surrogate *search, const double *target, tmgo_error **error);
TMGO_API tmgo_status tmgo_surrogate_set_start(tmgo_surrogate *search, const double *start, tmgo_error **error);
TMGO_API tmgo_status tmgo_surrogate_set_budget(tmgo_surrogate *search, int evaluations, tmgo_error **error);
TMGO_API tmgo_status tmgo_surrogate_set_tolerance(tmgo_surrogate *search, double tolerance, tmgo_error **error);
TMGO_API void tmgo_surrogate_set_trust_region(tmgo_surrogate *search, int wanted);
/* Constraints that need no correction. The coarse model alone gives them, after its other values: first those that
 * must be at least 0, then those that must be 0. */
TMGO_API tmgo_status tmgo_surrogate_set_cheap_constraints(tmgo_surrogate *search, int inequalities, int equalities,
                                                          tmgo_error **error);
/* Without a solver, the first coarse optimum is looked for as in blackbox.h, and later ones only locally. */
TMGO_API void tmgo_surrogate_set_solver(tmgo_surrogate *search, tmgo_surrogate_solver *solver, void *context);

/* Loads LAPACKE. No point is asked of the fine model twice. */
TMGO_API tmgo_status tmgo_surrogate_minimize(tmgo_surrogate *search, tmgo_batch_function *fine, void *fine_context,
                                             tmgo_batch_function *coarse, void *coarse_context, tmgo_error **error);

/* What the latest run found: the best feasible point, or else the least infeasible. If every point failed, the point
 * and the outputs are NULL and the value is NaN. */
TMGO_API tmgo_blackbox_outcome tmgo_surrogate_result(const tmgo_surrogate *search);
TMGO_API const double *tmgo_surrogate_point(const tmgo_surrogate *search);
TMGO_API const double *tmgo_surrogate_outputs(const tmgo_surrogate *search); /* of the fine model */
TMGO_API double tmgo_surrogate_value(const tmgo_surrogate *search);          /* the distance from the target */
/* Whether no constraint is missed by more than the tolerance times its variation across the box. */
TMGO_API int tmgo_surrogate_is_feasible(const tmgo_surrogate *search);
TMGO_API int tmgo_surrogate_evaluations(const tmgo_surrogate *search); /* of the fine model */

#ifdef __cplusplus
}
#endif

#endif
