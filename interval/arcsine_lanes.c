/* asin and acos: lemma "arcsine". */
#include "interval/elementary.h"

#include "interval/estimate.h"

/* For a normal w in [0, 1/2]. Coefficient n, from 1, is the double nearest to C(2n, n) / (4^n (2n + 1)). */
LANE_STEP vestimate small_arcsine(vestimate w)
{
    static const double series[] = {
        0x1.5555555555555p-3, 0x1.3333333333333p-4, 0x1.6db6db6db6db7p-5, 0x1.f1c71c71c71c7p-6, 0x1.6e8ba2e8ba2e9p-6,
        0x1.1c4ec4ec4ec4fp-6, 0x1.c99999999999ap-7, 0x1.7a87878787878p-7, 0x1.3fde50d79435ep-7, 0x1.12ef3cf3cf3cfp-7,
        0x1.df3bd37a6f4dfp-8, 0x1.a6863d70a3d71p-8, 0x1.782dda12f684cp-8, 0x1.51ba308d3dcb1p-8, 0x1.31683bdef7bdfp-8,
        0x1.15ee9d45d1746p-8, 0x1.fcaf8fb6db6dbp-9, 0x1.d3d2a8e0dd67dp-9, 0x1.b026f57b13b14p-9, 0x1.90cb77f60c7cep-9,
        0x1.750de64d7d05fp-9, 0x1.5c5f56efaaaabp-9, 0x1.464c0950f7d47p-9, 0x1.3275586c5f2f0p-9};
    vec z = w.head * w.head, cube = w.head * z;
    vec tail = v_muladd(cube, V_POLYNOMIAL(series, z), w.tail * v_muladd(z, v_set(0.5), v_set(1)));
    return (vestimate){w.head, tail, 2 * UNIT_ROUNDOFF * cube + (0x1p-100 * w.head + 2.0 * w.error)};
}

/* quarters pi/4 + sign asin(size). Above 1/2, asin(size) = pi/2 - 2 asin sqrt((1 - size) / 2). */
LANE_STEP vinterval offset_arcsine(vec quarters, vec sign, vec size)
{
    vmask large = v_gt(size, v_set(0.5));
    vestimate w = ve_exact(size);
    if (m_any(large))
        w = ve_select(large, ve_sqrt(ve_exact(0.5 * (1.0 - size))), w);
    vestimate offset = ve_quarter_pi_times(v_select(large, quarters + 2.0 * sign, quarters));
    return ve_enclose(ve_add(offset, ve_scale(small_arcsine(w), v_select(large, -2.0 * sign, sign))));
}

LANE_STEP vinterval asin_at(vec x)
{
    return vi_odd_function(x, offset_arcsine(v_zero(), v_set(1), v_size_unless_tiny(x)));
}

/* The error of pi/2 has room for an x that is left out. */
LANE_STEP vinterval acos_at(vec x)
{
    vec size = v_select(v_lt(v_abs(x), v_set(0x1p-110)), v_zero(), v_abs(x));
    return offset_arcsine(v_set(2), v_copysign(v_set(1), -x), size);
}

vinterval vi_asin(vinterval x)
{
    x = vi_intersect(x, vi_constant(-1, 1));
    return vi_select(vi_is_empty(x), vi_empty(), vi_make(asin_at(x.lo).lo, asin_at(x.hi).hi));
}

vinterval vi_acos(vinterval x)
{
    x = vi_intersect(x, vi_constant(-1, 1));
    return vi_select(vi_is_empty(x), vi_empty(), vi_make(acos_at(x.hi).lo, acos_at(x.lo).hi));
}
