/* Interval arithmetic on lanes, with the tightest results.
 *
 * Operands are non-empty (lo <= hi, lo < inf, hi > -inf) and then no result is NaN; 0 times inf is 0. A partial
 * function gives its range over the part where it is defined, and lo > hi where that is empty. A lane that holds an
 * empty interval or NaN gives garbage in that lane alone. In the portable kernel a vinterval is a tmgo_interval. */
#ifndef TMGO_INTERVAL_ARITHMETIC_H
#define TMGO_INTERVAL_ARITHMETIC_H

#include "interval/rounding.h"

#include <tmgo/interval.h>

#if LANES == 1
typedef tmgo_interval vinterval;
#else
typedef struct vinterval {
    vec lo, hi;
} vinterval;
#endif

static inline vinterval vi_make(vec lo, vec hi)
{
    return (vinterval){lo, hi};
}

static inline vinterval vi_point(vec x)
{
    return vi_make(x, x);
}

static inline vinterval vi_constant(double lo, double hi)
{
    return vi_make(v_set(lo), v_set(hi));
}

static inline vinterval vi_set(tmgo_interval x)
{
    return vi_constant(x.lo, x.hi);
}

static inline vinterval vi_entire(void)
{
    return vi_constant(-INFINITY, INFINITY);
}

/* This form of the empty set is neutral in vi_hull. */
static inline vinterval vi_empty(void)
{
    return vi_constant(INFINITY, -INFINITY);
}

static inline tmgo_interval vi_get(vinterval x, int lane)
{
    return (tmgo_interval){v_get(x.lo, lane), v_get(x.hi, lane)};
}

static inline vinterval vi_select(vmask mask, vinterval if_true, vinterval if_false)
{
    return vi_make(v_select(mask, if_true.lo, if_false.lo), v_select(mask, if_true.hi, if_false.hi));
}

/* Returns x with one lane replaced. */
__attribute__((warn_unused_result)) static inline vinterval vi_put(vinterval x, int lane, tmgo_interval value)
{
    return vi_select(m_from_bits(1U << lane), vi_set(value), x);
}

/* True on NaN too. */
static inline vmask vi_is_empty(vinterval x)
{
    return m_not(v_le(x.lo, x.hi));
}

static inline vmask vi_is_bounded(vinterval x)
{
    return m_and(v_gt(x.lo, v_set(-INFINITY)), v_lt(x.hi, v_set(INFINITY)));
}

static inline vmask vi_has_zero(vinterval x)
{
    return m_and(v_le(x.lo, v_zero()), v_ge(x.hi, v_zero()));
}

static inline vmask vi_is_subset(vinterval x, vinterval of)
{
    return m_and(v_ge(x.lo, of.lo), v_le(x.hi, of.hi));
}

static inline vinterval vi_hull(vinterval a, vinterval b)
{
    return vi_make(v_min(a.lo, b.lo), v_max(a.hi, b.hi));
}

/* Empty if an operand has lo > hi. An end of `a` that is NaN gives way to that of `b`. */
static inline vinterval vi_intersect(vinterval a, vinterval b)
{
    return vi_make(v_max(a.lo, b.lo), v_min(a.hi, b.hi));
}

/* The hull of operands that may be empty. */
static inline vinterval vi_join(vinterval a, vinterval b)
{
    return vi_select(vi_is_empty(a), b, vi_select(vi_is_empty(b), a, vi_hull(a, b)));
}

static inline vec vi_mag(vinterval x)
{
    return v_max(v_abs(x.lo), v_abs(x.hi));
}

static inline vec vi_mig(vinterval x)
{
    return v_max(v_max(x.lo, -x.hi), v_zero());
}

static inline vec vi_width_up(vinterval x)
{
    return v_sub_up(x.hi, x.lo);
}

/* Finite and inside: 0 for the whole line, and the largest double for a half line. */
static inline vec vi_mid(vinterval x)
{
    vec sum = x.lo + x.hi;
    vec mid = v_select(v_isfinite(sum), 0.5 * sum, 0.5 * x.lo + 0.5 * x.hi);
    return v_clamp(v_nan_to_zero(mid), -DBL_MAX, DBL_MAX);
}

static inline vinterval vi_neg(vinterval x)
{
    return vi_make(-x.hi, -x.lo);
}

