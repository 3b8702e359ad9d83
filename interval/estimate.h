/* The working numbers of the elementary functions: two doubles and a bound on their error.
 * The lemmas named in this folder are in docs/proofs/intervals.md; u is 2^-53. */
#ifndef TMGO_INTERVAL_ESTIMATE_H
#define TMGO_INTERVAL_ESTIMATE_H

#include "interval/arithmetic.h"

/* For the steps of a function, so that vectors stay in registers and unused results are dropped. */
#define LANE_STEP static inline __attribute__((always_inline))

#define UNIT_ROUNDOFF 0x1p-53
/* Covers the roundings made in computing an error bound. */
#define ERROR_MARGIN (1 + 0x1p-40)
/* Adding this rounds a number below 2^51 to an integer, which the low bits of the sum then hold. */
#define INTEGER_SHIFT 0x1.8p52

/* A real number within `error` of head + tail. It is normal if |tail| <= u |head|. */
typedef struct vestimate {
    vec head, tail, error;
} vestimate;

LANE_STEP vec v_nearest_integer(vec x)
{
    return (x + INTEGER_SHIFT) - INTEGER_SHIFT;
}

/* An integer below 2^51 in magnitude, modulo a power of two. */
LANE_STEP vec v_modulo(vec integer, unsigned modulus)
{
    vbits low_bits = v_bits(integer + INTEGER_SHIFT) & (modulus - 1);
    return v_from_bits(low_bits | v_bits(v_set(0x1p52))) - 0x1p52;
}

LANE_STEP vmask v_is_odd(vec integer)
{
    return v_gt(v_modulo(integer, 2), v_zero());
}

/* For an integer from -1022 to 1023. */
LANE_STEP vec v_power_of_two(vec exponent)
{
    return v_from_bits(v_bits(exponent + (0x1p52 + 1023)) << 52);
}

/* x 2^exponent, for x between 2^-100 and 4 and an exponent up to 1100 in magnitude. Only the second product rounds. */
LANE_STEP vinterval vi_times_power_of_two(vinterval x, vec exponent)
{
    vec half = v_nearest_integer(0.5 * exponent);
    vec first = v_power_of_two(half), second = v_power_of_two(exponent - half);
    return vi_make(v_mul_down(x.lo * first, second), v_mul_up(x.hi * first, second));
}

/* a - b c, exactly, where b c is within a few ulps of a, and b is the rounded a / c or the rounded root. */
LANE_STEP vec v_residual(vec a, vec b, vec c)
{
    if (LANES_HAVE_FMA)
        return v_fma(-b, c, a);
    vec product = b * c;
    return (a - product) - v_product_error(b, c, product);
}

/* The sum of coefficients[i] x^i, for a count of at least 3, in two chains. Lemma "polynomial": term 0 is rounded
 * twice and term i at most 2i + 3 times, the rounding of its coefficient included. */
LANE_STEP vec v_polynomial(const double *coefficients, int count, vec x)
{
    vec square = x * x;
    vec last = v_set(coefficients[count - 1]), other = v_set(coefficients[count - 2]);
#pragma GCC unroll 16
    for (int i = count - 3; i >= 1; i -= 2) {
        last = v_muladd(last, square, v_set(coefficients[i]));
        if (i >= 2)
            other = v_muladd(other, square, v_set(coefficients[i - 1]));
    }
    vec rest = count % 2 ? v_muladd(last, x, other) : v_muladd(other, x, last);
    return v_muladd(rest, x, v_set(coefficients[0]));
}

#define V_POLYNOMIAL(coefficients, x) v_polynomial(coefficients, sizeof(coefficients) / sizeof(double), x)

LANE_STEP vestimate ve_exact(vec x)
{
    return (vestimate){x, v_zero(), v_zero()};
}

LANE_STEP vestimate ve_select(vmask mask, vestimate if_true, vestimate if_false)
{
    return (vestimate){v_select(mask, if_true.head, if_false.head), v_select(mask, if_true.tail, if_false.tail),
                       v_select(mask, if_true.error, if_false.error)};
}

/* The factor is 0, or a power of two with either sign. */
LANE_STEP vestimate ve_scale(vestimate x, vec factor)
{
    return (vestimate){x.head * factor, x.tail * factor, x.error * v_abs(factor)};
}

