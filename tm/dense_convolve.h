/* The truncated product of two coefficient arrays, with no account of rounding. The includer defines the type
 * `element`, element_zero, element_abs and element_muladd: a vector for a batch, a double for a single model.
 *
 * Each block of the product is summed in registers over all of its pairs, and stored once. The blocks of one degree
 * have one shape, so they share a loop and touch the same few rows of the operands. Degrees, and the rows of a large
 * block, go from last to first, so that nothing is overwritten before its multiples are done. */
#ifndef TMGO_TM_DENSE_CONVOLVE_H
#define TMGO_TM_DENSE_CONVOLVE_H

#include "tm/dense_space.h"

/* With constant degrees these functions become straight-line code, and their arrays registers. */
#define UNROLLED static inline __attribute__((always_inline))
/* Clang would unroll before inlining has fixed the bounds, and a sanitizer check each load: minutes of compiling. */
#if defined(__clang__) || defined(__SANITIZE_ADDRESS__)
#define UNROLL
#else
#define UNROLL _Pragma("GCC unroll 21")
#endif

#if defined(__x86_64__) && !defined(__AVX512F__)
enum { FEW_REGISTERS = 1 }; /* 16 rather than 32 */
#else
enum { FEW_REGISTERS = 0 };
#endif

/* 21 sums leave 32 registers enough for the factors, and 11 leave 16. A few are too few to hide the latency of an
 * addition, so there are two sets of them. Up to degree 2 a pair is so little work that both of its orders are done at
 * once. */
enum { MOST_SUMS = 21, MOST_DOUBLED = FEW_REGISTERS ? 6 : 10 };
enum { LARGEST_SMALL = 2, LONGEST_ROW = 7, WINDOW = 12, CHAINS = 3 };

/* Rows `low` to `high` of a block of that width. */
typedef struct band {
    int width, low, high;
} band;

typedef struct convolution {
    element *out;
    const element *a, *b;
    element *a_sizes, *b_sizes; /* [degree]: the magnitudes of the coefficients are added to these */
} convolution;

/* The blocks of one degree. */
typedef struct layer {
    const tmgo_block_recipe *first, *end;
    int degree;
} layer;

UNROLLED int row_size(int width, int row)
{
    return width == 2 ? row + 1 : (row + 1) * (row + 2) / 2;
}

UNROLLED int band_size(band rows)
{
    return tmgo_row_start(rows.width, rows.high + 1) - tmgo_row_start(rows.width, rows.low);
}

/* Where the product of entries i and j of two rows lies in the row of their sum. Read backwards, a row in three
 * variables is a triangle, whose line is the degree in the last two. */
UNROLLED int product_place(int width, int left, int i, int right, int j)
{
    static const int LINE[MOST_SUMS] = {0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 5, 5, 5, 5, 5, 5};
    if (width == 2)
        return i + j;
    int p = row_size(3, left) - 1 - i, q = row_size(3, right) - 1 - j;
    return row_size(3, left + right) - 1 - (p + q + LINE[p] * LINE[q]);
}

UNROLLED const element *block_at(const element *array, uint32_t scaled)
{
    return (const element *)((const char *)array + (size_t)scaled * (sizeof(element) / TMGO_PAIR_SCALE));
}

/* Left to itself, the compiler loads a factor again for each use, and loads are as scarce as multiplications. */
UNROLLED element in_register(element x)
{
#if defined(__x86_64__)
    __asm__("" : "+v"(x));
#endif
    return x;
}

/* Adds row `degree` of `longer` times rows `first` to `last` of `shorter`. Those stay in registers, while it streams
 * past them. */
