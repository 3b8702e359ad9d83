#include "model/tape_taylor.h"

#include <stdlib.h>

typedef struct translation {
    tmgo_tm_program *program;
    const tmgo_tape *tape;
    const int *registers;
    int *operands;
    tmgo_interval *weights;
} translation;

static int add_sum(const translation *t, const tmgo_step *step, int slot)
{
    for (int i = 0; i < step->n; i++) {
        t->operands[i] = t->registers[t->tape->terms[step->a + i].slot];
        t->weights[i] = t->tape->terms[step->a + i].weight;
    }
    return tmgo_tm_program_sum(t->program, step->n, t->operands, t->weights, step->constant, slot);
}

/* exp(b ln a) misses the points with a = 0, where the power is defined and 0. A box that has them gives the logarithm
 * an unbounded range, hence an unbounded model, and the exponential then falls back on the range of its slot. */
static int add_varying_power(const translation *t, const tmgo_step *step, int slot)
{
    int logarithm = tmgo_tm_program_function(t->program, TMGO_FN_LN, t->registers[step->a], -1);
    int product = tmgo_tm_program_mul(t->program, t->registers[step->b], logarithm, -1);
    return tmgo_tm_program_function(t->program, TMGO_FN_EXP, product, slot);
}

static int add_power(const translation *t, const tmgo_step *step, int slot)
{
    const tmgo_step *exponent = &t->tape->steps[step->b];
    if (exponent->op == TMGO_STEP_CONSTANT)
        return tmgo_tm_program_pow(t->program, t->registers[step->a], exponent->constant, slot);
    return add_varying_power(t, step, slot);
}

static int add_step(const translation *t, int slot)
{
    tmgo_tm_program *program = t->program;
    const tmgo_step *step = &t->tape->steps[slot];
    if (step->op == TMGO_STEP_VARIABLE)
        return tmgo_tm_program_variable(program, slot, slot);
    if (step->op == TMGO_STEP_CONSTANT)
        return tmgo_tm_program_constant(program, step->constant, slot);
    if (step->op == TMGO_STEP_SUM)
        return add_sum(t, step, slot);
    int a = t->registers[step->a], b = step->b < 0 ? -1 : t->registers[step->b];
    switch (step->op) {
    case TMGO_STEP_MUL:
        return tmgo_tm_program_mul(program, a, b, slot);
    case TMGO_STEP_DIV:
        return tmgo_tm_program_div(program, a, b, slot);
    case TMGO_STEP_SQR:
    case TMGO_STEP_FUNCTION:
        return tmgo_tm_program_function(program, (tmgo_function)step->function, a, slot);
    case TMGO_STEP_POWN:
        return tmgo_tm_program_pown(program, a, step->n, slot);
    case TMGO_STEP_POW:
        return add_power(t, step, slot);
    case TMGO_STEP_ATAN2:
        return tmgo_tm_program_atan2(program, a, b, slot);
    case TMGO_STEP_MIN:
        return tmgo_tm_program_min(program, a, b, slot);
    case TMGO_STEP_MAX:
        return tmgo_tm_program_max(program, a, b, slot);
    default:
        return -1;
    }
}

tmgo_tm_program *tmgo_tape_taylor(int *registers, const tmgo_tape *tape, int order, double cost_limit)
{
    translation t = {tmgo_tm_program_new(tape->variable_count, order, cost_limit), tape, registers,
                     calloc((size_t)tape->widest_sum + 1, sizeof *t.operands),
                     calloc((size_t)tape->widest_sum + 1, sizeof *t.weights)};
    if (!t.operands || !t.weights) {
        tmgo_tm_program_free(t.program);
        t.program = NULL;
    }
    for (int slot = 0; t.program && slot < tape->slot_count; slot++)
        registers[slot] = tmgo_tm_program_state(t.program) == TMGO_TM_PROGRAM_OK ? add_step(&t, slot) : -1;
    free(t.operands);
    free(t.weights);
    return t.program;
}
