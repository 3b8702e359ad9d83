/* Functions of dense models (lemmas "intrinsics" and "kinks"). Where a function has no Taylor series on the range of
 * its argument, the result is its interval range. */
#include "interval/elementary.h"
#include "tm/dense_parts.h"
#include "tm/series.h"

/* Gives a result the range `value`, which is empty if there is none, and keeps only that in the lanes not expanded. */
static void finish(vdense *out, vinterval value, vmask expanded, vmask defined)
{
    vmask empty = vi_is_empty(value);
    value = vi_select(empty, vi_entire(), value);
    out->range = vi_select(expanded, vdense_narrow(value, out->range), value);
    out->defined = m_andnot(defined, empty);
    vmask useless = m_not(m_and(expanded, vi_is_bounded(out->remainder)));
    if (m_any(useless))
        vdense_forget(out, useless);
    out->remainder = vdense_narrow(out->remainder, vi_sub(out->range, vdense_polynomial_bound(out)));
}

/* The sum of series[k] * offset^k. The offset has no constant term, so the partial sum that is still to be multiplied
 * by it k times needs k orders fewer. */
static void sum_series(vdense *out, const vinterval *series, const vdense *offset)
{
    int order = out->space->order;
    vdense_factor factor;
    vdense_describe(&factor, offset);
    vdense_set_constant(out, series[order]);
    for (int k = order - 1; k >= 0; k--) {
        vdense_mul_to_order(out, offset, &factor, order - k);
        vdense_add_constant(out, out, series[k]);
    }
}

/* `x` bounds a. */
static void apply_series(vdense *out, const tmgo_series_function *function, const vdense *a, vinterval x, vmask defined,
                         vdense *offset)
{
    int order = out->space->order;
    vinterval series[TMGO_TM_MAX_ORDER + 2], work[TMGO_TM_MAX_ORDER + 2], zero = vi_point(v_zero());
    vec centre = a->coefficients[0];
    vmask expanded = vtm_series_smooth(function, vi_hull(x, vi_point(centre)));
    defined = m_and(defined, a->defined);
    if (m_any(expanded)) {
        vtm_series(series, function, vi_point(centre), order);
        vinterval tail = vtm_series_remainder(function, series, order, centre, x, work);
        expanded = m_and(expanded, vi_is_bounded(tail));
        for (int k = 0; k <= order; k++)
            expanded = m_and(expanded, vi_is_bounded(series[k]));
        for (int k = 0; k <= order; k++)
            series[k] = vi_select(expanded, series[k], zero);
        tail = vi_select(expanded, tail, zero);
        vdense_copy(offset, a);
        offset->coefficients[0] = v_zero();
        offset->range = vi_sub(x, vi_point(centre));
        sum_series(out, series, offset);
        out->remainder = vi_add(out->remainder, tail);
        out->range = vi_add(out->range, tail);
    }
    finish(out, vtm_series_value(function, x), expanded, defined);
}

/* For any slope within [-1, 1], |x| - slope x is convex and not negative. The chord's slope makes it smallest. */
static void apply_abs(vdense *out, const vdense *a)
{
    vinterval x = vdense_bound(a);
    vec one = v_set(1), zero = v_zero();
    vec slope = v_clamp(v_nan_to_zero((x.hi + x.lo) / (x.hi - x.lo)), -1, 1);
    slope = v_select(v_ge(x.lo, zero), one, v_select(v_le(x.hi, zero), -one, slope));
    vec right = v_nan_to_zero(v_mul_up(v_sub_up(one, slope), v_max(x.hi, zero)));
    vec left = v_nan_to_zero(v_mul_up(v_add_up(one, slope), v_max(-x.lo, zero)));
    vdense_scale(out, a, vi_point(slope));
    vdense_add_constant(out, out, vi_make(zero, v_max(left, right)));
    finish(out, vi_abs(x), m_full(), out->defined);
}

static void apply_step(vdense *out, tmgo_function function, const vdense *a)
{
    vmask defined = a->defined;
    vdense_set_constant(out, vi_apply(function, vdense_bound(a)));
    out->defined = defined;
}

void vdense_apply(vdense *out, tmgo_function function, const vdense *a, vdense *scratch)
{
    if (function == TMGO_FN_SQR) {
        vdense_mul(out, a, a);
    } else if (function == TMGO_FN_ABS) {
        apply_abs(out, a);
    } else if (function == TMGO_FN_SIGN || function == TMGO_FN_FLOOR || function == TMGO_FN_CEIL) {
        apply_step(out, function, a);
    } else {
        tmgo_series_function named = {.kind = TMGO_SERIES_NAMED, .name = function};
        vinterval x = vdense_bound(a);
        apply_series(out, &named, a, x, vi_defined_on(function, x), scratch);
    }
}

void vdense_div(vdense *out, const vdense *a, const vdense *b, vdense *scratch)
{
    vinterval quotient = vi_div(vdense_bound(a), vdense_bound(b));
    vdense_apply(&scratch[1], TMGO_FN_RECIP, b, scratch);
    vdense_mul(out, a, &scratch[1]);
    finish(out, quotient, m_full(), out->defined);
}

