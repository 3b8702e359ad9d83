/* sin, cos and tan: lemmas "reduction" and "sine and cosine". */
#include "interval/elementary.h"

#include "interval/estimate.h"
#include "interval/huge_angle.h"

#define TWO_OVER_PI 0x1.45f306dc9c883p-1

/* The argument is quadrant pi/2 + r + r_tail, modulo 2 pi, with |r| < 0.786. */
typedef struct angle {
    vec quadrant, r, r_tail;
} angle;

/* An interval's ends, and the multiples j pi/2 that may lie in it: j from `first` to first + span, modulo 4. */
typedef struct arc {
    angle lo, hi;
    vec first, span;
} arc;

typedef struct sine_and_cosine {
    vestimate sine, cosine;
} sine_and_cosine;

static void reduce_huge_lanes(angle *reduced, vec x, vmask huge)
{
    for (int lane = 0; lane < LANES; lane++) {
        if (!m_get(huge, lane))
            continue;
        tmgo_reduced_angle one = tmgo_reduce_huge_angle(v_get(x, lane));
        reduced->quadrant = v_put(reduced->quadrant, lane, one.quadrant);
        reduced->r = v_put(reduced->r, lane, one.r);
        reduced->r_tail = v_put(reduced->r_tail, lane, one.r_tail);
    }
}

/* For a finite x. The three parts of pi/2 miss it by less than 2^-163. */
LANE_STEP angle reduce(vec x)
{
    const vec first = v_set(0x1.921fb54442d18p+0), second = v_set(0x1.1a62633145c07p-54),
              third = v_set(-0x1.f1976b7ed8fbcp-110);
    vec quadrant = v_nearest_integer(x * TWO_OVER_PI);
    vec step = quadrant * second;
    vestimate r = ve_sum(v_residual(x, quadrant, first), -step);
    angle reduced = {quadrant, r.head, r.tail - v_muladd(quadrant, third, v_product_error(quadrant, second, step))};
    vmask huge = v_gt(v_abs(x), v_set(0x1p40));
    if (m_any(huge)) {
        angle patched = reduced;
        reduce_huge_lanes(&patched, x, huge);
        return patched;
    }
    return reduced;
}

/* Of r + r_tail, with padded errors. */
LANE_STEP sine_and_cosine sum_series(angle x)
{
    static const double sine_series[] = {
        -1.0 / 6,        1.0 / 120,        -1.0 / 5040,          1.0 / 362880,
        -1.0 / 39916800, 1.0 / 6227020800, -1.0 / 1307674368000, 1.0 / 355687428096000};
    static const double cosine_series[] = {-1.0 / 2,       1.0 / 24,        -1.0 / 720,         1.0 / 40320,
                                           -1.0 / 3628800, 1.0 / 479001600, -1.0 / 87178291200, 1.0 / 20922789888000};
    vec z = x.r * x.r, size = v_abs(x.r);
    vec least_error =
        v_max(v_muladd(v_abs(x.quadrant), v_set(0x1p-150), 0x1p-58 * size), v_min(size, v_set(DBL_TRUE_MIN)));
    vec sine_tail = v_muladd(x.r * z, V_POLYNOMIAL(sine_series, z), x.r_tail * v_muladd(z, v_set(-0.5), v_set(1)));
    vec cosine_tail = v_muladd(z, V_POLYNOMIAL(cosine_series, z), -x.r * x.r_tail);
    return (sine_and_cosine){{x.r, sine_tail, v_muladd(size * z, v_set(1.5 * UNIT_ROUNDOFF), least_error)},
                             {v_set(1), cosine_tail, v_muladd(z, v_set(4 * UNIT_ROUNDOFF), least_error)}};
}

/* sin(quadrant pi/2 + r), given the sine and cosine of r. */
LANE_STEP vinterval turned_sine(sine_and_cosine of_r, vec quadrant)
{
    vestimate value = ve_select(v_is_odd(quadrant), of_r.cosine, of_r.sine);
    vec sign = v_select(v_ge(v_modulo(quadrant, 4), v_set(2)), v_set(-1), v_set(1));
    return ve_enclose_padded((vestimate){value.head * sign, value.tail * sign, value.error});
}

LANE_STEP vinterval unit_range(void)
{
    return vi_constant(-1, 1);
}

/* The lanes that are not empty, and not plainly wider than a period. */
LANE_STEP vmask is_narrow(vinterval x)
{
    return m_and(v_le(x.lo, x.hi), v_lt(x.hi - x.lo, v_set(6.2832)));
}

