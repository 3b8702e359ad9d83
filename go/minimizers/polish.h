/* Newton's method in MPFR on a certified minimizer (docs/proofs/minimizers.md). */
#ifndef TMGO_GO_MINIMIZERS_POLISH_H
#define TMGO_GO_MINIMIZERS_POLISH_H

#include "go/minimizers/minimizers.h"
#include "model/precise.h"

/* Encloses the minimizer of the last certificate in `box`, and the objective there in `value`, to that many digits if
 * it can. The caller initialises both, and this sets their precision. False without memory. */
bool tmgo_polish(tmgo_precise *box, tmgo_precise *value, const tmgo_minimizers *minimizers, int digits);

/* Zeros at the least precision; NULL without memory. */
tmgo_precise *tmgo_precise_array_new(size_t count);
void tmgo_precise_array_free(tmgo_precise *array, size_t count);

#endif
