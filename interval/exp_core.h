/* The reduction and series behind exp, pow and the hyperbolic functions: lemma "exp". */
#ifndef TMGO_INTERVAL_EXP_CORE_H
#define TMGO_INTERVAL_EXP_CORE_H

#include "interval/estimate.h"

/* The head has 42 bits, so its product with an exponent is exact. The sum is within 2^-98 of ln 2. */
#define LN2_HEAD 0x1.62e42fefa3800p-1
#define LN2_TAIL 0x1.ef35793c76730p-45

/* x + x_tail is twos ln 2 + r + r_tail, with |r| < 0.3467, and curve is about exp(r) - 1 - r. */
typedef struct exp_parts {
    vec twos, r, r_tail, curve;
} exp_parts;

/* For |x| <= 746 and |x_tail| <= 2^-41. */
LANE_STEP exp_parts exp_split(vec x, vec x_tail)
{
    static const double series[] = {1.0 / 2,       1.0 / 6,        1.0 / 24,        1.0 / 120,
                                    1.0 / 720,     1.0 / 5040,     1.0 / 40320,     1.0 / 362880,
                                    1.0 / 3628800, 1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800};
    vec twos = v_nearest_integer(x * 0x1.71547652b82fep+0);
    vec head = v_muladd(twos, v_set(-LN2_HEAD), x), tail = v_muladd(twos, v_set(-LN2_TAIL), x_tail);
    vec r = head + tail;
    return (exp_parts){twos, r, v_sum_error(head, tail, r), r * r * V_POLYNOMIAL(series, r)};
}

/* exp(x) / 2^twos, to a fraction of an ulp. */
LANE_STEP vestimate exp_mantissa(exp_parts parts)
{
    vec tail = v_muladd(parts.r_tail, 1.0 + parts.r, parts.curve);
    vec error = 4.25 * UNIT_ROUNDOFF * parts.r * parts.r + 0x1p-90 * v_abs(parts.twos);
    return ve_add(ve_exact(v_set(1)), (vestimate){parts.r, tail, error});
}

/* The same to a few ulps, for an argument that is uncertain by x_error <= 2^-30. */
LANE_STEP vinterval exp_mantissa_enclosure(exp_parts parts, vec x_error)
{
    vec reduction_error = v_muladd(v_abs(parts.twos), v_set(0x1p-90), 1.5 * x_error);
    vec error = v_muladd(v_abs(parts.r), v_set(6 * UNIT_ROUNDOFF), reduction_error);
    return ve_enclose_padded((vestimate){v_set(1), parts.r + parts.curve, error});
}

/* Any head will do, and beyond 746 in magnitude the rest is ignored. The error must allow for u |tail|. */
LANE_STEP vinterval ve_exp(vestimate x)
{
    if (m_all(v_le(v_abs(x.head), v_set(700)))) {
        exp_parts parts = exp_split(x.head, x.tail);
        vinterval mantissa = exp_mantissa_enclosure(parts, x.error);
        vec scale = v_power_of_two(parts.twos);
        return vi_make(mantissa.lo * scale, mantissa.hi * scale);
    }
    /* Saturated lanes compute exp(0) instead, since an underflow costs the processor dearly. */
    vmask in_range = v_le(v_abs(x.head), v_set(746));
    vestimate safe = ve_select(in_range, x, ve_exact(v_zero()));
    exp_parts parts = exp_split(safe.head, safe.tail);
    vinterval value = vi_times_power_of_two(exp_mantissa_enclosure(parts, safe.error), parts.twos);
    vinterval saturated =
        vi_select(v_lt(x.head, v_zero()), vi_constant(0, DBL_TRUE_MIN), vi_constant(DBL_MAX, INFINITY));
    return vi_select(in_range, value, saturated);
}

#endif
