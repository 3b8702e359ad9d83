/* A problem's roots and their gradients in plain doubles. */
#ifndef TMGO_GO_CONSTRAINTS_JACOBIAN_H
#define TMGO_GO_CONSTRAINTS_JACOBIAN_H

#include "model/tape.h"

typedef struct tmgo_jacobian {
    const tmgo_tape *tape;
    double *slots, *adjoints;
    double *cost; /* where the work is counted */
} tmgo_jacobian;

/* A failure is recorded in the arena. */
void tmgo_jacobian_init(tmgo_jacobian *jacobian, tmgo_arena *arena, const tmgo_tape *tape, double *cost);

/* Fills the slots. False where a step is undefined. */
bool tmgo_jacobian_move(tmgo_jacobian *jacobian, const double *point);

/* At the latest point, a row for each root from `first` on. */
void tmgo_jacobian_rows(tmgo_jacobian *jacobian, double *rows, int first);

#endif
