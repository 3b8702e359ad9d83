#include "go/structure/shape.h"

#include "interval/arithmetic.h"

enum {
    FEWEST_FOR_OUTER = 3,
    FEWEST_FOR_OVERLAP = 5,
    MOST_OVERLAP = 3, /* pieces for each variable */
    DEEPEST_LOOK = 2  /* outer functions within outer functions */
};

/* A method that is sure to win gets the first; one that may only bound the minimum, the last. */
static const double SURE = 32, LIKELY = 8, DOUBTFUL = 1;

static tmgo_shape find(tmgo_arena *arena, const tmgo_tape *tape, const tmgo_options *options, int depth);

static const tmgo_tape *sum_of_inputs(tmgo_arena *arena, int count, tmgo_interval constant)
{
    tmgo_term *terms = TMGO_ARENA_NEW(arena, tmgo_term, count);
    tmgo_tape inputs = {.variable_count = count, .slot_count = count, .steps = TMGO_ARENA_NEW(arena, tmgo_step, count)};
    tmgo_excerpter excerpter = tmgo_excerpter_of(arena, &inputs, NULL);
    for (int i = 0; terms && i < count; i++)
        terms[i] = tmgo_term_of(i, vi_point(1));
    return tmgo_excerpt_of(arena, &excerpter, (tmgo_sum){terms, count, constant}).tape;
}

/* From the root down, the pieces are the first sums and the first functions of one variable. */
static void mark_pieces(bool *is_piece, bool *reached, const tmgo_tape *tape, const tmgo_scope *scopes, tmgo_sum sum)
{
    for (int k = 0; k < sum.count; k++)
        reached[sum.terms[k].slot] = true;
    for (int slot = tape->slot_count - 1; slot >= 0; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        if (!reached[slot])
            continue;
        is_piece[slot] = scopes[slot].count == 1 || (step->op == TMGO_STEP_SUM && step->n > 1);
        for (int k = 0; !is_piece[slot] && k < tmgo_step_operand_count(step); k++)
            reached[tmgo_step_operand(tape, step, k)] = true;
    }
}

/* Whether the pieces are easier than the whole: each is small, or has a shape of its own. Stops as soon as they are
 * too large together, so that it takes linear time. */
// NOLINTNEXTLINE(misc-no-recursion): to a depth of DEEPEST_LOOK
static bool weigh_pieces(tmgo_shape *shape, const tmgo_tape *tape, const tmgo_options *options, int depth)
{
    tmgo_arena scratch = {0};
    int n = tape->variable_count;
    tmgo_excerpter excerpter = tmgo_excerpter_of(&scratch, tape, NULL);
    int *uses = TMGO_ARENA_NEW(&scratch, int, n), largest_plain = 0;
    long slots_left = 2L * MOST_OVERLAP * tape->slot_count;
    bool easier = true;
    for (int k = 0; easier && k < shape->outer->variable_count; k++) {
        tmgo_excerpt piece = tmgo_excerpt_of(&scratch, &excerpter, shape->pieces[k]);
        easier = piece.tape && (slots_left -= piece.tape->slot_count) >= 0;
        int size = easier ? piece.tape->variable_count : 0;
        for (int i = 0; i < size; i++) {
            int used = ++uses[piece.inputs[i]];
            shape->overlapping |= used > 1;
            easier &= used <= MOST_OVERLAP;
        }
        if (easier && size > largest_plain && (size == 1 || !find(&scratch, piece.tape, options, depth + 1).kind))
            largest_plain = size;
    }
    tmgo_arena_clear(&scratch);
    if (shape->overlapping)
        return easier && n >= FEWEST_FOR_OVERLAP && largest_plain <= 1;
    return easier && 3 * largest_plain <= 2 * n;
}