LANE_STEP vestimate ve_neg(vestimate x)
{
    return (vestimate){-x.head, -x.tail, x.error};
}

/* `count` is from -4 to 4, where its product with the head is exact. */
LANE_STEP vestimate ve_quarter_pi_times(vec count)
{
    return (vestimate){count * 0x1.921fb54442d18p-1, count * 0x1.1a62633145c07p-55, v_abs(count) * 0x1p-104};
}

LANE_STEP vestimate ve_normal(vec head, vec tail, vec error)
{
    vec sum = head + tail;
    return (vestimate){sum, v_sum_error(head, tail, sum), error};
}

/* For an error that allows for the rounding of tail +- error. */
LANE_STEP vinterval ve_enclose_padded(vestimate x)
{
    return vi_make(v_add_down(x.head, x.tail - x.error), v_add_up(x.head, x.tail + x.error));
}

LANE_STEP vinterval ve_enclose(vestimate x)
{
    x.error = x.error * ERROR_MARGIN + 2 * UNIT_ROUNDOFF * v_abs(x.tail);
    return ve_enclose_padded(x);
}

/* Lemma "estimates". Results are normal. Except in a sum, operands must be normal, and heads and results 0 or between
 * 2^-800 and 2^800 in magnitude. */

LANE_STEP vestimate ve_add(vestimate a, vestimate b)
{
    vec head = a.head + b.head, tails = a.tail + b.tail;
    vec tail = v_sum_error(a.head, b.head, head) + tails;
    return ve_normal(head, tail, (a.error + b.error + UNIT_ROUNDOFF * (v_abs(tails) + v_abs(tail))) * ERROR_MARGIN);
}

LANE_STEP vestimate ve_sum(vec a, vec b)
{
    return ve_normal(a, b, v_zero());
}

LANE_STEP vestimate ve_mul(vestimate a, vestimate b)
{
    vec head = a.head * b.head;
    vec tail = v_product_error(a.head, b.head, head) + (a.head * b.tail + a.tail * b.head);
    vec carried = v_abs(a.head) * b.error + (v_abs(b.head) + b.error) * a.error;
    return ve_normal(head, tail, carried * ERROR_MARGIN + 0x1p-100 * v_abs(head));
}

LANE_STEP vestimate ve_div(vestimate a, vestimate b)
{
    vec head = a.head / b.head;
    vec tail = (v_residual(a.head, head, b.head) + (a.tail - head * b.tail)) / b.head;
    vec least_divisor = v_max(v_abs(b.head) - (b.error + 0x1p-50 * v_abs(b.head)) * ERROR_MARGIN, v_zero());
    vec carried = (a.error + v_abs(head) * b.error) / least_divisor;
    return ve_normal(head, tail, carried * ERROR_MARGIN + 0x1p-100 * v_abs(head));
}

/* A head of zero must be exact. */
LANE_STEP vestimate ve_sqrt(vestimate x)
{
    vec head = v_sqrt(x.head);
    vec inverse = 1.0 / v_max(head, v_set(0x1p-500));
    vec tail = (v_residual(x.head, head, head) + x.tail) * (0.5 * inverse);
    return ve_normal(head, tail, x.error * inverse * ERROR_MARGIN + 0x1p-100 * head);
}

/* Below this size, each odd function here lies within |x|^3 / 2 < u |x| / 4 of x: between its two neighbours. */
#define NEARLY_LINEAR 0x1p-27

/* |x|, or 0 where vi_odd_function does not need the function's value. */
LANE_STEP vec v_size_unless_tiny(vec x)
{
    return v_select(v_lt(v_abs(x), v_set(NEARLY_LINEAR)), v_zero(), v_abs(x));
}

/* An odd function with slope 1 at 0, given its value at v_size_unless_tiny(x). */
LANE_STEP vinterval vi_odd_function(vec x, vinterval at_size)
{
    vec size = v_abs(x);
    vmask tiny = v_lt(size, v_set(NEARLY_LINEAR));
    if (m_any(tiny)) {
        vec nudge = v_min(size, v_set(DBL_TRUE_MIN));
        at_size = vi_select(tiny, vi_make(v_sub_down(size, nudge), v_add_up(size, nudge)), at_size);
    }
    return vi_select(v_lt(x, v_zero()), vi_neg(at_size), at_size);
}

#endif
