/* Proves that the objective is above the threshold outside a finite box, for a problem with unbounded or vast ranges.
 * Intervals seldom can, as they meet inf - inf. Each face at infinity becomes a small search of its own (model/far.h),
 * and the box grows until they all succeed. Lemma "growth" in docs/proofs/search.md. */
#ifndef TMGO_GO_GROWTH_H
#define TMGO_GO_GROWTH_H

#include "go/step.h"

typedef struct tmgo_growth tmgo_growth;

/* NULL if the problem has no use for it, or without memory. */
tmgo_growth *tmgo_growth_new(tmgo_step_context *context);
void tmgo_growth_free(tmgo_growth *growth);

/* Works on the proof, for a share of what the search has cost. `urgent` adds a fixed allowance to that share. */
void tmgo_growth_advance(tmgo_growth *growth, bool urgent);

/* Once the proof is done, cuts the box down. False if nothing is left of it. */
bool tmgo_growth_narrow(tmgo_growth *growth, tmgo_interval *box);

#endif