UNROLLED void add_rows(element *sums, band rows, const element *longer, int degree, const element *shorter, int first,
                       int last)
{
    int width = rows.width, count = tmgo_row_start(width, last + 1) - tmgo_row_start(width, first);
    element held[MOST_SUMS];
    UNROLL for (int k = 0; k < count; k++)
    {
        element factor = shorter[tmgo_row_start(width, first) + k];
        held[k] = degree > 0 ? in_register(factor) : factor;
    }
    int length = count > 0 ? row_size(width, degree) : 0;
    UNROLL for (int place = 0; place < length; place++)
    {
        element x = longer[tmgo_row_start(width, degree) + place];
        x = count > 1 ? in_register(x) : x;
        UNROLL for (int row = first; row <= last; row++)
        {
            element *target = sums + tmgo_row_start(width, degree + row) - tmgo_row_start(width, rows.low);
            const element *factors = held + tmgo_row_start(width, row) - tmgo_row_start(width, first);
            UNROLL for (int k = 0; k < row_size(width, row); k++)
            {
                element *sum = target + product_place(width, degree, place, row, k);
                *sum = element_muladd(x, factors[k], *sum);
            }
        }
    }
}

/* Adds a band of the product of two blocks, part to `sums` and part to `others`, which may be the same. */
UNROLLED void add_product(element *sums, element *others, band rows, const element *a, const element *b)
{
    UNROLL for (int degree = rows.high; degree >= 0; degree--)
    {
        int first = rows.low > degree ? rows.low - degree : 0, last = rows.high - degree;
        add_rows(sums, rows, a, degree, b, first, last < degree ? last : degree);
        add_rows(others, rows, b, degree, a, first, last < degree ? last : degree - 1);
    }
}

/* Both orders of a pair at once, each with its own sums. A square needs only one. */
UNROLLED void sum_small_band(element *sums, const element *a, const element *b, const tmgo_block_recipe *recipe,
                             band rows, bool square)
{
    element mirrored[MOST_DOUBLED];
    UNROLL for (int k = 0; k < band_size(rows); k++) sums[k] = mirrored[k] = element_zero();
    const tmgo_block_pair *end = recipe->end;
    for (const tmgo_block_pair *pair = recipe->pairs; pair < end; pair++) {
        add_product(sums, square ? mirrored : sums, rows, block_at(a, pair->first), block_at(b, pair->second));
        if (!square)
            add_product(mirrored, mirrored, rows, block_at(a, pair->second), block_at(b, pair->first));
    }
    UNROLL for (int k = 0; k < band_size(rows); k++)
    {
        sums[k] += mirrored[k];
        if (square)
            sums[k] += sums[k];
    }
    if (recipe->is_square)
        add_product(sums, sums, rows, block_at(a, end->first), block_at(b, end->first));
}

/* One order of each pair, then the other, which in a square gives the same again; then the block's root with itself.
 * One loop serves all three, since its body is long. */
UNROLLED void sum_large_band(element *sums, const element *a, const element *b, const tmgo_block_recipe *recipe,
                             band rows)
{
    int count = band_size(rows), doubled = count <= MOST_DOUBLED ? count : 0;
    element others[MOST_DOUBLED];
    UNROLL for (int k = 0; k < count; k++) sums[k] = element_zero();
    UNROLL for (int k = 0; k < doubled; k++) others[k] = element_zero();
    const element *left = a, *right = b;
    const tmgo_block_pair *pair = recipe->pairs, *end = recipe->end;
    for (bool second = false;; second = true) {
        for (; pair < end; pair++)
            add_product(sums, doubled ? others : sums, rows, block_at(left, pair->first),
                        block_at(right, pair->second));
        if (second)
            break;
        end += recipe->is_square;
        if (a == b) {
            UNROLL for (int k = 0; k < count; k++) sums[k] += sums[k];
            UNROLL for (int k = 0; k < doubled; k++) others[k] += others[k];
        } else {
            left = b;
            right = a;
            pair = recipe->pairs;
        }
    }
    UNROLL for (int k = 0; k < doubled; k++) sums[k] += others[k];
}

