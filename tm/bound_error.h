/* A priori bounds of rounding errors (lemma "Sums of products" in docs/proofs/bounders.md). */
#ifndef TMGO_TM_BOUND_ERROR_H
#define TMGO_TM_BOUND_ERROR_H

#include "interval/arithmetic.h"

/* More than 2^100 underflows lose together. It is a normal number, since subnormal ones are slow. */
#define VTM_UNDERFLOW 0x1p-960

/* Bounds the relative error of `depth` roundings, for a depth below 2^31. The excess over depth * 2^-53 also covers
 * as many roundings in computing the magnitude that it multiplies. */
static inline double vtm_gamma(int depth)
{
    return depth * 0x1.0001p-53;
}

/* The error of sums of products whose terms pass through `depth` roundings and have this total magnitude. */
static inline vec vtm_rounding_error(vec magnitude, int depth)
{
    return v_muladd(magnitude, v_set(vtm_gamma(depth)), v_set(VTM_UNDERFLOW));
}

/* Bounds a sum of nonnegative terms, given its value after `depth` roundings to nearest. */
static inline vec vtm_cover_sum(vec sum, int depth)
{
    return sum * (1 + (depth + 2.0) * 0x1p-52);
}

/* The same if the terms are products, which may have underflowed. */
static inline vec vtm_cover(vec sum, int depth)
{
    return v_muladd(sum, v_set(1 + (depth + 3.0) * 0x1p-52), v_set(VTM_UNDERFLOW));
}

static inline vinterval vtm_widen(vinterval x, vec error)
{
    return vi_make(v_sub_down(x.lo, error), v_add_up(x.hi, error));
}

/* The greatest distance from `centre` to a point of x. */
static inline vec vtm_radius_about(vinterval x, vec centre)
{
    return v_max(v_sub_up(x.hi, centre), v_sub_up(centre, x.lo));
}

/* The sum of the magnitudes of items first .. end - 1, rounded to nearest. Two chains hide the latency. */
static inline vec vtm_magnitude(const vec *items, int first, int end)
{
    vec even = v_zero(), odd = v_zero();
    for (; first + 1 < end; first += 2) {
        even += v_abs(items[first]);
        odd += v_abs(items[first + 1]);
    }
    if (first < end)
        even += v_abs(items[first]);
    return even + odd;
}

/* Minus zero keeps the compiler from calling memset, which is slow for the few items that are usual. */
static inline void vtm_clear(vec *items, int count)
{
    for (int i = 0; i < count; i++)
        items[i] = v_set(-0.0);
}

static inline bool vtm_all_zero(vec x)
{
    return m_all(v_eq(x, v_zero()));
}

#endif
