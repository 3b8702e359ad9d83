/* The public reverse operations, on the portable kernel. */
#include "interval/entry.h"
#include "interval/reverse.h"

static tmgo_interval ternary(tmgo_interval (*operation)(tmgo_interval, tmgo_interval, tmgo_interval), tmgo_interval a,
                             tmgo_interval b, tmgo_interval c)
{
    tmgo_interval x[] = {a, b, c};
    tmgo_fp_mode mode = enter(x, 3);
    return leave(mode, is_empty(x[0]) || is_empty(x[1]) || is_empty(x[2]) ? vi_empty() : operation(x[0], x[1], x[2]));
}

tmgo_interval tmgo_interval_sqr_rev(tmgo_interval c, tmgo_interval x)
{
    return binary(vi_sqr_rev, c, x);
}

tmgo_interval tmgo_interval_abs_rev(tmgo_interval c, tmgo_interval x)
{
    return binary(vi_abs_rev, c, x);
}

tmgo_interval tmgo_interval_sin_rev(tmgo_interval c, tmgo_interval x)
{
    return binary(vi_sin_rev, c, x);
}

tmgo_interval tmgo_interval_cos_rev(tmgo_interval c, tmgo_interval x)
{
    return binary(vi_cos_rev, c, x);
}

tmgo_interval tmgo_interval_tan_rev(tmgo_interval c, tmgo_interval x)
{
    return binary(vi_tan_rev, c, x);
}

tmgo_interval tmgo_interval_cosh_rev(tmgo_interval c, tmgo_interval x)
{
    return binary(vi_cosh_rev, c, x);
}

tmgo_interval tmgo_interval_pown_rev(tmgo_interval c, tmgo_interval x, int n)
{
    tmgo_interval operands[] = {c, x};
    tmgo_fp_mode mode = enter(operands, 2);
    bool empty = is_empty(operands[0]) || is_empty(operands[1]);
    return leave(mode, empty ? vi_empty() : vi_pown_rev(operands[0], operands[1], n));
}

tmgo_interval tmgo_interval_mul_rev(tmgo_interval b, tmgo_interval c, tmgo_interval x)
{
    return ternary(vi_mul_rev, b, c, x);
}

tmgo_interval tmgo_interval_pow_rev_base(tmgo_interval y, tmgo_interval c, tmgo_interval x)
{
    return ternary(vi_pow_rev_base, y, c, x);
}

tmgo_interval tmgo_interval_pow_rev_exponent(tmgo_interval x, tmgo_interval c, tmgo_interval y)
{
    return ternary(vi_pow_rev_exponent, x, c, y);
}
