/* One worker's hunt for better points: local searches from promising boxes, and a genetic search. What it finds moves
 * the cutoff only through the stepper's rigorous evaluation. */
#ifndef TMGO_GO_SCOUT_H
#define TMGO_GO_SCOUT_H

#include "go/step.h"

typedef struct tmgo_scout tmgo_scout;

tmgo_scout *tmgo_scout_new(tmgo_step_context *context, tmgo_stepper *stepper, uint64_t seed); /* NULL without memory */
void tmgo_scout_free(tmgo_scout *scout);

/* Tries the model's starting point and the middle of the box. */
void tmgo_scout_start(tmgo_scout *scout);

/* Evaluates a point, and with `polish` runs a local search from it. */
void tmgo_scout_try(tmgo_scout *scout, const double *point, bool polish);

/* For a box that is about to be set aside. Under constraints, no point in it may have been tried yet. */
void tmgo_scout_try_last(tmgo_scout *scout, const tmgo_interval *box);

/* After a batch: polishes a new best point, and spends its share of the counted cost on starts in the given box,
 * which may be NULL. */
void tmgo_scout_follow(tmgo_scout *scout, const tmgo_interval *promising);

/* One generation of the genetic search, and a polish of what it gains. The region is read when the search starts or
 * starts again. */
void tmgo_scout_breed(tmgo_scout *scout, const tmgo_interval *region);

#endif
