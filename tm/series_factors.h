/* The constant factors that the series and their remainders share. */
#ifndef TMGO_TM_SERIES_FACTORS_H
#define TMGO_TM_SERIES_FACTORS_H

#include "tm/series.h"

/* x / k for a whole k >= 1, without a vector division. The rounded 1 / k is off by less than one unit in the last
 * place, and each factor below moves it by at least one. */
static inline vinterval vtm_over(vinterval x, double k)
{
    if (k == 1)
        return x;
    uint64_t whole = (uint64_t)k;
    double spread = (whole & (whole - 1)) == 0 ? 0 : 0x1p-52;
    vec least = v_set(1 / k * (1 - spread)), most = v_set(1 / k * (1 + spread));
    return vi_make(v_mul_down(x.lo, v_select(v_lt(x.lo, v_zero()), most, least)),
                   v_mul_up(x.hi, v_select(v_lt(x.hi, v_zero()), least, most)));
}

/* binomial(p, k) / binomial(p, k - 1) */
static inline vinterval vtm_binomial_ratio(vinterval p, int k)
{
    return vtm_over(vi_sub(p, vi_constant(k - 1, k - 1)), k);
}

/* Of a power. */
static inline vinterval vtm_exponent(const tmgo_series_function *f)
{
    return f->kind == TMGO_SERIES_POW ? vi_set(f->exponent) : vi_constant(f->power, f->power);
}

/* n if f is x^n with n >= 0, and otherwise negative. */
static inline int vtm_natural_power(const tmgo_series_function *f)
{
    if (f->kind == TMGO_SERIES_POWN)
        return f->power;
    return f->kind == TMGO_SERIES_NAMED && f->name == TMGO_FN_SQR ? 2 : -1;
}

#endif
