/* Dense Taylor models on lanes: each lane holds a model of its own, on its own box.
 *
 * The polynomial is in unit variables, |t| <= 1. At each point of the lane's domain where the function is defined, its
 * value lies both in polynomial + remainder and in `range`. Coefficients are always finite, and both intervals are
 * never empty; a lane that overflows becomes the zero polynomial with its range as remainder.
 *
 * `out` may be an operand, and shares the operands' space unless noted. `scratch` is VDENSE_SCRATCH models of that
 * space, none of them an operand. Nothing here allocates but vdense_new. */
#ifndef TMGO_TM_DENSE_H
#define TMGO_TM_DENSE_H

#include "interval/arithmetic.h"
#include "interval/function.h"
#include "tm/dense_space.h"

typedef struct vdense {
    vinterval remainder;
    vinterval range;
    vmask defined; /* proved to be defined on all of the domain */
    const tmgo_tm_space *space;
    vec *coefficients; /* [term] */
} vdense;

/* One side of a domain: x = centre + radius * t, and |t| <= 1 covers `side`. */
typedef struct vdense_axis {
    vinterval side;
    vec centre, radius;
} vdense_axis;

enum { VDENSE_SCRATCH = 4 };

/* An array of zero functions, or NULL. */
vdense *vdense_new(tmgo_arena *arena, const tmgo_tm_space *space, int count) LANE_SYMBOL(vdense_new);

/* `side` is bounded and not empty. */
vdense_axis vdense_axis_of(vinterval side) LANE_SYMBOL(vdense_axis_of);
/* Encloses the unit variable's values for x in `part`, which lies within the side. */
vinterval vdense_axis_to_unit(const vdense_axis *axis, vinterval part) LANE_SYMBOL(vdense_axis_to_unit);

/* An empty value gives a function that is not defined. */
void vdense_set_constant(vdense *out, vinterval value) LANE_SYMBOL(vdense_set_constant);
void vdense_set_variable(vdense *out, int variable, const vdense_axis *axis) LANE_SYMBOL(vdense_set_variable);
/* Makes a model of coefficients that the caller has written: defined, and with no range but its own bound. */
void vdense_set_remainder(vdense *out, vinterval remainder) LANE_SYMBOL(vdense_set_remainder);
void vdense_copy(vdense *out, const vdense *a) LANE_SYMBOL(vdense_copy);
void vdense_select(vdense *out, vmask mask, const vdense *if_true, const vdense *if_false) LANE_SYMBOL(vdense_select);

void vdense_neg(vdense *out, const vdense *a) LANE_SYMBOL(vdense_neg);
void vdense_add(vdense *out, const vdense *a, const vdense *b) LANE_SYMBOL(vdense_add);
void vdense_sub(vdense *out, const vdense *a, const vdense *b) LANE_SYMBOL(vdense_sub);
void vdense_add_constant(vdense *out, const vdense *a, vinterval value) LANE_SYMBOL(vdense_add_constant);
void vdense_scale(vdense *out, const vdense *a, vinterval factor) LANE_SYMBOL(vdense_scale);
/* a + factor * b */
void vdense_add_scaled(vdense *out, const vdense *a, vinterval factor, const vdense *b) LANE_SYMBOL(vdense_add_scaled);
/* Equal pointers give the square, in half the work. */
void vdense_mul(vdense *out, const vdense *a, const vdense *b) LANE_SYMBOL(vdense_mul);

void vdense_apply(vdense *out, tmgo_function function, const vdense *a, vdense *scratch) LANE_SYMBOL(vdense_apply);
void vdense_div(vdense *out, const vdense *a, const vdense *b, vdense *scratch) LANE_SYMBOL(vdense_div);
void vdense_pown(vdense *out, const vdense *a, int exponent, vdense *scratch) LANE_SYMBOL(vdense_pown);
void vdense_pow_constant(vdense *out, const vdense *a, tmgo_interval exponent, vdense *scratch)
    LANE_SYMBOL(vdense_pow_constant);
void vdense_pow(vdense *out, const vdense *a, const vdense *exponent, vdense *scratch) LANE_SYMBOL(vdense_pow);
void vdense_atan2(vdense *out, const vdense *y, const vdense *x, vdense *scratch) LANE_SYMBOL(vdense_atan2);
void vdense_min(vdense *out, const vdense *a, const vdense *b, vdense *scratch) LANE_SYMBOL(vdense_min);
void vdense_max(vdense *out, const vdense *a, const vdense *b, vdense *scratch) LANE_SYMBOL(vdense_max);

/* The integral over x from the centre, for an axis of that radius. */
void vdense_antiderivative(vdense *out, const vdense *a, int variable, vec radius) LANE_SYMBOL(vdense_antiderivative);
/* The integral over x between two values within the axis's side. */
void vdense_integral(vdense *out, const vdense *a, int variable, const vdense_axis *axis, vec from, vec to)
    LANE_SYMBOL(vdense_integral);
/* The integral over the whole domain; `axes` has one entry for each variable. */
vinterval vdense_integral_over_box(const vdense *a, const vdense_axis *axes) LANE_SYMBOL(vdense_integral_over_box);
/* Encloses the derivative of a's polynomial by a unit variable. It says nothing of the function's derivative. */
void vdense_polynomial_derivative(vdense *out, const vdense *a, int variable) LANE_SYMBOL(vdense_polynomial_derivative);

/* Re-expands on the domain `to`, whose sides lie within those of `from`. */
void vdense_restrict(vdense *out, const vdense *a, const vdense_axis *from, const vdense_axis *to)
    LANE_SYMBOL(vdense_restrict);

/* Room to put models of the space `inner` into polynomials of the space `outer`; NULL without memory. */
typedef struct vdense_composer vdense_composer;
vdense_composer *vdense_composer_new(tmgo_arena *arena, const tmgo_tm_space *outer, const tmgo_tm_space *inner)
    LANE_SYMBOL(vdense_composer_new);
/* out[k] = outer[k]'s polynomial at t = inner[0], inner[1], ..., plus outer[k]'s remainder, for k < count. The inner
 * values may have any size; it is for the caller to know that the remainder holds there, as it does within the outer
 * domain and for an exact polynomial map. `out` is in the inner space, and may be the array `outer` or `inner`. */
void vdense_compose(vdense *out, const vdense *outer, int count, const vdense *inner, vdense_composer *composer)
    LANE_SYMBOL(vdense_compose);

/* The polynomial alone on the unit box, term by term. */
vinterval vdense_polynomial_bound(const vdense *a) LANE_SYMBOL(vdense_polynomial_bound);
/* The function on its domain. */
vinterval vdense_bound(const vdense *a) LANE_SYMBOL(vdense_bound);
/* The polynomial alone at these values of the unit variables, of any size. */
vinterval vdense_polynomial_at(const vdense *a, const vinterval *unit) LANE_SYMBOL(vdense_polynomial_at);

#endif