UNROLLED void measure_band(element *sizes, const element *block, band rows)
{
    UNROLL for (int row = rows.low; row <= rows.high; row++)
    {
        const element *entries = block + tmgo_row_start(rows.width, row);
        element parts[CHAINS];
        int count = row_size(rows.width, row);
        UNROLL for (int k = 0; k < count; k++)
        {
            if (k < CHAINS)
                parts[k] = element_abs(entries[k]);
            else
                parts[k % CHAINS] += element_abs(entries[k]);
        }
        int chains = count < CHAINS ? count : CHAINS;
        UNROLL for (int k = 1; k < chains; k++) parts[0] += parts[k];
        sizes[row] += parts[0];
    }
}

/* Measuring here, while the block is at hand, saves a pass over operands that may not fit in the cache. */
UNROLLED void finish_small_layer(const convolution *job, layer blocks, band rows, bool square)
{
    const element *a = job->a, *b = square ? a : job->b;
    element *out = job->out, a_sizes[LARGEST_SMALL + 1], b_sizes[LARGEST_SMALL + 1], sums[MOST_DOUBLED];
    UNROLL for (int row = 0; row <= rows.high; row++) a_sizes[row] = b_sizes[row] = element_zero();
    for (const tmgo_block_recipe *recipe = blocks.first; recipe < blocks.end; recipe++) {
        sum_small_band(sums, a, b, recipe, rows, square);
        ptrdiff_t start = recipe->start;
        measure_band(a_sizes, a + start, rows);
        if (!square)
            measure_band(b_sizes, b + start, rows);
        UNROLL for (int k = 0; k < band_size(rows); k++) out[start + k] = sums[k];
    }
    UNROLL for (int row = 0; row <= rows.high; row++)
    {
        job->a_sizes[blocks.degree + row] += a_sizes[row];
        if (!square)
            job->b_sizes[blocks.degree + row] += b_sizes[row];
    }
}

UNROLLED void finish_band(const convolution *job, const tmgo_block_recipe *recipe, int degree, band rows)
{
    const element *a = job->a, *b = job->b;
    ptrdiff_t start = recipe->start;
    element sums[MOST_SUMS], *out = job->out + start + tmgo_row_start(rows.width, rows.low);
    measure_band(job->a_sizes + degree, a + start, rows);
    if (a != b)
        measure_band(job->b_sizes + degree, b + start, rows);
    sum_large_band(sums, a, b, recipe, rows);
    UNROLL for (int k = 0; k < band_size(rows); k++) out[k] = sums[k];
}

/* Adds WINDOW entries, from `place` on, of one row of the product of two triangles. The longer row of each pair is
 * copied between zeros, so that every entry of the shorter meets a whole window. Adding zero rounds nothing. */
__attribute__((noinline)) static void add_window(element *restrict out, int degree, int place, const element *a,
                                                 const element *b)
{
    element sums[WINDOW], room[2 * TMGO_TM_MAX_ORDER + WINDOW], *padded = room + TMGO_TM_MAX_ORDER / 2;
    UNROLL for (int k = 0; k < WINDOW; k++) sums[k] = out[k];
    for (int k = place - degree / 2; k < place + WINDOW; k++)
        padded[k] = element_zero();
    /* The longer row grows from one turn to the next, and so covers the last. */
    for (int row = degree / 2; row >= 0; row--) {
        for (int side = 2 * row == degree; side < 2; side++) {
            const element *shorter = (side ? a : b) + tmgo_row_start(2, row),
                          *longer = (side ? b : a) + tmgo_row_start(2, degree - row);
            for (int k = 0; k <= degree - row; k++)
                padded[k] = longer[k];
            for (int i = 0; i <= row; i++) {
                UNROLL for (int k = 0; k < WINDOW; k++) sums[k] =
                    element_muladd(shorter[i], padded[place + k - i], sums[k]);
            }
        }
    }
    UNROLL for (int k = 0; k < WINDOW; k++) out[k] = sums[k];
}

