/* The reverse of powers, and of each tmgo_function. */
#include "interval/reverse.h"

static vinterval not_negative(vinterval x)
{
    return vi_intersect(x, vi_constant(0, INFINITY));
}

static vinterval unless(vmask impossible, vinterval x)
{
    return vi_select(impossible, vi_empty(), x);
}

/* The roots of the part of c that is not negative, as far as they lie in x. */
static vinterval roots_within(vinterval c, vinterval x, int n)
{
    if (!m_any(m_and(v_ge(c.hi, v_zero()), v_ge(x.hi, v_zero()))))
        return vi_empty();
    vinterval roots = vi_intersect(vi_root(c, n), x);
    return n > 0 ? roots : unless(v_le(x.hi, v_zero()), roots);
}

vinterval vi_pown_rev(vinterval c, vinterval x, int n)
{
    if (n == 0)
        return unless(m_not(vi_is_subset(vi_constant(1, 1), c)), x);
    if (n == 2)
        return vi_sqr_rev(c, x);
    if (n > 0 && m_all(vi_is_subset(vi_pown(x, n), c)))
        return x;
    if (n % 2 == 0)
        return vi_abs_rev(roots_within(c, vi_abs(x), n), x);
    return vi_join(vi_neg(roots_within(vi_neg(c), vi_neg(x), n)), roots_within(c, x, n));
}

static vinterval unless_zero(vinterval x)
{
    return unless(v_le(vi_mag(x), v_zero()), x);
}

/* As vi_mul_rev, which keeps 0 as the limit of c / b for an unbounded b. But 0 solves b t = c only if c holds 0. */
static vinterval factors_within(vinterval b, vinterval c, vinterval x)
{
    vinterval all = vi_mul_rev(b, c, x);
    vmask at_limit = m_andnot(vi_has_zero(all), m_or(vi_has_zero(c), vi_is_bounded(b)));
    if (!m_any(at_limit))
        return all;
    vinterval below = vi_div(c, vi_min(b, vi_point(v_zero()))), above = vi_div(c, vi_max(b, vi_point(v_zero())));
    return vi_select(at_limit, vi_join(unless_zero(vi_intersect(below, x)), unless_zero(vi_intersect(above, x))), all);
}

/* A positive base solves y ln x = ln c. The base 0 gives the power 0, under a positive exponent. */
vinterval vi_pow_rev_base(vinterval y, vinterval c, vinterval x)
{
    vinterval ln_c = vi_ln(c), ln_x = vi_ln(x), logarithms = factors_within(y, ln_c, ln_x);
    vmask none_positive = m_or(m_or(vi_is_empty(ln_c), vi_is_empty(ln_x)), vi_is_empty(logarithms));
    vmask zero_solves = m_and(m_and(vi_has_zero(x), vi_has_zero(c)), v_gt(y.hi, v_zero()));
    return vi_join(unless(none_positive, vi_intersect(vi_exp(logarithms), x)),
                   unless(m_not(zero_solves), vi_point(v_zero())));
}

vinterval vi_pow_rev_exponent(vinterval x, vinterval c, vinterval y)
{
    vinterval ln_c = vi_ln(c), ln_x = vi_ln(x);
    vinterval of_positive = unless(m_or(vi_is_empty(ln_c), vi_is_empty(ln_x)), factors_within(ln_x, ln_c, y));
    vmask zero_solves = m_and(m_and(vi_has_zero(x), vi_has_zero(c)), v_gt(y.hi, v_zero()));
    return vi_join(of_positive, unless(m_not(zero_solves), not_negative(y)));
}

vinterval vi_cosh_rev(vinterval c, vinterval x)
{
    return vi_abs_rev(vi_acosh(c), x);
}

/* The inverse function on the part of c that lies in `range`. */
static vinterval invert_on(vinterval (*inverse)(vinterval), vinterval range, vinterval c)
{
    c = vi_intersect(c, range);
    return unless(vi_is_empty(c), inverse(c));
}