static inline vinterval vi_abs(vinterval x)
{
    return vi_make(vi_mig(x), vi_mag(x));
}

static inline vinterval vi_min(vinterval a, vinterval b)
{
    return vi_make(v_min(a.lo, b.lo), v_min(a.hi, b.hi));
}

static inline vinterval vi_max(vinterval a, vinterval b)
{
    return vi_make(v_max(a.lo, b.lo), v_max(a.hi, b.hi));
}

static inline vinterval vi_add(vinterval a, vinterval b)
{
    return vi_make(v_add_down(a.lo, b.lo), v_add_up(a.hi, b.hi));
}

static inline vinterval vi_sub(vinterval a, vinterval b)
{
    return vi_make(v_sub_down(a.lo, b.hi), v_sub_up(a.hi, b.lo));
}

static inline vinterval vi_scale(vinterval x, vec factor)
{
    vinterval ends = vi_select(v_lt(factor, v_zero()), vi_make(x.hi, x.lo), x);
    return vi_make(v_nan_to_zero(v_mul_down(ends.lo, factor)), v_nan_to_zero(v_mul_up(ends.hi, factor)));
}

/* The product is linear in a, so its extremes lie at the ends of a. */
static inline vinterval vi_mul(vinterval a, vinterval b)
{
#if LANES == 1
    /* Unless both straddle zero, the signs name the two products that matter. */
    if (b.lo >= 0)
        return vi_make(v_nan_to_zero(v_mul_down(a.lo, a.lo >= 0 ? b.lo : b.hi)),
                       v_nan_to_zero(v_mul_up(a.hi, a.hi >= 0 ? b.hi : b.lo)));
    if (b.hi <= 0)
        return vi_make(v_nan_to_zero(v_mul_down(a.hi, a.hi >= 0 ? b.lo : b.hi)),
                       v_nan_to_zero(v_mul_up(a.lo, a.lo >= 0 ? b.hi : b.lo)));
#endif
    return vi_hull(vi_scale(b, a.lo), vi_scale(b, a.hi));
}

static inline vinterval vi_sqr(vinterval x)
{
    vinterval size = vi_abs(x);
    return vi_make(v_mul_down(size.lo, size.lo), v_mul_up(size.hi, size.hi));
}

static inline vinterval vi_div(vinterval a, vinterval b)
{
    vec zero = v_zero();
    vmask negative = v_le(b.hi, zero);
    vinterval top = vi_select(negative, vi_neg(a), a), bottom = vi_abs(b);
    vinterval quotient = vi_make(v_div_down(top.lo, v_select(v_ge(top.lo, zero), bottom.hi, bottom.lo)),
                                 v_div_up(top.hi, v_select(v_le(top.hi, zero), bottom.hi, bottom.lo)));
    if (!m_any(v_eq(bottom.lo, zero)))
        return quotient;
    vmask straddles = m_andnot(v_lt(b.lo, zero), negative);
    quotient = vi_select(m_and(straddles, v_gt(vi_mag(a), zero)), vi_entire(), quotient);
    return vi_select(v_eq(bottom.hi, zero), vi_empty(), quotient);
}

static inline vinterval vi_recip(vinterval x)
{
    return vi_div(vi_constant(1, 1), x);
}

static inline vinterval vi_sqrt(vinterval x)
{
    vinterval root = vi_make(v_sqrt_down(v_max(x.lo, v_zero())), v_sqrt_up(v_max(x.hi, v_zero())));
    return vi_select(v_lt(x.hi, v_zero()), vi_empty(), root);
}

static inline vec v_sign(vec x)
{
    return v_select(v_eq(x, v_zero()), v_zero(), v_copysign(v_set(1), x));
}

static inline vinterval vi_sign(vinterval x)
{
    return vi_make(v_sign(x.lo), v_sign(x.hi));
}

static inline vinterval vi_floor(vinterval x)
{
    return vi_make(v_floor(x.lo), v_floor(x.hi));
}

static inline vinterval vi_ceil(vinterval x)
{
    return vi_make(v_ceil(x.lo), v_ceil(x.hi));
}

static inline vinterval vi_pi(void)
{
    return vi_constant(0x1.921fb54442d18p+1, 0x1.921fb54442d19p+1);
}

static inline vinterval vi_half_pi(void)
{
    return vi_constant(0x1.921fb54442d18p+0, 0x1.921fb54442d19p+0);
}

#endif
