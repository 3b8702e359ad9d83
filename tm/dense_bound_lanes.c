/* Sizes, bounds and values of dense models. */
#include "tm/dense_parts.h"

void vdense_measure(vdense_sizes *sizes, const vdense *a)
{
    const tmgo_tm_space *space = a->space;
    for (int degree = 0; degree <= space->order; degree++)
        sizes->of[degree] = v_zero();
    for (int term = 0; term < space->terms; term++)
        sizes->of[space->degree[term]] += v_abs(a->coefficients[term]);
}

/* A monomial ranges over [0, 1] if it is a square, and otherwise over [-1, 1]. */
vinterval vdense_polynomial_bound(const vdense *a)
{
    const tmgo_tm_space *space = a->space;
    vec either = v_zero(), below = v_zero(), above = v_zero();
    for (int term = 1; term < space->terms; term++) {
        vec coefficient = a->coefficients[term];
        if (space->is_square[term]) {
            below += v_max(-coefficient, v_zero());
            above += v_max(coefficient, v_zero());
        } else {
            either += v_abs(coefficient);
        }
    }
    vec slack = v_set(space->sum_slack);
    vinterval spread = vi_make(-v_mul_up(either + below, slack), v_mul_up(either + above, slack));
    return vi_add(vi_point(a->coefficients[0]), spread);
}

vinterval vdense_bound(const vdense *a)
{
    return vdense_narrow(a->range, vi_add(vdense_polynomial_bound(a), a->remainder));
}

/* The terms that are `term` times a monomial in the variables from `first` on, divided by `term`. */
static vinterval value_from(const vdense *a, const vinterval *unit, int term, int first)
{
    const tmgo_tm_space *space = a->space;
    vinterval sum = vi_point(a->coefficients[term]);
    if (space->degree[term] == space->order)
        return sum;
    for (int variable = first; variable < space->variables; variable++) {
        vinterval rest = value_from(a, unit, tmgo_space_raise(space, term, variable), variable);
        sum = vi_add(sum, vi_mul(rest, unit[variable]));
    }
    return sum;
}

vinterval vdense_polynomial_at(const vdense *a, const vinterval *unit)
{
    return value_from(a, unit, 0, 0);
}
