#include "go/structure/excerpt.h"

#include "base/random.h"
#include "interval/arithmetic.h"

#include <stdlib.h>

enum { UNSEEN = -1, SEEN = -2 };

tmgo_excerpter tmgo_excerpter_of(tmgo_arena *arena, const tmgo_tape *source, const bool *is_input)
{
    tmgo_excerpter excerpter = {source, is_input, TMGO_ARENA_NEW(arena, int, source->slot_count),
                                TMGO_ARENA_NEW(arena, int, source->slot_count)};
    for (int slot = 0; excerpter.images && slot < source->slot_count; slot++)
        excerpter.images[slot] = UNSEEN;
    return excerpter;
}

static bool is_input(const tmgo_excerpter *excerpter, int slot)
{
    return slot < excerpter->source->variable_count || (excerpter->is_input && excerpter->is_input[slot]);
}

static int visit(tmgo_excerpter *excerpter, int count, int slot)
{
    if (excerpter->images[slot] != UNSEEN)
        return count;
    excerpter->images[slot] = SEEN;
    excerpter->slots[count] = slot;
    return count + 1;
}

static int ascending(const void *a, const void *b)
{
    return (*(const int *)a > *(const int *)b) - (*(const int *)a < *(const int *)b);
}

/* Lists the slots that the sum needs, and counts the inputs and the terms among them. */
static int gather(tmgo_excerpter *excerpter, tmgo_sum sum, tmgo_tape *sizes)
{
    int count = 0;
    for (int k = 0; k < sum.count; k++)
        count = visit(excerpter, count, sum.terms[k].slot);
    sizes->term_count = sum.count;
    for (int i = 0; i < count; i++) {
        const tmgo_step *step = &excerpter->source->steps[excerpter->slots[i]];
        if (is_input(excerpter, excerpter->slots[i])) {
            sizes->variable_count++;
            continue;
        }
        sizes->term_count += step->op == TMGO_STEP_SUM ? step->n : 0;
        for (int k = 0; k < tmgo_step_operand_count(step); k++)
            count = visit(excerpter, count, tmgo_step_operand(excerpter->source, step, k));
    }
    qsort(excerpter->slots, (size_t)count, sizeof *excerpter->slots, ascending);
    return count;
}

/* `terms` are those of a sum. */
static int append(tmgo_tape *tape, const int *images, tmgo_step step, const tmgo_term *terms)
{
    if (step.op == TMGO_STEP_SUM) {
        step.a = tape->term_count;
        for (int k = 0; k < step.n; k++) {
            tape->terms[tape->term_count] = terms[k];
            tape->terms[tape->term_count++].slot = images[terms[k].slot];
        }
        tape->widest_sum = step.n > tape->widest_sum ? step.n : tape->widest_sum;
    } else {
        step.a = step.a < 0 ? step.a : images[step.a];
        step.b = step.b < 0 ? step.b : images[step.b];
    }
    tmgo_tape_count_step(tape, &step);
    tape->steps[tape->slot_count] = step;
    return tape->slot_count++;
}

static void fill(tmgo_tape *tape, int *inputs, tmgo_excerpter *excerpter, int count, tmgo_sum sum)
{
    const tmgo_tape *source = excerpter->source;
    for (int i = 0, variable = 0; i < count; i++) {
        int slot = excerpter->slots[i];
        const tmgo_step *step = &source->steps[slot];
        if (is_input(excerpter, slot)) {
            tape->steps[variable] = (tmgo_step){.op = TMGO_STEP_VARIABLE, .a = -1, .b = -1, .n = variable};
            inputs[variable] = slot;
            excerpter->images[slot] = variable++;
        } else {
            const tmgo_term *terms = step->op == TMGO_STEP_SUM ? source->terms + step->a : NULL;
            excerpter->images[slot] = append(tape, excerpter->images, *step, terms);
        }
    }
    tmgo_step total = {TMGO_STEP_SUM, .b = -1, .n = sum.count, .constant = sum.constant, .guess = vi_mid(sum.constant)};
    tape->outputs[0] = append(tape, excerpter->images, total, sum.terms);
}

tmgo_excerpt tmgo_excerpt_of(tmgo_arena *arena, tmgo_excerpter *excerpter, tmgo_sum sum)
{
    if (arena->failed)
        return (tmgo_excerpt){0};
    tmgo_tape sizes = {0};
    int count = gather(excerpter, sum, &sizes);
    tmgo_tape made = {.variable_count = sizes.variable_count,
                      .slot_count = sizes.variable_count,
                      .output_count = 1,
                      .steps = TMGO_ARENA_NEW(arena, tmgo_step, count + 1),
                      .terms = TMGO_ARENA_NEW(arena, tmgo_term, sizes.term_count),
                      .outputs = TMGO_ARENA_NEW(arena, int, 1)};
    int *inputs = TMGO_ARENA_NEW(arena, int, sizes.variable_count);
    if (!arena->failed)
        fill(&made, inputs, excerpter, count, sum);
    for (int i = 0; i < count; i++)
        excerpter->images[excerpter->slots[i]] = UNSEEN;
    return (tmgo_excerpt){arena->failed ? NULL : tmgo_arena_copy(arena, &made, 1, sizeof made), inputs};
}

