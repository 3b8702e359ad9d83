/* Operations on short vectors of doubles. Nothing here is rounded outward: results only steer. */
#ifndef TMGO_LOCAL_DENSE_H
#define TMGO_LOCAL_DENSE_H

#include <math.h>
#include <stdbool.h>
#include <string.h>

/* Unlike fmin and fmax these compile to one instruction. A NaN in `a` gives `b`. */
static inline double smaller(double a, double b)
{
    return a < b ? a : b;
}

static inline double larger(double a, double b)
{
    return a > b ? a : b;
}

static inline double clamped(double x, double lower, double upper)
{
    return smaller(larger(x, lower), upper);
}

static inline double dense_dot(int n, const double *a, const double *b)
{
    /* Two sums halve the chain of dependent additions. */
    double even = 0;
    double odd = 0;
    for (int i = 0; i + 1 < n; i += 2) {
        even += a[i] * b[i];
        odd += a[i + 1] * b[i + 1];
    }
    return n % 2 ? even + odd + a[n - 1] * b[n - 1] : even + odd;
}

static inline double dense_norm(int n, const double *a)
{
    return sqrt(dense_dot(n, a, a));
}

static inline double dense_largest(int n, const double *a)
{
    double largest = 0;
    for (int i = 0; i < n; i++)
        largest = larger(fabs(a[i]), largest);
    return largest;
}

static inline bool dense_is_finite(int n, const double *a)
{
    for (int i = 0; i < n; i++)
        if (!isfinite(a[i]))
            return false;
    return true;
}

/* sum += factor * a */
static inline void dense_add(int n, double *restrict sum, double factor, const double *restrict a)
{
    for (int i = 0; i < n; i++)
        sum[i] += factor * a[i];
}

static inline void dense_subtract(int n, double *difference, const double *a, const double *b)
{
    for (int i = 0; i < n; i++)
        difference[i] = a[i] - b[i];
}

static inline void dense_scale(int n, double *a, double factor)
{
    for (int i = 0; i < n; i++)
        a[i] *= factor;
}

static inline void dense_copy(int n, double *to, const double *from)
{
    if (n > 0)
        memmove(to, from, (size_t)n * sizeof *to);
}

static inline void dense_fill(int n, double *a, double value)
{
    for (int i = 0; i < n; i++)
        a[i] = value;
}

/* Matrices are stored by rows. */
static inline void dense_multiply(int rows, int columns, double *product, const double *matrix, const double *x)
{
    for (int i = 0; i < rows; i++)
        product[i] = dense_dot(columns, matrix + i * columns, x);
}

static inline void dense_set_identity(int n, double *matrix, double diagonal)
{
    dense_fill(n * n, matrix, 0);
    for (int i = 0; i < n; i++)
        matrix[i * n + i] = diagonal;
}

/* How far a variable can be expected to matter, from its size and its bounds. */
static inline double typical_size(double x, double lower, double upper)
{
    double size = larger(fabs(x), 1);
    return upper > lower ? smaller(upper - lower, size) : size;
}

#endif