LANE_STEP arc find_arc(vinterval x, vmask narrow)
{
    x = vi_select(narrow, x, vi_point(v_zero()));
    angle lo = reduce(x.lo), hi = reduce(x.hi);
    vec quadrants = v_nearest_integer(((x.hi - x.lo) - (hi.r - lo.r)) * TWO_OVER_PI);
    /* Beyond 2^-64, r has the sign of the true remainder. */
    vec lo_is_past = v_select(v_gt(lo.r, v_set(0x1p-64)), v_set(1), v_zero());
    vec hi_is_short = v_select(v_lt(hi.r, v_set(-0x1p-64)), v_set(1), v_zero());
    return (arc){lo, hi, lo.quadrant + lo_is_past, v_select(narrow, quadrants - lo_is_past - hi_is_short, v_set(4))};
}

/* Whether the arc may hold a multiple j pi/2 with j = quadrant, modulo `period`. */
LANE_STEP vmask arc_holds(const arc *x, double quadrant, unsigned period)
{
    return v_le(v_modulo(quadrant - x->first, period), x->span);
}

/* sin(x + shift pi/2). Between its peaks and troughs it is monotone. */
LANE_STEP vinterval shifted_sine(const arc *x, sine_and_cosine at_lo, sine_and_cosine at_hi, double shift)
{
    vinterval ends = vi_hull(turned_sine(at_lo, x->lo.quadrant + shift), turned_sine(at_hi, x->hi.quadrant + shift));
    ends = vi_intersect(ends, unit_range());
    return vi_make(v_select(arc_holds(x, 3 - shift, 4), v_set(-1), ends.lo),
                   v_select(arc_holds(x, 1 - shift, 4), v_set(1), ends.hi));
}

static vinterval sine_range(vinterval x, double shift)
{
    vmask narrow = is_narrow(x);
    if (!m_any(narrow))
        return unit_range();
    arc ends = find_arc(x, narrow);
    return shifted_sine(&ends, sum_series(ends.lo), sum_series(ends.hi), shift);
}

vinterval vi_sin(vinterval x)
{
    return sine_range(x, 0);
}

vinterval vi_cos(vinterval x)
{
    return sine_range(x, 1);
}

void vi_sincos(vinterval *sine, vinterval *cosine, vinterval x)
{
    vmask narrow = is_narrow(x);
    if (!m_any(narrow)) {
        *sine = *cosine = unit_range();
        return;
    }
    arc ends = find_arc(x, narrow);
    sine_and_cosine at_lo = sum_series(ends.lo), at_hi = sum_series(ends.hi);
    *sine = shifted_sine(&ends, at_lo, at_hi, 0);
    *cosine = shifted_sine(&ends, at_lo, at_hi, 1);
}

void vi_sincos_point(vinterval *sine, vinterval *cosine, vec x)
{
    vmask finite = v_isfinite(x);
    angle reduced = reduce(v_select(finite, x, v_zero()));
    sine_and_cosine of_r = sum_series(reduced);
    *sine = vi_select(finite, vi_intersect(turned_sine(of_r, reduced.quadrant), unit_range()), unit_range());
    *cosine = vi_select(finite, vi_intersect(turned_sine(of_r, reduced.quadrant + 1), unit_range()), unit_range());
}

static vinterval tangent_at(vec x, const angle *reduced)
{
    sine_and_cosine of_r = sum_series(*reduced);
    vestimate sine = ve_normal(of_r.sine.head, of_r.sine.tail, of_r.sine.error);
    vestimate cosine = ve_normal(of_r.cosine.head, of_r.cosine.tail, of_r.cosine.error);
    vmask odd = v_is_odd(reduced->quadrant);
    vinterval value = ve_enclose(ve_div(ve_select(odd, ve_neg(cosine), sine), ve_select(odd, sine, cosine)));
    value = vi_odd_function(x, vi_select(v_lt(x, v_zero()), vi_neg(value), value));
    return vi_intersect(value, vi_entire());
}

vinterval vi_tan(vinterval x)
{
    vmask narrow = is_narrow(x);
    if (!m_any(narrow))
        return vi_entire();
    arc ends = find_arc(x, narrow);
    vinterval rising = vi_make(tangent_at(x.lo, &ends.lo).lo, tangent_at(x.hi, &ends.hi).hi);
    return vi_select(arc_holds(&ends, 1, 2), vi_entire(), rising);
}
