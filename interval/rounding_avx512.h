/* Directed rounding by AVX-512's per-instruction modes. Include interval/rounding.h instead. */
#ifndef TMGO_INTERVAL_ROUNDING_AVX512_H
#define TMGO_INTERVAL_ROUNDING_AVX512_H

#include "interval/lanes.h"

#define LANES_ROUND_DOWN (_MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC)
#define LANES_ROUND_UP (_MM_FROUND_TO_POS_INF | _MM_FROUND_NO_EXC)

static inline vec v_add_down(vec a, vec b)
{
    return _mm512_add_round_pd(a, b, LANES_ROUND_DOWN);
}

static inline vec v_add_up(vec a, vec b)
{
    return _mm512_add_round_pd(a, b, LANES_ROUND_UP);
}

static inline vec v_sub_down(vec a, vec b)
{
    return _mm512_sub_round_pd(a, b, LANES_ROUND_DOWN);
}

static inline vec v_sub_up(vec a, vec b)
{
    return _mm512_sub_round_pd(a, b, LANES_ROUND_UP);
}

static inline vec v_mul_down(vec a, vec b)
{
    return _mm512_mul_round_pd(a, b, LANES_ROUND_DOWN);
}

static inline vec v_mul_up(vec a, vec b)
{
    return _mm512_mul_round_pd(a, b, LANES_ROUND_UP);
}

static inline vec v_div_down(vec a, vec b)
{
    return _mm512_div_round_pd(a, b, LANES_ROUND_DOWN);
}

static inline vec v_div_up(vec a, vec b)
{
    return _mm512_div_round_pd(a, b, LANES_ROUND_UP);
}

static inline vec v_sqrt_down(vec a)
{
    return _mm512_sqrt_round_pd(a, LANES_ROUND_DOWN);
}

static inline vec v_sqrt_up(vec a)
{
    return _mm512_sqrt_round_pd(a, LANES_ROUND_UP);
}

static inline vec v_muladd_down(vec a, vec b, vec c)
{
    return _mm512_fmadd_round_pd(a, b, c, LANES_ROUND_DOWN);
}

static inline vec v_muladd_up(vec a, vec b, vec c)
{
    return _mm512_fmadd_round_pd(a, b, c, LANES_ROUND_UP);
}

#endif
