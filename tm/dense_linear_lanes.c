/* Making dense models, and their linear combinations (lemma "linear operations"). */
#include "tm/dense_parts.h"

#include <string.h>

static size_t coefficient_bytes(const vdense *a)
{
    return (size_t)a->space->terms * sizeof(vec);
}

vdense *vdense_new(tmgo_arena *arena, const tmgo_tm_space *space, int count)
{
    vdense *models = TMGO_ARENA_NEW(arena, vdense, count);
    for (int k = 0; models && k < count; k++) {
        models[k].space = space;
        models[k].defined = m_full();
        models[k].coefficients = TMGO_ARENA_NEW(arena, vec, space->terms);
        if (!models[k].coefficients)
            return NULL;
    }
    return models;
}

vdense_axis vdense_axis_of(vinterval side)
{
    vec centre = vi_mid(side);
    return (vdense_axis){side, centre, vdense_distance(centre, side)};
}

vinterval vdense_axis_to_unit(const vdense_axis *axis, vinterval part)
{
    vec radius = v_select(v_eq(axis->radius, v_zero()), v_set(1), axis->radius);
    return vi_div(vi_sub(part, vi_point(axis->centre)), vi_point(radius));
}

void vdense_set_constant(vdense *out, vinterval value)
{
    vmask empty = vi_is_empty(value);
    out->range = vi_select(empty, vi_entire(), value);
    out->defined = m_not(empty);
    memset(out->coefficients, 0, coefficient_bytes(out));
    out->coefficients[0] = v_select(vi_is_bounded(out->range), vi_mid(out->range), v_zero());
    out->remainder = vi_sub(out->range, vi_point(out->coefficients[0]));
}

void vdense_set_variable(vdense *out, int variable, const vdense_axis *axis)
{
    int term = tmgo_space_raise(out->space, 0, variable);
    vdense_set_constant(out, term < 0 ? axis->side : vi_point(axis->centre));
    if (term >= 0)
        out->coefficients[term] = axis->radius;
    out->range = axis->side;
}

void vdense_set_remainder(vdense *out, vinterval remainder)
{
    out->remainder = remainder;
    out->range = vi_add(vdense_polynomial_bound(out), remainder);
    out->defined = m_full();
}

void vdense_copy(vdense *out, const vdense *a)
{
    if (out != a)
        memcpy(out->coefficients, a->coefficients, coefficient_bytes(a));
    out->remainder = a->remainder;
    out->range = a->range;
    out->defined = a->defined;
}

void vdense_select(vdense *out, vmask mask, const vdense *if_true, const vdense *if_false)
{
    for (int term = 0; term < out->space->terms; term++)
        out->coefficients[term] = v_select(mask, if_true->coefficients[term], if_false->coefficients[term]);
    out->remainder = vi_select(mask, if_true->remainder, if_false->remainder);
    out->range = vi_select(mask, if_true->range, if_false->range);
    out->defined = m_or(m_and(mask, if_true->defined), m_andnot(if_false->defined, mask));
}

void vdense_forget(vdense *out, vmask lanes)
{
    for (int term = 0; term < out->space->terms; term++)
        out->coefficients[term] = v_select(lanes, v_zero(), out->coefficients[term]);
    out->remainder = vi_select(lanes, out->range, out->remainder);
}

void vdense_neg(vdense *out, const vdense *a)
{
    for (int term = 0; term < out->space->terms; term++)
        out->coefficients[term] = -a->coefficients[term];
    out->remainder = vi_neg(a->remainder);
    out->range = vi_neg(a->range);
    out->defined = a->defined;
}

/* The error of results that were each rounded once, and whose magnitudes add up to `size`. */
static vec rounding_error(const tmgo_tm_space *space, vec size)
{
    return v_mul_up(size, v_set(VDENSE_ROUNDING * space->sum_slack));
}

/* Completes out = a + sign b, whose coefficients add up to `size`. A sum does not underflow. */
static void bound_sum(vdense *out, const vdense *a, double sign, const vdense *b, vec size)
{
    vinterval remainder = sign > 0 ? vi_add(a->remainder, b->remainder) : vi_sub(a->remainder, b->remainder);
    out->remainder = vdense_widen(remainder, rounding_error(out->space, size));
    out->range = sign > 0 ? vi_add(a->range, b->range) : vi_sub(a->range, b->range);
    out->defined = m_and(a->defined, b->defined);
    vdense_check_overflow(out, size);
}

