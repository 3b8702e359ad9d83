/* Eight lanes, with AVX-512. Include interval/lanes.h instead. */
#ifndef TMGO_INTERVAL_LANES_AVX512_H
#define TMGO_INTERVAL_LANES_AVX512_H

#include <immintrin.h>
#include <stdint.h>

#define LANES_HAVE_FMA 1
#define LANES 8

typedef __m512d vec;
typedef __mmask8 vmask;
typedef uint64_t vbits __attribute__((vector_size(64)));

static inline vec v_set(double x)
{
    return _mm512_set1_pd(x);
}

static inline vec v_load(const double *from)
{
    return _mm512_loadu_pd(from);
}

static inline void v_store(double *to, vec x)
{
    _mm512_storeu_pd(to, x);
}

static inline vec v_gather(const double *table, vec index)
{
    return _mm512_i64gather_pd(_mm512_cvttpd_epi64(index), table, 8);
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
    return _mm512_fmadd_pd(a, b, c);
}

static inline vec v_muladd(vec a, vec b, vec c)
{
    return v_fma(a, b, c);
}

static inline vec v_abs(vec x)
{
    return _mm512_abs_pd(x);
}

static inline vec v_min(vec a, vec b)
{
    return _mm512_min_pd(a, b);
}

static inline vec v_max(vec a, vec b)
{
    return _mm512_max_pd(a, b);
}

static inline vec v_sqrt(vec x)
{
    return _mm512_sqrt_pd(x);
}

static inline vec v_floor(vec x)
{
    return _mm512_floor_pd(x);
}

static inline vmask v_lt(vec a, vec b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_LT_OQ);
}

static inline vmask v_le(vec a, vec b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_LE_OQ);
}

static inline vmask v_eq(vec a, vec b)
{
    return _mm512_cmp_pd_mask(a, b, _CMP_EQ_OQ);
}

static inline vmask v_isnan(vec x)
{
    return _mm512_cmp_pd_mask(x, x, _CMP_UNORD_Q);
}

static inline vec v_select(vmask mask, vec if_true, vec if_false)
{
    return _mm512_mask_blend_pd(mask, if_false, if_true);
}

static inline vec v_nan_to_zero(vec x)
{
    return _mm512_maskz_mov_pd(v_eq(x, x), x);
}

static inline vmask m_and(vmask a, vmask b)
{
    return a & b;
}

static inline vmask m_or(vmask a, vmask b)
{
    return a | b;
}

static inline vmask m_xor(vmask a, vmask b)
{
    return a ^ b;
}

static inline vmask m_andnot(vmask a, vmask b)
{
    return a & (vmask)~b;
}

static inline unsigned m_bits(vmask mask)
{
    return mask;
}

static inline vmask m_from_bits(unsigned bits)
{
    return (vmask)bits;
}

#endif
