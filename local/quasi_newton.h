/* A local minimiser within bounds: BFGS with a weak Wolfe search along the projected path. It proves nothing. */
#ifndef TMGO_LOCAL_QUASI_NEWTON_H
#define TMGO_LOCAL_QUASI_NEWTON_H

#include <stdbool.h>

/* Returns false, or a value that is not finite, where the function is undefined. The gradient may hold infinities
 * and NaNs. `x` is always finite and within the bounds. */
typedef bool tmgo_value_and_gradient(void *context, double *value, double *gradient, const double *x);

typedef struct tmgo_quasi_newton_problem {
    int size;                    /* at most the workspace's capacity */
    const double *lower, *upper; /* lower <= upper; may be infinite */
    tmgo_value_and_gradient *evaluate;
    void *context;
    int budget;       /* evaluations */
    double tolerance; /* a gain in value that is not worth a step; 0 asks for full precision */
} tmgo_quasi_newton_problem;

typedef struct tmgo_quasi_newton_result {
    double value; /* at the returned point; +inf if the start is undefined */
    int evaluations;
    bool converged; /* no step gains any more; false if the budget ended the run or the start is undefined */
} tmgo_quasi_newton_result;

/* A workspace for any number of runs, one at a time. No run allocates or depends on an earlier one. */
typedef struct tmgo_quasi_newton tmgo_quasi_newton;

tmgo_quasi_newton *tmgo_quasi_newton_new(int capacity); /* NULL without memory */
void tmgo_quasi_newton_free(tmgo_quasi_newton *workspace);

/* `x` is the start, which is moved into the bounds, and becomes the best point. */
tmgo_quasi_newton_result tmgo_quasi_newton_minimize(tmgo_quasi_newton *workspace, double *x,
                                                    const tmgo_quasi_newton_problem *problem);

#endif
