/* Real powers, integer powers and roots: lemma "powers". */
#include "interval/elementary.h"

#include "interval/ln_core.h"

/* The largest |n| for which vi_pown, and vi_pown_tight, rely on repeated products alone. */
enum { QUICK_PRODUCTS = 16, TIGHT_PRODUCTS = 3 };

/* Stands for the logarithm of infinity. Its product with any exponent but 0 is taken as infinite. */
#define LN_OF_INFINITY 0x1p20

LANE_STEP vestimate ln_of_base(vec x)
{
    vmask ordinary = m_and(v_gt(x, v_zero()), v_isfinite(x));
    return ve_select(ordinary, ln_long_estimate(x), ve_exact(v_copysign(v_set(LN_OF_INFINITY), x - 1.0)));
}

/* exp(y ln x), where 0 times infinity is 0. An exponent of 2^80 saturates every base but 1. */
LANE_STEP vinterval power_at(vestimate ln_x, vec y)
{
    y = v_clamp(y, -0x1p80, 0x1p80);
    vec head = y * ln_x.head;
    vec tail = v_muladd(y, ln_x.tail, v_product_error(y, ln_x.head, head));
    vec error = v_muladd(v_abs(y), ln_x.error, v_muladd(v_abs(head), v_set(0x1p-100), v_set(0x1p-900)));
    vmask is_one = m_or(v_eq(y, v_zero()), v_eq(ln_x.head, v_zero()));
    vmask at_limit = m_andnot(v_eq(v_abs(ln_x.head), v_set(LN_OF_INFINITY)), is_one);
    head = v_select(at_limit, v_copysign(v_set(INFINITY), head), head);
    return ve_exp((vestimate){head, tail, v_select(is_one, v_zero(), error)});
}

/* The least x^least_y and the greatest x^most_y, for x between two bases. */
static vinterval power_bounds(const vestimate ln_x[2], vec least_y, vec most_y)
{
    return vi_make(power_at(ve_select(v_ge(least_y, v_zero()), ln_x[0], ln_x[1]), least_y).lo,
                   power_at(ve_select(v_ge(most_y, v_zero()), ln_x[1], ln_x[0]), most_y).hi);
}

vinterval vi_pow(vinterval x, vinterval y)
{
    vec zero = v_zero(), one = v_set(1);
    vestimate ln_x[2] = {ln_of_base(x.lo), ln_of_base(x.hi)};
    /* The signs of ln x and y name the ends of y that matter, unless both straddle zero. */
    vmask around_one = m_and(v_lt(x.lo, one), v_gt(x.hi, one));
    vmask both_at_lo = m_and(around_one, v_le(y.hi, zero));
    vinterval range = power_bounds(ln_x, v_select(m_or(both_at_lo, v_ge(x.lo, one)), y.lo, y.hi),
                                   v_select(m_or(both_at_lo, v_le(x.hi, one)), y.lo, y.hi));
    vmask both_straddle = m_and(around_one, m_and(v_lt(y.lo, zero), v_gt(y.hi, zero)));
    if (m_any(both_straddle))
        range = vi_select(both_straddle, vi_hull(range, power_bounds(ln_x, y.lo, y.lo)), range);
    vmask is_zero = m_and(v_eq(x.hi, zero), v_gt(y.hi, zero));
    return vi_select(v_gt(x.hi, zero), range, vi_select(is_zero, vi_point(zero), vi_empty()));
}

static vinterval root_at(vec x, double n)
{
    vestimate ln_x = ln_of_base(x), exponent = ve_div(ln_x, ve_exact(v_set(n)));
    vmask at_limit = v_eq(v_abs(ln_x.head), v_set(LN_OF_INFINITY));
    exponent.head = v_select(at_limit, exponent.head * INFINITY, exponent.head);
    exponent.error += UNIT_ROUNDOFF * v_abs(exponent.tail);
    return ve_exp(exponent);
}

vinterval vi_root(vinterval x, int n)
{
    vinterval inside = vi_max(x, vi_point(v_zero())), root;
    if (n == 1 || n == -1)
        root = n > 0 ? inside : vi_recip(inside);
    else if (n == 2 || n == -2)
        root = n > 0 ? vi_sqrt(inside) : vi_recip(vi_sqrt(inside));
    else if (n == 4)
        root = vi_sqrt(vi_sqrt(inside));
    else
        root = vi_make(root_at(n > 0 ? inside.lo : inside.hi, n).lo, root_at(n > 0 ? inside.hi : inside.lo, n).hi);
    vmask is_zero = n > 0 ? v_eq(x.hi, v_zero()) : m_none();
    return vi_select(v_gt(x.hi, v_zero()), root, vi_select(is_zero, vi_point(v_zero()), vi_empty()));
}

