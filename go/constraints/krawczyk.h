/* Proves that some equations have a solution near a point. See docs/proofs/constraints.md. */
#ifndef TMGO_GO_CONSTRAINTS_KRAWCZYK_H
#define TMGO_GO_CONSTRAINTS_KRAWCZYK_H

#include "model/tape_intervals.h"

typedef struct tmgo_krawczyk {
    const tmgo_tape *tape;
    vtape_scratch *scratch;
    double *cost; /* where the work is counted */

    /* The caller lists the equations, as slots that are to be zero, and gives their gradients in rows. */
    int count;
    int *slots;
    double *rows;

    int *unknowns;
    double *elimination; /* row operations, which end as the approximate inverse */
    tmgo_interval *centre, *shift, *slopes, *reach;
} tmgo_krawczyk;

/* A failure is recorded in the arena. */
void tmgo_krawczyk_init(tmgo_krawczyk *test, tmgo_arena *arena, const tmgo_tape *tape, vtape_scratch *scratch,
                        double *cost);

/* Picks independent equations, which it leaves first in `slots`, and as many variables whose freedom is positive; a
 * larger freedom is preferred. Those variables must be points in `box`, and are widened. If the result is not negative,
 * that many equations are proved to have a common solution in the box, for every value of the other variables. */
int tmgo_krawczyk_solve(tmgo_krawczyk *test, tmgo_interval *box, const double *freedom);

#endif
