/* A linear relaxation of one box in each lane. The simplex method guesses multipliers; interval arithmetic then turns
 * them into narrower ranges or a proof that the box is empty (docs/proofs/constraints.md). For lane sources only. */
#ifndef TMGO_GO_CONSTRAINTS_RELAXATION_H
#define TMGO_GO_CONSTRAINTS_RELAXATION_H

#include "go/constraints/simplex.h"
#include "interval/arithmetic.h"

/* The three quantities of its group, times the finite coefficients, sum to a value in the range. */
typedef struct vfacet {
    vec coefficients[VLP_FACET_TERMS];
    vinterval range;
} vfacet;

typedef struct vrelaxation {
    vlp_shape shape;
    int variable_count; /* the first quantities, which are columns */

    /* The caller's statements on the points that matter. No range of a live lane is empty. */
    vinterval *ranges;    /* for each quantity; narrowed by a solve */
    vinterval *constants; /* for each quantity that is a sum */
    vinterval *weights;   /* for each term */
    vfacet (*facets)[VLP_GROUP_SIZE];
    bool *tightens; /* for each variable, whether it is worth two programs of its own */

    /* Guesses that a solve leaves. */
    vmask solved;     /* the lanes whose program had a minimum */
    vec *minimizer;   /* for each quantity */
    vec *multipliers; /* for each row of the program; the goal's is -1 */
    double cost;      /* counted operations; the caller may reset it */

    vlp lp;
    struct vrelaxation_work *work;
} vrelaxation;

/* The caller has filled in the shape and the variable count. False without memory. */
bool vrelaxation_init(vrelaxation *relaxation, tmgo_arena *arena) LANE_SYMBOL(vrelaxation_init);

/* Minimises the goal, and with `tighten` also pushes on both ends of the variables. Returns the lanes of `live` that
 * may hold a point. */
vmask vrelaxation_solve(vrelaxation *relaxation, int goal, bool tighten, vmask live) LANE_SYMBOL(vrelaxation_solve);

/* Narrows the ranges by any finite multipliers, one for each row of the program. Returns the lanes of `live` that may
 * hold a point. */
vmask vrelaxation_prove(vrelaxation *relaxation, const vec *multipliers, vmask live) LANE_SYMBOL(vrelaxation_prove);

#endif