/* x.lo^count rounded down and x.hi^count rounded up, for ends that are not negative and need not be in order. */
LANE_STEP vinterval repeated_product(vinterval x, unsigned count)
{
    vinterval power = x;
    for (unsigned bit = 0x40000000U >> __builtin_clz(count); bit; bit >>= 1) {
        power = vi_make(v_mul_down(power.lo, power.lo), v_mul_up(power.hi, power.hi));
        if (count & bit)
            power = vi_make(v_mul_down(power.lo, x.lo), v_mul_up(power.hi, x.hi));
    }
    return power;
}

/* Whether the power of an ordinary size left the range in which it and its reciprocal keep their precision. */
LANE_STEP vmask left_range(vec size, vec power)
{
    vmask in_range = m_and(v_ge(power, v_set(DBL_MIN)), v_lt(power, v_set(DBL_MAX)));
    return m_andnot(m_and(v_gt(size, v_zero()), v_isfinite(size)), in_range);
}

/* A lower bound of least^n and an upper bound of most^n, with their limits at 0 and infinity. */
LANE_STEP vinterval size_powers(vec least, vec most, int n, unsigned max_products)
{
    unsigned count = n < 0 ? -(unsigned)n : (unsigned)n;
    vmask loose = count > max_products ? m_full() : m_none();
    vinterval bounds = repeated_product(n > 0 ? vi_make(least, most) : vi_make(most, least), count);
    if (n < 0) {
        loose = m_or(loose, m_or(left_range(most, bounds.lo), left_range(least, bounds.hi)));
        bounds = vi_make(v_div_down(v_set(1), bounds.hi), v_div_up(v_set(1), bounds.lo));
    }
    if (!m_any(loose))
        return bounds;
    vinterval of_least = vi_pow(vi_point(least), vi_constant(n, n));
    vinterval of_most = vi_pow(vi_point(most), vi_constant(n, n));
    vec lo = v_select(m_and(loose, v_gt(least, v_zero())), v_max(bounds.lo, of_least.lo), bounds.lo);
    return vi_make(lo, v_select(m_and(loose, v_gt(most, v_zero())), v_min(bounds.hi, of_most.hi), bounds.hi));
}

/* A lower bound of least^n and an upper bound of most^n, for an odd n and arguments of either sign. */
LANE_STEP vinterval odd_powers(vec least, vec most, vmask least_negative, vmask most_negative, int n,
                               unsigned max_products)
{
    vinterval of_positive = vi_point(v_zero()), of_negative = of_positive;
    if (!m_all(m_and(least_negative, most_negative)))
        of_positive = size_powers(v_abs(least), v_abs(most), n, max_products);
    if (m_any(m_or(least_negative, most_negative)))
        of_negative = vi_neg(size_powers(v_abs(most), v_abs(least), n, max_products));
    return vi_make(v_select(least_negative, of_negative.lo, of_positive.lo),
                   v_select(most_negative, of_negative.hi, of_positive.hi));
}

static vinterval integer_power(vinterval x, int n, unsigned max_products)
{
    vec zero = v_zero();
    vinterval size = vi_abs(x), range;
    if (n == 0)
        return vi_constant(1, 1);
    if (n % 2 == 0) {
        range = size_powers(n > 0 ? size.lo : size.hi, n > 0 ? size.hi : size.lo, n, max_products);
    } else if (n > 0) {
        range = odd_powers(x.lo, x.hi, v_lt(x.lo, zero), v_lt(x.hi, zero), n, max_products);
    } else {
        vmask negative = v_lt(x.lo, zero);
        range = odd_powers(x.hi, x.lo, negative, negative, n, max_products);
        range = vi_select(m_and(negative, v_gt(x.hi, zero)), vi_entire(), range);
    }
    return n > 0 ? range : vi_select(v_eq(size.hi, zero), vi_empty(), range);
}

vinterval vi_pown(vinterval x, int n)
{
    if (n > 0 && n % 2 == 0 && n <= QUICK_PRODUCTS)
        return repeated_product(vi_abs(x), (unsigned)n);
    return integer_power(x, n, QUICK_PRODUCTS);
}

vinterval vi_pown_tight(vinterval x, int n)
{
    return integer_power(x, n, TIGHT_PRODUCTS);
}
