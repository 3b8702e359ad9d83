/* Integrals of dense models (lemma "integrals"), and the derivative of a polynomial. */
#include "tm/dense_parts.h"

static int exponent_of(const tmgo_tm_space *space, int term, int variable)
{
    return tmgo_space_exponents(space, term)[variable];
}

void vdense_antiderivative(vdense *out, const vdense *a, int variable, vec radius)
{
    const tmgo_tm_space *space = a->space;
    vinterval unit = vi_constant(-1, 1), values = vdense_bound(a);
    vec size = v_zero(), swept = v_zero();
    for (int term = space->terms - 1; term >= 0; term--) {
        vec part = a->coefficients[term] / (double)(exponent_of(space, term, variable) + 1);
        int raised = tmgo_space_raise(space, term, variable);
        out->coefficients[term] = v_zero();
        size += v_abs(part);
        if (raised >= 0)
            out->coefficients[raised] = part;
        else
            swept += v_abs(part);
    }
    vec error = (size * VDENSE_ROUNDING + swept + VDENSE_UNDERFLOW) * space->sum_slack;
    /* The path runs from 0 to t, in either direction. */
    out->remainder = vdense_widen(vi_mul(a->remainder, unit), error);
    out->range = vi_mul(values, unit);
    out->defined = a->defined;
    vdense_scale(out, out, vi_point(radius));
}

/* moments[k] encloses the integral of t^k between two limits. */
static void list_moments(vinterval *moments, int order, vinterval from, vinterval to)
{
    vinterval from_power = from, to_power = to;
    for (int k = 0; k <= order; k++) {
        moments[k] = vi_div(vi_sub(to_power, from_power), vi_constant(k + 1, k + 1));
        from_power = vi_mul(from_power, from);
        to_power = vi_mul(to_power, to);
    }
}

void vdense_integral(vdense *out, const vdense *a, int variable, const vdense_axis *axis, vec from, vec to)
{
    const tmgo_tm_space *space = a->space;
    vinterval moments[TMGO_TM_MAX_ORDER + 1], values = vdense_bound(a);
    list_moments(moments, space->order, vdense_axis_to_unit(axis, vi_point(from)),
                 vdense_axis_to_unit(axis, vi_point(to)));
    vec error = v_zero();
    for (int base = 0; base < space->terms; base++) {
        if (exponent_of(space, base, variable) > 0)
            continue;
        vinterval sum = vi_point(v_zero());
        for (int term = base, k = 0; term >= 0; term = tmgo_space_raise(space, term, variable), k++) {
            sum = vi_add(sum, vi_scale(moments[k], a->coefficients[term]));
            out->coefficients[term] = v_zero();
        }
        out->coefficients[base] = vi_mid(sum);
        error = v_add_up(error, vdense_distance(out->coefficients[base], sum));
    }
    out->remainder = vdense_widen(vi_mul(a->remainder, moments[0]), error);
    out->range = vi_mul(values, moments[0]);
    out->defined = a->defined;
    vdense_scale(out, out, vi_point(axis->radius));
}

/* The mean of a square monomial over the unit box is one over this. */
static double mean_divisor(const tmgo_tm_space *space, int term)
{
    double divisor = 1;
    for (int variable = 0; variable < space->variables; variable++)
        divisor *= exponent_of(space, term, variable) + 1;
    return divisor;
}

/* The terms past the constant are integrated over all of the unit box. The sliver of it that lies outside the domain
 * then counts for at most its volume times their size. */
vinterval vdense_integral_over_box(const vdense *a, const vdense_axis *axes)
{
    const tmgo_tm_space *space = a->space;
    vinterval volume = vi_constant(1, 1), covered = volume;
    for (int variable = 0; variable < space->variables; variable++) {
        const vdense_axis *axis = &axes[variable];
        volume = vi_mul(volume, vi_sub(vi_point(axis->side.hi), vi_point(axis->side.lo)));
        covered = vi_scale(vi_scale(covered, axis->radius), v_set(2));
    }
    vinterval mean = vi_point(v_zero());
    vec size = v_zero();
    for (int term = 1; term < space->terms; term++) {
        size += v_abs(a->coefficients[term]);
        if (space->is_square[term])
            mean = vi_add(mean, vi_div(vi_point(a->coefficients[term]), vi_point(v_set(mean_divisor(space, term)))));
    }
    vinterval level = vi_add(vi_point(a->coefficients[0]), a->remainder);
    vec sliver = v_nan_to_zero(v_mul_up(v_sub_up(covered.hi, volume.lo), v_mul_up(size, v_set(space->sum_slack))));
    vinterval integral = vdense_widen(vi_add(vi_mul(level, volume), vi_mul(mean, covered)), sliver);
    return vdense_narrow(vi_mul(a->range, volume), integral);
}

void vdense_polynomial_derivative(vdense *out, const vdense *a, int variable)
{
    const tmgo_tm_space *space = a->space;
    vec size = v_zero();
    for (int term = 0; term < space->terms; term++) {
        int raised = tmgo_space_raise(space, term, variable);
        vec part = v_zero();
        if (raised >= 0)
            part = a->coefficients[raised] * (double)exponent_of(space, raised, variable);
        out->coefficients[term] = part;
        size += v_abs(part);
    }
    /* A whole multiple of a double does not underflow. */
    out->remainder = vdense_widen(vi_point(v_zero()), v_mul_up(size, v_set(VDENSE_ROUNDING * space->sum_slack)));
    out->range = vi_entire();
    vdense_check_overflow(out, size);
    vdense_set_remainder(out, out->remainder);
}