static inline void add_signed(vdense *out, const vdense *a, double sign, const vdense *b)
{
    vec *sums = out->coefficients, size = v_zero();
    const vec *left = a->coefficients, *right = b->coefficients;
    for (int term = 0, terms = out->space->terms; term < terms; term++) {
        vec sum = left[term] + sign * right[term];
        sums[term] = sum;
        size += v_abs(sum);
    }
    bound_sum(out, a, sign, b, size);
}

void vdense_add(vdense *out, const vdense *a, const vdense *b)
{
    add_signed(out, a, 1, b);
}

void vdense_sub(vdense *out, const vdense *a, const vdense *b)
{
    add_signed(out, a, -1, b);
}

void vdense_absorb(vdense *a, vdense *b, int order)
{
    const tmgo_tm_space *space = a->space;
    vec *sums = a->coefficients, *parts = b->coefficients, size = v_zero();
    for (int index = 0; index < space->block_count; index = tmgo_next_block(space->blocks, index, order)) {
        const tmgo_block *block = &space->blocks[index];
        for (int term = block->start, end = term + tmgo_block_terms(space, block, order); term < end; term++) {
            sums[term] += parts[term];
            size += v_abs(sums[term]);
            parts[term] = v_zero();
        }
    }
    bound_sum(a, a, 1, b, size);
    b->remainder = b->range = vi_point(v_zero());
    b->defined = m_full();
}

void vdense_add_constant(vdense *out, const vdense *a, vinterval value)
{
    vdense_copy(out, a);
    vec before = out->coefficients[0], middle = v_select(vi_is_bounded(value), vi_mid(value), v_zero());
    vec after = before + middle, error = v_sum_error(before, middle, after);
    vmask overflow = m_not(v_isfinite(error));
    error = v_select(overflow, v_zero(), error);
    out->coefficients[0] = after;
    out->remainder = vi_add(out->remainder, vi_add(vi_sub(value, vi_point(middle)), vi_point(error)));
    out->range = vi_add(out->range, value);
    if (m_any(overflow))
        vdense_forget(out, overflow);
}

/* Completes factor * a, where the polynomial, of that size, was multiplied by `middle` in place of the factor. */
static vinterval scaled_remainder(const vdense *a, vinterval factor, vec middle, vec size)
{
    vec slip = v_add_up(vdense_distance(middle, factor), v_mul_up(v_abs(middle), v_set(VDENSE_ROUNDING)));
    vec error = v_nan_to_zero(v_mul_up(slip, v_mul_up(size, v_set(a->space->sum_slack))));
    return vdense_widen(vi_mul(a->remainder, factor), v_add_up(error, v_set(VDENSE_UNDERFLOW)));
}

void vdense_scale(vdense *out, const vdense *a, vinterval factor)
{
    vec middle = vi_mid(factor), size = v_zero(), *products = out->coefficients;
    const vec *terms = a->coefficients;
    for (int term = 0, count = out->space->terms; term < count; term++) {
        size += v_abs(terms[term]);
        products[term] = middle * terms[term];
    }
    out->remainder = scaled_remainder(a, factor, middle, size);
    out->range = vi_mul(a->range, factor);
    out->defined = a->defined;
    vdense_check_overflow(out, size * v_abs(middle));
}

void vdense_add_scaled(vdense *out, const vdense *a, vinterval factor, const vdense *b)
{
    vec middle = vi_mid(factor), b_size = v_zero(), size = v_zero(), *sums = out->coefficients;
    const vec *left = a->coefficients, *right = b->coefficients;
    for (int term = 0, terms = out->space->terms; term < terms; term++) {
        vec sum = v_muladd(middle, right[term], left[term]);
        b_size += v_abs(right[term]);
        size += v_abs(sum);
        sums[term] = sum;
    }
    vdense scaled = {scaled_remainder(b, factor, middle, b_size), vi_mul(b->range, factor), b->defined, NULL, NULL};
    bound_sum(out, a, 1, &scaled, size);
}
