/* Products, with everything that the polynomial leaves out bounded from the sizes of each degree (lemma "product"). */
#include "tm/dense_parts.h"

static void start_factor(vdense_factor *factor, const vdense *a, int order)
{
    for (int degree = 0; degree <= order; degree++)
        factor->sizes.of[degree] = v_zero();
    factor->order = order;
    factor->constant = a->coefficients[0];
    factor->remainder = a->remainder;
    factor->range = a->range;
    factor->defined = a->defined;
}

void vdense_describe(vdense_factor *factor, const vdense *a)
{
    start_factor(factor, a, a->space->order);
    vdense_measure(&factor->sizes, a);
}

static vinterval polynomial_bound(const tmgo_tm_space *space, const vdense_factor *factor)
{
    vec size = v_zero();
    for (int degree = 1; degree <= factor->order; degree++)
        size += factor->sizes.of[degree];
    return vdense_widen(vi_point(factor->constant), v_mul_up(size, v_set(space->sum_slack)));
}

/* The size of the products of terms whose degrees add up to more than the order of a. */
static vec swept_size(const vdense_factor *a, const vdense_factor *b)
{
    vec swept = v_zero(), tail = v_zero();
    for (int degree = b->order; degree > a->order; degree--)
        tail += b->sizes.of[degree];
    for (int degree = 0; degree <= a->order; degree++) {
        swept = v_muladd(a->sizes.of[degree], tail, swept);
        tail += b->sizes.of[a->order - degree];
    }
    return swept;
}

/* Completes `out`, whose coefficients hold the product up to the order of a. That of b is no lower. */
static void bound_product(vdense *out, const vdense_factor *a, const vdense_factor *b)
{
    const tmgo_tm_space *space = out->space;
    vec error = swept_size(a, b), kept = v_zero();
    for (int degree = 0; degree <= a->order; degree++) {
        vec size = v_zero();
        for (int part = 0; part <= degree; part++)
            size = v_muladd(a->sizes.of[part], b->sizes.of[degree - part], size);
        error = v_muladd(size, v_set(space->product_error[degree]), error);
        kept += size;
    }
    error = (error + VDENSE_UNDERFLOW) * space->sum_slack;

    /* With f = P + r and g = Q + s, f g = P Q + P s + r g. */
    vinterval p = polynomial_bound(space, a), q = polynomial_bound(space, b);
    vinterval f = vdense_narrow(a->range, vi_add(p, a->remainder));
    vinterval g = vdense_narrow(b->range, vi_add(q, b->remainder));
    out->remainder = vdense_widen(vi_add(vi_mul(p, b->remainder), vi_mul(a->remainder, g)), error);
    out->range = a == b ? vi_sqr(f) : vi_mul(f, g);
    out->defined = m_and(a->defined, b->defined);
    vdense_check_overflow(out, kept);
}

void vdense_mul(vdense *out, const vdense *a, const vdense *b)
{
    const tmgo_tm_space *space = out->space;
    vdense_factor left, right;
    start_factor(&left, a, space->order);
    start_factor(&right, b, space->order);
    vdense_convolve(space, out->coefficients, a->coefficients, b->coefficients, left.sizes.of, right.sizes.of,
                    space->order);
    bound_product(out, &left, a == b ? &left : &right);
}

void vdense_mul_to_order(vdense *a, const vdense *b, const vdense_factor *factor, int order)
{
    vdense_factor left, unused;
    start_factor(&left, a, order);
    start_factor(&unused, b, order);
    vdense_convolve(a->space, a->coefficients, a->coefficients, b->coefficients, left.sizes.of, unused.sizes.of, order);
    bound_product(a, &left, factor);
}
