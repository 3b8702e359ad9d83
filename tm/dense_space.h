/* The monomials of a space, and the plan of its product.
 *
 * A coefficient array is a run of blocks. A block holds the terms that agree in all but the last two or three
 * variables, in rows by their degree in those. Blocks, and the terms of a row, come in lexicographic order. So term 0
 * is the constant, a term comes after each of its divisors, and multiplying by a variable keeps the order of terms. */
#ifndef TMGO_TM_DENSE_SPACE_H
#define TMGO_TM_DENSE_SPACE_H

#include <stdint.h>
#include <tmgo/tm.h>

#include "base/arena.h"
#include "interval/kernel.h"

enum {
    TMGO_TM_MAX_VARIABLES = 4096,
    TMGO_TM_MAX_ORDER = 255,
    TMGO_TM_MAX_TABLE = 1 << 25,          /* variables times terms */
    TMGO_TM_MAX_MULTIPLICATIONS = 1 << 28 /* in one product */
};

/* Up to this order a row in three variables fits in the registers, and needs fewer loads than narrow rows. */
enum { TMGO_WIDE_BLOCK_ORDER = 5 };

typedef struct tmgo_block {
    int start;  /* its first term */
    int degree; /* of that term */
    int skip;   /* the next block whose degree is no higher */
} tmgo_block;

/* The first terms of two blocks, times TMGO_PAIR_SCALE: an address can then scale them to any vector. */
enum { TMGO_PAIR_SCALE = sizeof(double) };
typedef struct tmgo_block_pair {
    uint32_t first, second;
} tmgo_block_pair;

/* How to make one block of a product. */
typedef struct tmgo_block_recipe {
    /* The unordered pairs whose product is this block; at `end`, if it is a square, its root twice. */
    tmgo_block_pair *pairs, *end;
    int start;
    bool is_square;
} tmgo_block_recipe;

struct tmgo_tm_space {
    int variables, order, terms;
    uint8_t *exponents; /* [term * variables + variable] */
    uint8_t *degree;    /* [term] */
    bool *is_square;    /* [term]: all of its exponents are even */
    int *raised;        /* [variable * terms + term]: the term times the variable, or -1 past the order */
    int *graded;        /* the terms in the order of tmgo_tm_term */
    int *degree_start;  /* degree d fills graded[degree_start[d] .. degree_start[d + 1]) */

    int block_width; /* the variables that vary in a block: 2 or 3, or else 0 and each block is one term */
    int block_count;
    tmgo_block *blocks;
    tmgo_block_recipe *recipes; /* one for each block, by degree */
    int *recipe_start;          /* degree d fills recipes[recipe_start[d] .. recipe_start[d + 1]) */
    double multiplications;     /* in one product */
    double *product_error;      /* [degree]: bounds the relative rounding error of a product's coefficient */
    double sum_slack;           /* times a rounded sum of magnitudes, or of their products, bounds the exact one */
    tmgo_kernel kernel;         /* multiplies single models */
    tmgo_arena arena;
};

static inline const uint8_t *tmgo_space_exponents(const tmgo_tm_space *space, int term)
{
    return space->exponents + (size_t)term * (size_t)space->variables;
}

static inline int tmgo_space_raise(const tmgo_tm_space *space, int term, int variable)
{
    return space->raised[(size_t)variable * (size_t)space->terms + (size_t)term];
}

/* The next block of degree at most `order`, after one such; the block count after the last. */
static inline int tmgo_next_block(const tmgo_block *blocks, int index, int order)
{
    return blocks[index].degree < order ? index + 1 : blocks[index].skip;
}

/* Where a row starts in a block of width 2 or 3. */
static inline int tmgo_row_start(int width, int row)
{
    return width == 2 ? row * (row + 1) / 2 : row * (row + 1) * (row + 2) / 6;
}

/* How many terms of the block, from its start, have degree at most `order`. Its first term has. */
static inline int tmgo_block_terms(const tmgo_tm_space *space, const tmgo_block *block, int order)
{
    return space->block_width ? tmgo_row_start(space->block_width, order - block->degree + 1) : 1;
}

/* The term with these exponents, or -1. */
int tmgo_space_find(const tmgo_tm_space *space, const int *exponents);

/* Builds the blocks and the error factors of a space whose monomials are listed. False without memory. */
bool tmgo_space_plan_product(tmgo_tm_space *space);

#endif
