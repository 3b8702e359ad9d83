#include "tm/series.h"

#include "interval/elementary.h"
#include "tm/series_factors.h"

vinterval vtm_series_value(const tmgo_series_function *f, vinterval x)
{
    if (f->kind == TMGO_SERIES_POWN)
        return vi_pown(x, f->power);
    if (f->kind == TMGO_SERIES_POW)
        return vi_pow(x, vi_set(f->exponent));
    if (f->name == TMGO_FN_EXP && m_all(v_eq(x.lo, x.hi)))
        return vi_exp_point(x.lo);
    if (f->name == TMGO_FN_LN && m_all(v_eq(x.lo, x.hi)))
        return vi_ln_point(x.lo);
    return vi_apply(f->name, x);
}

vmask vtm_series_smooth(const tmgo_series_function *f, vinterval x)
{
    vmask bounded = m_andnot(vi_is_bounded(x), vi_is_empty(x));
    if (f->kind == TMGO_SERIES_POWN)
        return f->power >= 0 ? bounded : m_andnot(bounded, vi_has_zero(x));
    if (f->kind == TMGO_SERIES_POW)
        return m_and(bounded, v_gt(x.lo, v_zero()));
    return m_and(bounded, vi_smooth_on(f->name, x));
}

static void clear_from(vinterval *series, int first, int order)
{
    for (int k = first; k <= order; k++)
        series[k] = vi_constant(0, 0);
}

/* From term `first` on, the terms are those of a multiple of x^p. */
static void continue_power(vinterval *series, int first, int order, vinterval x, vinterval p)
{
    vinterval inverse = vi_recip(x);
    for (int k = first; k <= order; k++)
        series[k] = vi_mul(series[k - 1], vi_mul(inverse, vtm_binomial_ratio(p, k)));
}

/* No division, since x may hold 0. */
static void natural_power_series(vinterval *series, vinterval x, int n, int order)
{
    int last = n < order ? n : order;
    clear_from(series, last + 1, order);
    series[last] = vi_pown(x, n - last);
    for (int k = last; k > 0; k--)
        series[k - 1] = vi_mul(series[k], x);
    vinterval binomial = vi_constant(1, 1);
    for (int k = 1; k <= last; k++) {
        binomial = vtm_over(vi_scale(binomial, v_set(n - k + 1)), k);
        series[k] = vi_mul(series[k], binomial);
    }
}

/* For f'' = f or f'' = -f, given the first two terms. */
static void continue_oscillation(vinterval *series, int order, bool negate)
{
    for (int k = 2; k <= order; k++)
        series[k] = vtm_over(negate ? vi_neg(series[k - 2]) : series[k - 2], (double)k * (k - 1));
}

static void sine_series(vinterval *series, bool is_cosine, vinterval x, int order)
{
    vinterval sine, cosine;
    if (m_all(v_eq(x.lo, x.hi)))
        vi_sincos_point(&sine, &cosine, x.lo);
    else
        vi_sincos(&sine, &cosine, x);
    series[0] = is_cosine ? cosine : sine;
    series[1] = is_cosine ? vi_neg(sine) : cosine;
    continue_oscillation(series, order, true);
}

/* f' = 1 + f^2 for tan, and 1 - f^2 for tanh. */
static void continue_tangent(vinterval *series, int order, bool hyperbolic)
{
    for (int k = 0; k < order; k++) {
        vinterval square = vi_constant(0, 0);
        for (int j = 0; 2 * j < k; j++)
            square = vi_add(square, vi_mul(series[j], series[k - j]));
        square = vi_add(square, square);
        if (k % 2 == 0)
            square = vi_add(square, vi_sqr(series[k / 2]));
        if (hyperbolic)
            square = vi_neg(square);
        series[k + 1] = k == 0 ? vi_add(square, vi_constant(1, 1)) : vtm_over(square, k + 1);
    }
}

/* An inverse function has f' = q^p or its negative, with p = -1 or -1/2 and q = +-1 +- x^2. From q g' = p q' g, the
 * terms of g = f' obey k q g_k = (p - k + 1) q' g_(k-1) + (2 p - k + 2) (q''/2) g_(k-2). */