uint64_t tmgo_excerpt_hash(const tmgo_tape *tape)
{
    uint64_t hash = (uint64_t)tape->variable_count;
    for (int slot = tape->variable_count; slot < tape->slot_count; slot++) {
        const tmgo_step *step = &tape->steps[slot];
        hash = tmgo_mix_bits(hash + v_bits(step->constant.lo) + ((uint64_t)step->n << 16) + step->op * 256U +
                             step->function);
    }
    for (int k = 0; k < tape->term_count; k++)
        hash = tmgo_mix_bits(hash + v_bits(tape->terms[k].weight.lo) + (uint64_t)tape->terms[k].slot);
    return hash;
}

static bool same(tmgo_interval a, tmgo_interval b)
{
    return a.lo == b.lo && a.hi == b.hi;
}

bool tmgo_excerpts_are_equal(const tmgo_tape *a, const tmgo_tape *b)
{
    if (a->variable_count != b->variable_count || a->slot_count != b->slot_count || a->term_count != b->term_count)
        return false;
    for (const tmgo_step *p = a->steps, *q = b->steps; p < a->steps + a->slot_count; p++, q++)
        if (p->op != q->op || p->function != q->function || p->a != q->a || p->b != q->b || p->n != q->n ||
            !same(p->constant, q->constant))
            return false;
    for (int k = 0; k < a->term_count; k++)
        if (a->terms[k].slot != b->terms[k].slot || !same(a->terms[k].weight, b->terms[k].weight))
            return false;
    return true;
}

static int constant_node(tmgo_graph *graph, tmgo_interval value)
{
    return value.lo == value.hi ? tmgo_graph_number(graph, value.lo) : tmgo_graph_interval(graph, value);
}

static int sum_node(tmgo_graph *graph, const tmgo_tape *tape, const tmgo_step *step, const int *nodes)
{
    int total = constant_node(graph, step->constant);
    for (const tmgo_term *term = tape->terms + step->a, *end = term + step->n; term < end; term++)
        total =
            tmgo_graph_add(graph, total, tmgo_graph_mul(graph, constant_node(graph, term->weight), nodes[term->slot]));
    return total;
}

static int step_node(tmgo_graph *graph, const tmgo_tape *tape, const tmgo_step *step, const int *nodes)
{
    static const uint8_t ops[] = {
        [TMGO_STEP_MUL] = TMGO_OP_MUL,           [TMGO_STEP_DIV] = TMGO_OP_DIV,   [TMGO_STEP_SQR] = TMGO_OP_FUNCTION,
        [TMGO_STEP_FUNCTION] = TMGO_OP_FUNCTION, [TMGO_STEP_POWN] = TMGO_OP_POWN, [TMGO_STEP_POW] = TMGO_OP_POW,
        [TMGO_STEP_ATAN2] = TMGO_OP_ATAN2,       [TMGO_STEP_MIN] = TMGO_OP_MIN,   [TMGO_STEP_MAX] = TMGO_OP_MAX,
    };
    if (step->op == TMGO_STEP_CONSTANT)
        return constant_node(graph, step->constant);
    if (step->op == TMGO_STEP_SUM)
        return sum_node(graph, tape, step, nodes);
    tmgo_node like = {.op = ops[step->op], .function = step->function, .n = step->n};
    like.a = nodes[step->a];
    like.b = step->b < 0 ? TMGO_NO_NODE : nodes[step->b];
    return tmgo_graph_apply(graph, like, like.a, like.b);
}

int tmgo_excerpt_to_graph(tmgo_graph *graph, const tmgo_tape *tape, const int *variables)
{
    int *nodes = calloc((size_t)tape->slot_count, sizeof *nodes);
    if (!nodes)
        return tmgo_graph_fail(graph, TMGO_NO_MEMORY, NULL);
    for (int slot = 0; slot < tape->slot_count; slot++)
        nodes[slot] = slot < tape->variable_count ? tmgo_graph_variable(graph, variables ? variables[slot] : slot)
                                                  : step_node(graph, tape, &tape->steps[slot], nodes);
    int root = nodes[tape->outputs[0]];
    free(nodes);
    return root;
}
