#include "go/structure/sum.h"

#include "interval/arithmetic.h"

static tmgo_interval times(tmgo_interval weight, tmgo_interval factor)
{
    return weight.lo == 1 && weight.hi == 1 ? factor : vi_mul(weight, factor);
}

/* Operands come first on a tape, so going backwards each slot has all of its weight before it hands that down. A term
 * whose weights cancel stays, since its domain still counts. */
tmgo_sum tmgo_sum_of_tape(tmgo_arena *arena, const tmgo_tape *tape)
{
    int root = tape->outputs[0], count = 0;
    tmgo_interval *weights = TMGO_ARENA_NEW(arena, tmgo_interval, root + 1), constant = {0, 0};
    bool *reached = TMGO_ARENA_NEW(arena, bool, root + 1);
    if (arena->failed)
        return (tmgo_sum){0};
    weights[root] = vi_point(1);
    reached[root] = true;
    for (int slot = root; slot >= 0; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        if (!reached[slot])
            continue;
        if (step->op != TMGO_STEP_SUM) {
            count++;
            continue;
        }
        reached[slot] = false;
        constant = vi_add(constant, times(weights[slot], step->constant));
        for (const tmgo_term *term = tape->terms + step->a, *end = term + step->n; term < end; term++) {
            tmgo_interval weight = times(weights[slot], term->weight);
            weights[term->slot] = reached[term->slot] ? vi_add(weights[term->slot], weight) : weight;
            reached[term->slot] = true;
        }
    }
    tmgo_term *terms = TMGO_ARENA_NEW(arena, tmgo_term, count);
    if (!terms)
        return (tmgo_sum){0};
    for (int slot = 0, k = 0; slot <= root; slot++)
        if (reached[slot])
            terms[k++] = tmgo_term_of(slot, weights[slot]);
    return (tmgo_sum){terms, count, constant};
}

static int leader_of(int *leaders, int slot)
{
    while (leaders[slot] != slot)
        slot = leaders[slot] = leaders[leaders[slot]];
    return slot;
}

/* Joins each step that a term needs with its operands. A constant joins nothing. */
static void join_slots(int *leaders, bool *needed, const tmgo_tape *tape, tmgo_sum sum)
{
    for (int slot = 0; slot < tape->slot_count; slot++)
        leaders[slot] = slot;
    for (int k = 0; k < sum.count; k++)
        needed[sum.terms[k].slot] = true;
    for (int slot = tape->slot_count - 1; slot >= tape->variable_count; slot--) {
        const tmgo_step *step = &tape->steps[slot];
        for (int k = 0; needed[slot] && k < tmgo_step_operand_count(step); k++) {
            int operand = tmgo_step_operand(tape, step, k);
            if (tape->steps[operand].op == TMGO_STEP_CONSTANT)
                continue;
            needed[operand] = true;
            int leader = leader_of(leaders, slot);
            leaders[leader_of(leaders, operand)] = leader;
        }
    }
}

int tmgo_sum_groups(tmgo_sum **groups, tmgo_arena *arena, const tmgo_tape *tape, tmgo_sum sum)
{
    int *leaders = TMGO_ARENA_NEW(arena, int, tape->slot_count);
    int *numbers = TMGO_ARENA_NEW(arena, int, tape->slot_count); /* of each leader's group, from 1 */
    bool *needed = TMGO_ARENA_NEW(arena, bool, tape->slot_count);
    int *ends = TMGO_ARENA_NEW(arena, int, sum.count + 2), count = 0;
    tmgo_term *sorted = TMGO_ARENA_NEW(arena, tmgo_term, sum.count);
    if (arena->failed)
        return 0;
    join_slots(leaders, needed, tape, sum);
    for (int k = 0; k < sum.count; k++) {
        int *number = &numbers[leader_of(leaders, sum.terms[k].slot)];
        if (*number == 0)
            *number = ++count;
        ends[*number]++;
    }
    if (!(*groups = TMGO_ARENA_NEW(arena, tmgo_sum, count)))
        return 0;
    for (int group = 0; group < count; group++) {
        (*groups)[group].terms = sorted + ends[group];
        ends[group + 1] += ends[group];
    }
    for (int k = 0; k < sum.count; k++) {
        int group = numbers[leader_of(leaders, sum.terms[k].slot)] - 1;
        sorted[ends[group] + (*groups)[group].count++] = sum.terms[k];
    }
    return count;
}