static void sum_window(element *sums, const convolution *job, const tmgo_block_recipe *recipe, int row, int place)
{
    for (int k = 0; k < WINDOW; k++)
        sums[k] = element_zero();
    for (const tmgo_block_pair *pair = recipe->pairs; pair < recipe->end; pair++) {
        add_window(sums, row, place, block_at(job->a, pair->first), block_at(job->b, pair->second));
        if (job->a != job->b)
            add_window(sums, row, place, block_at(job->a, pair->second), block_at(job->b, pair->first));
    }
    for (int k = 0; k < WINDOW && job->a == job->b; k++)
        sums[k] += sums[k];
    if (recipe->is_square)
        add_window(sums, row, place, block_at(job->a, recipe->end->first), block_at(job->b, recipe->end->first));
}

static void finish_long_row(const convolution *job, const tmgo_block_recipe *recipe, int degree, int row)
{
    element sums[TMGO_TM_MAX_ORDER + WINDOW], a_size = element_zero(), b_size = element_zero();
    for (int place = 0; place <= row; place += WINDOW)
        sum_window(sums + place, job, recipe, row, place);
    for (int k = 0, term = recipe->start + tmgo_row_start(2, row); k <= row; k++, term++) {
        a_size += element_abs(job->a[term]);
        b_size += element_abs(job->b[term]);
        job->out[term] = sums[k];
    }
    job->a_sizes[degree + row] += a_size;
    if (job->a != job->b)
        job->b_sizes[degree + row] += b_size;
}

__attribute__((noinline)) static void finish_narrow_layer(const convolution *job, layer blocks, int room)
{
    for (const tmgo_block_recipe *recipe = blocks.first; recipe < blocks.end; recipe++) {
        for (int row = room; row > LONGEST_ROW; row--)
            finish_long_row(job, recipe, blocks.degree, row);
        if (room >= 7)
            finish_band(job, recipe, blocks.degree, (band){2, 7, 7});
        if (room >= 6)
            finish_band(job, recipe, blocks.degree, (band){2, 6, 6});
        if (room >= 5)
            finish_band(job, recipe, blocks.degree, (band){2, FEW_REGISTERS ? 4 : 0, 5});
        else if (room == 4)
            finish_band(job, recipe, blocks.degree, (band){2, FEW_REGISTERS ? 4 : 0, 4});
        if (room == 3 || FEW_REGISTERS)
            finish_band(job, recipe, blocks.degree, (band){2, 0, 3});
    }
}

__attribute__((noinline)) static void finish_wide_layer(const convolution *job, layer blocks, int room)
{
    for (const tmgo_block_recipe *recipe = blocks.first; recipe < blocks.end; recipe++) {
        if (room >= 5)
            finish_band(job, recipe, blocks.degree, (band){3, 5, 5});
        if (room >= 4)
            finish_band(job, recipe, blocks.degree, (band){3, 4, 4});
        if (room >= 3)
            finish_band(job, recipe, blocks.degree, (band){3, FEW_REGISTERS ? 3 : 0, 3});
        if (room == 2 || FEW_REGISTERS)
            finish_band(job, recipe, blocks.degree, (band){3, 0, 2});
    }
}

UNROLLED void finish_layer(const convolution *job, layer blocks, int width, int room, bool square)
{
    if (width == 0 || room == 0)
        finish_small_layer(job, blocks, (band){2, 0, 0}, square);
    else if (width == 3 && room == 1)
        finish_small_layer(job, blocks, (band){3, 0, 1}, square);
    else if (width == 3)
        finish_wide_layer(job, blocks, room);
    else if (room == 1)
        finish_small_layer(job, blocks, (band){2, 0, 1}, square);
    else if (room == 2)
        finish_small_layer(job, blocks, (band){2, 0, 2}, square);
    else
        finish_narrow_layer(job, blocks, room);
}

/* Reads and writes only the terms up to `order`. If a and b are one array, b_sizes is left alone. */
static void convolve(const tmgo_tm_space *space, convolution job, int order)
{
    for (int degree = order; degree >= 0; degree--) {
        layer blocks = {space->recipes + space->recipe_start[degree], space->recipes + space->recipe_start[degree + 1],
                        degree};
        if (job.a == job.b)
            finish_layer(&job, blocks, space->block_width, order - degree, true);
        else
            finish_layer(&job, blocks, space->block_width, order - degree, false);
    }
}

#endif
