/* Small square matrices, one in each lane, stored by rows. No result may be an operand unless noted. */
#ifndef TMGO_BEAM_TRACK_MATRIX_H
#define TMGO_BEAM_TRACK_MATRIX_H

#include "beam/track/batch.h"
#include "interval/arithmetic.h"

/* Room for any of them. */
typedef vec vmatrix[TMGO_TRACK_DIMENSION * TMGO_TRACK_DIMENSION];

/* These four prove nothing. */
void vmatrix_identity(vec *out, int n) LANE_SYMBOL(vmatrix_identity);
void vmatrix_transpose(vec *out, const vec *a, int n) LANE_SYMBOL(vmatrix_transpose);
void vmatrix_multiply(vec *out, const vec *a, const vec *b, int n) LANE_SYMBOL(vmatrix_multiply);
/* The inverse of an upper triangular matrix. */
void vmatrix_invert_upper(vec *out, const vec *upper, int n) LANE_SYMBOL(vmatrix_invert_upper);

/* a permutation = q upper, up to rounding, with the longest remaining column first. `upper` holds `a` on entry, and
 * `permutation` may be NULL. Whatever `a` holds, q is nearly orthogonal. */
void vmatrix_qr(vec *q, vec *upper, vec *permutation, int n) LANE_SYMBOL(vmatrix_qr);

/* Adds a bound on |a| x to `sum`, for x >= 0. */
void vmatrix_add_reach(vec *sum, const vec *a, const vec *x, int n) LANE_SYMBOL(vmatrix_add_reach);

/* Bounds the magnitudes of the entries of a b. `a` is finite. */
void vmatrix_bound_product(vec *out, const vec *a, const vec *b, int n) LANE_SYMBOL(vmatrix_bound_product);

/* `bound` bounds |inverse z| on entry, and |a^-1 z| on return, for the same vectors z (lemma "approximate inverse").
 * It becomes infinite where `inverse` is too far from that of `a`, or either is not finite. */
void vmatrix_correct_bound(vec *bound, const vec *inverse, const vec *a, int n) LANE_SYMBOL(vmatrix_correct_bound);

/* A bound that is NaN stands for an overflow. */
static inline vec v_nan_to_infinity(vec x)
{
    return v_min(x, v_set(INFINITY));
}

#endif
