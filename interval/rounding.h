/* Directed rounding while the processor rounds to nearest: v_add_, v_sub_, v_mul_, v_div_ and v_sqrt_up and _down
 * give IEEE 754's directed results (the sign of a zero aside), through overflow and underflow too.
 * v_muladd_up and _down bound a b + c, and may round twice. */
#ifndef TMGO_INTERVAL_ROUNDING_H
#define TMGO_INTERVAL_ROUNDING_H

#include "interval/lanes.h"

/* a b - product, exactly, where `product` is the rounded a b, is 0 or between 2^-960 and 2^1000 in magnitude, and the
 * factors are below 2^990. Without an FMA this is Dekker's product of halves. */
static inline vec v_product_error(vec a, vec b, vec product)
{
    if (LANES_HAVE_FMA)
        return v_fma(a, b, -product);
    vec a_spread = a * 0x1.0000002p27, b_spread = b * 0x1.0000002p27;
    vec a_head = a_spread - (a_spread - a), b_head = b_spread - (b_spread - b);
    vec a_tail = a - a_head, b_tail = b - b_head;
    return ((a_head * b_head - product) + a_head * b_tail + a_tail * b_head) + a_tail * b_tail;
}

/* a + b - sum, exactly, where `sum` is the rounded a + b and nothing overflows (Knuth's TwoSum). */
static inline vec v_sum_error(vec a, vec b, vec sum)
{
    vec b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

#if defined(TMGO_LANES_AVX512)
#include "interval/rounding_avx512.h"
#else
#include "interval/rounding_residual.h"
#endif

#endif
