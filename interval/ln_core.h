/* The reduction and series behind ln, pow and the inverse hyperbolic functions: lemmas "ln" and "long ln".
 * Arguments are positive and finite; any other gives finite garbage. */
#ifndef TMGO_INTERVAL_LN_CORE_H
#define TMGO_INTERVAL_LN_CORE_H

#include "interval/exp_core.h"

/* x is exactly 2^twos (1 + f), with 1 + f between the roots of 1/2 and of 2. */
typedef struct ln_parts {
    vec twos, f;
} ln_parts;

LANE_STEP ln_parts ln_split(vec x)
{
    vec bias = v_set(0x1p52 + 1023);
    vmask subnormal = m_and(v_gt(x, v_zero()), v_lt(x, v_set(DBL_MIN)));
    if (m_any(subnormal)) {
        x = v_select(subnormal, x * 0x1p54, x);
        bias = v_select(subnormal, bias + 54, bias);
    }
    vbits least = v_bits(v_set(0x1.6a09e667f3bcdp-1));
    vbits shifted = v_bits(x) + (v_bits(v_set(1)) - least);
    vec mantissa = v_from_bits((shifted & ((UINT64_C(1) << 52) - 1)) + least);
    return (ln_parts){v_from_bits((shifted >> 52) | v_bits(v_set(0x1p52))) - bias, mantissa - 1.0};
}

/* With s = f / (2 + f), ln(1 + f) = 2 atanh s = f - s (f - 2 s^2/3 - 2 s^4/5 - ...). The error is padded. */
LANE_STEP vestimate ln_estimate(vec x)
{
    static const double series[] = {2.0 / 3,  2.0 / 5,  2.0 / 7,  2.0 / 9,  2.0 / 11,
                                    2.0 / 13, 2.0 / 15, 2.0 / 17, 2.0 / 19, 2.0 / 21};
    ln_parts parts = ln_split(x);
    vec s = parts.f / (2.0 + parts.f), z = s * s;
    vec curve = s * v_muladd(-z, V_POLYNOMIAL(series, z), parts.f);
    vec whole = parts.twos * LN2_HEAD, head = whole + parts.f;
    vec tail = v_muladd(parts.twos, v_set(LN2_TAIL), parts.f - (head - whole)) - curve;
    return (vestimate){head, tail, v_muladd(v_abs(curve), v_set(8 * UNIT_ROUNDOFF), 0x1p-90 * v_abs(parts.twos))};
}

/* Normal, and good to 62 bits, which a power needs: it multiplies the relative error by up to 745. */
LANE_STEP vestimate ln_long_estimate(vec x)
{
    static const double series[] = {2.0 / 5,  2.0 / 7,  2.0 / 9,  2.0 / 11, 2.0 / 13, 2.0 / 15,
                                    2.0 / 17, 2.0 / 19, 2.0 / 21, 2.0 / 23, 2.0 / 25};
    const vec two_thirds = v_set(2.0 / 3), two_thirds_tail = v_set(0x1p-53 / 3);
    ln_parts parts = ln_split(x);
    vec divisor = 2.0 + parts.f, s = parts.f / divisor, z = s * s;
    vec s_residual = v_residual(parts.f, s, divisor) - s * (parts.f - (divisor - 2.0));
    vec s_correction = 2.0 * s_residual / (divisor * (1.0 - z));

    vec cube = z * s, cube_tail = v_muladd(v_product_error(s, s, z), s, v_product_error(z, s, cube));
    vec cubic = cube * two_thirds;
    vec cubic_tail = v_product_error(cube, two_thirds, cubic) + v_muladd(cube, two_thirds_tail, cube_tail * two_thirds);
    vec rest = cube * z * V_POLYNOMIAL(series, z);

    vestimate linear = ve_sum(parts.twos * LN2_HEAD, 2.0 * s), sum = ve_sum(linear.head, cubic);
    vec tails = v_muladd(parts.twos, v_set(LN2_TAIL), (linear.tail + sum.tail) + (s_correction + cubic_tail));
    return ve_normal(sum.head, tails + rest, 9 * UNIT_ROUNDOFF * v_abs(rest) + 0x1p-88 * v_abs(sum.head));
}

/* For a normal x with an error below 2^-45 of its head: ln(head (1 + d)) is within d^2 of ln(head) + d. */
LANE_STEP vestimate ve_ln(vestimate x)
{
    vec ratio = x.tail / x.head;
    vec error = x.error / x.head * ERROR_MARGIN + 4 * UNIT_ROUNDOFF * v_abs(ratio);
    return ve_add(ln_estimate(x.head), (vestimate){ratio, v_zero(), error});
}

#endif
