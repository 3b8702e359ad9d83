/* atan and atan2: lemma "arctangent". */
#include "interval/elementary.h"

#include "interval/estimate.h"

/* For a normal t, at most 0.4143 in magnitude. */
LANE_STEP vestimate small_arctangent(vestimate t)
{
    static const double series[] = {-1.0 / 3,  1.0 / 5,   -1.0 / 7,  1.0 / 9,   -1.0 / 11, 1.0 / 13,  -1.0 / 15,
                                    1.0 / 17,  -1.0 / 19, 1.0 / 21,  -1.0 / 23, 1.0 / 25,  -1.0 / 27, 1.0 / 29,
                                    -1.0 / 31, 1.0 / 33,  -1.0 / 35, 1.0 / 37,  -1.0 / 39, 1.0 / 41,  -1.0 / 43};
    vec z = t.head * t.head, cube = t.head * z;
    vec tail = v_muladd(cube, V_POLYNOMIAL(series, z), t.tail * (1.0 - z));
    return (vestimate){t.head, tail, 3 * UNIT_ROUNDOFF * v_abs(cube) + (0x1p-100 * v_abs(t.head) + t.error)};
}

/* The angle of (x, y) for y >= 0, away from the origin, and with at most one of them infinite. */
static vinterval upper_angle(vec y, vec x)
{
    vec zero = v_zero(), one = v_set(1);
    vmask steep = v_gt(y, v_abs(x)), leftward = v_lt(x, zero);
    vec large = v_max(y, v_abs(x)), small = v_min(y, v_abs(x));

    /* A ratio below 2^-200 is left out: the error of a multiple of pi/2 has room for it. */
    vmask on_axis = m_or(v_lt(small * 0x1p200, large), m_not(v_isfinite(large)));
    vec scale = v_select(v_gt(large, v_set(0x1p500)), v_set(0x1p-600), one);
    scale = v_select(v_lt(large, v_set(0x1p-500)), v_set(0x1p600), scale);
    vec run = v_select(on_axis, one, large * scale), rise = v_select(on_axis, zero, small) * scale;

    /* Near the diagonal, atan(rise / run) = pi/4 + atan((rise - run) / (rise + run)). */
    vmask diagonal = v_gt(rise, 0.4142 * run);
    vestimate slope = ve_div(ve_sum(rise, v_select(diagonal, -run, zero)), ve_sum(run, v_select(diagonal, rise, zero)));
    vec sign = v_select(m_xor(steep, leftward), -one, one);
    vec quarters = v_select(steep, v_set(2), v_select(leftward, v_set(4), zero)) + v_select(diagonal, sign, zero);
    vinterval angle = ve_enclose(ve_add(ve_quarter_pi_times(quarters), ve_scale(small_arctangent(slope), sign)));

    vmask flat = m_andnot(on_axis, m_or(steep, leftward));
    if (!m_any(flat))
        return angle;
    /* Here the angle lies between the ratio and the double below it. */
    vec least = v_div_down(small, large);
    least = v_sub_down(least, v_min(least, v_set(DBL_TRUE_MIN)));
    return vi_select(flat, vi_make(least, v_div_up(small, large)), angle);
}

LANE_STEP vinterval signed_angle(vec y, vec x)
{
    vinterval angle = upper_angle(v_abs(y), x);
    return vi_select(v_lt(y, v_zero()), vi_neg(angle), angle);
}

vinterval vi_atan(vinterval x)
{
    return vi_make(signed_angle(x.lo, v_set(1)).lo, signed_angle(x.hi, v_set(1)).hi);
}

/* For y.hi >= 0, off the cut. The extremes lie at corners; one at the origin moves along the box, which is flat. */
LANE_STEP vinterval angles_of_corners(vinterval y, vinterval x)
{
    vec zero = v_zero();
    vmask straddles = v_lt(y.lo, zero), flat = v_eq(y.hi, zero);
    vec least_y = v_select(m_or(straddles, v_gt(x.hi, zero)), y.lo, y.hi);
    vec least_x = v_select(straddles, x.lo, v_select(m_and(flat, v_eq(x.hi, zero)), v_set(-1), x.hi));
    vec most_y = v_select(v_ge(x.lo, zero), y.hi, y.lo);
    vec most_x = v_select(m_and(flat, v_eq(x.lo, zero)), v_set(1), x.lo);
    return vi_make(signed_angle(least_y, least_x).lo, signed_angle(most_y, most_x).hi);
}

vinterval vi_atan2(vinterval y, vinterval x)
{
    vec zero = v_zero();
    vmask mirrored = m_and(v_lt(y.lo, zero), v_le(y.hi, zero));
    vinterval angles = angles_of_corners(vi_select(mirrored, vi_neg(y), y), x);
    angles = vi_select(mirrored, vi_neg(angles), angles);
    vmask crosses_cut = m_and(v_lt(x.lo, zero), m_and(v_lt(y.lo, zero), v_ge(y.hi, zero)));
    angles = vi_select(crosses_cut, vi_make(-vi_pi().hi, vi_pi().hi), angles);
    return vi_select(v_eq(v_max(vi_mag(x), vi_mag(y)), zero), vi_empty(), angles);
}
