/* A tape: some nodes of a graph, compiled into a flat list of steps. Step i computes slot i; the first slots are the
 * variables. Chains of sums and constant factors become one weighted sum. A tape is immutable, so threads share it. */
#ifndef TMGO_MODEL_TAPE_H
#define TMGO_MODEL_TAPE_H

#include "base/arena.h"
#include "model/walk.h"

typedef enum tmgo_step_op {
    TMGO_STEP_VARIABLE,
    TMGO_STEP_CONSTANT,
    TMGO_STEP_SUM, /* constant + the n terms from terms[a] on */
    TMGO_STEP_MUL,
    TMGO_STEP_DIV,
    TMGO_STEP_SQR,
    TMGO_STEP_FUNCTION,
    TMGO_STEP_POWN,
    TMGO_STEP_POW,
    TMGO_STEP_ATAN2,
    TMGO_STEP_MIN,
    TMGO_STEP_MAX,
    TMGO_STEP_TABLE /* tables[n] at slot a; only in the tapes of model/tabulate.h */
} tmgo_step_op;

typedef struct tmgo_step {
    uint8_t op;       /* a tmgo_step_op */
    uint8_t function; /* a tmgo_function */
    int a, b;         /* earlier slots, or -1 */
    int n;
    tmgo_interval constant;
    double guess; /* a double near the constant */
} tmgo_step;

typedef enum tmgo_weight_kind {
    TMGO_WEIGHT_ONE,
    TMGO_WEIGHT_MINUS_ONE,
    TMGO_WEIGHT_POSITIVE, /* and finite */
    TMGO_WEIGHT_NEGATIVE,
    TMGO_WEIGHT_ANY
} tmgo_weight_kind;

typedef struct tmgo_term {
    int slot;
    tmgo_weight_kind kind;
    double guess; /* a double near the weight */
    tmgo_interval weight, inverse;
} tmgo_term;

typedef struct tmgo_tape {
    int variable_count, slot_count, output_count, term_count, widest_sum;
    tmgo_step *steps;
    tmgo_term *terms;
    int *outputs; /* slots */
    int *nodes;   /* the node that each slot computes; TMGO_NO_NODE for a variable that no output needs */
    const struct tmgo_range_table **tables;
    bool undefined; /* needs a constant that has no value */
    bool doubtful;  /* needs a constant that is not proved to have one */
    double cost;    /* counted operations in one forward pass on lanes; roughly cycles */
    double gradient_cost, backward_cost;
} tmgo_tape;

/* The tape lives in the arena, and does not refer to the graph. Variable i of the tape is the graph's variables[i];
 * a NULL list means 0, 1, 2 and so on. The list must name every variable that the roots need. `walk` may be NULL.
 * NULL without memory, or if the graph has failed. */
tmgo_tape *tmgo_tape_compile(tmgo_arena *arena, const tmgo_graph *graph, const int *roots, int root_count,
                             const int *variables, int variable_count, tmgo_walk *walk);

tmgo_term tmgo_term_of(int slot, tmgo_interval weight);
double tmgo_step_cost(const tmgo_step *step); /* in a forward pass */
/* Adds a step's costs to the tape's. */
void tmgo_tape_count_step(tmgo_tape *tape, const tmgo_step *step);

/* The operands of any step, for passes that do not care what it does. */
static inline int tmgo_step_operand_count(const tmgo_step *step)
{
    return step->op == TMGO_STEP_SUM ? step->n : (step->a >= 0) + (step->b >= 0);
}

static inline int tmgo_step_operand(const tmgo_tape *tape, const tmgo_step *step, int index)
{
    if (step->op == TMGO_STEP_SUM)
        return tape->terms[step->a + index].slot;
    return index == 0 ? step->a : step->b;
}

#endif
