/* What the operations on dense Taylor models share. The lemmas named are in docs/proofs/taylor-models.md. */
#ifndef TMGO_TM_DENSE_PARTS_H
#define TMGO_TM_DENSE_PARTS_H

#include "tm/dense.h"

/* One rounding changes a normal result by at most this much of it. */
#define VDENSE_ROUNDING 0x1p-53
/* Covers every underflow of an operation, and is too large to send later arithmetic down a slow path. */
#define VDENSE_UNDERFLOW 0x1p-960
/* Sums whose magnitudes stay below this cannot overflow. */
#define VDENSE_LARGEST 0x1p1023

/* The rounded sum of the magnitudes of a polynomial's coefficients of each degree. */
typedef struct vdense_sizes {
    vec of[TMGO_TM_MAX_ORDER + 1];
} vdense_sizes;

/* What a product needs to know of a factor. */
typedef struct vdense_factor {
    vdense_sizes sizes;
    int order; /* its terms past this are zero, and have no size recorded */
    vec constant;
    vinterval remainder, range;
    vmask defined;
} vdense_factor;

/* The single-model product of a kernel. Arguments as for vdense_convolve. */
struct tmgo_single_kernel {
    void (*convolve)(const tmgo_tm_space *space, double *out, const double *a, const double *b, double *a_sizes,
                     double *b_sizes, int order);
};
TMGO_KERNEL_TABLE(struct tmgo_single_kernel, tmgo_single_kernel);

/* The terms of a b up to `order`, as rounded. Adds the sizes of those of a, and of b unless it is a, to the arrays. */
void vdense_convolve(const tmgo_tm_space *space, vec *out, const vec *a, const vec *b, vec *a_sizes, vec *b_sizes,
                     int order) LANE_SYMBOL(vdense_convolve);

void vdense_measure(vdense_sizes *sizes, const vdense *a) LANE_SYMBOL(vdense_measure);
void vdense_describe(vdense_factor *factor, const vdense *a) LANE_SYMBOL(vdense_describe);

/* A step of Horner's rule: a becomes a b, with the terms past `order` swept into the remainder. Those of a are zero
 * already. `factor` describes b. */
void vdense_mul_to_order(vdense *a, const vdense *b, const vdense_factor *factor, int order)
    LANE_SYMBOL(vdense_mul_to_order);

/* a += b, where the terms of b past `order` are zero, and b becomes the zero function. */
void vdense_absorb(vdense *a, vdense *b, int order) LANE_SYMBOL(vdense_absorb);

/* Those lanes keep only their range. */
void vdense_forget(vdense *out, vmask lanes) LANE_SYMBOL(vdense_forget);

/* The change of one variable from t to t', where |t - (shift + scale t')| <= slip and |t'| <= reach. */
typedef struct vdense_change {
    vec shift, scale, slip, reach;
} vdense_change;

typedef vdense_change vdense_change_of(const void *context, int variable);

/* Rewrites the polynomial in the new variables, in place, and widens the remainder to match. */
void vdense_change_variables(vdense *model, vdense_change_of *change_of, const void *context)
    LANE_SYMBOL(vdense_change_variables);

/* `radius` may be NaN, which stands for an overflow. */
static inline vinterval vdense_widen(vinterval x, vec radius)
{
    radius = v_min(radius, v_set(INFINITY));
    return vi_add(x, vi_make(-radius, radius));
}

/* The largest distance from a point to an interval's ends. */
static inline vec vdense_distance(vec point, vinterval x)
{
    return v_max(v_sub_up(x.hi, point), v_sub_up(point, x.lo));
}

/* Both enclose the values of one function. They are disjoint, or the second is empty, only if it has none. */
static inline vinterval vdense_narrow(vinterval x, vinterval other)
{
    vinterval both = vi_intersect(other, x);
    return vi_select(vi_is_empty(both), x, both);
}

/* Forgets the lanes where `size`, which is at least each number computed, does not rule out an overflow. */
static inline void vdense_check_overflow(vdense *out, vec size)
{
    vmask unsafe = m_not(v_lt(size, v_set(VDENSE_LARGEST)));
    if (m_any(unsafe))
        vdense_forget(out, unsafe);
}

#endif
