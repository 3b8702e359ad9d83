/* Four lanes, with AVX2 and FMA. Include interval/lanes.h instead. */
#ifndef TMGO_INTERVAL_LANES_AVX2_H
#define TMGO_INTERVAL_LANES_AVX2_H

#include <immintrin.h>
#include <stdint.h>

#define LANES_HAVE_FMA 1
#define LANES 4

typedef __m256d vec;
typedef __m256d vmask;
typedef uint64_t vbits __attribute__((vector_size(32)));

static inline vec v_set(double x)
{
    return _mm256_set1_pd(x);
}

static inline vec v_load(const double *from)
{
    return _mm256_loadu_pd(from);
}

static inline void v_store(double *to, vec x)
{
    _mm256_storeu_pd(to, x);
}

static inline vec v_gather(const double *table, vec index)
{
    return _mm256_i32gather_pd(table, _mm256_cvttpd_epi32(index), 8);
}

static inline vbits v_bits(vec x)
{
    return (vbits)x;
}

static inline vec v_from_bits(vbits bits)
{
    return (vec)bits;
}

static inline vec v_fma(vec a, vec b, vec c)
{
    return _mm256_fmadd_pd(a, b, c);
}

static inline vec v_muladd(vec a, vec b, vec c)
{
    return v_fma(a, b, c);
}

static inline vec v_abs(vec x)
{
    return _mm256_andnot_pd(v_set(-0.0), x);
}

static inline vec v_min(vec a, vec b)
{
    return _mm256_min_pd(a, b);
}

static inline vec v_max(vec a, vec b)
{
    return _mm256_max_pd(a, b);
}

static inline vec v_sqrt(vec x)
{
    return _mm256_sqrt_pd(x);
}

static inline vec v_floor(vec x)
{
    return _mm256_floor_pd(x);
}

static inline vmask v_lt(vec a, vec b)
{
    return _mm256_cmp_pd(a, b, _CMP_LT_OQ);
}

static inline vmask v_le(vec a, vec b)
{
    return _mm256_cmp_pd(a, b, _CMP_LE_OQ);
}

static inline vmask v_eq(vec a, vec b)
{
    return _mm256_cmp_pd(a, b, _CMP_EQ_OQ);
}

static inline vmask v_isnan(vec x)
{
    return _mm256_cmp_pd(x, x, _CMP_UNORD_Q);
}

static inline vec v_select(vmask mask, vec if_true, vec if_false)
{
    return _mm256_blendv_pd(if_false, if_true, mask);
}

static inline vec v_nan_to_zero(vec x)
{
    return _mm256_andnot_pd(v_isnan(x), x);
}

static inline vmask m_and(vmask a, vmask b)
{
    return _mm256_and_pd(a, b);
}

static inline vmask m_or(vmask a, vmask b)
{
    return _mm256_or_pd(a, b);
}

static inline vmask m_xor(vmask a, vmask b)
{
    return _mm256_xor_pd(a, b);
}

static inline vmask m_andnot(vmask a, vmask b)
{
    return _mm256_andnot_pd(b, a);
}

static inline unsigned m_bits(vmask mask)
{
    return (unsigned)_mm256_movemask_pd(mask);
}

static inline vmask m_from_bits(unsigned bits)
{
    return (vmask)(((vbits){1, 2, 4, 8} & bits) != 0);
}

#endif
