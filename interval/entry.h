/* What each public interval operation does first and last. */
#ifndef TMGO_INTERVAL_ENTRY_H
#define TMGO_INTERVAL_ENTRY_H

#include "interval/arithmetic.h"

/* Keeps the compiler from moving the arithmetic on a variable across a change of mode. */
#define PIN(variable) __asm__ volatile("" : "+m"(variable) : : "memory")

static inline bool is_empty(tmgo_interval x)
{
    return !(x.lo <= x.hi && x.lo < INFINITY && x.hi > -INFINITY);
}

/* Even a comparison needs the mode, since a caller may have subnormals read as zero. */
static inline tmgo_fp_mode enter(tmgo_interval *operands, int count)
{
    tmgo_fp_mode mode = tmgo_fp_enter();
    for (int i = 0; i < count; i++)
        PIN(operands[i]);
    return mode;
}

static inline tmgo_interval leave(tmgo_fp_mode mode, tmgo_interval result)
{
    result = is_empty(result) ? vi_empty() : result;
    PIN(result);
    tmgo_fp_leave(mode);
    return result;
}

static inline tmgo_interval unary(tmgo_interval (*operation)(tmgo_interval), tmgo_interval x)
{
    tmgo_fp_mode mode = enter(&x, 1);
    return leave(mode, is_empty(x) ? x : operation(x));
}

static inline tmgo_interval binary(tmgo_interval (*operation)(tmgo_interval, tmgo_interval), tmgo_interval a,
                                   tmgo_interval b)
{
    tmgo_interval x[] = {a, b};
    tmgo_fp_mode mode = enter(x, 2);
    return leave(mode, is_empty(x[0]) || is_empty(x[1]) ? vi_empty() : operation(x[0], x[1]));
}

#endif
