/* Which pairs of blocks make each block of a product, and how much rounding their sums can hold. */
#include "tm/dense_space.h"

/* Blocks form a tree in preorder: a block is its parent times the last variable that it has. */
typedef struct planner {
    tmgo_tm_space *space;
    int *last_variable;          /* [block] */
    tmgo_block_pair **next_pair; /* [term], for the first terms of blocks */
} planner;

static int outer_variables(const tmgo_tm_space *space)
{
    return space->variables - space->block_width;
}

static int count_divisors(const uint8_t *exponents, int variables)
{
    int count = 1;
    for (int variable = 0; variable < variables; variable++)
        count *= exponents[variable] + 1;
    return count;
}

static void list_blocks(planner *plan)
{
    tmgo_tm_space *space = plan->space;
    int outer = outer_variables(space);
    for (int index = 0, term = 0; index < space->block_count; index++) {
        const uint8_t *exponents = tmgo_space_exponents(space, term);
        space->blocks[index] = (tmgo_block){.start = term, .degree = space->degree[term]};
        for (int variable = 0; variable < outer; variable++)
            if (exponents[variable] > 0)
                plan->last_variable[index] = variable;
        term += tmgo_block_terms(space, &space->blocks[index], space->order);
    }
}

static void link_blocks(tmgo_tm_space *space)
{
    for (int index = space->block_count - 1; index >= 0; index--) {
        int skip = index + 1;
        while (skip < space->block_count && space->blocks[skip].degree > space->blocks[index].degree)
            skip = space->blocks[skip].skip;
        space->blocks[index].skip = skip;
    }
}

static int count_pairs(const tmgo_tm_space *space, int term)
{
    return count_divisors(tmgo_space_exponents(space, term), outer_variables(space)) / 2;
}

/* Lays out the recipes, and room for their pairs, in the order in which a product reads them. */
static bool reserve_pairs(planner *plan)
{
    tmgo_tm_space *space = plan->space;
    size_t total = 0;
    for (int index = 0; index < space->block_count; index++)
        total += (size_t)count_pairs(space, space->blocks[index].start) + space->is_square[space->blocks[index].start];
    tmgo_block_pair *pairs = TMGO_ARENA_NEW(&space->arena, tmgo_block_pair, total);
    for (int degree = 0, count = 0; pairs && degree <= space->order; degree++) {
        for (int index = 0; index < space->block_count; index = tmgo_next_block(space->blocks, index, degree)) {
            int term = space->blocks[index].start;
            if (space->blocks[index].degree < degree)
                continue;
            plan->next_pair[term] = pairs;
            space->recipes[count++] =
                (tmgo_block_recipe){pairs, pairs + count_pairs(space, term), term, space->is_square[term]};
            pairs += count_pairs(space, term) + space->is_square[term];
        }
        space->recipe_start[degree + 1] = count;
    }
    return pairs != NULL;
}

/* Pairs the block `second` with itself and with each earlier block that keeps the product within the order. */
static void pair_with_earlier(planner *plan, int second)
{
    tmgo_tm_space *space = plan->space;
    tmgo_block *blocks = space->blocks;
    int room = space->order - blocks[second].degree;
    int product[TMGO_TM_MAX_ORDER + 1] = {blocks[second].start}; /* with each block on the path from the root */
    for (int first = 0; first <= second; first = tmgo_next_block(blocks, first, room)) {
        int degree = blocks[first].degree;
        if (degree > 0)
            product[degree] = tmgo_space_raise(space, product[degree - 1], plan->last_variable[first]);
        *plan->next_pair[product[degree]]++ =
            (tmgo_block_pair){blocks[first].start * TMGO_PAIR_SCALE, blocks[second].start * TMGO_PAIR_SCALE};
    }
}

/* Neighbours in a degree share most of their divisors. Reading every other recipe backwards starts it on the rows that
 * the last one left in the cache. */
static void reverse_pairs(const tmgo_block_recipe *recipe)
{
    tmgo_block_pair *low = recipe->pairs, *high = recipe->end;
    for (; low < high; low++) {
        high--;
        tmgo_block_pair early = *low, late = *high;
        *low = (tmgo_block_pair){late.second, late.first};
        *high = (tmgo_block_pair){early.second, early.first};
    }
}

/* A coefficient is a sum of one product for each divisor of its monomial. Lemma "rounded sums": N of them are off by at
 * most N u / (1 - N u) of their magnitudes, with u = 2^-53, and N < 2^25 makes that less than N u (1 + 2^-20). */
static void set_error_factors(tmgo_tm_space *space)
{
    for (int term = 0; term < space->terms; term++) {
        double factor = count_divisors(tmgo_space_exponents(space, term), space->variables) * 0x1.00001p-53;
        double *largest = &space->product_error[space->degree[term]];
        *largest = factor > *largest ? factor : *largest;
    }
    space->sum_slack = 1 + (2.0 * space->terms + 4.0 * space->order + 16) * 0x1p-52;
}

bool tmgo_space_plan_product(tmgo_tm_space *space)
{
    tmgo_arena temporary = {0};
    planner plan = {.space = space,
                    .last_variable = TMGO_ARENA_NEW(&temporary, int, space->block_count),
                    .next_pair = TMGO_ARENA_NEW(&temporary, tmgo_block_pair *, space->terms)};
    space->blocks = TMGO_ARENA_NEW(&space->arena, tmgo_block, space->block_count);
    space->recipes = TMGO_ARENA_NEW(&space->arena, tmgo_block_recipe, space->block_count);
    space->recipe_start = TMGO_ARENA_NEW(&space->arena, int, space->order + 2);
    space->product_error = TMGO_ARENA_NEW(&space->arena, double, space->order + 1);
    bool ready = !temporary.failed && !space->arena.failed;
    if (ready) {
        list_blocks(&plan);
        link_blocks(space);
        set_error_factors(space);
        ready = reserve_pairs(&plan);
    }
    /* Backwards, so that a square's root, which precedes the later block of each other pair, is listed last. */
    for (int block = space->block_count - 1; ready && block >= 0; block--)
        pair_with_earlier(&plan, block);
    for (int index = 1; ready && index < space->block_count; index += 2)
        reverse_pairs(&space->recipes[index]);
    tmgo_arena_clear(&temporary);
    return ready;
}
