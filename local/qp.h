/* A dense, strictly convex quadratic program, by the dual active-set method of Goldfarb and Idnani:
 * minimise gradient . x + x' hessian x / 2, with bounds on the product of each row with x, and on x. */
#ifndef TMGO_LOCAL_QP_H
#define TMGO_LOCAL_QP_H

#include "base/arena.h"

/* Arrays over the constraints list the rows and then the variables. */
typedef struct tmgo_qp {
    int size, row_count;
    /* The problem. The caller fills these. */
    const double *rows;
    double *hessian, *gradient;
    double *lower, *upper;
    double *scales; /* of each constraint's values; a tiny share of that is no violation */
    /* The solution. */
    double *x, *multipliers;
    int *sides; /* 1 if held at the upper bound, -1 at the lower, else 0 */
    /* The rows of `basis` are orthonormal under the Hessian, and all but the first `held_count` are orthogonal to the
     * held constraints. Row k of `triangle` is the normal of constraint held[k] in that basis. */
    int held_count, *held;
    bool *ignored;
    double *basis, *triangle;
    double *normal, *dual_step, *direction, *misses;
} tmgo_qp;

void tmgo_qp_init(tmgo_qp *qp, tmgo_arena *arena, int size, int row_count);

/* Reads the lower triangle of the Hessian. False unless it is safely positive definite. */
bool tmgo_qp_factor(tmgo_qp *qp);

/* Uses up the factorisation. False if the inequalities conflict. An equality that depends on earlier ones is left out,
 * whether or not it agrees with them. */
bool tmgo_qp_solve(tmgo_qp *qp);

/* Adds to `x` the shortest move that changes each held constraint i by -misses[i]. */
void tmgo_qp_correct(tmgo_qp *qp, double *x, const double *misses);

#endif
