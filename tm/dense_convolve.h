/* The truncated product of two coefficient arrays, with no account of rounding. The includer defines the type
 * `element`, element_zero, element_abs and element_muladd: a vector for a batch, a double for a single model.
 *
 * Each block of the product is summed in registers over all of its pairs, and stored once. Blocks, and the rows of a
 * large one, go from last to first, so that nothing is overwritten before its multiples are done. */
#ifndef TMGO_TM_DENSE_CONVOLVE_H
#define TMGO_TM_DENSE_CONVOLVE_H

#include "tm/dense_space.h"

/* With constant degrees these functions become straight-line code, and their arrays registers. */
#define UNROLLED static inline __attribute__((always_inline))
#if defined(__clang__) /* it would unroll before inlining has fixed the bounds, and compile for many minutes */
#define UNROLL
#else
#define UNROLL _Pragma("GCC unroll 21")
#endif

/* A triangle of degree 5 has 21 sums, which leaves AVX-512 registers enough for the factors. Up to degree 2 there are
 * too few sums to hide the latency of an addition, so the two orders of a pair have a set each. */
enum { LARGEST_TRIANGLE = 5, MOST_SUMS = 21, LARGEST_DOUBLED = 2 };

typedef struct convolution {
    element *out;
    const element *a, *b;
    element *a_sizes, *b_sizes; /* [degree]: the magnitudes of the coefficients are added to these */
} convolution;

UNROLLED int row_start(int degree)
{
    return degree * (degree + 1) / 2;
}

/* Adds x times rows `first` to `last` of a triangle, where x is entry `place` of a row of degree `degree`. */
UNROLLED void add_multiple(element *sums, int low, element x, int degree, int place, const element *triangle, int first,
                           int last)
{
    UNROLL for (int row = first; row <= last; row++)
    {
        UNROLL for (int k = 0; k <= row; k++)
        {
            element *sum = &sums[row_start(degree + row) - row_start(low) + place + k];
            *sum = element_muladd(x, triangle[row_start(row) + k], *sum);
        }
    }
}

/* Adds rows `low` to `high` of the product of two triangles. The shorter rows stay in registers, and the longer
 * stream past them. */
UNROLLED void add_product(element *sums, int low, int high, const element *a, const element *b)
{
    UNROLL for (int degree = high; degree >= 0; degree--)
    {
        int first = low > degree ? low - degree : 0, last = high - degree;
        UNROLL for (int place = 0; place <= degree; place++)
        {
            int term = row_start(degree) + place;
            add_multiple(sums, low, a[term], degree, place, b, first, last < degree ? last : degree);
            add_multiple(sums, low, b[term], degree, place, a, first, last < degree ? last : degree - 1);
        }
    }
}

/* Both orders of a pair at once, each with its own sums. */
UNROLLED void sum_small_rows(element *sums, const convolution *job, const tmgo_block *block, int high)
{
    const element *a = job->a, *b = job->b;
    element mirrored[MOST_SUMS];
    UNROLL for (int k = 0; k < row_start(high + 1); k++) mirrored[k] = element_zero();
    const tmgo_block_pair *pair = block->pairs, *end = pair + block->pair_count;
    if (a == b) {
        for (; pair < end; pair++)
            add_product(sums, 0, high, a + pair->first, a + pair->second);
    } else {
        for (; pair < end; pair++) {
            add_product(sums, 0, high, a + pair->first, b + pair->second);
            add_product(mirrored, 0, high, a + pair->second, b + pair->first);
        }
    }
    UNROLL for (int k = 0; k < row_start(high + 1); k++) sums[k] += a == b ? sums[k] : mirrored[k];
    if (block->is_square)
        add_product(sums, 0, high, a + end->first, b + end->first);
}

/* One order of each pair, then the other, which in a square gives the same again; then the block's root with itself.
 * One loop serves all three, since its body is long. */
UNROLLED void sum_large_rows(element *sums, const convolution *job, const tmgo_block *block, int low, int high)
{
    const element *left = job->a, *right = job->b;
    const tmgo_block_pair *pair = block->pairs, *end = pair + block->pair_count;
    for (bool second = false;; second = true) {
        for (; pair < end; pair++)
            add_product(sums, low, high, left + pair->first, right + pair->second);
        if (second)
            return;
        end += block->is_square;
        if (left == right) {
            UNROLL for (int k = 0; k < row_start(high + 1) - row_start(low); k++) sums[k] += sums[k];
        } else {
            left = job->b;
            right = job->a;
            pair = block->pairs;
        }
    }
}

