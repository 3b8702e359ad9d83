/* What the two methods for quadratic programs share. */
#ifndef TMGO_TM_BOUND_QP_PARTS_H
#define TMGO_TM_BOUND_QP_PARTS_H

#include "tm/bound_parts.h"
#include "tm/bound_qp.h"

enum { VTM_DIVISION_COST = 16 };

/* A modified L D L' in place, from the upper triangle. If `raised` is given, its diagonal takes the shifts. */
void vtm_qp_factorize(vec *matrix, vtm_qp *qp, vec *raised) LANE_SYMBOL(vtm_qp_factorize);
void vtm_qp_solve(vec *x, const vec *factor, vtm_qp *qp) LANE_SYMBOL(vtm_qp_solve);

/* product = base + hessian x; `base` may be NULL. */
void vtm_qp_multiply(vec *product, const vec *base, vtm_qp *qp, const vec *x) LANE_SYMBOL(vtm_qp_multiply);

/* Replaces the point, in these lanes, by a better one from an interior-point method. That stops once the tangent
 * plane at its point falls by at most `tolerance` on the box. */
void vtm_qp_interior(vec *point, vtm_qp *qp, vmask lanes, vec tolerance) LANE_SYMBOL(vtm_qp_interior);

#endif
