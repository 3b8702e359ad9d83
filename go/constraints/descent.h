/* One worker's local search under constraints: SQP, and then a proof of feasibility, which moves the cutoff. */
#ifndef TMGO_GO_CONSTRAINTS_DESCENT_H
#define TMGO_GO_CONSTRAINTS_DESCENT_H

#include "go/step.h"

typedef struct tmgo_descent tmgo_descent;

/* Gives the context its guide. NULL without memory. */
tmgo_descent *tmgo_descent_new(tmgo_step_context *context);
void tmgo_descent_free(tmgo_descent *descent);

/* Overwrites the start, and counts its cost in the context. Unless it starts from the best point, it may start where a
 * relaxation suggests instead. */
void tmgo_descent_run(tmgo_descent *descent, double *start, bool from_best);

#endif
