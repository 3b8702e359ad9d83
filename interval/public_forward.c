/* The public operations, on the portable kernel. */
#include "interval/elementary.h"
#include "interval/entry.h"

tmgo_interval tmgo_interval_add(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_add, a, b);
}

tmgo_interval tmgo_interval_sub(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_sub, a, b);
}

tmgo_interval tmgo_interval_mul(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_mul, a, b);
}

tmgo_interval tmgo_interval_div(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_div, a, b);
}

tmgo_interval tmgo_interval_min(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_min, a, b);
}

tmgo_interval tmgo_interval_max(tmgo_interval a, tmgo_interval b)
{
    return binary(vi_max, a, b);
}

tmgo_interval tmgo_interval_neg(tmgo_interval x)
{
    return unary(vi_neg, x);
}

tmgo_interval tmgo_interval_recip(tmgo_interval x)
{
    return unary(vi_recip, x);
}

tmgo_interval tmgo_interval_sqr(tmgo_interval x)
{
    return unary(vi_sqr, x);
}

tmgo_interval tmgo_interval_sqrt(tmgo_interval x)
{
    return unary(vi_sqrt, x);
}

tmgo_interval tmgo_interval_abs(tmgo_interval x)
{
    return unary(vi_abs, x);
}

tmgo_interval tmgo_interval_sign(tmgo_interval x)
{
    return unary(vi_sign, x);
}

tmgo_interval tmgo_interval_floor(tmgo_interval x)
{
    return unary(vi_floor, x);
}

tmgo_interval tmgo_interval_ceil(tmgo_interval x)
{
    return unary(vi_ceil, x);
}

tmgo_interval tmgo_interval_exp(tmgo_interval x)
{
    return unary(vi_exp, x);
}

tmgo_interval tmgo_interval_ln(tmgo_interval x)
{
    return unary(vi_ln, x);
}

tmgo_interval tmgo_interval_sin(tmgo_interval x)
{
    return unary(vi_sin, x);
}

tmgo_interval tmgo_interval_cos(tmgo_interval x)
{
    return unary(vi_cos, x);
}

tmgo_interval tmgo_interval_tan(tmgo_interval x)
{
    return unary(vi_tan, x);
}

tmgo_interval tmgo_interval_asin(tmgo_interval x)
{
    return unary(vi_asin, x);
}

tmgo_interval tmgo_interval_acos(tmgo_interval x)
{
    return unary(vi_acos, x);
}

tmgo_interval tmgo_interval_atan(tmgo_interval x)
{
    return unary(vi_atan, x);
}

tmgo_interval tmgo_interval_sinh(tmgo_interval x)
{
    return unary(vi_sinh, x);
}

tmgo_interval tmgo_interval_cosh(tmgo_interval x)
{
    return unary(vi_cosh, x);
}

tmgo_interval tmgo_interval_tanh(tmgo_interval x)
{
    return unary(vi_tanh, x);
}

tmgo_interval tmgo_interval_asinh(tmgo_interval x)
{
    return unary(vi_asinh, x);
}

tmgo_interval tmgo_interval_acosh(tmgo_interval x)
{
    return unary(vi_acosh, x);
}

tmgo_interval tmgo_interval_atanh(tmgo_interval x)
{
    return unary(vi_atanh, x);
}

tmgo_interval tmgo_interval_atan2(tmgo_interval y, tmgo_interval x)
{
    return binary(vi_atan2, y, x);
}

tmgo_interval tmgo_interval_pow(tmgo_interval x, tmgo_interval y)
{
    return binary(vi_pow, x, y);
}

tmgo_interval tmgo_interval_pown(tmgo_interval x, int n)
{
    tmgo_fp_mode mode = enter(&x, 1);
    return leave(mode, is_empty(x) ? x : vi_pown_tight(x, n));
}
