/* One lane, in plain C. Include interval/lanes.h instead. */
#ifndef TMGO_INTERVAL_LANES_PORTABLE_H
#define TMGO_INTERVAL_LANES_PORTABLE_H

#include <math.h>
#include <stdbool.h>
#include <stdint.h>

#ifdef FP_FAST_FMA
#define LANES_HAVE_FMA 1
#else
#define LANES_HAVE_FMA 0 /* v_fma is still exact, but is a call and may be emulated */
#endif
#define LANES 1

typedef double vec;
typedef bool vmask;
typedef uint64_t vbits;

typedef union tmgo_double_bits {
    double value;
    uint64_t bits;
} tmgo_double_bits;

static inline vec v_set(double x)
{
    return x;
}

static inline vec v_load(const double *from)
{
    return *from;
}

static inline void v_store(double *to, vec x)
{
    *to = x;
}

static inline vec v_gather(const double *table, vec index)
{
    return table[(int)index];
}

static inline vbits v_bits(vec x)
{
    return (tmgo_double_bits){.value = x}.bits;
}

static inline vec v_from_bits(vbits bits)
{
    return (tmgo_double_bits){.bits = bits}.value;
}

static inline vec v_fma(vec a, vec b, vec c)
{
    return fma(a, b, c);
}

static inline vec v_muladd(vec a, vec b, vec c)
{
    return LANES_HAVE_FMA ? fma(a, b, c) : a * b + c;
}

static inline vec v_abs(vec x)
{
    return fabs(x);
}

static inline vec v_min(vec a, vec b)
{
    return a < b ? a : b;
}

static inline vec v_max(vec a, vec b)
{
    return a > b ? a : b;
}

static inline vec v_sqrt(vec x)
{
    return sqrt(x);
}

static inline vec v_floor(vec x)
{
    return floor(x);
}

static inline vmask v_lt(vec a, vec b)
{
    return a < b;
}

static inline vmask v_le(vec a, vec b)
{
    return a <= b;
}

static inline vmask v_eq(vec a, vec b)
{
    return a == b;
}

static inline vmask v_isnan(vec x)
{
    return isnan(x);
}

static inline vec v_select(vmask mask, vec if_true, vec if_false)
{
    return mask ? if_true : if_false;
}

static inline vec v_nan_to_zero(vec x)
{
    return isnan(x) ? 0.0 : x;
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
    return a & !b;
}

static inline unsigned m_bits(vmask mask)
{
    return mask;
}

static inline vmask m_from_bits(unsigned bits)
{
    return bits & 1U;
}

#endif