static void continue_inverse(vinterval *series, tmgo_function name, vinterval x, int order)
{
    bool complex_roots = name == TMGO_FN_ATAN || name == TMGO_FN_ASINH;
    double p = name == TMGO_FN_ATAN || name == TMGO_FN_ATANH ? -1 : -0.5;
    double curvature = complex_roots || name == TMGO_FN_ACOSH ? 1 : -1;
    vinterval one = vi_constant(1, 1), size = vi_abs(x);
    vinterval q = complex_roots ? vi_add(vi_sqr(x), one)
                                : vi_scale(vi_mul(vi_sub(size, one), vi_add(size, one)), v_set(curvature));
    vinterval inverse = vi_recip(q), root = vi_sqrt(inverse);
    vinterval before = vi_constant(0, 0), term = p == -1 ? inverse : root;
    if (name == TMGO_FN_ACOS)
        term = vi_neg(term);
    series[1] = term;
    vec limit = root.hi;
    for (int k = 1; k < order; k++) {
        vinterval next = vi_add(vi_mul(vi_scale(x, v_set(2 * curvature * (p - k + 1))), term),
                                vi_scale(before, v_set(curvature * (2 * p - k + 2))));
        before = term;
        term = vtm_over(vi_mul(next, inverse), k);
        if (complex_roots) { /* lemma "Series": |g_k| <= q^(-(k+1)/2) */
            limit = v_mul_up(limit, root.hi);
            term = vi_intersect(term, vi_make(-limit, limit));
        }
        series[k + 1] = vtm_over(term, k + 1);
    }
}

/* The terms after the first of ln x, or after the second of x ln x, with g_k = (-1/x)^k:
 * -g_k / k, and -g_(k-1) / (k (k - 1)). */
static void continue_logarithm(vinterval *series, vinterval x, int order, bool times_x)
{
    vinterval ratio = vi_neg(vi_recip(x)), power = vi_neg(ratio);
    for (int k = times_x ? 2 : 1; k <= order; k++) {
        series[k] = vtm_over(power, times_x ? (double)k * (k - 1) : k);
        power = vi_mul(power, ratio);
    }
}

static void continue_named(vinterval *series, tmgo_function name, vinterval x, int order)
{
    switch (name) {
    case TMGO_FN_RECIP:
        for (int k = 1; k <= order; k++)
            series[k] = vi_mul(series[k - 1], vi_neg(series[0]));
        break;
    case TMGO_FN_SQRT:
        series[1] = vi_div(vi_constant(0.5, 0.5), series[0]);
        continue_power(series, 2, order, x, vi_constant(0.5, 0.5));
        break;
    case TMGO_FN_EXP:
        for (int k = 1; k <= order; k++)
            series[k] = vtm_over(series[k - 1], k);
        break;
    case TMGO_FN_LN:
        continue_logarithm(series, x, order, false);
        break;
    case TMGO_FN_XLNX:
        series[1] = vi_add(vi_ln(x), vi_constant(1, 1));
        continue_logarithm(series, x, order, true);
        break;
    case TMGO_FN_SINH:
    case TMGO_FN_COSH:
        series[1] = name == TMGO_FN_SINH ? vi_cosh(x) : vi_sinh(x);
        continue_oscillation(series, order, false);
        break;
    case TMGO_FN_TAN:
    case TMGO_FN_TANH:
        continue_tangent(series, order, name == TMGO_FN_TANH);
        break;
    case TMGO_FN_ABS:
        series[1] = vi_sign(x);
        clear_from(series, 2, order);
        break;
    case TMGO_FN_SIGN:
    case TMGO_FN_FLOOR:
    case TMGO_FN_CEIL:
        clear_from(series, 1, order);
        break;
    default:
        continue_inverse(series, name, x, order);
    }
}

void vtm_series(vinterval *series, const tmgo_series_function *f, vinterval x, int order)
{
    bool named = f->kind == TMGO_SERIES_NAMED;
    if (order == 0) {
        series[0] = vtm_series_value(f, x);
    } else if (vtm_natural_power(f) >= 0) {
        natural_power_series(series, x, vtm_natural_power(f), order);
    } else if (named && (f->name == TMGO_FN_SIN || f->name == TMGO_FN_COS)) {
        sine_series(series, f->name == TMGO_FN_COS, x, order);
    } else {
        series[0] = vtm_series_value(f, x);
        if (named)
            continue_named(series, f->name, x, order);
        else
            continue_power(series, 1, order, x, vtm_exponent(f));
    }
}
