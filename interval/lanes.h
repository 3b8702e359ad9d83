/* Vectors of LANES doubles, for the kernel being compiled. + - * / work on a `vec`, also with a double on one side.
 * Comparisons are false on NaN. v_min(a, b) and v_max(a, b) give b if either is NaN. A `vbits` holds the bit
 * patterns, and takes C's integer operators. The portable header is the reference for each operation. */
#ifndef TMGO_INTERVAL_LANES_H
#define TMGO_INTERVAL_LANES_H

#include "base/fp_mode.h"
#include "interval/kernel.h"

#include <float.h>
#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#if defined(TMGO_LANES_AVX512)
#include "interval/lanes_avx512.h"
#elif defined(TMGO_LANES_AVX2)
#include "interval/lanes_avx2.h"
#else
#include "interval/lanes_portable.h"
#endif

static inline vec v_zero(void)
{
    return v_set(0.0);
}

static inline double v_get(vec x, int lane)
{
    double values[LANES];
    v_store(values, x);
    return values[lane];
}

/* Returns x with one lane replaced. */
__attribute__((warn_unused_result)) static inline vec v_put(vec x, int lane, double value)
{
    return v_select(m_from_bits(1U << lane), v_set(value), x);
}

static inline vmask v_gt(vec a, vec b)
{
    return v_lt(b, a);
}

static inline vmask v_ge(vec a, vec b)
{
    return v_le(b, a);
}

static inline vmask v_isfinite(vec x)
{
    return v_le(v_abs(x), v_set(DBL_MAX));
}

static inline vec v_ceil(vec x)
{
    return -v_floor(-x);
}

/* NaN stays NaN. */
static inline vec v_clamp(vec x, double least, double most)
{
    return v_min(v_set(most), v_max(v_set(least), x));
}

static inline vec v_copysign(vec magnitude, vec sign)
{
    return v_from_bits(v_bits(v_abs(magnitude)) | (v_bits(sign) & v_bits(v_set(-0.0))));
}

/* The mask with no lane set. */
static inline vmask m_none(void)
{
    return m_from_bits(0);
}

static inline vmask m_full(void)
{
    return m_from_bits((1U << LANES) - 1);
}

static inline vmask m_not(vmask mask)
{
    return m_andnot(m_full(), mask);
}

static inline bool m_any(vmask mask)
{
    return m_bits(mask) != 0;
}

static inline bool m_all(vmask mask)
{
    return m_bits(mask) == (1U << LANES) - 1;
}

static inline bool m_get(vmask mask, int lane)
{
    return (m_bits(mask) >> lane) & 1U;
}

#endif
