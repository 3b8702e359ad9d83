#include "go/constraints/jacobian.h"

#include "local/dense.h"
#include "model/tape_doubles.h"

void tmgo_jacobian_init(tmgo_jacobian *jacobian, tmgo_arena *arena, const tmgo_tape *tape, double *cost)
{
    jacobian->tape = tape;
    jacobian->slots = TMGO_ARENA_NEW(arena, double, tape->slot_count);
    jacobian->adjoints = TMGO_ARENA_NEW(arena, double, tape->slot_count);
    jacobian->cost = cost;
}

bool tmgo_jacobian_move(tmgo_jacobian *jacobian, const double *point)
{
    dense_copy(jacobian->tape->variable_count, jacobian->slots, point);
    *jacobian->cost += 0.4 * jacobian->tape->cost;
    return tmgo_tape_values(jacobian->tape, jacobian->slots);
}

void tmgo_jacobian_rows(tmgo_jacobian *jacobian, double *rows, int first)
{
    const tmgo_tape *tape = jacobian->tape;
    int n = tape->variable_count;
    for (int root = first; root < tape->output_count; root++) {
        tmgo_tape_gradient(tape, jacobian->slots, jacobian->adjoints, tape->outputs[root]);
        dense_copy(n, rows + (root - first) * n, jacobian->adjoints);
    }
    *jacobian->cost += tape->cost + 3.0 * tape->output_count * tape->slot_count;
}
