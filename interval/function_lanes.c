/* The value, derivative and domain of each tmgo_function. */
#include "interval/elementary.h"

vinterval vi_apply(tmgo_function function, vinterval x)
{
    static vinterval (*const ranges[TMGO_FN_COUNT])(vinterval) = {
        [TMGO_FN_SQR] = vi_sqr,     [TMGO_FN_RECIP] = vi_recip, [TMGO_FN_SQRT] = vi_sqrt, [TMGO_FN_EXP] = vi_exp,
        [TMGO_FN_LN] = vi_ln,       [TMGO_FN_XLNX] = vi_xlnx,   [TMGO_FN_SIN] = vi_sin,   [TMGO_FN_COS] = vi_cos,
        [TMGO_FN_TAN] = vi_tan,     [TMGO_FN_ASIN] = vi_asin,   [TMGO_FN_ACOS] = vi_acos, [TMGO_FN_ATAN] = vi_atan,
        [TMGO_FN_SINH] = vi_sinh,   [TMGO_FN_COSH] = vi_cosh,   [TMGO_FN_TANH] = vi_tanh, [TMGO_FN_ASINH] = vi_asinh,
        [TMGO_FN_ACOSH] = vi_acosh, [TMGO_FN_ATANH] = vi_atanh, [TMGO_FN_ABS] = vi_abs,   [TMGO_FN_SIGN] = vi_sign,
        [TMGO_FN_FLOOR] = vi_floor, [TMGO_FN_CEIL] = vi_ceil};
    return ranges[function](x);
}

/* 1 / x for the positive x. If there is none, the slope is beyond every double. */
static vinterval positive_recip(vinterval x)
{
    x = vi_abs(vi_max(x, vi_point(v_zero())));
    return vi_make(v_min(v_div_down(v_set(1), x.hi), v_set(DBL_MAX)), v_div_up(v_set(1), x.lo));
}

/* As (1 - |x|) (1 + |x|), which keeps its precision near 1, and as it stands, which suits a wide x. */
static vinterval one_minus_square(vinterval x)
{
    vinterval one = vi_constant(1, 1), size = vi_abs(x);
    return vi_intersect(vi_mul(vi_sub(one, size), vi_add(one, size)), vi_sub(one, vi_sqr(size)));
}

static vinterval recip_of_root(vinterval x)
{
    return positive_recip(vi_sqrt(vi_max(x, vi_point(v_zero()))));
}

vinterval vi_apply_derivative(tmgo_function function, vinterval x, vinterval fx)
{
    vinterval one = vi_constant(1, 1);
    switch (function) {
    case TMGO_FN_SQR:
        return vi_add(x, x);
    case TMGO_FN_RECIP:
        return vi_neg(vi_sqr(fx));
    case TMGO_FN_SQRT:
        return positive_recip(vi_add(fx, fx));
    case TMGO_FN_EXP:
        return fx;
    case TMGO_FN_LN:
        return positive_recip(x);
    case TMGO_FN_XLNX:
        return vi_add(vi_ln(x), one);
    case TMGO_FN_SIN:
        return vi_cos(x);
    case TMGO_FN_COS:
        return vi_neg(vi_sin(x));
    case TMGO_FN_TAN:
        return vi_add(one, vi_sqr(fx));
    case TMGO_FN_ASIN:
        return recip_of_root(one_minus_square(x));
    case TMGO_FN_ACOS:
        return vi_neg(recip_of_root(one_minus_square(x)));
    case TMGO_FN_ATAN:
        return positive_recip(vi_add(one, vi_sqr(x)));
    case TMGO_FN_SINH:
        return vi_cosh(x);
    case TMGO_FN_COSH:
        return vi_sinh(x);
    case TMGO_FN_TANH:
        return vi_sqr(positive_recip(vi_cosh(x)));
    case TMGO_FN_ASINH:
        return recip_of_root(vi_add(one, vi_sqr(x)));
    case TMGO_FN_ACOSH:
        return recip_of_root(vi_neg(one_minus_square(vi_max(x, one))));
    case TMGO_FN_ATANH:
        return positive_recip(one_minus_square(x));
    case TMGO_FN_ABS:
        return vi_make(v_select(v_gt(x.lo, v_zero()), one.lo, -one.lo),
                       v_select(v_lt(x.hi, v_zero()), -one.lo, one.lo));
    default: /* sign, floor and ceil never fall */
        return vi_make(v_zero(), v_select(vi_smooth_on(function, x), v_zero(), v_set(INFINITY)));
    }
}

vmask vi_defined_on(tmgo_function function, vinterval x)
{
    switch (function) {
    case TMGO_FN_RECIP:
        return v_gt(vi_mig(x), v_zero());
    case TMGO_FN_SQRT:
        return v_ge(x.lo, v_zero());
    case TMGO_FN_LN:
    case TMGO_FN_XLNX:
        return v_gt(x.lo, v_zero());
    case TMGO_FN_TAN:
        return vi_is_bounded(vi_tan(x));
    case TMGO_FN_ASIN:
    case TMGO_FN_ACOS:
        return v_le(vi_mag(x), v_set(1));
    case TMGO_FN_ACOSH:
        return v_ge(x.lo, v_set(1));
    case TMGO_FN_ATANH:
        return v_lt(vi_mag(x), v_set(1));
    default:
        return m_full();
    }
}

vmask vi_smooth_on(tmgo_function function, vinterval x)
{
    switch (function) {
    case TMGO_FN_SQRT:
        return v_gt(x.lo, v_zero());
    case TMGO_FN_ASIN:
    case TMGO_FN_ACOS:
        return v_lt(vi_mag(x), v_set(1));
    case TMGO_FN_ACOSH:
        return v_gt(x.lo, v_set(1));
    case TMGO_FN_ABS:
    case TMGO_FN_SIGN:
        return v_gt(vi_mig(x), v_zero());
    case TMGO_FN_FLOOR:
    case TMGO_FN_CEIL:
        return v_lt(v_floor(x.hi), x.lo);
    default:
        return vi_defined_on(function, x);
    }
}