// NOLINTNEXTLINE(misc-no-recursion)
static tmgo_shape find_outer(tmgo_arena *arena, const tmgo_tape *tape, const tmgo_scope *scopes, tmgo_sum sum,
                             const tmgo_options *options, int depth)
{
    bool *is_piece = TMGO_ARENA_NEW(arena, bool, tape->slot_count);
    bool *reached = TMGO_ARENA_NEW(arena, bool, tape->slot_count);
    if (arena->failed)
        return (tmgo_shape){0};
    mark_pieces(is_piece, reached, tape, scopes, sum);
    tmgo_excerpter excerpter = tmgo_excerpter_of(arena, tape, is_piece);
    tmgo_excerpt outer = tmgo_excerpt_of(arena, &excerpter, sum);
    int count = outer.tape ? outer.tape->variable_count : 0;
    tmgo_sum *pieces = TMGO_ARENA_NEW(arena, tmgo_sum, count);
    tmgo_term *terms = TMGO_ARENA_NEW(arena, tmgo_term, count);
    if (arena->failed || count == 0 || outer.inputs[count - 1] < tape->variable_count) /* only bare variables */
        return (tmgo_shape){0};
    for (int k = 0; k < count; k++) {
        terms[k] = tmgo_term_of(outer.inputs[k], vi_point(1));
        pieces[k] = (tmgo_sum){.terms = &terms[k], .count = 1};
    }
    tmgo_shape shape = {TMGO_SHAPE_OUTER, .outer = outer.tape, .pieces = pieces};
    if (!weigh_pieces(&shape, tape, options, depth))
        return (tmgo_shape){0};
    shape.promise = shape.overlapping ? DOUBTFUL : LIKELY;
    return shape;
}

/* Tuples grow as a power of the bags' size, and whole boxes as a power of the number of variables. */
static double promise_of_tree(const tmgo_tree *tree)
{
    if (tree->count < 2 * tree->widest - 1)
        return 0;
    if (tree->count == 2 * tree->widest - 1)
        return tree->widest == 2 ? LIKELY / 2 : DOUBTFUL;
    return tree->widest == 2 ? SURE / 2 : tree->widest == 3 ? LIKELY / 2 : DOUBTFUL;
}

// NOLINTNEXTLINE(misc-no-recursion)
static tmgo_shape find(tmgo_arena *arena, const tmgo_tape *tape, const tmgo_options *options, int depth)
{
    bool in_pieces = tmgo_options_allow(options, TMGO_BOUNDER_STRUCTURE);
    bool in_cells = tmgo_options_allow(options, TMGO_BOUNDER_CELLS);
    if (tape->variable_count < 2 || tape->undefined || tape->doubtful || !(in_pieces || in_cells))
        return (tmgo_shape){0};
    tmgo_sum sum = tmgo_sum_of_tape(arena, tape), *groups = NULL;
    int group_count = tmgo_sum_groups(&groups, arena, tape, sum);
    if (group_count > 1 && in_pieces) {
        const tmgo_tape *outer = sum_of_inputs(arena, group_count, sum.constant);
        return (tmgo_shape){outer ? TMGO_SHAPE_GROUPS : TMGO_SHAPE_NONE, .outer = outer, .pieces = groups,
                            .promise = SURE};
    }
    const tmgo_scope *scopes = group_count == 1 ? tmgo_scopes_of_tape(arena, tape) : NULL;
    if (!scopes || scopes[tape->outputs[0]].count < 2)
        return (tmgo_shape){0};
    tmgo_tree tree;
    if (in_cells && tmgo_tree_find(&tree, arena, tape, scopes, sum) && promise_of_tree(&tree) > 0)
        return (tmgo_shape){TMGO_SHAPE_TREE, tree, .promise = promise_of_tree(&tree)};
    if (in_pieces && depth < DEEPEST_LOOK && scopes[tape->outputs[0]].count >= FEWEST_FOR_OUTER)
        return find_outer(arena, tape, scopes, sum, options, depth);
    return (tmgo_shape){0};
}

tmgo_shape tmgo_shape_find(tmgo_arena *arena, const tmgo_tape *tape, const tmgo_options *options)
{
    return find(arena, tape, options, 0);
}