static vinterval atan_preimage(vinterval c)
{
    vinterval half_pi = vi_half_pi(), branch = vi_make(-half_pi.lo, half_pi.lo);
    vinterval tangents = vi_tan(vi_min(vi_max(c, vi_point(branch.lo)), vi_point(branch.hi)));
    tangents.lo = v_select(v_lt(c.lo, branch.lo), v_set(-INFINITY), tangents.lo);
    tangents.hi = v_select(v_gt(c.hi, branch.hi), v_set(INFINITY), tangents.hi);
    return unless(v_ge(vi_mig(c), half_pi.hi), tangents);
}

/* From t ln t = c, both t = c / ln t and ln t = c / t. */
static vinterval xlnx_rev(vinterval c, vinterval x)
{
    vinterval values = vi_intersect(c, vi_xlnx(x)), ln_x = vi_ln(x);
    vinterval quotients = vi_mul_rev(ln_x, values, not_negative(x));
    vinterval logarithms = vi_mul_rev(quotients, values, ln_x);
    vmask impossible = m_or(vi_is_empty(values), m_or(vi_is_empty(quotients), vi_is_empty(logarithms)));
    return unless(impossible, vi_intersect(vi_exp(logarithms), quotients));
}

static vinterval sign_rev(vinterval c, vinterval x)
{
    vinterval signs = vi_intersect(vi_make(v_ceil(c.lo), v_floor(c.hi)), vi_sign(x));
    vinterval side =
        vi_make(v_select(v_lt(signs.lo, v_zero()), x.lo, v_zero()), v_select(v_gt(signs.hi, v_zero()), x.hi, v_zero()));
    return unless(vi_is_empty(signs), vi_intersect(side, x));
}

static vinterval floor_rev(vinterval c, vinterval x)
{
    vinterval steps = vi_intersect(vi_make(v_ceil(c.lo), v_floor(c.hi)), vi_floor(x));
    return unless(vi_is_empty(steps), vi_intersect(vi_make(steps.lo, v_add_up(steps.hi, v_set(1))), x));
}

/* For a function that is one to one. */
static vinterval preimage(tmgo_function function, vinterval c)
{
    vinterval positive = vi_constant(0, INFINITY);
    switch (function) {
    case TMGO_FN_RECIP:
        return vi_recip(c);
    case TMGO_FN_SQRT:
        return invert_on(vi_sqr, positive, c);
    case TMGO_FN_EXP:
        return m_all(vi_is_subset(positive, c)) ? vi_entire() : vi_ln(c);
    case TMGO_FN_LN:
        return m_all(vi_is_subset(vi_entire(), c)) ? positive : vi_exp(c);
    case TMGO_FN_ASIN:
        return invert_on(vi_sin, vi_hull(vi_neg(vi_half_pi()), vi_half_pi()), c);
    case TMGO_FN_ACOS:
        return invert_on(vi_cos, vi_make(v_zero(), vi_pi().hi), c);
    case TMGO_FN_ATAN:
        return atan_preimage(c);
    case TMGO_FN_SINH:
        return vi_asinh(c);
    case TMGO_FN_TANH:
        return vi_atanh(c);
    case TMGO_FN_ASINH:
        return vi_sinh(c);
    case TMGO_FN_ACOSH:
        return invert_on(vi_cosh, positive, c);
    case TMGO_FN_ATANH:
        return vi_tanh(c);
    default:
        return vi_entire();
    }
}

vinterval vi_apply_rev(tmgo_function function, vinterval c, vinterval x)
{
    switch (function) {
    case TMGO_FN_SQR:
        return vi_sqr_rev(c, x);
    case TMGO_FN_XLNX:
        return xlnx_rev(c, x);
    case TMGO_FN_SIN:
        return vi_sin_rev(c, x);
    case TMGO_FN_COS:
        return vi_cos_rev(c, x);
    case TMGO_FN_TAN:
        return vi_tan_rev(c, x);
    case TMGO_FN_COSH:
        return vi_cosh_rev(c, x);
    case TMGO_FN_ABS:
        return vi_abs_rev(c, x);
    case TMGO_FN_SIGN:
        return sign_rev(c, x);
    case TMGO_FN_FLOOR:
        return floor_rev(c, x);
    case TMGO_FN_CEIL:
        return vi_neg(floor_rev(vi_neg(c), vi_neg(x)));
    default:
        return vi_intersect(preimage(function, c), x);
    }
}
