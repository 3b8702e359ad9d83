#include "beam/track/matrix.h"

#include <stddef.h>

void vmatrix_identity(vec *out, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            out[i * n + j] = v_set(i == j);
}

void vmatrix_transpose(vec *out, const vec *a, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            out[i * n + j] = a[j * n + i];
}

void vmatrix_multiply(vec *out, const vec *a, const vec *b, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++) {
            vec sum = v_zero();
            for (int k = 0; k < n; k++)
                sum = v_muladd(a[i * n + k], b[k * n + j], sum);
            out[i * n + j] = sum;
        }
}

void vmatrix_invert_upper(vec *out, const vec *upper, int n)
{
    for (int i = n - 1; i >= 0; i--) {
        vec reciprocal = 1 / upper[i * n + i];
        for (int j = 0; j < n; j++) {
            vec sum = v_set(i == j);
            for (int k = i + 1; k <= j; k++)
                sum -= upper[i * n + k] * out[k * n + j];
            out[i * n + j] = sum * reciprocal;
        }
    }
}

static vec square_from_row(const vec *a, int row, int column, int n)
{
    vec sum = v_zero();
    for (int i = row; i < n; i++)
        sum = v_muladd(a[i * n + column], a[i * n + column], sum);
    return sum;
}

static void swap_columns(vec *a, vmask lanes, int left, int right, int n)
{
    for (int i = 0; a && i < n; i++) {
        vec kept = a[i * n + left];
        a[i * n + left] = v_select(lanes, a[i * n + right], kept);
        a[i * n + right] = v_select(lanes, kept, a[i * n + right]);
    }
}

/* Subtracts weight (normal . x) normal from x, whose entries from `first` on are `stride` apart. */
static void reflect(vec *x, int stride, const vec *normal, vec weight, int first, int n)
{
    vec dot = v_zero();
    for (int i = first; i < n; i++)
        dot = v_muladd(normal[i], x[i * stride], dot);
    dot *= weight;
    for (int i = first; i < n; i++)
        x[i * stride] -= dot * normal[i];
}

/* Scales the magnitudes to a sum of 1, so that no square overflows, and drops a matrix that is not finite. */
static vec normalize(vec *a, int n)
{
    vec size = v_zero();
    for (int k = 0; k < n * n; k++)
        size += v_abs(a[k]);
    vmask usable = m_and(v_isfinite(size), v_ge(size, v_set(DBL_MIN)));
    size = v_select(usable, size, v_set(1));
    vec reciprocal = 1 / size;
    for (int k = 0; k < n * n; k++)
        a[k] = v_select(usable, a[k] * reciprocal, v_zero());
    return size;
}

/* Householder's reflections. */
void vmatrix_qr(vec *q, vec *upper, vec *permutation, int n)
{
    vec size = normalize(upper, n), normal[TMGO_TRACK_DIMENSION];
    vmatrix_identity(q, n);
    if (permutation)
        vmatrix_identity(permutation, n);
    for (int k = 0; k + 1 < n; k++) {
        vec square = square_from_row(upper, k, k, n);
        for (int j = k + 1; j < n; j++) {
            vec other = square_from_row(upper, k, j, n);
            swap_columns(upper, v_gt(other, square), k, j, n);
            swap_columns(permutation, v_gt(other, square), k, j, n);
            square = v_max(other, square);
        }
        for (int i = k; i < n; i++)
            normal[i] = upper[i * n + k];
        vec length = v_copysign(v_sqrt(square), normal[k]);
        normal[k] += length;
        vec weight = v_select(v_gt(square, v_set(0x1p-900)), 1 / (length * normal[k]), v_zero());
        for (int j = k; j < n; j++)
            reflect(upper + j, n, normal, weight, k, n);
        for (int i = 0; i < n; i++)
            reflect(q + i * n, 1, normal, weight, k, n);
    }
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            upper[i * n + j] = upper[i * n + j] * v_set(j >= i) * size;
}

void vmatrix_add_reach(vec *sum, const vec *a, const vec *x, int n)
{
    for (int i = 0; i < n; i++) {
        for (int j = 0; j < n; j++)
            sum[i] = v_muladd_up(v_abs(a[i * n + j]), x[j], sum[i]);
        sum[i] = v_nan_to_infinity(sum[i]);
    }
}

/* Bounds |row i of a times column j of b - expected|. */
static vec entry_distance(const vec *a, const vec *b, int i, int j, double expected, int n)
{
    vec lo = v_set(-expected), hi = lo;
    for (int k = 0; k < n; k++) {
        lo = v_muladd_down(a[i * n + k], b[k * n + j], lo);
        hi = v_muladd_up(a[i * n + k], b[k * n + j], hi);
    }
    return v_max(v_nan_to_infinity(v_abs(lo)), v_nan_to_infinity(v_abs(hi)));
}

void vmatrix_bound_product(vec *out, const vec *a, const vec *b, int n)
{
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            out[i * n + j] = entry_distance(a, b, i, j, 0, n);
}

/* With C = 1 - inverse a, y = a^-1 z obeys y = inverse z + C y. If no row of |C| adds up to more than 1/2, then the
 * largest entry of |y| is at most twice that of the bound. */
void vmatrix_correct_bound(vec *bound, const vec *inverse, const vec *a, int n)
{
    vec largest = v_zero(), rows[TMGO_TRACK_DIMENSION];
    vmask close = m_full();
    for (int i = 0; i < n; i++) {
        rows[i] = v_zero();
        for (int j = 0; j < n; j++)
            rows[i] = v_add_up(rows[i], entry_distance(inverse, a, i, j, i == j, n));
        close = m_and(close, v_le(rows[i], v_set(0.5)));
        largest = v_max(largest, v_nan_to_infinity(bound[i]));
    }
    for (int i = 0; i < n; i++)
        bound[i] = v_select(close, v_nan_to_infinity(v_muladd_up(rows[i], 2 * largest, bound[i])), v_set(INFINITY));
}
