/* The hyperbolic functions and their inverses, from their formulas in estimates. */
#include "interval/elementary.h"

#include "interval/ln_core.h"

/* exp(x) and exp(-x), both over 2^twos. */
typedef struct exponentials {
    vestimate rising, falling;
    vec twos;
} exponentials;

/* Each function saturates before 711: its enclosure there reaches the limit, and so holds every later value. */
static void find_exponentials(exponentials *pair, vec size)
{
    exp_parts parts = exp_split(v_min(size, v_set(711)), v_zero());
    pair->twos = parts.twos;
    pair->rising = exp_mantissa(parts);
    vec weight = v_power_of_two(-2.0 * v_min(parts.twos, v_set(60)));
    pair->falling = ve_scale(ve_div(ve_exact(v_set(1)), pair->rising), weight);
    pair->falling.error += 0x1p-100; /* for a weight that is held at 2^-120 */
}

static vinterval sinh_at(vec x)
{
    exponentials pair;
    find_exponentials(&pair, v_size_unless_tiny(x));
    vinterval mantissa = ve_enclose(ve_add(pair.rising, ve_neg(pair.falling)));
    return vi_odd_function(x, vi_times_power_of_two(mantissa, pair.twos - 1.0));
}

static vinterval cosh_at(vec size)
{
    exponentials pair;
    find_exponentials(&pair, v_size_unless_tiny(size));
    vinterval value = vi_times_power_of_two(ve_enclose(ve_add(pair.rising, pair.falling)), pair.twos - 1.0);
    /* At a tiny size, 1 <= cosh <= 1 + size^2 < 1 + u. */
    vinterval near_one = vi_make(v_set(1), v_add_up(v_set(1), v_min(size, v_set(UNIT_ROUNDOFF))));
    return vi_select(v_lt(size, v_set(NEARLY_LINEAR)), near_one, vi_max(value, vi_constant(1, 1)));
}

static vinterval tanh_at(vec x)
{
    exponentials pair;
    find_exponentials(&pair, v_size_unless_tiny(x));
    vestimate ratio = ve_div(ve_add(pair.rising, ve_neg(pair.falling)), ve_add(pair.rising, pair.falling));
    return vi_odd_function(x, vi_min(ve_enclose(ratio), vi_constant(1, 1)));
}

vinterval vi_sinh(vinterval x)
{
    return vi_make(sinh_at(x.lo).lo, sinh_at(x.hi).hi);
}

vinterval vi_cosh(vinterval x)
{
    return vi_make(cosh_at(vi_mig(x)).lo, cosh_at(vi_mag(x)).hi);
}

vinterval vi_tanh(vinterval x)
{
    return vi_make(tanh_at(x.lo).lo, tanh_at(x.hi).hi);
}

/* ln(x + sqrt(x^2 + offset)), for an offset of 1 or -1. Beyond 2^60 it is within 2^-120 of ln x + ln 2. */
static vinterval ln_of_root_sum(vec x, double offset)
{
    vmask large = v_gt(x, v_set(0x1p60));
    vec moderate = v_select(large, v_set(1), x), square = moderate * moderate;
    vestimate exact_square = {square, v_product_error(moderate, moderate, square), v_zero()};
    vestimate sum = ve_add(ve_exact(moderate), ve_sqrt(ve_add(exact_square, ve_exact(v_set(offset)))));
    vestimate logarithm = ve_ln(ve_select(large, ve_exact(v_min(x, v_set(DBL_MAX))), sum));
    vestimate ln2 = {v_set(LN2_HEAD), v_set(LN2_TAIL), v_set(0x1p-97)};
    vinterval value = ve_enclose(ve_add(logarithm, ve_select(large, ln2, ve_exact(v_zero()))));
    return vi_make(value.lo, v_select(v_isfinite(x), value.hi, x));
}

static vinterval asinh_at(vec x)
{
    return vi_odd_function(x, ln_of_root_sum(v_size_unless_tiny(x), 1));
}

/* For |x| <= 1. */
static vinterval atanh_at(vec x)
{
    vec size = v_size_unless_tiny(x), one = v_set(1);
    vinterval twice = ve_enclose(ve_ln(ve_div(ve_sum(one, size), ve_sum(one, -size))));
    vinterval value = vi_make(0.5 * twice.lo, 0.5 * twice.hi);
    return vi_odd_function(x, vi_select(v_lt(size, one), value, vi_constant(DBL_MAX, INFINITY)));
}

vinterval vi_asinh(vinterval x)
{
    return vi_make(asinh_at(x.lo).lo, asinh_at(x.hi).hi);
}

vinterval vi_acosh(vinterval x)
{
    vinterval inside = vi_max(x, vi_constant(1, 1));
    vinterval range = vi_make(ln_of_root_sum(inside.lo, -1).lo, ln_of_root_sum(inside.hi, -1).hi);
    range = vi_select(v_eq(inside.hi, v_set(1)), vi_point(v_zero()), vi_max(range, vi_point(v_zero())));
    return vi_select(v_ge(x.hi, v_set(1)), range, vi_empty());
}

vinterval vi_atanh(vinterval x)
{
    vinterval range = vi_make(atanh_at(v_clamp(x.lo, -1, 1)).lo, atanh_at(v_clamp(x.hi, -1, 1)).hi);
    return vi_select(v_lt(vi_mig(x), v_set(1)), range, vi_empty());
}
