/* Lemma "Taylor remainders" in docs/proofs/bounders.md. */
#include "tm/series.h"

#include "interval/elementary.h"
#include "tm/series_factors.h"

static bool is_named(const tmgo_series_function *f, tmgo_function name)
{
    return f->kind == TMGO_SERIES_NAMED && f->name == name;
}

static bool is_wave(const tmgo_series_function *f)
{
    return is_named(f, TMGO_FN_SIN) || is_named(f, TMGO_FN_COS);
}

static vinterval wave_term(bool is_cosine, vinterval x, int k)
{
    int quarter_turns = k + is_cosine;
    vinterval term = quarter_turns % 2 ? vi_cos(x) : vi_sin(x);
    for (int j = 2; j <= k; j += 2)
        term = vtm_over(term, j < k ? j * (j + 1.0) : j);
    return quarter_turns & 2 ? vi_neg(term) : term;
}

/* Term k alone, in a form where x appears once if there is one: x is wide here. */
static vinterval last_term(const tmgo_series_function *f, vinterval x, int k, vinterval *work)
{
    if (is_wave(f))
        return wave_term(f->name == TMGO_FN_COS, x, k);
    if (f->kind == TMGO_SERIES_NAMED || (f->kind == TMGO_SERIES_POWN && f->power < 0)) {
        vtm_series(work, f, x, k);
        return work[k];
    }
    vinterval p = vtm_exponent(f);
    vinterval term = f->kind == TMGO_SERIES_POWN ? vi_pown(x, f->power - k) : vi_pow(x, vi_sub(p, vi_constant(k, k)));
    for (int j = 1; j <= k; j++)
        term = vi_mul(term, vtm_binomial_ratio(p, j));
    return term;
}

/* f(x) - T(x - centre) at one point. */
static vinterval remainder_at(const tmgo_series_function *f, const vinterval *series, int order, vec centre, vec x)
{
    vinterval step = vi_sub(vi_point(x), vi_point(centre));
    if (is_named(f, TMGO_FN_RECIP))
        return vi_div(vi_pown(vi_neg(vi_mul(step, series[0])), order + 1), vi_point(x));
    vinterval polynomial = series[order];
    for (int k = order - 1; k >= 0; k--)
        polynomial = vi_add(vi_mul(polynomial, step), series[k]);
    return vi_sub(vtm_series_value(f, vi_point(x)), polynomial);
}

/* Where derivative order + 1 has one sign, the remainder is monotone on each side of the centre. */
static vinterval monotone_remainder(const tmgo_series_function *f, const vinterval *series, int order, vec centre,
                                    vinterval range)
{
    vinterval ends =
        vi_hull(remainder_at(f, series, order, centre, range.lo), remainder_at(f, series, order, centre, range.hi));
    return vi_hull(ends, vi_constant(0, 0));
}

static vinterval smooth_remainder(const tmgo_series_function *f, const vinterval *series, int order, vec centre,
                                  vinterval range, vinterval *work)
{
    if (vtm_natural_power(f) >= 0 && vtm_natural_power(f) <= order)
        return vi_constant(0, 0);
    if (is_named(f, TMGO_FN_RECIP))
        return monotone_remainder(f, series, order, centre, range);
    vinterval term = last_term(f, vi_hull(range, vi_point(centre)), order + 1, work);
    vinterval lagrange = vi_mul(term, vi_pown(vi_sub(range, vi_point(centre)), order + 1));

    /* Two more values of f pay only where the derivative varies much. */
    vmask one_sign = m_or(v_ge(term.lo, v_zero()), v_le(term.hi, v_zero()));
    vmask sharpen = m_and(one_sign, v_gt(vi_mag(term), 2 * vi_mig(term)));
    if (is_wave(f) || !m_any(sharpen))
        return lagrange;
    return vi_select(sharpen, vi_intersect(monotone_remainder(f, series, order, centre, range), lagrange), lagrange);
}

vinterval vtm_series_remainder(const tmgo_series_function *f, const vinterval *series, int order, vec centre,
                               vinterval range, vinterval *work)
{
    vmask smooth = vtm_series_smooth(f, vi_hull(range, vi_point(centre)));
    smooth = m_andnot(m_and(smooth, v_isfinite(centre)), vi_is_empty(range));
    if (!m_any(smooth))
        return vi_entire();
    return vi_select(smooth, smooth_remainder(f, series, order, centre, range, work), vi_entire());
}
