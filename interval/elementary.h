/* Elementary functions on lanes, under the conventions of interval/arithmetic.h. None trusts libm. */
#ifndef TMGO_INTERVAL_ELEMENTARY_H
#define TMGO_INTERVAL_ELEMENTARY_H

#include "interval/arithmetic.h"
#include "interval/function.h"

vinterval vi_exp(vinterval x) LANE_SYMBOL(vi_exp);
vinterval vi_ln(vinterval x) LANE_SYMBOL(vi_ln);
vinterval vi_xlnx(vinterval x) LANE_SYMBOL(vi_xlnx);
vinterval vi_sin(vinterval x) LANE_SYMBOL(vi_sin);
vinterval vi_cos(vinterval x) LANE_SYMBOL(vi_cos);
vinterval vi_tan(vinterval x) LANE_SYMBOL(vi_tan);
vinterval vi_asin(vinterval x) LANE_SYMBOL(vi_asin);
vinterval vi_acos(vinterval x) LANE_SYMBOL(vi_acos);
vinterval vi_atan(vinterval x) LANE_SYMBOL(vi_atan);
vinterval vi_sinh(vinterval x) LANE_SYMBOL(vi_sinh);
vinterval vi_cosh(vinterval x) LANE_SYMBOL(vi_cosh);
vinterval vi_tanh(vinterval x) LANE_SYMBOL(vi_tanh);
vinterval vi_asinh(vinterval x) LANE_SYMBOL(vi_asinh);
vinterval vi_acosh(vinterval x) LANE_SYMBOL(vi_acosh);
vinterval vi_atanh(vinterval x) LANE_SYMBOL(vi_atanh);
void vi_sincos(vinterval *sine, vinterval *cosine, vinterval x) LANE_SYMBOL(vi_sincos);

/* The same at a point, for half the work. */
vinterval vi_exp_point(vec x) LANE_SYMBOL(vi_exp_point);
vinterval vi_ln_point(vec x) LANE_SYMBOL(vi_ln_point);
void vi_sincos_point(vinterval *sine, vinterval *cosine, vec x) LANE_SYMBOL(vi_sincos_point);

/* x^0 is 1, and a negative power of 0 is undefined. Up to |n| = 16, an end may be 2 |n| ulps wide of the mark. */
vinterval vi_pown(vinterval x, int n) LANE_SYMBOL(vi_pown);
/* Within 8 ulps for every n. */
vinterval vi_pown_tight(vinterval x, int n) LANE_SYMBOL(vi_pown_tight);
/* The t >= 0 with t^n in x, for an n that is not 0. */
vinterval vi_root(vinterval x, int n) LANE_SYMBOL(vi_root);
/* Defined for x > 0, and for x = 0 with y > 0. */
vinterval vi_pow(vinterval x, vinterval y) LANE_SYMBOL(vi_pow);
/* In (-pi, pi]; undefined at the origin. */
vinterval vi_atan2(vinterval y, vinterval x) LANE_SYMBOL(vi_atan2);

vinterval vi_apply(tmgo_function function, vinterval x) LANE_SYMBOL(vi_apply);

/* Encloses the derivative wherever in x it exists, given `fx`, an enclosure of the function on x. Never empty if the
 * function is defined somewhere in x. It holds every slope between two points of x if the function is defined on all
 * of x: so abs gives [-1, 1] if x holds 0, and a jump of sign, floor or ceil inside x gives [0, inf]. */
vinterval vi_apply_derivative(tmgo_function function, vinterval x, vinterval fx) LANE_SYMBOL(vi_apply_derivative);

/* The lanes where the function is proved defined on all of x. */
vmask vi_defined_on(tmgo_function function, vinterval x) LANE_SYMBOL(vi_defined_on);
/* The lanes where it is proved analytic on a neighbourhood of x. */
vmask vi_smooth_on(tmgo_function function, vinterval x) LANE_SYMBOL(vi_smooth_on);

#endif
