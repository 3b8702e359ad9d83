/* The Taylor model of an augmented Lagrangian, which lies below the objective at feasible points. At a constrained
 * minimum the plain Lagrangian is convex only along the constraints. Squares of their linear parts make it convex
 * across them too, as QFB needs. For lane sources only. */
#ifndef TMGO_GO_CONSTRAINTS_PENALTY_H
#define TMGO_GO_CONSTRAINTS_PENALTY_H

#include "tm/bounders.h"

typedef struct vpenalty {
    const tmgo_tm_support *support;
    int *pairs;      /* the monomial t_i t_j at i * n + j, for j <= i; NULL unless the support has them all */
    vinterval *sums; /* the coefficients up to degree 2 */
    vec *coefficients;
    vtm lagrangian;
    vec curvature; /* the size of its quadratic part */
    vec charge;    /* at feasible points, at least all that was added to the objective */
    double cost;   /* counted operations; the caller may reset it */
} vpenalty;

/* For models of this support, in a box of so many variables. False without memory. */
bool vpenalty_init(vpenalty *penalty, tmgo_arena *arena, const tmgo_tm_support *support, int variable_count)
    LANE_SYMBOL(vpenalty_init);

/* Starts from the model of objective + sum of multiplier * constraint. Every constraint must then be added. */
void vpenalty_start(vpenalty *penalty, const vtm *lagrangian) LANE_SYMBOL(vpenalty_start);

/* `range` holds the constraint's value at the feasible points. */
void vpenalty_add(vpenalty *penalty, const vtm *constraint, vinterval range, vec multiplier) LANE_SYMBOL(vpenalty_add);

/* The model, less the charge. */
vtm vpenalty_finish(vpenalty *penalty) LANE_SYMBOL(vpenalty_finish);

#endif
