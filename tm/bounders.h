/* Bounds of a Taylor model, with one model in each lane. docs/proofs/bounders.md says why they hold. */
#ifndef TMGO_TM_BOUNDERS_H
#define TMGO_TM_BOUNDERS_H

#include "interval/arithmetic.h"
#include "tm/bound_costs.h"

/* f(x) lies in P(t) + remainder, where t in [-1, 1]^n stands for x. The coefficients are finite, unless the remainder
 * is the whole line. */
typedef struct vtm {
    const tmgo_tm_support *support;
    const vec *coefficients;
    vinterval remainder;
} vtm;

/* x = centre + radius * t exactly, for each variable of the box. A radius of 0 marks a variable that is a point or is
 * unbounded: the polynomial does not depend on it, and no bounder narrows it. */
typedef struct vtm_frame {
    const vec *centre, *radius;
} vtm_frame;

/* The plain bound: even monomials have one sign, and each variable's a t^2 + b t is bounded exactly. */
vinterval vtm_range(const vtm *model) LANE_SYMBOL(vtm_range);

/* The affine enclosure: f(x) lies in the result plus the sum of coefficients[1 + v] * t[support->variables[v]]. */
vinterval vtm_affine(const vtm *model) LANE_SYMBOL(vtm_affine);

/* The same in the box's coordinates: f(x) lies in the result plus the sum of slopes[i] * (x[i] - centre[i]). Writes
 * the slopes of the support's variables only. */
vinterval vtm_affine_in_frame(vec *slopes, const vtm *model, vtm_frame frame) LANE_SYMBOL(vtm_affine_in_frame);

/* Adds to shares[i] the part that variable i has in the magnitudes of the terms of at least this degree (2 or more):
 * each term is shared out in proportion to its exponents. A guide for choosing the split. */
void vtm_add_nonlinearity(vec *shares, const vtm *model, int least_degree) LANE_SYMBOL(vtm_add_nonlinearity);

/* A model on its way through the bounders. Start it, call vtm_ldb and vtm_qfb in any order, and read the results.
 * Every point with f <= cutoff stays in the box and has f >= lower. So lower > cutoff proves that there is no such
 * point (the box then means nothing), and min(lower, cutoff) bounds f on all of the first box. */
typedef struct vtm_bounder {
    vec lower;      /* never NaN */
    vec cutoff;     /* may be infinite; may be lowered between calls */
    vinterval *box; /* in unit coordinates, for each of the support's own variables */
    vec *point;     /* likewise: a guess at the minimizer, from the last bounder */
    double cost;    /* vector operations spent so far */
    vtm first;      /* as given */
    vtm model;      /* re-expanded: first's t is shift + scale * model's t */
    vec *shift, *scale, *expansion, *work;
} vtm_bounder;

/* Sets `lower` to the plain bound. `scratch` has tmgo_tm_bounder_scratch_size vectors. */
void vtm_bounder_start(vtm_bounder *bounder, const vtm *model, vec cutoff, vec *scratch) LANE_SYMBOL(vtm_bounder_start);

/* The linear dominated bounder: narrows the box and re-expands on it, while that pays. */
void vtm_ldb(vtm_bounder *bounder) LANE_SYMBOL(vtm_ldb);

/* The quadratic fast bounder, with quadratic pruning. */
void vtm_qfb(vtm_bounder *bounder) LANE_SYMBOL(vtm_qfb);

/* Only sets `point`, to the minimizer of the convexified quadratic part. */
void vtm_guess(vtm_bounder *bounder) LANE_SYMBOL(vtm_guess);

/* The results in the frame's coordinates. Narrows `box`, rounding outward and never emptying it; if `point` is not
 * NULL, puts the guess there, inside `box`. Both touch the support's variables only. */
void vtm_bounder_results(vinterval *box, vec *point, const vtm_bounder *bounder, vtm_frame frame)
    LANE_SYMBOL(vtm_bounder_results);

/* LDB for a caller without a cutoff: it takes its cutoffs from the polynomial's own values, and returns a lower bound
 * of f on the whole box. It leaves the last of them in `cutoff`, so the box need not keep f's minimizers. */
vec vtm_ldb_minimum(vtm_bounder *bounder) LANE_SYMBOL(vtm_ldb_minimum);

#endif
