/* Directed rounding from the sign of the nearest result's error. Include interval/rounding.h instead.
 * The lemmas "sum sign" and "product sign" of docs/proofs/intervals.md show that the signs are exact. */
#ifndef TMGO_INTERVAL_ROUNDING_RESIDUAL_H
#define TMGO_INTERVAL_ROUNDING_RESIDUAL_H

/* The next double below x where the mask is set; there x is not +0, -inf or NaN. */
static inline vec v_step_down_if(vmask mask, vec x)
{
    vbits step = ((v_bits(x) >> 63) << 1) - 1;
#if LANES == 1
    return v_from_bits(v_bits(x) + (step & -(vbits)mask));
#else
    return v_from_bits(v_bits(x) + (step & v_bits(mask)));
#endif
}

/* Whether a b < c exactly; false if a b - c is NaN. Where a b is -0, c must not be +0. */
static inline vmask v_product_below(vec a, vec b, vec c)
{
#if !LANES_HAVE_FMA
    double product = a * b;
    if (product != c || a == 0 || b == 0)
        return product < c;
    if (fabs(product) > 0x1p-960 && fabs(a) + fabs(b) + fabs(product) < 0x1p990)
        return v_product_error(a, b, product) < 0;
#endif
    /* A residual that underflows to zero keeps its sign, and an exact zero is +0. */
    vec residual = v_fma(a, b, -c);
    return m_andnot(v_lt(v_copysign(v_set(1), residual), v_zero()), v_isnan(residual));
}

static inline vec v_add_down(vec a, vec b)
{
    vec sum = a + b;
    return v_step_down_if(m_or(v_gt(sum - a, b), v_gt(sum - b, a)), sum);
}

static inline vec v_add_up(vec a, vec b)
{
    return -v_add_down(-a, -b);
}

static inline vec v_sub_down(vec a, vec b)
{
    return v_add_down(a, -b);
}

static inline vec v_sub_up(vec a, vec b)
{
    return -v_add_down(-a, b);
}

static inline vec v_mul_down(vec a, vec b)
{
    vec product = a * b;
    return v_step_down_if(v_product_below(a, b, product), product);
}

static inline vec v_mul_up(vec a, vec b)
{
    return -v_mul_down(-a, b);
}

static inline vec v_div_down(vec a, vec b)
{
    vec quotient = a / b;
    vec signed_a = v_from_bits(v_bits(a) ^ (v_bits(b) & v_bits(v_set(-0.0))));
    return v_step_down_if(v_product_below(-quotient, v_abs(b), -signed_a), quotient);
}

static inline vec v_div_up(vec a, vec b)
{
    return -v_div_down(-a, b);
}

static inline vec v_sqrt_down(vec a)
{
    vec root = v_sqrt(a);
    return v_step_down_if(v_product_below(-root, root, -v_abs(a)), root);
}

static inline vec v_sqrt_up(vec a)
{
    vec root = v_sqrt(a);
    return -v_step_down_if(v_product_below(root, root, a), -root);
}

static inline vec v_muladd_down(vec a, vec b, vec c)
{
    return v_add_down(v_mul_down(a, b), c);
}

static inline vec v_muladd_up(vec a, vec b, vec c)
{
    return v_add_up(v_mul_up(a, b), c);
}

#endif
