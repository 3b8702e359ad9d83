/* Reverse operations on lanes, under the conventions of interval/arithmetic.h. Each returns a part of its last
 * interval operand that holds every solution in it: lo > hi proves that there is none. */
#ifndef TMGO_INTERVAL_REVERSE_H
#define TMGO_INTERVAL_REVERSE_H

#include "interval/elementary.h"

/* The t in x with t b in c, for some member of b. */
static inline vinterval vi_mul_rev(vinterval b, vinterval c, vinterval x)
{
    vmask b_has_zero = vi_has_zero(b);
    vmask unconstrained = m_and(b_has_zero, vi_has_zero(c));
    if (m_all(unconstrained))
        return x;
    if (!m_any(m_andnot(b_has_zero, unconstrained)))
        return vi_select(unconstrained, x, vi_intersect(vi_div(c, b), x));
    /* Each sign of b gives a piece; the part [0, 0] gives the empty set. */
    vinterval below = vi_div(c, vi_min(b, vi_point(v_zero()))), above = vi_div(c, vi_max(b, vi_point(v_zero())));
    return vi_select(unconstrained, x, vi_join(vi_intersect(below, x), vi_intersect(above, x)));
}

/* The t in x with |t| in c, which may be empty. */
static inline vinterval vi_abs_rev(vinterval c, vinterval x)
{
    vinterval size = vi_make(v_max(c.lo, v_zero()), c.hi);
    return vi_join(vi_intersect(vi_neg(size), x), vi_intersect(size, x));
}

static inline vinterval vi_sqr_rev(vinterval c, vinterval x)
{
    return vi_abs_rev(vi_sqrt(c), x);
}

/* The t in x with t^n in c. */
vinterval vi_pown_rev(vinterval c, vinterval x, int n) LANE_SYMBOL(vi_pown_rev);

/* The bases in x, and the exponents in y, for which x^y can be in c. */
vinterval vi_pow_rev_base(vinterval y, vinterval c, vinterval x) LANE_SYMBOL(vi_pow_rev_base);
vinterval vi_pow_rev_exponent(vinterval x, vinterval c, vinterval y) LANE_SYMBOL(vi_pow_rev_exponent);

/* The t in x where the function is defined and has a value in c. */
vinterval vi_apply_rev(tmgo_function function, vinterval c, vinterval x) LANE_SYMBOL(vi_apply_rev);
vinterval vi_sin_rev(vinterval c, vinterval x) LANE_SYMBOL(vi_sin_rev);
vinterval vi_cos_rev(vinterval c, vinterval x) LANE_SYMBOL(vi_cos_rev);
vinterval vi_tan_rev(vinterval c, vinterval x) LANE_SYMBOL(vi_tan_rev);
vinterval vi_cosh_rev(vinterval c, vinterval x) LANE_SYMBOL(vi_cosh_rev);

#endif