/* Repeated squaring has no Lagrange term, so a power within the order is exact but for rounding. */
static void raise_by_squaring(vdense *out, const vdense *a, int exponent, vdense *base)
{
    int bit = 0;
    while (exponent >> bit > 1)
        bit++;
    vdense_copy(base, a);
    vdense_copy(out, base);
    while (bit-- > 0) {
        vdense_mul(out, out, out);
        if (exponent >> bit & 1)
            vdense_mul(out, out, base);
    }
}

void vdense_pown(vdense *out, const vdense *a, int exponent, vdense *scratch)
{
    vinterval x = vdense_bound(a);
    vmask defined = a->defined;
    if (exponent < 0) {
        tmgo_series_function power = {.kind = TMGO_SERIES_POWN, .power = exponent};
        apply_series(out, &power, a, x, m_not(vi_has_zero(x)), scratch);
        return;
    }
    if (exponent == 0)
        vdense_set_constant(out, vi_constant(1, 1));
    else
        raise_by_squaring(out, a, exponent, scratch);
    finish(out, vi_pown(x, exponent), m_full(), defined);
}

static vmask power_defined(vinterval base, vinterval exponent)
{
    vec zero = v_zero();
    return m_or(v_gt(base.lo, zero), m_and(v_ge(base.lo, zero), v_gt(exponent.lo, zero)));
}

void vdense_pow_constant(vdense *out, const vdense *a, tmgo_interval exponent, vdense *scratch)
{
    tmgo_series_function power = {.kind = TMGO_SERIES_POW, .exponent = exponent};
    vinterval x = vdense_bound(a);
    apply_series(out, &power, a, x, power_defined(x, vi_set(exponent)), scratch);
}

void vdense_pow(vdense *out, const vdense *a, const vdense *exponent, vdense *scratch)
{
    vinterval x = vdense_bound(a), y = vdense_bound(exponent);
    vmask defined = m_and(m_and(a->defined, exponent->defined), power_defined(x, y));
    vdense *logarithm = &scratch[1];
    vdense_apply(logarithm, TMGO_FN_LN, a, scratch);
    vdense_mul(logarithm, logarithm, exponent);
    vdense_apply(out, TMGO_FN_EXP, logarithm, scratch);
    finish(out, vi_pow(x, y), v_gt(x.lo, v_zero()), defined);
}

/* Divides by the coordinate that is further from zero: the angle is +-pi/2 - atan(x / y) where y has one sign, and
 * atan(y / x), plus pi on the left, where x has one sign and the cut is not crossed. */
void vdense_atan2(vdense *out, const vdense *y, const vdense *x, vdense *scratch)
{
    vinterval ys = vdense_bound(y), xs = vdense_bound(x);
    vec zero = v_zero();
    vmask below = v_lt(ys.hi, zero), left = v_lt(xs.hi, zero);
    vmask steep = v_gt(vi_mig(ys), vi_mig(xs));
    vmask off_origin = m_not(m_and(vi_has_zero(xs), vi_has_zero(ys)));
    vmask crosses_cut = m_and(left, m_andnot(v_lt(ys.lo, zero), below));
    vmask defined = m_and(m_and(x->defined, y->defined), off_origin);
    vinterval turn = vi_select(steep, vi_half_pi(), vi_select(left, vi_pi(), vi_point(zero)));

    vdense *top = &scratch[2], *bottom = &scratch[3];
    vdense_neg(top, x);
    vdense_select(top, steep, top, y);
    vdense_select(bottom, steep, y, x);
    vdense_div(top, top, bottom, scratch);
    vdense_apply(out, TMGO_FN_ATAN, top, scratch);
    vdense_add_constant(out, out, vi_select(below, vi_neg(turn), turn));
    finish(out, vi_atan2(ys, xs), m_andnot(off_origin, crosses_cut), defined);
}

/* (a + b + side |a - b|) / 2, or the operand that is proved to be the one. */
static void choose_extreme(vdense *out, const vdense *a, const vdense *b, double side, vdense *scratch)
{
    vinterval as = vdense_bound(a), bs = vdense_bound(b);
    vmask defined = m_and(a->defined, b->defined);
    vdense *gap = &scratch[0], *blend = &scratch[1];
    vdense_sub(gap, a, b);
    vinterval lead = vi_scale(vdense_narrow(vi_sub(as, bs), vdense_bound(gap)), v_set(side));
    apply_abs(gap, gap);
    vdense_add(blend, a, b);
    vdense_add_scaled(blend, blend, vi_constant(side, side), gap);
    vdense_scale(blend, blend, vi_constant(0.5, 0.5));
    vdense_select(blend, v_le(lead.hi, v_zero()), b, blend);
    vdense_select(out, v_ge(lead.lo, v_zero()), a, blend);
    finish(out, side > 0 ? vi_max(as, bs) : vi_min(as, bs), m_full(), defined);
}

void vdense_min(vdense *out, const vdense *a, const vdense *b, vdense *scratch)
{
    choose_extreme(out, a, b, -1, scratch);
}

void vdense_max(vdense *out, const vdense *a, const vdense *b, vdense *scratch)
{
    choose_extreme(out, a, b, 1, scratch);
}
