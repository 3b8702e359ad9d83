/* Minimizing a quadratic on the unit box, in plain doubles. These are guesses, and prove nothing. */
#ifndef TMGO_TM_BOUND_QP_H
#define TMGO_TM_BOUND_QP_H

#include "interval/lanes.h"

/* gradient . t + t' hessian t / 2. Matrices are n by n, by rows. */
typedef struct vtm_qp {
    int n;
    int band;     /* entries further from the diagonal are zero, and are never read or written */
    vec *hessian; /* symmetric */
    const vec *gradient;
    vec *factor; /* hessian = L D L': row k holds D_k on the diagonal, and column k of the unit triangle L after it */
    vec *work;   /* vtm_qp_work_size vectors */
    double cost; /* grows by the vector operations spent */
} vtm_qp;

static inline size_t vtm_qp_work_size(int n)
{
    return (size_t)n * ((size_t)n + 9);
}

/* A modified Cholesky factorization: raises the hessian's diagonal until it is positive definite, by no more than
 * rounding errors if it is semidefinite, and fills `factor`. */
void vtm_qp_convexify(vtm_qp *qp) LANE_SYMBOL(vtm_qp_convexify);

/* After vtm_qp_convexify: the minimizer on [-1, 1]^n in the wanted lanes, and some point of that box in the others. */
void vtm_qp_minimize(vec *point, vtm_qp *qp, vmask wanted) LANE_SYMBOL(vtm_qp_minimize);

/* Improves a point by sweeps of coordinate descent, with any hessian, and writes the gradient there to `slope`. */
void vtm_qp_descend(vec *point, vec *slope, vtm_qp *qp, int sweeps) LANE_SYMBOL(vtm_qp_descend);

static inline int vtm_band_first(const vtm_qp *qp, int k)
{
    return k > qp->band ? k - qp->band : 0;
}

static inline int vtm_band_end(const vtm_qp *qp, int k)
{
    return qp->band < qp->n - k ? k + qp->band + 1 : qp->n;
}

/* Row k of a triangle is zero in all lanes from here on. */
static inline int vtm_row_end(const vtm_qp *qp, const vec *row, int k)
{
    int end = vtm_band_end(qp, k);
    while (end > k + 1 && m_all(v_eq(row[end - 1], v_zero())))
        end--;
    return end;
}

#endif