UNROLLED void multiply_rows(const convolution *job, const tmgo_block *block, int low, int high)
{
    int count = row_start(high + 1) - row_start(low);
    element sums[MOST_SUMS], *out = job->out + block->start + row_start(low);
    UNROLL for (int k = 0; k < count; k++) sums[k] = element_zero();
    if (high <= LARGEST_DOUBLED)
        sum_small_rows(sums, job, block, high);
    else
        sum_large_rows(sums, job, block, low, high);
    UNROLL for (int k = 0; k < count; k++) out[k] = sums[k];
}

__attribute__((noinline)) static void add_long_row(element *restrict sums, int degree, const element *a,
                                                   const element *b)
{
    for (int row = 0; row <= degree; row++) {
        const element *left = a + row_start(row), *right = b + row_start(degree - row);
        for (int i = 0; i <= row; i++)
            for (int k = 0; k <= degree - row; k++)
                sums[i + k] = element_muladd(left[i], right[k], sums[i + k]);
    }
}

static void multiply_long_row(const convolution *job, const tmgo_block *block, int degree)
{
    element sums[TMGO_TM_MAX_ORDER + 1];
    for (int k = 0; k <= degree; k++)
        sums[k] = element_zero();
    const tmgo_block_pair *end = block->pairs + block->pair_count;
    for (const tmgo_block_pair *pair = block->pairs; pair < end; pair++) {
        add_long_row(sums, degree, job->a + pair->first, job->b + pair->second);
        add_long_row(sums, degree, job->a + pair->second, job->b + pair->first);
    }
    if (block->is_square)
        add_long_row(sums, degree, job->a + end->first, job->b + end->first);
    for (int k = 0; k <= degree; k++)
        job->out[block->start + row_start(degree) + k] = sums[k];
}

UNROLLED void measure_rows(element *sizes, const element *triangle, int low, int high)
{
    UNROLL for (int row = low; row <= high; row++)
    {
        element size = element_abs(triangle[row_start(row)]);
        UNROLL for (int k = 1; k <= row; k++) size += element_abs(triangle[row_start(row) + k]);
        sizes[row] += size;
    }
}

/* Measuring here, while the block is at hand, saves a pass over operands that may not fit in the cache. */
UNROLLED void finish_rows(const convolution *job, const tmgo_block *block, int low, int high)
{
    measure_rows(job->a_sizes + block->degree, job->a + block->start, low, high);
    if (job->a != job->b)
        measure_rows(job->b_sizes + block->degree, job->b + block->start, low, high);
    multiply_rows(job, block, low, high);
}

static void finish_long_row(const convolution *job, const tmgo_block *block, int degree)
{
    for (int term = block->start + row_start(degree); term < block->start + row_start(degree + 1); term++) {
        job->a_sizes[block->degree + degree] += element_abs(job->a[term]);
        if (job->a != job->b)
            job->b_sizes[block->degree + degree] += element_abs(job->b[term]);
    }
    multiply_long_row(job, block, degree);
}

__attribute__((noinline)) static void finish_high_rows(const convolution *job, const tmgo_block *block, int room)
{
    for (int degree = room; degree > 7; degree--)
        finish_long_row(job, block, degree);
    if (room >= 7)
        finish_rows(job, block, 7, 7);
    if (room >= 6)
        finish_rows(job, block, 6, 6);
    finish_rows(job, block, 0, LARGEST_TRIANGLE);
}

UNROLLED void finish_block(const convolution *job, const tmgo_block *block, int room)
{
    if (room == 0)
        finish_rows(job, block, 0, 0);
    else if (room == 1)
        finish_rows(job, block, 0, 1);
    else if (room == 2)
        finish_rows(job, block, 0, 2);
    else if (room == 3)
        finish_rows(job, block, 0, 3);
    else if (room == 4)
        finish_rows(job, block, 0, 4);
    else
        finish_high_rows(job, block, room);
}

/* Reads and writes only the terms up to `order`. If a and b are one array, b_sizes is left alone. */
static void convolve(const tmgo_tm_space *space, convolution job, int order)
{
    bool triangular = space->triangular;
    const tmgo_block *blocks = space->blocks;
    for (int index = space->block_count - 1; index >= 0; index--) {
        while (blocks[index].degree > order)
            index = blocks[index].parent;
        finish_block(&job, &blocks[index], triangular ? order - blocks[index].degree : 0);
    }
}

#endif
